#include "command/columns/text_table.hpp"

#include "command/columns/cells.hpp"
#include "command/columns/column_roles.hpp"
#include "command/columns/declared.hpp"
#include "common/text.hpp"

#include <simfloat/arithmetic/errors.hpp>
#include <simfloat/arithmetic/text.hpp>

#include <fmt/format.h>

namespace simfloat::app {
namespace {

struct Place {
    std::size_t line;
    std::size_t column;
};

[[noreturn]] void refuse(const Place& place, const std::string& why) {
    refuse_cell(place.line, place.column, why);
}

bool is_digits(std::string_view text) {
    return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

bool is_integer(std::string_view literal) {
    return is_digits(literal.substr(literal.starts_with('-') || literal.starts_with('+') ? 1 : 0));
}

/// Whether the commas could mark groups of thousands, as in 1,234.
bool may_group_thousands(std::string_view cell) {
    cell.remove_prefix(std::min(cell.find_first_of("0123456789,"), cell.size()));
    const std::size_t comma = cell.find(',');
    return comma >= 1 && comma <= 3 && cell.front() != '0' && cell.size() == comma + 4 &&
           is_digits(cell.substr(comma + 1));
}

/// Inside a quoted cell, CSV writes each quote twice.
std::string with_single_quotes(std::string_view cell) {
    std::string text;
    for (std::size_t i = 0; i < cell.size(); i += cell.substr(i).starts_with(R"("")") ? 2U : 1U) {
        text += cell[i];
    }
    return text;
}

/// As under the columns of a spreadsheet.
bool is_name_of_summary(std::string_view label) {
    const std::string word = to_lower(label);
    return word.find("total") != std::string::npos || word.starts_with("sum") || word == "mean" ||
           word == "average" || word == "all";
}

/// The last line that has more than delimiters and a comment.
std::string_view last_row_of(std::string_view text) {
    while (!text.empty()) {
        const std::size_t start = text.find_last_of("\r\n") + 1;  // 0 if there is none
        const std::string_view line = without_comment(text.substr(start));
        if (line.find_first_not_of(",; \t") != std::string_view::npos) {
            return line;
        }
        text = text.substr(0, start == 0 ? 0 : start - 1);
    }
    return {};
}

class TableReader {
public:
    TableReader(const Dialect& dialect, const TableSink& sink) : dialect_(dialect), sink_(sink) {}

    Shape read(std::string_view text) && {
        text.remove_suffix(text.ends_with('\x1A') ? 1 : 0);  // the end-of-file mark of DOS
        look_at_last_row(last_row_of(text));
        while (!text.empty()) {
            const std::string_view whole_line = take_line(text);
            const std::string_view line = without_comment(whole_line);
            if (++line_ <= dialect_.skipped_lines || strip(line).empty()) {
                const bool is_blank = line_ > dialect_.skipped_lines && strip(whole_line).empty();
                blank_line_ = blank_line_ == 0 && is_blank ? line_ : blank_line_;
            } else if (line.find_first_not_of(",; \t") == std::string_view::npos) {
                first_empty_row_ = empty_rows_++ == 0 ? line_ : first_empty_row_;
            } else if (shape_.rows > 0 || is_first_row(line, text)) {
                gap_line_ = gap_line_ == 0 ? blank_line_ : gap_line_;
                read_row(line);
            } else {
                blank_line_ = 0;
                read_preamble(line);
            }
        }
        conclude();
        return shape_;
    }

private:
    /// If rows start with a word, the data starts at the first row that is built like the last one.
    void look_at_last_row(std::string_view line) {
        last_delimiter_ =
            dialect_.delimiter.value_or(find_delimiter(line, dialect_.decimal_mark == ','));
        if (!starts_as_data(line)) {
            split_cells(line, last_delimiter_, last_cells_);
        }
    }

    [[nodiscard]] bool is_like_last_row(std::string_view line) const {
        std::vector<std::string_view> cells;
        split_cells(line, last_delimiter_, cells);
        bool shares_a_number = false;
        for (std::size_t i = 0; i < std::min(cells.size(), last_cells_.size()); ++i) {
            shares_a_number =
                shares_a_number || (is_number_cell(last_cells_[i]) && starts_as_data(cells[i]));
        }
        // A title has blanks in it and may end in a number, but it seldom has a row's delimiter.
        return shares_a_number && (last_delimiter_ != blanks || cells.size() == last_cells_.size());
    }

    /// pandas leaves the column of its index unnamed, and may name the others by numbers.
    [[nodiscard]] bool is_header_of_numbers(std::string_view line, std::string_view rest) const {
        std::vector<std::string_view> names;
        std::vector<std::string_view> next;
        const char delimiter = dialect_.delimiter.value_or(find_delimiter(line, false));
        split_cells(line, line.starts_with('\t') ? '\t' : delimiter, names);
        split_cells(take_line(rest), line.starts_with('\t') ? '\t' : delimiter, next);
        return names.size() > 1 && names.front().empty() && names.size() == next.size() &&
               (next.front() == "0" || (!next.front().empty() && counts_from_zero(names)));
    }

    [[nodiscard]] bool is_first_row(std::string_view line, std::string_view rest) const {
        return (starts_as_data(line) || strip(line) == R"("")" || is_like_last_row(line)) &&
               !is_header_of_numbers(line, rest);
    }

    void read_preamble(std::string_view line) {
        constexpr std::size_t most_headers = 20;
        const std::string_view bare =
            line.starts_with('"') ? line.substr(1, line.rfind('"') - 1) : line;
        if (bare.size() == 5 && bare.starts_with("sep=")) {
            dialect_.delimiter = dialect_.delimiter.value_or(bare.back());
        } else if (headers_.size() < most_headers) {
            headers_.push_back({line_, line});
        } else {
            refuse({line_, 1}, fmt::format("there is still no number after {} lines of text; if "
                                           "all are a header, pass them with --skip",
                                           most_headers));
        }
    }

    void plan_columns(std::string_view line) {
        first_row_ = {line_, line, cells_};
        TextRow header = headers_.empty() ? TextRow{} : headers_.back();
        for (const TextRow& row : {header, first_row_}) {
            if (!last_cells_.empty() &&
                std::count(row.text.begin(), row.text.end(), '"') % 2 == 1) {
                refuse({row.line, 1}, "a quote is left open; a cell cannot hold a line break");
            }
        }
        split_cells(header.text, *dialect_.delimiter, header.cells);
        has_one_name_ = header.cells.size() == 1;
        columns_ = find_roles(header, first_row_, dialect_);
        // In "1,5" the 1 may be half a number, but in "a,5" the 5 is a whole one.
        may_be_one_column_ =
            may_be_one_column_ && !dialect_.columns && columns_.roles.front() != Role::labels;
        shape_.columns = columns_.read.size();
        shape_.is_vector = shape_.columns == 1;
        for (std::size_t i = 0; i < shape_.columns && !columns_.names.empty(); ++i) {
            shape_.names.push_back(with_single_quotes(columns_.names[columns_.read[i]]));
        }
        counted_from_ = cells_.size() > 1 && !dialect_.columns && columns_.read.front() == 0
                            ? whole_number(cells_.front())
                            : std::nullopt;
    }

    void read_row(std::string_view line) {
        if (!dialect_.delimiter) {
            dialect_.delimiter = find_delimiter(line, dialect_.decimal_mark == ',');
            may_be_one_column_ = dialect_.delimiter == ',' && !dialect_.decimal_mark;
        }
        split_cells(line, *dialect_.delimiter, cells_);
        last_line_ = line_;
        if (shape_.rows++ == 0) {
            plan_columns(line);
        }
        may_be_one_column_ = may_be_one_column_ && could_be_one_number(line);
        require_width();
        for (std::size_t column = 0; column < cells_.size(); ++column) {
            check_passed_cell(column);
        }
        for (const std::size_t column : columns_.read) {
            read_cell({line_, column + 1}, cells_[column]);
        }
        if (counted_from_ && whole_number(cells_.front()) != *counted_from_ + shape_.rows - 1) {
            counted_from_.reset();
        }
    }

    /// A row may stop short of columns that are not read, unless blanks are all that marks a
    /// column.
    void require_width() {
        const std::size_t width = columns_.roles.size();
        if (cells_.size() == width) {
            return;
        }
        const bool lacks_a_number =
            *std::max_element(columns_.read.begin(), columns_.read.end()) >= cells_.size();
        if (cells_.size() > width || lacks_a_number || dialect_.delimiter == blanks) {
            refuse({line_, std::min(cells_.size(), width) + 1},
                   fmt::format("the row has {} cells, but line {} has {}{}", cells_.size(),
                               first_row_.line, width,
                               may_be_one_column_
                                   ? "; if the commas are decimal marks, use --decimal comma"
                                   : ""));
        }
    }

    /// A column that the first row made us pass over must go on as it began.
    void check_passed_cell(std::size_t column) const {
        const Role role = columns_.roles[column];
        if (role == Role::margin && !cells_[column].empty()) {
            refuse({first_row_.line, column + 1}, "the cell is empty");
        }
        if (role == Role::text && is_number_cell(cells_[column]) &&
            !marks_missing_value(cells_[column])) {
            refuse({first_row_.line, column + 1},
                   fmt::format("{} is not a number, but line {} has one in this column; --columns "
                               "chooses the columns to read",
                               quote(first_row_.cells[column]), line_));
        }
    }

    /// 1,5 is two integers, or one number with a decimal comma. A fraction that starts with 0 is
    /// no integer as anyone writes it.
    bool could_be_one_number(std::string_view line) {
        to_literal(strip(line), literal_);
        if (cells_.size() > 2 || (!literal_.empty() && !is_literal(literal_))) {
            return false;
        }
        if (cells_.size() == 2 && cells_[1].size() > 1 && cells_[1].starts_with('0') &&
            !padded_cell_) {
            padded_cell_ = {line_, 2};
        }
        return true;
    }

    void read_cell(const Place& place, std::string_view cell) {
        to_literal(cell, literal_);
        if (cell.empty()) {
            refuse(place, "the cell is empty");
        }
        const std::optional<NumberText> number = parts_of_number(literal_);
        if (!number) {
            const bool may_be_header = shape_.rows == 1 && headers_.empty();
            refuse(place, fmt::format(
                              "{} is not a number{}", quote(cell),
                              may_be_header
                                  ? fmt::format(
                                        "; if this line is a header, pass it with --skip {}", line_)
                                  : ""));
        }
        if (!is_finite_text(*number)) {
            refuse(place, fmt::format("{} is not a finite number", quote(cell)));
        }
        const bool is_whole = is_integer(literal_);
        if (!is_whole) {
            check_decimal_mark(place, cell);
        }
        has_integers_on_top_alone_ = has_integers_on_top_alone_ && is_whole == (shape_.rows == 1);
        try {
            sink_.take(number->real, number->imaginary);
        } catch (const InputError& error) {
            refuse(place, error.what());
        }
    }

    /// One file has one decimal mark. A comma that could group thousands wherever it stands is
    /// taken as decimal only between semicolons, where that is the convention.
    void check_decimal_mark(const Place& place, std::string_view cell) {
        const auto* const mark =
            std::find_if(cell.begin(), cell.end(), [](char c) { return c == '.' || c == ','; });
        if (mark == cell.end()) {
            return;
        }
        if (!dialect_.decimal_mark) {
            dialect_.decimal_mark = *mark;
            doubtful_comma_ =
                *mark == ',' && dialect_.delimiter != ';' ? std::optional(place) : std::nullopt;
        }
        if (*mark != dialect_.decimal_mark) {
            refuse(place, fmt::format("{} is ambiguous, since the decimal mark is '{}' elsewhere",
                                      quote(cell), *dialect_.decimal_mark));
        }
        if (doubtful_comma_ && !may_group_thousands(cell)) {
            doubtful_comma_.reset();
        }
    }

    void conclude() const {
        if (shape_.rows == 0) {
            throw InputError(
                headers_.empty()
                    ? "there are no numbers in it"
                    : fmt::format("line {}, column 1: {} is not a number, and no numbers follow",
                                  headers_.back().line, quote(headers_.back().text)));
        }
        if (doubtful_comma_) {
            refuse(*doubtful_comma_,
                   "the comma is ambiguous: it may group thousands. If it is a decimal mark, use "
                   "--decimal comma");
        }
        if (may_be_one_column_ && shape_.columns == 2) {
            const std::string advice =
                "use --decimal comma for one column, or --delimiter comma for two";
            if (padded_cell_ || has_one_name_) {
                refuse(padded_cell_.value_or(Place{first_row_.line, 2}),
                       "the comma is ambiguous; " + advice);
            }
            sink_.note(
                fmt::format("line {} and the rest are read as two columns of integers, but the "
                            "commas could be decimal marks; {}",
                            first_row_.line, advice));
        }
        note_lines();
        note_columns();
    }

    void note_columns() const {
        for (std::size_t column = 0; column < columns_.roles.size() && !dialect_.columns;
             ++column) {
            const Role role = columns_.roles[column];
            if (role == Role::labels || role == Role::text) {
                sink_.note(
                    fmt::format("line {}, column {}: {} is taken as {}, and its column is passed "
                                "over; --columns chooses the columns to read",
                                first_row_.line, column + 1, quote(first_row_.cells[column]),
                                role == Role::labels ? "a row label" : "text"));
            }
        }
        if (!last_cells_.empty() && is_name_of_summary(last_cells_.front())) {
            sink_.note(fmt::format("line {} starts with {}, but is solved like the other rows",
                                   last_line_, quote(last_cells_.front())));
        }
        if (counted_from_ && *counted_from_ <= 1 && shape_.rows > 1) {
            sink_.note(fmt::format(
                "line {}, column 1: this column counts the rows, but is solved like the others; to "
                "leave it out, use --columns 2{}",
                first_row_.line, cells_.size() > 2 ? fmt::format("-{}", cells_.size()) : ""));
        }
    }

    void note_lines() const {
        for (const TextRow& header : headers_) {
            sink_.note(
                fmt::format("line {} is taken as a header: {}", header.line, quote(header.text)));
        }
        const bool has_header = !columns_.names.empty() || dialect_.skipped_lines > 0;
        if (!has_header && shape_.rows > 1 &&
            (counts_from_zero(first_row_.cells) || has_integers_on_top_alone_)) {
            sink_.note(
                fmt::format("line {0} is taken as data, but {1} could be a header of numbers, as "
                            "pandas writes; if it is, use --skip {0}",
                            first_row_.line, quote(first_row_.text)));
        }
        if (gap_line_ != 0 && columns_.roles.size() == 1) {
            sink_.note(
                fmt::format("line {} is blank, and is passed over; if it stands for a missing "
                            "value, the system is too short",
                            gap_line_));
        }
        if (empty_rows_ > 0) {
            sink_.note(fmt::format(
                "line {} has only empty cells, and is passed over as blank ({} such lines in all)",
                first_empty_row_, empty_rows_));
        }
    }

    Dialect dialect_;
    const TableSink& sink_;
    Shape shape_;
    std::size_t line_ = 0;
    std::vector<TextRow> headers_;
    TextRow first_row_;
    std::size_t last_line_ = 0;  ///< of the data
    ColumnRoles columns_;
    char last_delimiter_ = blanks;
    std::vector<std::string_view> last_cells_;  ///< none unless the last row starts with a word

    // The evidence for the notes.
    std::optional<std::size_t> counted_from_;  ///< the first column's start, while it counts up
    bool has_integers_on_top_alone_ = true;
    std::size_t blank_line_ = 0;  ///< the first since the header
    std::size_t gap_line_ = 0;    ///< the same, once a row has followed it
    std::size_t empty_rows_ = 0;
    std::size_t first_empty_row_ = 0;

    // The evidence on what the commas mean.
    bool may_be_one_column_ = false;
    bool has_one_name_ = false;
    std::optional<Place> padded_cell_;
    std::optional<Place> doubtful_comma_;

    // Reused from row to row.
    std::vector<std::string_view> cells_;
    std::string literal_;
};

}  // namespace

Shape read_text_table(std::string_view text, const Dialect& dialect, const TableSink& sink) {
    if (const std::optional<Shape> shape = read_declared_table(text, dialect, sink)) {
        return *shape;
    }
    if (dialect.delimiter == ',' && dialect.decimal_mark == ',') {
        sink.note(
            "a comma is both delimiter and decimal mark, so numbers with one must be in quotes");
    }
    return TableReader(dialect, sink).read(text);
}

}  // namespace simfloat::app
