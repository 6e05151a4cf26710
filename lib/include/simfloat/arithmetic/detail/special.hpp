// The results that are not regular numbers, and what stands in when a format lacks one.
#pragma once

#include <simfloat/arithmetic/detail/grid.hpp>

namespace simfloat::detail {

template <class G>
constexpr typename G::Value zero(const G& grid, bool negative) {
    return {.kind = Kind::zero, .negative = negative && grid.format.negative_zero};
}

template <class G>
constexpr typename G::Value largest_finite(const G& grid, bool negative) {
    return {grid.largest, grid.max_exponent, Kind::regular, negative};
}

template <class G>
constexpr typename G::Value smallest_nonzero(const G& grid, bool negative) {
    const int below_normal = grid.format.subnormals ? grid.format.digits - 1 : 0;
    return {grid.least, grid.min_exponent - below_normal, Kind::regular, negative};
}

template <class G>
constexpr typename G::Result not_a_number(const G& grid, Flags flags = Flags::none) {
    if (grid.format.nans) {
        return {{.kind = Kind::nan}, flags};
    }
    return {{.kind = Kind::trapped}, flags | Flags::invalid};
}

/// What the overflow policy puts beyond the largest number.
template <class G>
constexpr typename G::Result beyond_largest(const G& grid, bool negative, Flags flags) {
    switch (grid.format.overflow) {
    case Overflow::infinity: return {{.kind = Kind::infinite, .negative = negative}, flags};
    case Overflow::nan: return not_a_number(grid, flags);
    case Overflow::saturate: return {largest_finite(grid, negative), flags};
    case Overflow::trap: break;
    }
    return {{.kind = Kind::trapped}, flags};
}

/// An exact infinity. A format without one follows its overflow policy, and never silently.
template <class G>
constexpr typename G::Result infinity(const G& grid, bool negative, Flags flags = Flags::none) {
    if (grid.format.infinities) {
        return {{.kind = Kind::infinite, .negative = negative}, flags};
    }
    return beyond_largest(grid, negative, flags == Flags::none ? Flags::invalid : flags);
}

/// x with the sign given, where it can take one.
template <class G>
SIMFLOAT_INLINE constexpr typename G::Value with_sign(const G& grid, typename G::Value x,
                                                      bool negative) {
    const bool is_signed =
        x.kind != Kind::nan && (x.kind != Kind::zero || grid.format.negative_zero);
    x.negative = is_signed && negative;
    return x;
}

}  // namespace simfloat::detail
