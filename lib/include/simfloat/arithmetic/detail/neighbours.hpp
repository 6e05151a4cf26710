// Steps along the grid: the next number, the spacing, and the nearby integers.
#pragma once

#include <simfloat/arithmetic/detail/round.hpp>

namespace simfloat::detail {

template <class G>
constexpr bool is_subnormal(const G& grid, const typename G::Value& x) {
    return x.kind == Kind::regular && x.exponent < grid.min_exponent;
}

/// A finite x as a machine stores it: a subnormal has leading zeros and the least exponent.
template <class G>
constexpr typename G::Value denormalized(const G& grid, typename G::Value x) {
    if (is_subnormal(grid, x)) {
        x.significand = shift_right(grid, x.significand, 0, grid.min_exponent - x.exponent).whole;
        x.exponent = grid.min_exponent;
    }
    return x;
}

/// The neighbour of x toward −∞ if `downward`, else toward +∞.
template <class G>
constexpr typename G::Result neighbour(const G& grid, const typename G::Value& x, bool downward) {
    using Significand = typename G::Significand;
    const bool outward = x.negative == downward;
    if (x.kind == Kind::zero) {
        return {smallest_nonzero(grid, downward)};
    }
    if (x.kind != Kind::regular) {
        return {x.kind == Kind::nan || outward ? x : largest_finite(grid, x.negative)};
    }
    if (outward && x.exponent == grid.max_exponent && x.significand == grid.largest) {
        return infinity(grid, x.negative, flag_if(!grid.format.infinities, Flags::overflow));
    }
    const auto stored = denormalized(grid, x);
    if (!outward && stored.significand == grid.least && stored.exponent > grid.min_exponent) {
        return {{grid.limit - 1U, x.exponent - 1, Kind::regular, x.negative}};
    }
    const Significand next =
        outward ? Significand(stored.significand + 1U) : Significand(stored.significand - 1U);
    if (grid.least <= next && next < grid.limit) {
        return {{next, stored.exponent, Kind::regular, x.negative}};
    }
    if (!outward && !grid.format.subnormals) {
        return {zero(grid, x.negative)};
    }
    return {round_scaled(grid, next, stored.exponent, x.negative, 0).value};
}

/// The same with the flags of C's `nextafter`.
template <class G>
constexpr typename G::Result flagged_neighbour(const G& grid, const typename G::Value& x,
                                               bool downward) {
    auto next = neighbour(grid, x, downward);
    if (next.value.kind == Kind::infinite || next.flags == Flags::overflow) {
        next.flags |= Flags::overflow | Flags::inexact;
    } else if (next.value.kind == Kind::zero || is_subnormal(grid, next.value)) {
        next.flags |= Flags::underflow | Flags::inexact;
    }
    return next;
}

/// One unit in the last place of x.
template <class G>
constexpr typename G::Result last_place(const G& grid, const typename G::Value& x) {
    if (x.kind != Kind::regular) {
        return {x.kind == Kind::zero ? smallest_nonzero(grid, false) : with_sign(grid, x, false)};
    }
    return round_scaled(grid, typename G::Significand{1U}, std::max(x.exponent, grid.min_exponent),
                        false, 0);
}

/// x × radix^n.
template <class G>
constexpr typename G::Result scale(const G& grid, const typename G::Value& x, int n,
                                   UInt64 random) {
    if (x.kind != Kind::regular) {
        return {x};
    }
    return round(grid, {x.significand, 0, std::int64_t{x.exponent} + n, x.negative}, random);
}

/// The integer that `mode` picks for x. It is "inexact" if that is not x.
template <class G>
constexpr typename G::Result to_integral(const G& grid, const typename G::Value& x, Rounding mode,
                                         UInt64 random) {
    if (x.kind != Kind::regular || x.exponent >= 0) {
        return {x};
    }
    auto split = shift_far_right(grid, x.significand, 0, -x.exponent, grid.format.digits);
    const Flags changed = flag_if(split.tail != 0, Flags::inexact);
    auto result = round_scaled(grid, round_to_integer(mode, std::move(split), x.negative, random),
                               0, x.negative, 0);
    result.flags |= changed;
    return result;
}

}  // namespace simfloat::detail
