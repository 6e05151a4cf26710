// Decimal numbers on their way to being printed.
#pragma once

#include <simfloat/arithmetic/dynamic_float.hpp>

#include <optional>
#include <string>

namespace simfloat::detail {

inline constexpr int most_printed_digits = 1'000'000;

/// digits × 10^exponent.
struct Decimal {
    BigInt digits;
    std::int64_t exponent;
};

/// |x| for a regular x, if its decimal expansion ends. Throws LimitError if it is too long.
std::optional<Decimal> exact_decimal(const DynamicFloat& x);

/// Positional for moderate exponents, else scientific, and without trailing zeros.
std::string to_plain_string(const Decimal& x);

}  // namespace simfloat::detail
