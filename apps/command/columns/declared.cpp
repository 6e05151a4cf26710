#include "command/columns/declared.hpp"

#include "command/columns/placed_numbers.hpp"
#include "common/text.hpp"

#include <fmt/ranges.h>

namespace simfloat::app {
namespace {

using Words = std::vector<std::string_view>;

/// The words of each line that has any, and is no comment.
class WordLines {
public:
    WordLines(std::string_view text, std::size_t lines_before) : text_(text), line_(lines_before) {}

    /// Empty at the end.
    Words next() {
        Words words;
        while (words.empty() && !text_.empty()) {
            const std::string_view line = strip(take_line(text_));
            ++line_;
            if (!line.starts_with('%') && !line.starts_with('#')) {
                split_cells(line, blanks, words);
            }
        }
        return words;
    }

    Words expect(std::size_t count, std::string_view what) {
        Words words = next();
        if (words.size() != count) {
            fail(fmt::format("{} should be {}",
                             words.empty() ? "the data ends where there" : "this", what));
        }
        return words;
    }

    [[nodiscard]] std::size_t count_rest() const {
        std::size_t count = 0;
        for (WordLines rest = *this; !rest.next().empty();) {
            ++count;
        }
        return count;
    }

    void expect_end() {
        if (!next().empty()) {
            fail("there are more values than the header promises");
        }
    }

    [[nodiscard]] std::size_t count_in(std::string_view word) const {
        const auto count = whole_number(word);
        if (!count) {
            fail(quote(word) + " is not a whole number");
        }
        return *count;
    }

    [[noreturn]] void fail(const std::string& why) const {
        throw InputError(fmt::format("line {}: {}", line_, why));
    }

    [[nodiscard]] std::size_t line() const { return line_; }

private:
    std::string_view text_;
    std::size_t line_;
};

/// A matrix with a symmetry stores its lower triangle alone.
void place_with_mirror(PlacedNumbers& numbers, PlacedNumbers::Entry entry,
                       const std::string& symmetry) {
    numbers.place(entry);
    if (symmetry != "general" && entry.row != entry.column) {
        std::swap(entry.row, entry.column);
        entry.negates_real = symmetry == "skew-symmetric";
        entry.negates_imaginary = symmetry != "symmetric";
        numbers.place(entry);
    }
}

PlacedNumbers read_matrix_market(std::string_view text) {
    const std::string banner = to_lower(take_line(text));
    Words kind;
    split_cells(banner, blanks, kind);
    const auto is_one_of = [&](std::size_t i, const Words& words) {
        return std::count(words.begin(), words.end(), kind[i]) == 1;
    };
    if (kind.size() != 5 || kind[1] != "matrix" || !is_one_of(2, {"array", "coordinate"}) ||
        !is_one_of(3, {"real", "double", "integer", "unsigned-integer", "complex"}) ||
        !is_one_of(4, {"general", "symmetric", "skew-symmetric", "hermitian"})) {
        throw InputError(
            "line 1: of Matrix Market's kinds, only an array or a coordinate matrix of real, "
            "integer or complex values is read");
    }
    const bool is_dense = kind[2] == "array";
    const std::size_t parts = kind[3] == "complex" ? 2 : 1;
    const std::string symmetry(kind[4]);
    WordLines lines(text, 1);
    const Words sizes = lines.expect(is_dense ? 2 : 3, "Matrix Market's line of sizes");
    const std::size_t rows = lines.count_in(sizes[0]);
    const std::size_t columns = lines.count_in(sizes[1]);
    PlacedNumbers numbers(rows, columns);
    if (symmetry != "general" && rows != columns) {
        lines.fail("a matrix with a symmetry must be square");
    }
    const auto place = [&](std::size_t row, std::size_t column, const Words& words) {
        place_with_mirror(numbers,
                          {row, column, lines.line(), words[words.size() - parts],
                           parts == 2 ? words.back() : ""},
                          symmetry);
    };
    // A skew-symmetric array leaves out its diagonal, but SciPy writes that of a complex one.
    const bool lacks_diagonal =
        symmetry == "skew-symmetric" && lines.count_rest() != rows * (rows + 1) / 2;
    for (std::size_t column = 1; column <= columns && is_dense; ++column) {
        const std::size_t top = symmetry == "general" ? 1 : column + (lacks_diagonal ? 1 : 0);
        for (std::size_t row = top; row <= rows; ++row) {
            place(row, column, lines.expect(parts, "one value of the Matrix Market array"));
        }
    }
    for (std::size_t left = is_dense ? 0 : lines.count_in(sizes[2]); left > 0; --left) {
        const Words words =
            lines.expect(2 + parts, "a row, a column and a value of the Matrix Market file");
        place(lines.count_in(words[0]), lines.count_in(words[1]), words);
    }
    lines.expect_end();
    return numbers;
}

struct OctaveVariable {
    std::string_view name;
    std::size_t line;
    std::string_view body;  ///< from the line after its name, up to the next name

    /// The text after "# key: ".
    [[nodiscard]] std::string_view field(std::string_view key) const {
        const std::string mark = fmt::format("# {}:", key);
        for (std::string_view rest = body; rest.starts_with('#');) {
            if (const std::string_view text = take_line(rest); text.starts_with(mark)) {
                return strip(text.substr(mark.size()));
            }
        }
        return {};
    }
};

std::vector<OctaveVariable> octave_variables(std::string_view text) {
    constexpr std::string_view mark = "# name: ";
    std::vector<OctaveVariable> variables;
    if (text.find(mark) == std::string_view::npos) {
        return variables;
    }
    for (std::size_t line = 1; !text.empty(); ++line) {
        const std::size_t left = text.size();
        if (const std::string_view first = take_line(text);
            first.starts_with(mark) && text.starts_with("# type: ")) {
            if (!variables.empty()) {
                variables.back().body.remove_suffix(left);
            }
            variables.push_back({strip(first.substr(mark.size())), line, text});
        }
    }
    return variables;
}

/// Octave writes a complex number as (1,2).
PlacedNumbers::Entry octave_entry(std::size_t row, std::size_t column, std::size_t line,
                                  std::string_view word) {
    const std::size_t comma = word.find(',');
    if (!word.starts_with('(') || !word.ends_with(')') || comma == std::string_view::npos) {
        return {row, column, line, word, ""};
    }
    return {row, column, line, word.substr(1, comma - 1),
            word.substr(comma + 1, word.size() - comma - 2)};
}

PlacedNumbers read_octave(const OctaveVariable& variable) {
    WordLines lines(variable.body, variable.line);
    const std::string_view type = variable.field("type");
    const bool is_scalar =
        type.ends_with("scalar") && type.find("struct") == std::string_view::npos;
    const bool is_listed = !variable.field("ndims").empty();  // one value a line, column by column
    if ((!is_scalar && !type.ends_with("matrix")) || type.ends_with("diagonal matrix") ||
        type.starts_with("permutation") || (is_listed && variable.field("ndims") != "2")) {
        lines.fail(
            fmt::format("the Octave variable {} is a {}; only a scalar, or a full or sparse matrix "
                        "of two dimensions, is read",
                        quote(variable.name), quote(type)));
    }
    Words sizes =
        is_scalar ? Words{"1", "1"} : Words{variable.field("rows"), variable.field("columns")};
    sizes = is_listed ? lines.expect(2, "the size of the Octave matrix") : sizes;
    const std::size_t rows = lines.count_in(sizes[0]);
    const std::size_t columns = lines.count_in(sizes[1]);
    PlacedNumbers numbers(rows, columns);
    if (type.find("sparse") != std::string_view::npos) {
        for (std::size_t left = lines.count_in(variable.field("nnz")); left > 0; --left) {
            const Words words = lines.expect(3, "a row, a column and a value of the Octave matrix");
            numbers.place(octave_entry(lines.count_in(words[0]), lines.count_in(words[1]),
                                       lines.line(), words[2]));
        }
    } else {
        const std::size_t width = is_listed ? 1 : columns;
        const std::string what = fmt::format("a line with {} of the Octave matrix's values", width);
        for (std::size_t i = 0; i < rows * columns / width; ++i) {
            const Words words = lines.expect(width, what);
            for (std::size_t j = 0; j < width; ++j) {
                numbers.place(octave_entry(i % rows + 1, i / rows + j + 1, lines.line(), words[j]));
            }
        }
    }
    lines.expect_end();
    return numbers;
}

const OctaveVariable& chosen_variable(const std::vector<OctaveVariable>& variables,
                                      const std::optional<std::string>& name) {
    Words names;
    for (const OctaveVariable& variable : variables) {
        if (name ? variable.name == *name : variables.size() == 1) {
            return variable;
        }
        names.push_back(variable.name);
    }
    throw InputError(
        name ? unknown_name("variable", *name, names)
             : fmt::format("this Octave file has the variables {}; choose one with --variable",
                           fmt::join(names, ", ")));
}

void refuse_structured_text(std::string_view text) {
    const std::string start = to_lower(strip(text.substr(0, 20)));
    const bool is_json = start.starts_with("{\"") || start.starts_with("[{") ||
                         start.starts_with("[[") || start.starts_with("{\n");
    const bool is_markup = start.starts_with("<?xml") || start.starts_with("<table") ||
                           start.starts_with("<html") || start.starts_with("<!doctype");
    if (is_json || is_markup) {
        throw InputError(
            fmt::format("line 1: this is {}, which is not read; save the table as CSV or .npy",
                        is_json ? "JSON or a printed array" : "HTML or XML"));
    }
}

}  // namespace

std::optional<Shape> read_declared_table(std::string_view text, const Dialect& dialect,
                                         const TableSink& sink) {
    const std::vector<OctaveVariable> variables = octave_variables(text);
    if (dialect.variable && variables.empty()) {
        throw InputError("--variable applies only to Octave's text format");
    }
    if (dialect.skipped_lines > 0) {  // the user has said where the table starts
        return std::nullopt;
    }
    if (to_lower(text.substr(0, 80)).find("%%matrixmarket") != std::string::npos) {
        return read_matrix_market(text).deliver(dialect, sink);
    }
    if (!variables.empty()) {
        return read_octave(chosen_variable(variables, dialect.variable)).deliver(dialect, sink);
    }
    refuse_structured_text(text);
    return std::nullopt;
}

}  // namespace simfloat::app
