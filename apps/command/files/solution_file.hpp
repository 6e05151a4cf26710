// The forms in which `solve` writes its solution.
#pragma once

#include "command/columns/columns.hpp"

namespace simfloat::app {

/// An extension such as ".csv". --format decides, or else the file's name. Throws InputError if the
/// name promises a format that is not written.
std::string solution_layout(const std::string& path, const std::optional<std::string>& format);

/// `report` is JSON text, or empty. It goes into a solution that is JSON too.
template <class T>
std::string render_solution(const Columns<T>& x, const std::string& layout,
                            const std::string& report);

}  // namespace simfloat::app
