#include "command/columns/table.hpp"

#include "command/columns/cells.hpp"

#include <simfloat/arithmetic/errors.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace simfloat::app {

std::vector<std::size_t> chosen_columns(std::string_view list, std::size_t count,
                                        const std::vector<std::string_view>& names) {
    std::vector<std::string_view> items;
    split_cells(list, ',', items);
    std::vector<std::size_t> places;
    for (const std::string_view item : items) {
        const std::size_t dash = item.find('-');
        const auto first = whole_number(item.substr(0, dash));
        const auto last =
            dash == std::string_view::npos ? first : whole_number(item.substr(dash + 1));
        const auto named = std::count(names.begin(), names.end(), item);
        if (first && last && 1 <= *first && *first <= *last && *last <= count) {
            for (std::size_t number = *first; number <= *last; ++number) {
                places.push_back(number - 1);
            }
        } else if (named == 1) {
            places.push_back(static_cast<std::size_t>(std::find(names.begin(), names.end(), item) -
                                                      names.begin()));
        } else if (named > 1) {
            throw InputError(fmt::format("--columns: several columns are called {}; give a number",
                                         quote(item)));
        } else if ((first && last) || names.empty()) {
            throw InputError(fmt::format(
                "--columns: there is no column {}; they count from 1 to {}", quote(item), count));
        } else {
            throw InputError("--columns: " + unknown_name("column", item, names));
        }
    }
    return places.empty() ? throw InputError("--columns needs at least one column") : places;
}

std::vector<std::size_t> chosen_columns(const Dialect& dialect, std::size_t count) {
    return chosen_columns(dialect.columns.value_or(fmt::format("1-{}", count)), count, {});
}

}  // namespace simfloat::app
