// ⌊√n⌋ and n − ⌊√n⌋², for n > 0 with at least two leading zero bits.
//
// The hardware only supplies a guess, near enough in every host rounding mode. Integers decide.
#pragma once

#include <simfloat/arithmetic/detail/integers.hpp>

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

/// `guess` is ⌊√n⌋ or one more.
template <class Int>
[[gnu::always_inline]] constexpr Root<Int> settle_root(Int n, UInt64 guess) {
    const UInt64 root = guess - static_cast<UInt64>(Int{guess} * guess > n);
    return {root, n - Int{root} * root};
}

// Signed conversions are single instructions, and every value here is below 2⁶³.
inline double approximate(UInt64 n) {
    return static_cast<double>(static_cast<std::int64_t>(n));
}
inline UInt64 near_integer(double nonnegative) {
    return static_cast<UInt64>(static_cast<std::int64_t>(nonnegative + 0x1p-2));
}

[[gnu::always_inline]] constexpr Root<UInt64> integer_sqrt(UInt64 n) {
    if (std::is_constant_evaluated()) {
        return sqrt_by_bits(n);
    }
    return settle_root(n, near_integer(std::sqrt(approximate(n))));
}

[[gnu::always_inline]] constexpr Root<UInt128> integer_sqrt(UInt128 n) {
    if (std::is_constant_evaluated()) {
        return sqrt_by_bits(n);
    }
    const double estimate =
        std::sqrt(approximate(low_half(n >> 63U)) * 0x1p63 + approximate(low_half(n) << 1U >> 1U));
    UInt64 guess = near_integer(estimate);
    if (n >> 94U != 0) {
        // The guess may be 2¹² off. One Newton step, biased to stay positive, brings it within 1.
        constexpr UInt64 bias = 1U << 13U;
        const auto excess = static_cast<Int128>(n - UInt128{guess} * guess);
        const auto step =
            static_cast<double>(static_cast<std::int64_t>(excess >> 16U)) * (0x1p15 / estimate);
        guess += near_integer(step + bias) - bias;
    }
    return settle_root(n, guess);
}

constexpr Root<UInt256> integer_sqrt(const UInt256& n) {
    // The root of the top 124 bits, rounded up; Newton's method then approaches from above.
    const auto dropped = static_cast<unsigned>(bit_length(n) > 124 ? bit_length(n) - 123 : 0) / 2;
    UInt128 root = (integer_sqrt((n >> (2 * dropped)).low).root + 1) << dropped;
    root = (root + long_divide(n, root).quotient.low) / 2;
    UInt256 square = multiply_wide<UInt256>(root, root);
    while (square > n) {
        square = square - (2 * root - 1);
        --root;
    }
    return {root, n - square};
}

inline Root<BigInt> integer_sqrt(BigInt n) {
    BigInt root;
    mpz_sqrtrem(root.get_mpz_t(), n.get_mpz_t(), n.get_mpz_t());
    return {std::move(root), std::move(n)};
}

}  // namespace simfloat::detail
