// Integers written in a format's own radix.
#pragma once

#include <simfloat/arithmetic/detail/integers.hpp>

#include <string>
#include <vector>

namespace simfloat::detail {

/// The digits of n ≥ 0, most significant first, with leading zeros up to `count`. Up to radix 36
/// each is one character; beyond, a decimal number.
std::vector<std::string> radix_digits(const BigInt& n, int radix, std::size_t count);

/// What stands between two digits: nothing, or a colon above radix 36.
inline const char* digit_separator(int radix) {
    return radix > 36 ? ":" : "";
}

}  // namespace simfloat::detail
