// The order of values.
#pragma once

#include <simfloat/arithmetic/detail/value.hpp>

#include <compare>

namespace simfloat::detail {

/// |a| < |b| for regular values.
template <class Int>
SIMFLOAT_INLINE constexpr bool is_smaller(const Value<Int>& a, const Value<Int>& b) {
    return a.exponent < b.exponent + static_cast<int>(a.significand < b.significand);
}

template <class Int>
constexpr std::partial_ordering compare(const Value<Int>& a, const Value<Int>& b) {
    if (any_is(Kind::nan, a, b)) {
        return std::partial_ordering::unordered;
    }
    if (all_regular(a, b) && a.negative == b.negative) {
        const int order = static_cast<int>(is_smaller(b, a)) - static_cast<int>(is_smaller(a, b));
        return (a.negative ? -order : order) <=> 0;
    }
    const auto rank = [](const Value<Int>& x) {
        const int size =
            static_cast<int>(x.kind != Kind::zero) + static_cast<int>(x.kind == Kind::infinite);
        return x.negative ? -size : size;
    };
    return rank(a) <=> rank(b);
}

template <class Int>
constexpr bool equal(const Value<Int>& a, const Value<Int>& b) {
    return a.significand == b.significand && a.exponent == b.exponent && a.kind == b.kind &&
           a.kind != Kind::nan && (a.negative == b.negative || a.kind == Kind::zero);
}

}  // namespace simfloat::detail
