// Helpers for error messages that repeat what a user typed.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace simfloat::detail {

/// The text in quotes, cut short if long, with control characters and broken UTF-8 escaped.
std::string quote(std::string_view text);

/// "unknown preset 'binry32'; did you mean 'binary32'?", or the choices if none is near.
std::string unknown_name(std::string_view kind, std::string_view name,
                         const std::vector<std::string_view>& choices);

/// The bytes in the UTF-8 character that starts the text, or 0 if none does.
std::size_t utf8_length(std::string_view text);

/// Without the spaces, tabs and line ends around it.
std::string_view trim(std::string_view text);

std::string to_lower(std::string_view text);

}  // namespace simfloat::detail
