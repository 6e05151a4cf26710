// The two operands of a sum, put in order.
#pragma once

#include <simfloat/arithmetic/detail/compare.hpp>
#include <simfloat/arithmetic/detail/round.hpp>

namespace simfloat::detail {

/// Two significands of equal length, the larger operand's first.
template <class Int>
struct Addends {
    std::conditional_t<is_big<Int>, const Int&, Int> larger;
    std::conditional_t<is_big<Int>, const Int&, Int> smaller;
    std::int64_t exponent;  ///< the larger one's
    std::int64_t distance;  ///< how far below it the smaller one's exponent lies
    bool negative;          ///< the larger one's sign, and so the sum's
    bool subtracts;
};

template <class Int>
SIMFLOAT_INLINE constexpr Addends<Int> order_addends(const Value<Int>& a, const Value<Int>& b,
                                                     bool b_negative) {
    const bool swap = is_smaller(a, b);
    const std::int64_t top = std::max(a.exponent, b.exponent);
    return {.larger = select(swap, b.significand, a.significand),
            .smaller = select(swap, a.significand, b.significand),
            .exponent = top,
            .distance = top - std::min(a.exponent, b.exponent),
            .negative = a.negative != (swap && a.negative != b_negative),
            .subtracts = a.negative != b_negative};
}

/// The smaller operand with zeros for its digits beyond the guard digits. Subnormal operands end in
/// zeros, so it does not matter that their exponent is below emin.
template <class G, class Int>
SIMFLOAT_INLINE constexpr Int chop_at_guard(const G& grid, const Addends<Int>& x) {
    const auto lost = static_cast<int>(std::min<std::int64_t>(
        std::max<std::int64_t>(x.distance - grid.format.guard, 0), grid.format.digits));
    return shift_left(grid, shift_right(grid, x.smaller, 0, lost).whole, lost);
}

/// An exact zero sum is +0, except when rounding down.
template <class G>
constexpr typename G::Result cancelled(const G& grid) {
    return {zero(grid, grid.format.rounding == Rounding::down)};
}

}  // namespace simfloat::detail
