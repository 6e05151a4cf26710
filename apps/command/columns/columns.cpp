#include "command/columns/columns.hpp"

#include "command/columns/npy.hpp"
#include "command/columns/text_table.hpp"
#include "command/files/encoding.hpp"
#include "command/files/file_io.hpp"
#include "command/system/terminal.hpp"

#include <simfloat/arithmetic/text.hpp>

#include <fmt/format.h>

#include <charconv>

namespace simfloat::app {
namespace {

template <class T, class Source>
T round_input(const Arithmetic& arithmetic, Source source, std::size_t& underflows) {
    if constexpr (std::same_as<T, double> && std::same_as<Source, std::string_view>) {
        double quick = 0;
        const auto [end, error] = std::from_chars(source.begin(), source.end(), quick);
        if (error == std::errc{} && end == source.end()) {
            return quick;
        }
    } else if constexpr (std::same_as<Source, long double>) {
        if (!std::isfinite(source)) {
            throw InputError("the value is NaN or infinite");
        }
        if constexpr (std::same_as<T, double>) {
            if (const auto quick = static_cast<double>(source);
                std::isnormal(quick) || source == 0) {
                return quick;
            }
        }
    }
    const FlagScope flags;
    try {
        const DynamicFloat x = arithmetic(source);
        if (!has(flags.raised(), Flags::overflow)) {
            underflows += x == 0 && has(flags.raised(), Flags::underflow) ? 1U : 0U;
            return static_cast<T>(x);
        }
    } catch (const Trap&) {
        // Only an overflow can trap here.
    }
    throw InputError(fmt::format("the number overflows {}", to_string(arithmetic.format())));
}

template <class T>
std::vector<T> by_columns(std::vector<T> by_rows, const Shape& shape) {
    if (shape.columns == 1) {
        return by_rows;
    }
    std::vector<T> values(by_rows.size());
    for (std::size_t i = 0; i < by_rows.size(); ++i) {
        values[i % shape.columns * shape.rows + i / shape.columns] = std::move(by_rows[i]);
    }
    return values;
}

template <class T>
void append_number(std::string& text, const T& x) {
    if constexpr (std::same_as<T, double>) {
        std::array<char, 32> digits{};
        text.append(digits.data(), std::to_chars(digits.begin(), digits.end(), x).ptr);
    } else {
        text += to_string(x);
    }
}

template <class T>
void append_complex(std::string& text, const T& real, const T& imaginary, bool is_json) {
    using std::signbit;
    text += is_json ? R"({"real": )" : "";
    append_number(text, real);
    text += is_json ? R"(, "imag": )" : "";
    text += is_json || signbit(imaginary) ? "" : "+";
    append_number(text, imaginary);
    text += is_json ? '}' : 'j';
}

}  // namespace

template <class T>
Columns<T> read_columns(const std::string& path, const Dialect& dialect,
                        const Arithmetic& arithmetic) {
    const std::string name = path == "-" ? "standard input" : path;
    std::string bytes = read_file(path);
    std::vector<T> real;
    std::vector<T> imaginary;  // it starts at the first number that has such a part
    std::size_t underflows = 0;
    const auto zero = static_cast<T>(arithmetic(0));
    const auto take = [&](auto x, auto y) {
        if (y) {
            imaginary.resize(real.size(), zero);
            imaginary.push_back(round_input<T>(arithmetic, *y, underflows));
        }
        real.push_back(round_input<T>(arithmetic, x, underflows));
    };
    const auto take_text = [&](std::string_view x, std::string_view y) {
        take(x, y.empty() ? std::nullopt : std::optional(y));
    };
    const auto note = [&](const std::string& text) { notify(fmt::format("{}: {}", name, text)); };
    Shape shape;
    try {
        shape = is_npy(bytes)
                    ? read_npy(bytes, dialect, take)
                    : read_text_table(to_utf8(std::move(bytes)), dialect, {take_text, note});
    } catch (const InputError& error) {
        throw InputError(fmt::format("{}: {}", name, error.what()));
    }
    if (underflows > 0) {
        note(fmt::format("{} of the numbers underflow to zero in {}", underflows,
                         to_string(arithmetic.format())));
    }
    imaginary.resize(imaginary.empty() ? 0 : real.size(), zero);
    for (std::string& column_name : shape.names) {
        column_name = legacy_to_utf8(std::move(column_name));
    }
    return {shape, by_columns(std::move(real), shape), by_columns(std::move(imaginary), shape)};
}

template <class T>
std::string columns_text(const Columns<T>& columns, std::string_view separator, bool is_json) {
    const bool has_brackets = is_json && !columns.shape.is_vector;
    std::string text;
    for (std::size_t row = 0; row < columns.shape.rows; ++row) {
        text += has_brackets ? "[" : "";
        for (std::size_t column = 0; column < columns.shape.columns; ++column) {
            const std::size_t i = column * columns.shape.rows + row;
            text += column == 0 ? "" : separator;
            columns.imaginary.empty()
                ? append_number(text, columns.values[i])
                : append_complex(text, columns.values[i], columns.imaginary[i], is_json);
        }
        text += has_brackets ? "]" : "";
        text += is_json && row + 1 < columns.shape.rows ? ",\n" : "\n";
    }
    return text;
}

template <class T>
std::string columns_npy(const Columns<T>& columns) {
    if constexpr (std::same_as<T, double>) {
        return write_npy(columns.shape, columns.values, columns.imaginary);
    } else {
        const FlagScope flags;
        const std::vector<double> doubles(columns.values.begin(), columns.values.end());
        const std::vector<double> imaginary(columns.imaginary.begin(), columns.imaginary.end());
        if (has(flags.raised(), Flags::overflow)) {
            throw InputError(
                "the solution is beyond the range of .npy's float64; write it as text");
        }
        if (has(flags.raised(), Flags::inexact)) {
            notify(
                ".npy holds float64, so the solution is rounded once more; text would keep it "
                "whole");
        }
        return write_npy(columns.shape, doubles, imaginary);
    }
}

template Columns<double> read_columns(const std::string&, const Dialect&, const Arithmetic&);
template Columns<DynamicFloat> read_columns(const std::string&, const Dialect&, const Arithmetic&);
template std::string columns_text(const Columns<double>&, std::string_view, bool);
template std::string columns_text(const Columns<DynamicFloat>&, std::string_view, bool);
template std::string columns_npy(const Columns<double>&);
template std::string columns_npy(const Columns<DynamicFloat>&);

}  // namespace simfloat::app
