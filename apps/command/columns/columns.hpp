// The right-hand sides that `solve` reads, and the solutions that it writes.
#pragma once

#include "command/columns/table.hpp"

#include <simfloat/arithmetic/dynamic_float.hpp>

#include <vector>

namespace simfloat::app {

/// T is `double` or DynamicFloat.
template <class T>
struct Columns {
    Shape shape;
    std::vector<T> values;       ///< column by column
    std::vector<T> imaginary{};  ///< likewise, or none if all are real
};

/// Reads .npy or text, by the content, and rounds each number once. For `double`, `arithmetic` is
/// binary64. Notes go to standard error. Throws InputError.
template <class T>
Columns<T> read_columns(const std::string& path, const Dialect& dialect,
                        const Arithmetic& arithmetic);

/// One row a line, with digits enough to read back. A complex number is 1+2j, or in JSON an object.
template <class T>
std::string columns_text(const Columns<T>& columns, std::string_view separator,
                         bool is_json = false);

/// Says so if that rounds a value, and throws InputError if one is beyond the range of `double`.
template <class T>
std::string columns_npy(const Columns<T>& columns);

}  // namespace simfloat::app
