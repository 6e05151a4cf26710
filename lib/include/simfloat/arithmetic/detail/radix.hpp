// Powers of a radix, and counting digits in it.
#pragma once

#include <simfloat/arithmetic/detail/integers.hpp>

#include <array>
#include <cstddef>

namespace simfloat::detail {

/// A radix with its logarithm.
struct Base {
    static constexpr int log2_unit = 1 << 20;

    int value;
    int shift;                ///< log₂ if that is whole, else 0
    std::int64_t log2_fixed;  ///< log₂ times `log2_unit`, less than 2 too small

    /// bits / shift, where `shift` is not 0. A run-time format would pay for a real division.
    [[nodiscard]] SIMFLOAT_INLINE constexpr unsigned digits_in(unsigned bits) const {
        const auto width = static_cast<unsigned>(shift);
        return (width & (width - 1)) == 0 ? bits >> static_cast<unsigned>(std::countr_zero(width))
                                          : bits / width;
    }

    constexpr explicit Base(int radix)
        : value(radix),
          shift(std::has_single_bit(static_cast<unsigned>(radix))
                    ? std::countr_zero(static_cast<unsigned>(radix))
                    : 0),
          log2_fixed(bit_length(static_cast<UInt64>(radix)) - 1) {
        // Squaring a number in [1, 2) doubles its logarithm, which shows the next bit.
        UInt64 mantissa = static_cast<UInt64>(radix) << static_cast<unsigned>(30 - log2_fixed);
        for (int unit = 1; unit < log2_unit; unit *= 2) {
            mantissa = mantissa * mantissa >> 30U;
            const UInt64 bit = mantissa >> 31U;
            mantissa >>= bit;
            log2_fixed = 2 * log2_fixed + static_cast<std::int64_t>(bit);
        }
    }
};

/// Tables of all the powers that fit `Wide`. A power of two needs none: it shifts.
template <class Wide>
class Radix : public Base {
public:
    constexpr explicit Radix(int radix) : Base(radix) {
        if (shift != 0) {
            return;
        }
        const Wide largest = Wide{0} - Wide{1};
        const Wide last_factor = long_divide(largest, static_cast<Divisor>(radix)).quotient;
        std::size_t top = 0;
        powers_[0] = 1;
        for (; powers_[top] <= last_factor; ++top) {
            powers_[top + 1] = powers_[top] * Wide{static_cast<unsigned>(radix)};
        }
        powers_[top + 1] = 0;  // stands for 2^bits
        std::size_t digits = 0;
        for (unsigned length = 1; length <= bits; ++length) {
            if (digits <= top && powers_[digits] <= Wide{1} << (length - 1)) {
                ++digits;
            }
            fewest_digits_[length] = static_cast<std::uint8_t>(digits);
            last_with_fewest_[length] = powers_[digits] - Wide{1};
        }
    }

    template <class Int>
    [[nodiscard]] SIMFLOAT_INLINE constexpr Int power(int n) const {
        return shift != 0 ? Int{1} << static_cast<unsigned>(n * shift)
                          : resize<Int>(powers_[static_cast<std::size_t>(n)]);
    }

    /// Needs x > 0.
    template <class Int>
    [[nodiscard]] SIMFLOAT_INLINE constexpr int count_digits(const Int& x) const {
        const int length = bit_length(x);
        if (shift != 0) {
            return static_cast<int>(digits_in(static_cast<unsigned>(length + shift - 1)));
        }
        const auto index = static_cast<std::size_t>(length);
        return fewest_digits_[index] + static_cast<int>(Wide{x} > last_with_fewest_[index]);
    }

private:
    using Divisor = std::conditional_t<std::is_same_v<Wide, UInt256>, UInt128, UInt64>;
    static constexpr unsigned bits = 8 * sizeof(Wide);

    std::array<Wide, bits * 2 / 3> powers_{};             // 3^(2n/3) > 2^n
    std::array<std::uint8_t, bits + 1> fewest_digits_{};  // of a number with this many bits
    std::array<Wide, bits + 1> last_with_fewest_{};
};

template <>
class Radix<BigInt> : public Base {
public:
    using Base::Base;

    /// A table would be too large, so each thread remembers recent powers. The reference is good
    /// until the next call.
    template <class Int>
    [[nodiscard]] const Int& power(int n) const {
        return cached_power(n);
    }

    /// Needs x > 0.
    [[nodiscard]] int count_digits(const BigInt& x) const;

private:
    [[nodiscard]] const BigInt& cached_power(int n) const;
};

}  // namespace simfloat::detail
