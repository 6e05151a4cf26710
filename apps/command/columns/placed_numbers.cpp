#include "command/columns/placed_numbers.hpp"

#include <simfloat/arithmetic/text.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace simfloat::app {
namespace {

std::string signed_literal(std::string_view word, bool negates) {
    std::string literal;
    to_literal(word, literal);
    if (word.find(',') != std::string_view::npos || !is_literal(literal) ||
        !is_finite_text({literal})) {
        throw InputError(quote(word) + " is not a finite number");
    }
    const bool is_negative = literal.starts_with('-');
    literal.erase(0, is_negative || literal.starts_with('+') ? 1 : 0);
    return is_negative != negates ? '-' + literal : literal;
}

}  // namespace

PlacedNumbers::PlacedNumbers(std::size_t rows, std::size_t columns)
    : rows_(rows), columns_(columns) {
    // A few bytes of a sparse file can ask for any number of zeros.
    constexpr std::size_t most_numbers = 50'000'000;
    if (rows == 0 || columns == 0) {
        throw InputError("there are no numbers in it");
    }
    if (rows > most_numbers / columns) {
        throw LimitError(
            fmt::format("{} by {} numbers exceed the limit of {} for this kind of file; use .npy",
                        rows, columns, most_numbers));
    }
}

void PlacedNumbers::place(const Entry& entry) {
    if (entry.row < 1 || entry.row > rows_ || entry.column < 1 || entry.column > columns_) {
        throw InputError(fmt::format("line {}: a matrix of {} by {} has no place ({}, {})",
                                     entry.line, rows_, columns_, entry.row, entry.column));
    }
    entries_.push_back(entry);
}

Shape PlacedNumbers::deliver(const Dialect& dialect, const TableSink& sink) && {
    const auto is_before = [](const Entry& a, const Entry& b) {
        return std::tie(a.row, a.column) < std::tie(b.row, b.column);
    };
    std::stable_sort(entries_.begin(), entries_.end(), is_before);
    if (const auto twice =
            std::adjacent_find(entries_.begin(), entries_.end(), std::not_fn(is_before));
        twice != entries_.end()) {
        throw InputError(fmt::format("line {}: the place ({}, {}) already has a value from line {}",
                                     twice[1].line, twice->row, twice->column, twice->line));
    }
    const std::vector<std::size_t> chosen = chosen_columns(dialect, columns_);
    for (std::size_t row = 1; row <= rows_; ++row) {
        for (const std::size_t column : chosen) {
            const Entry zero{row, column + 1, 0, "0", ""};
            const auto found = std::lower_bound(entries_.begin(), entries_.end(), zero, is_before);
            const Entry& entry =
                found != entries_.end() && !is_before(zero, *found) ? *found : zero;
            try {
                sink.take(signed_literal(entry.real, entry.negates_real),
                          entry.imaginary.empty()
                              ? ""
                              : signed_literal(entry.imaginary, entry.negates_imaginary));
            } catch (const InputError& error) {
                throw InputError(fmt::format("line {}: {}", entry.line, error.what()));
            }
        }
    }
    return {rows_, chosen.size(), chosen.size() == 1};
}

}  // namespace simfloat::app
