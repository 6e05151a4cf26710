// What every reader of a table of numbers takes and gives.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace simfloat::app {

struct Shape {
    std::size_t rows = 0;
    std::size_t columns = 1;
    bool is_vector = true;             ///< NumPy's (rows,) rather than (rows, columns)
    std::vector<std::string> names{};  ///< one for each column, or none
};

/// What the user has settled. The reader works out the rest, or refuses.
struct Dialect {
    std::optional<char> delimiter{};
    std::optional<char> decimal_mark{};
    std::size_t skipped_lines = 0;
    std::optional<std::string> columns{};   ///< as `chosen_columns` reads it
    std::optional<std::string> variable{};  ///< of a file that holds several
};

struct TableSink {
    /// Gets each number, row by row, as well-formed finite literals. The imaginary part is empty
    /// if the number has none.
    std::function<void(std::string_view real, std::string_view imaginary)> take;
    /// Hears of each line that was passed over and might have been data, and of each guess.
    std::function<void(const std::string&)> note;
};

/// The places, from 0, of the columns in a list such as "2,4-6,load". A number counts from 1, and
/// anything else is one of the `names`. Throws InputError.
std::vector<std::size_t> chosen_columns(std::string_view list, std::size_t count,
                                        const std::vector<std::string_view>& names);

/// The same for a file whose columns have no names. Without a list, they are all chosen.
std::vector<std::size_t> chosen_columns(const Dialect& dialect, std::size_t count);

}  // namespace simfloat::app
