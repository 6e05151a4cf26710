// NumPy's .npy format, versions 1 to 3.
#pragma once

#include "command/columns/table.hpp"

#include <span>

namespace simfloat::app {

bool is_npy(std::string_view bytes);

/// Gets a number's real part, and its imaginary part if the array is complex.
using TakeNative = std::function<void(long double, std::optional<long double>)>;

/// Reads an array of one or two dimensions, and gives its chosen columns to `take`, row by row.
/// Throws InputError. If `take` does, its message gets the row and column.
Shape read_npy(std::string_view bytes, const Dialect& dialect, const TakeNative& take);

/// Writes float64, or complex128 if there are imaginary parts. Both run column by column.
std::string write_npy(const Shape& shape, std::span<const double> real,
                      std::span<const double> imaginary);

}  // namespace simfloat::app
