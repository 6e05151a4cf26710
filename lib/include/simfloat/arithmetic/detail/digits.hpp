// Moving an integer by whole digits.
#pragma once

#include <simfloat/arithmetic/detail/grid.hpp>

#include <algorithm>

namespace simfloat::detail {

/// x × radix^n.
template <class G, class Int>
SIMFLOAT_INLINE constexpr Int shift_left(const G& grid, const Int& x, int n) {
    if (grid.radix.shift != 0) {
        return x << static_cast<unsigned>(n * grid.radix.shift);
    }
    return x * grid.radix.template power<Int>(n);
}

/// The same for a significand and n ≤ t + 1, in the wide type.
template <class G>
SIMFLOAT_INLINE constexpr typename G::Wide widen_left(const G& grid,
                                                      const typename G::Significand& x, int n) {
    using Significand = typename G::Significand;
    if constexpr (std::is_same_v<typename G::Wide, Significand>) {
        return shift_left(grid, x, n);
    } else {
        return multiply_wide<typename G::Wide>(x, grid.radix.template power<Significand>(n));
    }
}

/// The same for n = t, or for n = t − 1 if `is_one_less`. A shift into a wider type is then by a
/// constant.
template <class G>
SIMFLOAT_INLINE constexpr typename G::Wide widen_to_square(const G& grid,
                                                           const typename G::Significand& x,
                                                           bool is_one_less) {
    using Significand = typename G::Significand;
    const int t = grid.format.digits;
    if constexpr (std::is_same_v<typename G::Wide, Significand>) {
        return shift_left(grid, x, t - static_cast<int>(is_one_less));
    } else {
        const Significand scaled = select<Significand>(is_one_less, x, shift_left(grid, x, 1));
        return grid.radix.shift != 0 ? shift_left(grid, typename G::Wide{scaled}, t - 1)
                                     : widen_left(grid, scaled, t - 1);
    }
}

/// (remainder + below) / divisor, as precisely as the grid's rounding needs it.
template <class G, class Int>
SIMFLOAT_INLINE constexpr Tail quotient_tail(const G& grid, Int remainder, Tail below,
                                             const Int& divisor) {
    return !coarse_tail_suffices(grid.format.rounding)
               ? fine_tail(remainder, below, divisor)
               : coarse_tail(std::move(remainder), below, divisor);
}

/// (x + below) / radix^n, for 0 ≤ n ≤ t + 1, so that the divisor fits a significand.
template <class G, class Int>
SIMFLOAT_INLINE constexpr Split<Int> shift_right(const G& grid, Int x, Tail below, int n) {
    using Significand = typename G::Significand;
    if (grid.radix.shift != 0) {
        const auto bits = static_cast<unsigned>(n * grid.radix.shift);
        Tail tail = 0;
        if constexpr (std::is_same_v<Int, Significand>) {
            tail = shifted_tail(x, below, bits);
        } else {
            tail = shifted_tail(resize<Significand>(x), below, bits);
        }
        x = x >> bits;
        return {std::move(x), tail};
    }
    const Significand& divisor = grid.radix.template power<Significand>(n);
    auto division = long_divide(std::move(x), divisor);
    return {std::move(division.quotient),
            quotient_tail(grid, std::move(division.remainder), below, divisor)};
}

/// The same for any n ≥ 0, when x has at most `width` digits.
template <class G, class Int>
SIMFLOAT_INLINE constexpr Split<Int> shift_far_right(const G& grid, Int x, Tail below,
                                                     std::int64_t n, int width) {
    const int stride = grid.format.digits + 1;
    for (; width > stride && n > stride; width -= stride, n -= stride) {
        auto part = shift_right(grid, std::move(x), below, stride);
        x = std::move(part.whole);
        below = part.tail;
    }
    auto result =
        shift_right(grid, std::move(x), below, static_cast<int>(std::min<std::int64_t>(n, stride)));
    // If digits remain to be shifted, only a tail is left, and it ends up below one half.
    if (!coarse_tail_suffices(grid.format.rounding)) {
        for (n -= stride; n > 0 && result.tail > 1; --n) {
            result.tail = fine_tail(UInt64{0}, result.tail, static_cast<UInt64>(grid.radix.value));
        }
    } else {
        result.tail = select(n > stride, static_cast<Tail>(result.tail != 0), result.tail);
    }
    return result;
}

/// Gives ±(x + tail) × radix^exponent the format's t digits. Needs x > 0, and no tail unless x has
/// at least t digits.
template <class G, class Int>
SIMFLOAT_INLINE constexpr typename G::Unrounded normalize(const G& grid, Split<Int> x,
                                                          std::int64_t exponent, bool negative) {
    using Significand = typename G::Significand;
    const int digits = grid.radix.count_digits(x.whole);
    const int excess = digits - grid.format.digits;
    if (excess < 0) {
        return {shift_left(grid, resize<Significand>(std::move(x.whole)), -excess), 0,
                exponent + excess, negative};
    }
    auto kept = excess <= grid.format.digits + 1
                    ? shift_right(grid, std::move(x.whole), x.tail, excess)
                    : shift_far_right(grid, std::move(x.whole), x.tail, excess, digits);
    return {resize<Significand>(std::move(kept.whole)), kept.tail, exponent + excess, negative};
}

}  // namespace simfloat::detail
