// ⌊√n⌋ and n − ⌊√n⌋², for n > 0 with at least two leading zero bits, or four of 128.
//
// The hardware only supplies a guess, near enough in every host rounding mode. Integers decide.
#pragma once

#include <simfloat/arithmetic/detail/integers.hpp>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include <algorithm>
#include <cmath>

namespace simfloat::detail {

template <class Int>
struct Root {
    Int root;
    Int remainder;
};

/// The digit-by-digit method, for constant expressions.
template <class Int>
constexpr Root<Int> sqrt_by_bits(const Int& n) {
    Int root{0};
    for (int bit = (bit_length(n) - 1) / 2; bit >= 0; --bit) {
        const Int trial = root + (Int{1} << static_cast<unsigned>(bit));
        root = trial * trial <= n ? trial : root;
    }
    return {root, n - root * root};
}

/// `guess` is ⌊√n⌋ or one more. The remainder is small, so the low word of n decides it.
template <class Int>
SIMFLOAT_INLINE constexpr Root<Int> settle_root(UInt64 low_word, UInt64 guess) {
    const UInt64 rest = low_word - guess * guess;
    const UInt64 excess = rest >> 63U;
    return {guess - excess, rest + ((2 * guess - 1) & (0 - excess))};
}

/// `std::sqrt` may have to set `errno`, and so is often a call.
inline double hardware_sqrt(double x) {
#ifdef __SSE2__
    return _mm_cvtsd_f64(_mm_sqrt_sd(_mm_set_sd(x), _mm_set_sd(x)));
#else
    return std::sqrt(x);
#endif
}

// Signed conversions are single instructions. A word of 2⁶³ or more stands for a negative number.
inline double approximate(UInt64 n) {
    return static_cast<double>(static_cast<std::int64_t>(n));
}
inline UInt64 truncated(double nonnegative) {
    return static_cast<UInt64>(static_cast<std::int64_t>(nonnegative));
}

/// More than the error of an estimate, so that with it a guess is never too small.
inline constexpr double root_margin = 0.25;

// `length` is the number of bits in n, or one more.

SIMFLOAT_INLINE constexpr Root<UInt64> integer_sqrt(UInt64 n, int length) {
    if (std::is_constant_evaluated()) {
        return sqrt_by_bits(n);
    }
    const double estimate = hardware_sqrt(approximate(n));
    if (length <= 52) {  // n is exact, and a root below 2²⁶ is over an ulp from the next integer
        const auto root = truncated(estimate);
        return {root, n - root * root};
    }
    return settle_root<UInt64>(n, truncated(estimate + root_margin));
}

/// From the root of a double near n, which has at most `length` bits.
SIMFLOAT_INLINE inline Root<UInt128> refine_root(UInt128 n, int length, double estimate) {
    auto guess = truncated(estimate);

    // The guess may be 2¹² off. One Newton step, biased to stay positive, brings it within 1.
    constexpr UInt64 bias = 1U << 13U;
    const double correction =
        length <= 114
            ? approximate(low_half(n) - guess * guess) * (0x1p-1 / estimate)
            : approximate(low_half((n - UInt128{guess} * guess) >> 16U)) * (0x1p15 / estimate);
    guess += truncated(correction + (bias + root_margin)) - bias;
    return settle_root<UInt128>(low_half(n), guess);
}

SIMFLOAT_INLINE constexpr Root<UInt128> integer_sqrt(UInt128 n, int length) {
    if (std::is_constant_evaluated()) {
        return sqrt_by_bits(n);
    }
    // This treats the last bit of n as 1. The guess is still the root or one more.
    const double estimate =
        hardware_sqrt(approximate(high_half(n)) * 0x1p64 + approximate(low_half(n) >> 1U) * 2 + 1);
    if (length <= 94) {
        return settle_root<UInt128>(low_half(n), truncated(estimate + root_margin));
    }
    return refine_root(n, length, estimate);
}

/// The root of the top half, or the top 124 bits, then one Newton step from its remainder, which
/// never falls short (Zimmermann, "Karatsuba square root", 1999).
SIMFLOAT_INLINE constexpr Root<UInt256> integer_sqrt(const UInt256& n, int length) {
    const auto dropped = static_cast<unsigned>(std::max((length - 123) / 2, length / 4));
    const UInt128 upper = (n >> dropped).low;
    const auto first =
        integer_sqrt((n >> (2 * dropped)).low, length - 2 * static_cast<int>(dropped));
    const UInt128 rest = first.remainder << dropped | (upper & ((UInt128{1} << dropped) - 1));
    UInt128 root = (first.root << dropped) + long_divide(rest, low_half(2 * first.root)).quotient;
    UInt256 remainder = n - multiply_wide<UInt256>(root, root);
    do {
        const bool is_over = remainder.high != 0;  // it has wrapped below zero
        remainder = remainder + select<UInt128>(is_over, 2 * root - 1, 0);
        root -= static_cast<UInt128>(is_over);
    } while (remainder.high != 0);
    return {root, remainder};
}

inline Root<BigInt> integer_sqrt(BigInt n) {
    BigInt root;
    mpz_sqrtrem(root.get_mpz_t(), n.get_mpz_t(), n.get_mpz_t());
    return {std::move(root), std::move(n)};
}

}  // namespace simfloat::detail
