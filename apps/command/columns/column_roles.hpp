// Which columns of a text table hold its numbers, judged by its header and its first row.
#pragma once

#include "command/columns/table.hpp"

namespace simfloat::app {

enum class Role : std::uint8_t {
    numbers,
    margin,  ///< empty in every row
    labels,  ///< the header shows that it names the rows
    text,    ///< no row may have a number here, or the first row's text was a slip
    unchosen,
};

struct ColumnRoles {
    std::vector<Role> roles;
    std::vector<std::size_t> read;        ///< the places of the numbers, in the order to take them
    std::vector<std::string_view> names;  ///< one for each role, or none
};

struct TextRow {
    std::size_t line = 0;
    std::string_view text{};
    std::vector<std::string_view> cells{};
};

[[noreturn]] void refuse_cell(std::size_t line, std::size_t column, const std::string& why);

/// `header` is the line of text just above, and has no cells if there is none. Throws InputError if
/// that could be a row with a bad cell.
ColumnRoles find_roles(const TextRow& header, const TextRow& first, const Dialect& dialect);

/// Whether the cells, after any empty ones, are 0, 1, 2, …, which is how pandas names columns by
/// default.
bool counts_from_zero(const std::vector<std::string_view>& cells);

}  // namespace simfloat::app
