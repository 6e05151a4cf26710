// The encodings in which editors and spreadsheets save text.
#pragma once

#include <string>
#include <string_view>

namespace simfloat::app {

/// Decodes UTF-16 and UTF-32, and drops a byte-order mark. Other bytes stay as they are, so a
/// header in a legacy encoding does no harm. Throws InputError for what cannot be text.
std::string to_utf8(std::string bytes);

/// The same, but every character matters. So text that is not UTF-8 is read as Windows-1252, which
/// older Windows editors call ANSI.
std::string script_to_utf8(std::string bytes);

/// "UTF-16LE" and the like, or null. It goes by the byte-order mark, or else by the zero bytes of a
/// first character that is ASCII.
const char* wide_encoding_of(std::string_view bytes);

/// Takes text that is not valid UTF-8 to be in Windows-1252.
std::string legacy_to_utf8(std::string bytes);

}  // namespace simfloat::app
