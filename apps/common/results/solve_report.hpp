// How good a solution is, and what it cost.
#pragma once

#include "common/output.hpp"

#include <simfloat/solver/system.hpp>

#include <span>

namespace simfloat::app {

/// The cost of one right-hand side, and the worst errors of all. d and x hold columns of n rows,
/// one after another.
/// T is DynamicFloat, or a `std::complex` of it.
template <MatrixEntry T>
Output solve_report(const TridiagonalMatrix<T>& matrix, const SolverOptions& options,
                    const SolveReport& ran, std::size_t n, std::span<const T> d,
                    std::span<const T> x);

}  // namespace simfloat::app
