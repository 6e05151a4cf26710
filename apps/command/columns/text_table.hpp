// Tables of numbers as people save them. docs/solver.md states the rules.
#pragma once

#include "command/columns/table.hpp"

namespace simfloat::app {

/// Reads Matrix Market's and Octave's formats by their own rules, and any other text by guessing.
/// Throws InputError with the line and column. So does an InputError from `take`.
Shape read_text_table(std::string_view text, const Dialect& dialect, const TableSink& sink);

}  // namespace simfloat::app
