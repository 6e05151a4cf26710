// Text that says what it is: Matrix Market's format and Octave's.
#pragma once

#include "command/columns/table.hpp"

namespace simfloat::app {

/// Nothing if the text declares no format. Throws InputError if it breaks its format's rules, or is
/// of a kind that is not read.
std::optional<Shape> read_declared_table(std::string_view text, const Dialect& dialect,
                                         const TableSink& sink);

}  // namespace simfloat::app
