#include "command/columns/cells.hpp"
#include "command/commands/shared.hpp"
#include "command/files/file_io.hpp"
#include "command/files/solution_file.hpp"
#include "command/system/terminal.hpp"
#include "common/results/solve_report.hpp"

#include <simfloat/arithmetic/text.hpp>
#include <simfloat/solver/tridiagonal_solver.hpp>

namespace simfloat::app {
namespace {

Dialect chosen_dialect(const Arguments& arguments) {
    const std::map<std::string, char> marks{
        {"comma", ','}, {"semicolon", ';'}, {"tab", '\t'}, {"space", blanks}, {"point", '.'}};
    const auto mark = [&](const std::string& name) {
        return arguments.has(name) ? std::optional(marks.at(*arguments.text(name))) : std::nullopt;
    };
    return {mark("delimiter"), mark("decimal"), arguments.count("skip", 0).value_or(0),
            arguments.text("columns"), arguments.text("variable")};
}

SolverOptions chosen_method(const Arguments& arguments) {
    SolverOptions options{.k = arguments.count("k")};
    for (const Method method : {Method::scan, Method::paper, Method::pivoting}) {
        options.method = arguments.text("method") == to_string(method) ? method : options.method;
    }
    return options;
}

using Entry = std::complex<DynamicFloat>;

/// A complex literal, or a real expression.
Entry read_entry(const Arguments& arguments, const std::string& name,
                 const Arithmetic& arithmetic) {
    const std::string text = arguments.text(name).value_or("");
    std::string literal =
        text == "i" || text == "-i" ? text.substr(0, text.size() - 1) + "1i" : text;
    const auto number = parts_of_number(literal);
    const auto part = [&](std::string_view given) {
        return read_value(arithmetic, "--" + name, given);
    };
    return number && !number->imaginary.empty() ? Entry{part(number->real), part(number->imaginary)}
                                                : Entry{part(text), arithmetic(0)};
}

TridiagonalMatrix<Entry> chosen_matrix(const Arguments& arguments, const Arithmetic& arithmetic) {
    if (arguments.has("off") == arguments.has("lower") ||
        arguments.has("lower") != arguments.has("upper")) {
        throw InputError("give either --off, or both --lower and --upper");
    }
    const auto entry = [&](const std::string& name, const Entry& otherwise) {
        return arguments.has(name) ? read_entry(arguments, name, arithmetic) : otherwise;
    };
    const Entry diagonal = read_entry(arguments, "diag", arithmetic);
    const Entry lower = read_entry(arguments, arguments.has("off") ? "off" : "lower", arithmetic);
    const Entry upper = entry("upper", lower);
    const auto row = [&](const std::string& end,
                         const Entry& beside) -> std::optional<EndRow<Entry>> {
        if (!arguments.has(end + "-diag") && !arguments.has(end + "-off")) {
            return std::nullopt;
        }
        return EndRow<Entry>{entry(end + "-diag", diagonal), entry(end + "-off", beside)};
    };
    return {
        lower, diagonal, upper, row("first", upper), row("last", lower), arguments.has("periodic")};
}

template <class Convert>
auto with_entries(const TridiagonalMatrix<Entry>& m, const Convert& convert) {
    using T = decltype(convert(m.diagonal));
    const auto row = [&](const std::optional<EndRow<Entry>>& end) {
        return end ? std::optional(EndRow<T>{convert(end->diagonal), convert(end->off_diagonal)})
                   : std::nullopt;
    };
    return TridiagonalMatrix<T>{convert(m.lower), convert(m.diagonal), convert(m.upper),
                                row(m.first_row), row(m.last_row),     m.periodic};
}

bool has_imaginary_parts(const TridiagonalMatrix<Entry>& matrix) {
    bool found = false;
    with_entries(matrix, [&](const Entry& x) {
        found = found || x.imag() != 0;
        return x;
    });
    return found;
}

struct SolveRequest {
    Arithmetic arithmetic;
    TridiagonalMatrix<Entry> matrix;
    SolverOptions options;
    bool is_by_rows;
    bool wants_report;
};

/// Each right-hand side in one piece, in the arithmetic.
template <class T, class Convert>
auto systems_of(const std::vector<T>& values, const Shape& shape, bool is_by_rows,
                const Convert& convert) {
    std::vector<decltype(convert(values.front()))> lines;
    lines.reserve(values.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
        lines.push_back(
            convert(values[is_by_rows ? i % shape.columns * shape.rows + i / shape.columns : i]));
    }
    return lines;
}

/// `entry` converts an entry of the matrix to T, and `simulated` a T to the arithmetic.
template <class T, class ToT, class ToSimulated>
std::optional<Output> solve_values(const SolveRequest& request, const Shape& shape,
                                   std::vector<T>& x, const ToT& entry,
                                   const ToSimulated& simulated) {
    const auto copy = [&] { return systems_of(x, shape, request.is_by_rows, simulated); };
    const auto d = request.wants_report ? copy() : decltype(copy())();
    const SolveReport ran =
        TridiagonalSolver<T>(with_entries(request.matrix, entry), request.options)
            .solve(x, x, {{shape.columns, shape.rows}, request.is_by_rows ? 0U : 1U});
    if (!request.wants_report) {
        return std::nullopt;
    }
    using Simulated = typename decltype(d)::value_type;
    return solve_report<Simulated>(
        with_entries(request.matrix, [&](const Entry& z) { return simulated(entry(z)); }),
        request.options, ran, request.is_by_rows ? shape.columns : shape.rows, d, copy());
}

template <class T>
std::optional<Output> solve_columns(const SolveRequest& request, Columns<T>& x) {
    if (x.imaginary.empty() && !has_imaginary_parts(request.matrix)) {
        return solve_values(
            request, x.shape, x.values, [](const Entry& z) { return static_cast<T>(z.real()); },
            [&](const T& value) { return request.arithmetic(value); });
    }
    using Complex = std::complex<T>;
    x.imaginary.resize(x.values.size(), static_cast<T>(request.arithmetic(0)));
    std::vector<Complex> both;
    both.reserve(x.values.size());
    for (std::size_t i = 0; i < x.values.size(); ++i) {
        both.emplace_back(x.values[i], x.imaginary[i]);
    }
    auto report = solve_values(
        request, x.shape, both,
        [](const Entry& z) { return Complex(static_cast<T>(z.real()), static_cast<T>(z.imag())); },
        [&](const Complex& z) {
            return Entry(request.arithmetic(z.real()), request.arithmetic(z.imag()));
        });
    for (std::size_t i = 0; i < both.size(); ++i) {
        x.values[i] = both[i].real();
        x.imaginary[i] = both[i].imag();
    }
    return report;
}

template <class T>
int solve_in(const Arguments& arguments, const Arithmetic& arithmetic) {
    const std::string path = arguments.text("output").value_or("-");
    const std::string layout = solution_layout(path, arguments.text("format"));
    if (path != "-") {
        require_replaceable(path);
    }
    const SolveRequest request{arithmetic, chosen_matrix(arguments, arithmetic),
                               chosen_method(arguments), arguments.has("transpose"),
                               arguments.has("report")};
    const std::string file = *arguments.text("file");
    Columns<T> x = read_columns<T>(file, chosen_dialect(arguments), arithmetic);
    if (x.values.size() > 1 && (request.is_by_rows ? x.shape.columns : x.shape.rows) == 1) {
        notify(request.is_by_rows
                   ? "there is one column, so with --transpose each number is a system of order 1"
                   : "there is one row, so each number is a system of order 1; to solve along the "
                     "row, use --transpose");
    }
    const std::optional<Output> report = solve_columns(request, x);
    const std::string text = render_solution(x, layout, report ? report->json.dump() : "");
    path != "-" ? replace_file(path, text) : print(text);
    if (report && layout != ".json") {
        flush_output();
        print_error_text(to_text(report->page, false));
    }
    return exit_success;
}

int run_solve(const Arguments& arguments) {
    const std::string name = arguments.text("arithmetic").value_or("double");
    return to_lower(name) == "double" ? solve_in<double>(arguments, Arithmetic(formats::binary64))
                                      : solve_in<DynamicFloat>(arguments, Arithmetic(name));
}

}  // namespace

Command solve_command() {
    return {"solve",
            "solve a tridiagonal system with constant diagonals",
            "Solves A x = d, where A has a on its diagonal, b below it and c above it. They may be "
            "complex, as in 1+2i. FILE "
            "holds one right-hand side a column, as text, CSV, TSV, NumPy .npy, Matrix Market or "
            "Octave text. Prints x, one "
            "row a line, with digits enough to read back.",
            {{.name = "file",
              .value = "FILE",
              .help = "the right-hand sides; - is standard input",
              .is_positional = true,
              .is_required = true},
             {.name = "diag", .value = "X", .help = "the diagonal, a", .is_required = true},
             {"off", "X", "the entries on both sides of it, b = c"},
             {"lower", "X", "instead of --off: the entries below it, b"},
             {"upper", "X", "instead of --off: the entries above it, c"},
             {"first-diag", "X", "another a for the first row"},
             {"first-off", "X", "another c for the first row"},
             {"last-diag", "X", "another a for the last row"},
             {"last-off", "X", "another b for the last row"},
             {"periodic", "", "put b in the top right corner too, and c in the bottom left one"},
             arithmetic_option("the arithmetic (default: this machine's double)"),
             {.name = "method",
              .value = "M",
              .help = "how to solve (default: automatic)",
              .choices = {"automatic", "scan", "paper", "pivoting"}},
             {.name = "k",
              .value = "N",
              .help = "store at most N multipliers, converged or not",
              .letter = 'k'},
             {"report", "",
              "give k, the operations, the condition number and the errors, on standard error or "
              "within the JSON"},
             {.name = "output",
              .value = "FILE",
              .help = "write x here; .npy, .csv, .tsv and .json choose the format",
              .letter = 'o'},
             format_option(),
             {"transpose", "", "each row is a right-hand side, and gets a row of x"},
             {"columns", "LIST", "read only these columns, by number or name, as in 2,4-6,load"},
             {"variable", "NAME", "the variable to read from an Octave file"},
             {"skip", "N", "pass over the first N lines"},
             {.name = "delimiter",
              .value = "D",
              .help = "what separates columns (default: found from the data)",
              .choices = {"comma", "semicolon", "tab", "space"}},
             {.name = "decimal",
              .value = "D",
              .help = "the decimal mark (default: found from the data)",
              .choices = {"point", "comma"}}},
            {"seq 5 | simfloat solve --diag=4 --off=1 -",
             "seq 5 | simfloat solve --diag=2+i --lower=-1.5 --upper=-0.5 -",
             "seq 100 | simfloat solve --diag=4 --off=1 -a ibm360-short --report -o x.csv -"},
            run_solve};
}

}  // namespace simfloat::app
