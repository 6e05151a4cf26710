// What the kernel takes and returns.
#pragma once

#include <simfloat/arithmetic/detail/tail.hpp>
#include <simfloat/arithmetic/flags.hpp>

#include <cstdint>

namespace simfloat::detail {

enum class Kind : std::uint8_t {
    regular,  ///< finite and not zero
    zero,
    infinite,
    nan,
    trapped,  ///< in a Result, the format has no value to give; from `decode`, a bad word
};

/// ±significand × radix^exponent. A regular value has all its digits, even a subnormal one, so
/// that only rounding knows about subnormals. Other kinds have significand and exponent 0, and
/// the NaN is not negative.
template <class Int>
struct Value {
    Int significand{};
    std::int32_t exponent = 0;
    Kind kind = Kind::zero;
    bool negative = false;
};

template <class Int>
struct Result {
    Value<Int> value;
    Flags flags = Flags::none;
};

/// An exact nonzero result, ±(significand + tail) × radix^exponent, cut to the format's digits.
template <class Int>
struct Unrounded {
    Int significand;
    Tail tail;
    std::int64_t exponent;
    bool negative;
};

template <class To, class From>
constexpr Value<To> resize_value(const Value<From>& x) {
    return {resize<To>(x.significand), x.exponent, x.kind, x.negative};
}

template <class... Ints>
SIMFLOAT_INLINE constexpr bool all_regular(const Value<Ints>&... values) {
    return (static_cast<unsigned>(values.kind) | ...) == static_cast<unsigned>(Kind::regular);
}

template <class... Ints>
constexpr bool any_is(Kind kind, const Value<Ints>&... values) {
    return ((values.kind == kind) || ...);
}

SIMFLOAT_INLINE constexpr Flags flag_if(bool condition, Flags flags) {
    return static_cast<Flags>(static_cast<unsigned>(condition) * static_cast<unsigned>(flags));
}

}  // namespace simfloat::detail
