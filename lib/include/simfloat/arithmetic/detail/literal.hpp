// The grammar of a number in text, shared by everything that reads one.
#pragma once

#include <simfloat/arithmetic/detail/value.hpp>

#include <string_view>

namespace simfloat::detail {

/// Views into the text of: [sign] (decimal [e exponent] | 0x hexadecimal [p exponent] | inf | nan).
struct Literal {
    std::size_t length = 0;  ///< 0 if the text does not start with a literal
    Kind kind = Kind::regular;
    bool negative = false;
    bool hexadecimal = false;
    std::string_view whole{};
    std::string_view fraction{};
    std::int64_t exponent = 0;  ///< of 10, or of 2 if hexadecimal; clamped far beyond any format
};

/// The longest literal at the start of the text.
Literal scan_literal(std::string_view text);

}  // namespace simfloat::detail
