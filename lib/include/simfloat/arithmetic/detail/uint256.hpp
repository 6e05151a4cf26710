// Just enough of a 256-bit unsigned integer to hold the product of two 128-bit significands.
#pragma once

#include <simfloat/arithmetic/detail/inline.hpp>

#include <compare>
#include <cstdint>

namespace simfloat::detail {

using UInt64 = std::uint64_t;
__extension__ using UInt128 = unsigned __int128;
__extension__ using Int128 = __int128;

constexpr UInt64 high_half(UInt128 x) {
    return static_cast<UInt64>(x >> 64U);
}
constexpr UInt64 low_half(UInt128 x) {
    return static_cast<UInt64>(x);
}
constexpr UInt128 join_halves(UInt64 high, UInt64 low) {
    return UInt128{high} << 64U | low;
}

/// Arithmetic wraps modulo 2²⁵⁶, as in the built-in unsigned types.
struct UInt256 {
    UInt128 high = 0;
    UInt128 low = 0;

    constexpr UInt256() = default;
    constexpr UInt256(UInt128 value) : low(value) {}
    constexpr UInt256(UInt128 high_part, UInt128 low_part) : high(high_part), low(low_part) {}

    friend constexpr bool operator==(const UInt256&, const UInt256&) = default;
    friend constexpr std::strong_ordering operator<=>(const UInt256& a, const UInt256& b) {
        return a.high != b.high ? a.high <=> b.high : a.low <=> b.low;
    }

    SIMFLOAT_INLINE friend constexpr UInt256 operator+(const UInt256& a, const UInt256& b) {
        const UInt128 sum = a.low + b.low;
        return {a.high + b.high + static_cast<UInt128>(sum < a.low), sum};
    }
    SIMFLOAT_INLINE friend constexpr UInt256 operator-(const UInt256& a, const UInt256& b) {
        return {a.high - b.high - static_cast<UInt128>(a.low < b.low), a.low - b.low};
    }

    SIMFLOAT_INLINE friend constexpr UInt256 operator*(const UInt256& a, const UInt256& b) {
        const UInt128 bottom = UInt128{low_half(a.low)} * low_half(b.low);
        const UInt128 left = UInt128{high_half(a.low)} * low_half(b.low) + high_half(bottom);
        const UInt128 right = UInt128{low_half(a.low)} * high_half(b.low) + low_half(left);
        const UInt128 top =
            UInt128{high_half(a.low)} * high_half(b.low) + high_half(left) + high_half(right);
        return {top + a.high * b.low + a.low * b.high,
                join_halves(low_half(right), low_half(bottom))};
    }

    // Shifting twice keeps each count below 128 when `bits` is 0.
    SIMFLOAT_INLINE friend constexpr UInt256 operator<<(const UInt256& x, unsigned bits) {
        if (bits >= 128) {
            return {x.low << (bits - 128), 0};
        }
        return {x.high << bits | x.low >> 1U >> (127 - bits), x.low << bits};
    }
    SIMFLOAT_INLINE friend constexpr UInt256 operator>>(const UInt256& x, unsigned bits) {
        if (bits >= 128) {
            return {0, x.high >> (bits - 128)};
        }
        return {x.high >> bits, x.low >> bits | x.high << 1U << (127 - bits)};
    }
};

}  // namespace simfloat::detail
