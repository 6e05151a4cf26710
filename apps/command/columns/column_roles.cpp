#include "command/columns/column_roles.hpp"

#include "command/columns/cells.hpp"

#include <simfloat/arithmetic/errors.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace simfloat::app {
namespace {

/// R's write.table names no column for the row names. It quotes those, and no numbers.
bool has_row_names_of_r(const TextRow& header, const TextRow& first) {
    const std::string_view text = strip(first.text);
    return !header.cells.empty() && header.cells.size() + 1 == first.cells.size() &&
           strip(header.text).starts_with('"') && text.starts_with('"') &&
           (!text.ends_with('"') || is_text_cell(first.cells.back()));
}

/// pandas calls a column so once it has read its own index back.
bool is_unnamed(std::string_view name) {
    return name.empty() || name.starts_with("Unnamed: ");
}

void require_header(const TextRow& header, const ColumnRoles& found) {
    const auto is_like_data = [&](std::size_t place) {
        return starts_as_data(found.names[place]) || is_mistyped_number(found.names[place]);
    };
    const bool has_labels = found.roles.front() == Role::labels;
    if (has_labels || std::none_of(found.read.begin(), found.read.end(), is_like_data)) {
        return;
    }
    const auto bad = std::find_if(found.read.begin(), found.read.end(), [&](std::size_t place) {
        return !is_number_cell(found.names[place]);
    });
    const std::size_t place = bad != found.read.end() ? *bad : 0;
    refuse_cell(header.line, place + 1,
                fmt::format("{} is not a number; if this line is a header, pass it with --skip {}",
                            quote(found.names[place]), header.line));
}

}  // namespace

void refuse_cell(std::size_t line, std::size_t column, const std::string& why) {
    throw InputError(fmt::format("line {}, column {}: {}", line, column, why));
}

bool counts_from_zero(const std::vector<std::string_view>& cells) {
    std::size_t first = 0;
    while (first < cells.size() && cells[first].empty()) {
        ++first;
    }
    for (std::size_t i = first; i < cells.size(); ++i) {
        if (cells[i] != std::to_string(i - first)) {
            return false;
        }
    }
    return cells.size() > first;
}

ColumnRoles find_roles(const TextRow& header, const TextRow& first, const Dialect& dialect) {
    const std::vector<std::string_view>& cells = first.cells;
    ColumnRoles found{{}, {}, header.cells};
    if (has_row_names_of_r(header, first)) {
        found.names.insert(found.names.begin(), "");
    }
    if (found.names.size() > cells.size() && found.names.front().empty() &&
        !cells.front().empty() && !dialect.columns) {
        refuse_cell(first.line, cells.size() + 1, "the cell is empty");
    }
    // Empty cells at the end of a row are not counted, and need not matter if they are not chosen.
    const bool fits =
        found.names.size() == cells.size() ||
        (dialect.columns && dialect.delimiter != blanks && found.names.size() > cells.size());
    found.names.resize(fits ? found.names.size() : 0);
    found.roles.resize(std::max(found.names.size(), cells.size()), Role::unchosen);

    std::size_t place = 0;
    for (; place + 1 < cells.size() &&
           (cells[place].empty() || (fits && is_unnamed(found.names[place])));
         ++place) {
        found.roles[place] = cells[place].empty() && !dialect.columns ? Role::margin : Role::labels;
    }
    if (dialect.columns) {
        found.read = chosen_columns(*dialect.columns, found.roles.size(), found.names);
    } else {
        const bool has_a_number = std::any_of(cells.begin() + static_cast<std::ptrdiff_t>(place),
                                              cells.end(), is_number_cell);
        for (; place < cells.size(); ++place) {
            if (has_a_number && is_text_cell(cells[place])) {
                found.roles[place] = Role::text;
            } else {
                found.read.push_back(place);
            }
        }
    }
    if (fits) {
        require_header(header, found);
    }
    for (const std::size_t chosen : found.read) {
        found.roles[chosen] = Role::numbers;
    }
    return found;
}

}  // namespace simfloat::app
