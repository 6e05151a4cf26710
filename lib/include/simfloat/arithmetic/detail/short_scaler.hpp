// Exact scaling by powers of small numbers, on the stack and in constant expressions.
#pragma once

#include <simfloat/arithmetic/detail/tail.hpp>

#include <array>
#include <cstddef>

namespace simfloat::detail {

/// A long integer and a tail. Multiply first, then divide: a tail cannot be multiplied.
class ShortScaler {
public:
    /// Enough to carry any `double` to or from any format on fixed-width integers.
    static constexpr int capacity_bits = 1536;

    constexpr explicit ShortScaler(UInt128 n) : words_{low_half(n), high_half(n)} {}

    constexpr void multiply(int base, std::int64_t count) {
        while (count > 0) {
            const UInt64 factor = take_factor(base, count);
            UInt64 carry = 0;
            for (std::size_t i = 0; i < size_; ++i) {
                const UInt128 product = UInt128{words_[i]} * factor + carry;
                words_[i] = low_half(product);
                carry = high_half(product);
            }
            if (carry != 0) {
                words_[size_++] = carry;
            }
        }
    }

    constexpr void divide(int base, std::int64_t count) {
        while (count > 0) {
            const UInt64 divisor = take_factor(base, count);
            UInt64 carry = 0;
            for (std::size_t i = size_; i-- > 0;) {
                const auto step = long_divide(join_halves(carry, words_[i]), divisor);
                words_[i] = low_half(step.quotient);
                carry = step.remainder;
            }
            tail_ = fine_tail(carry, tail_, divisor);
            size_ -= static_cast<std::size_t>(size_ > 2 && words_[size_ - 1] == 0);
        }
    }

    [[nodiscard]] constexpr bool is_below(UInt128 bound) const {
        return size_ == 2 && whole() < bound;
    }
    [[nodiscard]] constexpr UInt128 whole() const { return join_halves(words_[1], words_[0]); }
    [[nodiscard]] constexpr Tail tail() const { return tail_; }

private:
    /// Takes as many of the `count` factors as surely fit one word.
    static constexpr UInt64 take_factor(int base, std::int64_t& count) {
        UInt64 factor = 1;
        for (; count > 0 && factor >> 47U == 0; --count) {
            factor *= static_cast<UInt64>(base);
        }
        return factor;
    }

    std::array<UInt64, capacity_bits / 64> words_;
    std::size_t size_ = 2;
    Tail tail_ = 0;
};

}  // namespace simfloat::detail
