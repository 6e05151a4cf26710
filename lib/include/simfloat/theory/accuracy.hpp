// How good a computed solution is, and what it cost.
//
// The figures are numbers of 15 decimal digits whose exponent has no practical bound, since the
// errors of a wide format lie below the range of `double`.
#pragma once

#include <simfloat/solver/system.hpp>
#include <simfloat/theory/machine.hpp>

#include <optional>
#include <span>

namespace simfloat {

struct Accuracy {
    DynamicFloat backward_error;  ///< ‖d − Ax‖ / (‖A‖‖x‖ + ‖d‖) in the maximum norm
    DynamicFloat forward_error;  ///< ‖x − x*‖₂ / ‖x*‖₂, for the true solution x*
};

/// x* comes from MPFR at twice the format's precision and 128 bits more.
Accuracy assess(const ToeplitzMatrix<DynamicFloat>& matrix, std::span<const DynamicFloat> d,
                std::span<const DynamicFloat> x);

/// In the spectral norm, from the eigenvalues. Nothing if an end row is changed.
std::optional<DynamicFloat> condition_number(const ToeplitzMatrix<DynamicFloat>& matrix,
                                             std::size_t n);

/// The paper's |α|ε / (|α| − 2 cos(π/(n + 1))): how far rounding α can move the solution.
/// Throws InputError unless |α| > 2.
DynamicFloat perturbation_bound(const DynamicFloat& alpha, std::size_t n);

struct OperationCount {
    SolveReport report;
    std::uint64_t operations;  ///< every + − × ÷ of factoring and solving, except a/b and 1/b
};

/// Solves with a number type that counts.
OperationCount count_operations(const Machine& machine, const ToeplitzMatrix<DynamicFloat>& matrix,
                                std::span<const DynamicFloat> d, const SolverOptions& options = {});

// The same for unequal off-diagonals. T is DynamicFloat, or a `std::complex` of it.

template <MatrixEntry T>
Accuracy assess_tridiagonal(const TridiagonalMatrix<T>& matrix,
                            std::type_identity_t<std::span<const T>> d,
                            std::type_identity_t<std::span<const T>> x);

/// The count is of real operations, and includes those that test the factors.
template <MatrixEntry T>
OperationCount count_tridiagonal_operations(const Machine& machine,
                                            const TridiagonalMatrix<T>& matrix,
                                            std::type_identity_t<std::span<const T>> d,
                                            const SolverOptions& options = {});

/// In the spectral norm, for any matrix, by power iteration in MPFR. It is never over the true
/// value, and seldom under half of it. Throws SolveError if the matrix is singular.
template <MatrixEntry T>
DynamicFloat estimate_condition(const TridiagonalMatrix<T>& matrix, std::size_t n);

}  // namespace simfloat
