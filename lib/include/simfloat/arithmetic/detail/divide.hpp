// Division: one integer division, rounded from its remainder.
#pragma once

#include <simfloat/arithmetic/detail/round.hpp>

namespace simfloat::detail {

template <class G>
[[gnu::noinline]] constexpr typename G::Result divide_special(const G& grid, Kind a, Kind b,
                                                              bool negative) {
    if (a == Kind::nan || b == Kind::nan) {
        return not_a_number(grid);
    }
    if (a == b) {  // 0/0 or ∞/∞
        return not_a_number(grid, Flags::invalid);
    }
    if (a == Kind::zero || b == Kind::infinite) {
        return {zero(grid, negative)};
    }
    return infinity(grid, negative, flag_if(a == Kind::regular, Flags::divide_by_zero));
}

template <class G>
SIMFLOAT_INLINE constexpr typename G::Result divide(const G& grid, const typename G::Value& a,
                                                    const typename G::Value& b, UInt64 random) {
    using Significand = typename G::Significand;
    const bool negative = a.negative != b.negative;
    if (!all_regular(a, b)) [[unlikely]] {
        return divide_special(grid, a.kind, b.kind, negative);
    }
    // Scale the dividend so that the quotient has exactly t digits.
    const int scale = grid.format.digits - static_cast<int>(a.significand >= b.significand);
    auto [quotient, remainder] = long_divide(widen_left(grid, a.significand, scale), b.significand);
    return round(grid,
                 {resize<Significand>(std::move(quotient)),
                  quotient_tail(grid, std::move(remainder), 0, b.significand),
                  std::int64_t{a.exponent} - b.exponent - scale, negative},
                 random);
}

}  // namespace simfloat::detail
