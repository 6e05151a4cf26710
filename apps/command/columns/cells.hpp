// The lines of a text table, and the cells of a line.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace simfloat::app {

/// The delimiter that stands for any run of spaces and tabs.
inline constexpr char blanks = ' ';

/// Removes the first line from the text and returns it, without its CR, LF or CRLF.
std::string_view take_line(std::string_view& text);

/// Without blanks at the ends, no-break spaces included.
std::string_view strip(std::string_view text);

/// The line up to its comment. A spreadsheet's #N/A is a cell, not a comment.
std::string_view without_comment(std::string_view line);

/// NA, #DIV/0! and the like.
bool marks_missing_value(std::string_view cell);

/// Whether the line's first cell starts as a number does, or marks a missing one.
bool starts_as_data(std::string_view line);

/// Guesses from a line of data. If `comma_is_decimal`, that is never the comma.
char find_delimiter(std::string_view line, bool comma_is_decimal);

/// The cells without their quotes and blanks. Empty cells at the end are left out.
void split_cells(std::string_view line, char delimiter, std::vector<std::string_view>& cells);

/// Rewrites a decimal comma, a dash that stands for a minus, and Fortran's D as the library reads
/// them.
void to_literal(std::string_view cell, std::string& literal);

/// A literal's two parts. Each is a view of it, or of a constant.
struct NumberText {
    std::string_view real;
    std::string_view imaginary{};  ///< empty if there is none
};

/// Reads 1.5, 2j, 1+2i, 1 - i and (1+2j). It may rewrite the literal.
std::optional<NumberText> parts_of_number(std::string& literal);

/// Whether no part is inf or nan.
bool is_finite_text(const NumberText& number);

bool is_number_cell(std::string_view cell);

/// A word, a date or a time: not a number, a missing one, or one that is written in some other way.
bool is_text_cell(std::string_view cell);

/// Digits alone.
std::optional<std::size_t> whole_number(std::string_view text);

/// Whether a word is more likely a number with a slip in it, as O.5 is, than a name.
bool is_mistyped_number(std::string_view cell);

}  // namespace simfloat::app
