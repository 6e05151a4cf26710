#include "command/columns/cells.hpp"

#include "common/text.hpp"

#include <simfloat/arithmetic/text.hpp>

#include <algorithm>
#include <array>
#include <charconv>

namespace simfloat::app {
namespace {

constexpr std::string_view no_break_space = "\u00A0";

/// The bytes of the dash that the text starts with, or 0. A word processor turns - into one.
std::size_t dash_length(std::string_view text) {
    if (text.empty() || static_cast<unsigned char>(text.front()) < 0x80) {
        return 0;
    }
    // The last two are the en dash and the em dash of Windows-1252.
    for (const std::string_view dash : {"\u2212", "\u2010", "\u2011", "\u2012", "\u2013", "\u2014",
                                        "\uFE63", "\uFF0D", "\x96", "\x97"}) {
        if (text.starts_with(dash)) {
            return dash.size();
        }
    }
    return 0;
}

bool is_blank(char c) {
    return c == ' ' || c == '\t';
}

bool is_among(char c, std::string_view set) {
    return std::find(set.begin(), set.end(), c) != set.end();
}

/// The first character outside double quotes that meets the test.
template <class Test>
std::size_t find_unquoted(std::string_view line, Test test) {
    bool quoted = false;
    for (std::size_t i = 0; i < line.size(); ++i) {
        quoted = quoted != (line[i] == '"');
        if (!quoted && test(i)) {
            return i;
        }
    }
    return line.size();
}

std::string_view first_word(std::string_view text) {
    return text.substr(0, text.find_first_of(",;\t \"'"));
}

}  // namespace

std::string_view take_line(std::string_view& text) {
    const auto* const end =
        std::find_if(text.begin(), text.end(), [](char c) { return c == '\n' || c == '\r'; });
    const std::string_view line(text.begin(), end);
    text.remove_prefix(line.size());
    text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(text.size(), 1));
    return line;
}

std::string_view strip(std::string_view text) {
    while (!text.empty() && (is_blank(text.front()) || text.starts_with(no_break_space))) {
        text.remove_prefix(is_blank(text.front()) ? 1 : no_break_space.size());
    }
    while (!text.empty() && (is_blank(text.back()) || text.ends_with(no_break_space))) {
        text.remove_suffix(is_blank(text.back()) ? 1 : no_break_space.size());
    }
    return text;
}

bool marks_missing_value(std::string_view cell) {
    constexpr std::array<std::string_view, 15> words{"na",   "n/a", "nan",      "<na>",    "null",
                                                     "none", "inf", "infinity", "missing", "?",
                                                     "#n/a", "#nv", "#na",      "#nb",     "#n/d"};
    // In every language, a spreadsheet writes its other errors as capitals between # and ! or ?.
    const bool is_spreadsheet_error =
        cell.size() > 3 && cell.front() == '#' && is_among(cell.back(), "!?") &&
        std::none_of(cell.begin(), cell.end(), [](char c) { return c >= 'a' && c <= 'z'; });
    return is_spreadsheet_error || cell.starts_with("Err:") || cell.starts_with("***") ||
           std::find(words.begin(), words.end(), to_lower(cell)) != words.end();
}

std::string_view without_comment(std::string_view line) {
    const std::string_view text = strip(line);
    if (text.starts_with('%') || text.starts_with('!') || text.starts_with("//")) {
        return {};
    }
    // Inside a cell, as in 1.#INF, a # starts no comment.
    return line.substr(0, find_unquoted(line, [&](std::size_t i) {
                           return line[i] == '#' && (i == 0 || is_blank(line[i - 1])) &&
                                  !marks_missing_value(first_word(line.substr(i)));
                       }));
}

bool starts_as_data(std::string_view line) {
    line = strip(line);
    line.remove_prefix(std::min(line.find_first_not_of(",;\t \"'"), line.size()));
    const std::string_view word = first_word(line);
    std::string_view rest = word;
    rest.remove_prefix(dash_length(rest));
    rest.remove_prefix(std::min(rest.find_first_not_of("+-.($["), rest.size()));
    // The word must stand alone: "Missing values were removed" is a title, not a missing value.
    const std::string_view after = strip(line.substr(word.size()));
    const bool is_whole_cell = after.empty() ||
                               std::isalpha(static_cast<unsigned char>(after.front())) == 0 ||
                               marks_missing_value(first_word(after));
    return (!rest.empty() && is_among(rest.front(), "0123456789")) ||
           (is_whole_cell && (marks_missing_value(rest) || word == "-" ||
                              (!word.empty() && dash_length(word) == word.size())));
}

char find_delimiter(std::string_view line, bool comma_is_decimal) {
    line = strip(line);
    const auto find = [&](char c) {
        return find_unquoted(line, [&](std::size_t i) { return line[i] == c; });
    };
    if (find(';') < line.size()) {
        return ';';
    }
    if (const std::size_t tab = find('\t');
        tab < line.size() && !strip(line.substr(0, tab)).ends_with(',')) {
        return '\t';
    }
    return !comma_is_decimal && find(',') < line.size() ? ',' : blanks;
}

void split_cells(std::string_view line, char delimiter, std::vector<std::string_view>& cells) {
    cells.clear();
    std::size_t filled = 0;
    for (bool is_last = false; !is_last;) {
        line = delimiter == blanks ? strip(line) : line;
        const std::size_t end = find_unquoted(line, [&](std::size_t i) {
            return delimiter == blanks ? is_blank(line[i]) : line[i] == delimiter;
        });
        std::string_view cell = strip(line.substr(0, end));
        // A lone "" is how a missing value is written in a table of one column.
        filled = cell.empty() ? filled : cells.size() + 1;
        if (cell.size() >= 2 && is_among(cell.front(), "\"'") && cell.back() == cell.front()) {
            cell = strip(cell.substr(1, cell.size() - 2));
        }
        cells.push_back(cell);
        is_last = end == line.size();
        line.remove_prefix(std::min(end + 1, line.size()));
    }
    cells.resize(filled);
}

void to_literal(std::string_view cell, std::string& literal) {
    literal.clear();
    bool is_hexadecimal = false;
    while (!cell.empty()) {
        const std::size_t dash = dash_length(cell);
        const char c = dash > 0 ? '-' : cell.front();
        cell.remove_prefix(std::max<std::size_t>(dash, 1));
        is_hexadecimal = is_hexadecimal || c == 'x' || c == 'X';
        if (c == ',') {
            literal += '.';
        } else {
            literal += !is_hexadecimal && (c == 'd' || c == 'D' || c == 'q' || c == 'Q') ? 'e' : c;
        }
    }
}

std::optional<NumberText> parts_of_number(std::string& literal) {
    if (is_literal(literal)) {
        return NumberText{literal};
    }
    const std::size_t end =
        literal.size() - (literal.starts_with('(') && literal.ends_with(')') ? 1 : 0);
    if (end < 2 || !is_among(literal[end - 1], "ijIJ")) {
        return std::nullopt;
    }
    literal = end < literal.size() ? literal.substr(1, end - 2) : literal.substr(0, end - 1);
    // The sign between the parts is the last one that has a number before it.
    for (std::size_t sign = literal.size(); sign-- > 1;) {
        const std::string_view real = strip(std::string_view(literal).substr(0, sign));
        if (is_among(literal[sign], "+-") && is_literal(real)) {
            const std::string_view size = strip(std::string_view(literal).substr(sign + 1));
            const std::size_t length = real.size();
            literal = std::string(real) + literal[sign] + std::string(size.empty() ? "1" : size);
            const std::string_view both = literal;
            return is_literal(both.substr(length))
                       ? std::optional(NumberText{both.substr(0, length), both.substr(length)})
                       : std::nullopt;
        }
    }
    return is_literal(literal) ? std::optional(NumberText{"0", literal}) : std::nullopt;
}

bool is_finite_text(const NumberText& number) {
    const auto has_digit = [](std::string_view part) {
        return std::any_of(part.begin(), part.end(), [](char c) { return c >= '0' && c <= '9'; });
    };
    return has_digit(number.real) && (number.imaginary.empty() || has_digit(number.imaginary));
}

bool is_number_cell(std::string_view cell) {
    std::string literal;
    to_literal(cell, literal);
    return parts_of_number(literal).has_value();
}

bool is_text_cell(std::string_view cell) {
    const auto count = [&](char c) { return std::count(cell.begin(), cell.end(), c); };
    const bool is_date_or_time =
        count(':') > 0 || count('/') == 2 || (count('-') >= 2 && !cell.starts_with('-')) ||
        (count('.') == 2 && cell.size() - cell.rfind('.') == 5);  // as in 31.12.2024
    return !cell.empty() && !marks_missing_value(cell) && !is_mistyped_number(cell) &&
           (!starts_as_data(cell) || is_date_or_time) && !is_number_cell(cell);
}

std::optional<std::size_t> whole_number(std::string_view text) {
    std::size_t n = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), n);
    return error == std::errc{} && end == text.data() + text.size() ? std::optional(n)
                                                                    : std::nullopt;
}

bool is_mistyped_number(std::string_view cell) {
    for (const std::string_view mark : {"~", "=", "'", "<", ">", "*", "±", "≈", "€", "£", "¥"}) {
        if (cell.starts_with(mark) && is_number_cell(strip(cell.substr(mark.size())))) {
            return true;
        }
    }
    // A word needs a decimal mark to count as a slip, since O2 and l1 are ordinary names.
    std::string mended(cell);
    std::replace_if(
        mended.begin(), mended.end(), [](char c) { return is_among(c, "OolI"); }, '0');
    return mended != cell && cell.find_first_of(".,") != std::string_view::npos &&
           cell.find_first_of("0123456789") != std::string_view::npos && is_number_cell(mended);
}

}  // namespace simfloat::app
