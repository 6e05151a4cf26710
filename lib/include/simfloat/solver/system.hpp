// How a tridiagonal Toeplitz system is described, and what a solve reports.
#pragma once

#include <simfloat/arithmetic/errors.hpp>
#include <simfloat/solver/scalar.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace simfloat {

/// A first or last row that differs from the rest.
template <MatrixEntry T>
struct EndRow {
    T diagonal;
    T off_diagonal;
};

/// a on the diagonal and b beside it, of any order.
template <Number T>
struct ToeplitzMatrix {
    T diagonal;
    T off_diagonal;
    std::optional<EndRow<T>> first_row{};
    std::optional<EndRow<T>> last_row{};
    bool periodic = false;  ///< adds b in the two corners
};

/// The same with b below the diagonal and c above it. The entries may be complex.
template <MatrixEntry T>
struct TridiagonalMatrix {
    T lower;
    T diagonal;
    T upper;
    std::optional<EndRow<T>> first_row{};
    std::optional<EndRow<T>> last_row{};
    bool periodic = false;  ///< adds b in the top right corner, and c in the bottom left one
};

/// Many right-hand sides: every line along one axis of an array, whose last index runs fastest.
struct SolveBatch {
    std::vector<std::size_t> shape;
    std::size_t axis = 0;
    int threads = 0;  ///< 0 for all cores, if the work is large; the result does not depend on it
};

enum class Method : std::uint8_t {
    automatic,  ///< the first of the following that suits the system
    scan,       ///< the paper's factors with vectorized passes; `float` and `double` only
    paper,      ///< algorithm (2) exactly as printed
    pivoting,   ///< Gaussian elimination with partial pivoting; stores O(n) values
};

std::string_view to_string(Method method);

struct SolverOptions {
    Method method = Method::automatic;
    /// Stores at most this many multipliers, even if they have not converged. Implies `paper`.
    std::optional<std::size_t> k{};
};

struct SolveReport {
    Method method;  ///< the one that ran, never `automatic`
    std::size_t k;  ///< the multipliers stored; 0 for `pivoting`
};

/// The matrix is singular, or is so to working precision, or the solution is not finite.
class SolveError : public InputError {
public:
    using InputError::InputError;
};

namespace detail {

template <Number T>
TridiagonalMatrix<T> as_tridiagonal(const ToeplitzMatrix<T>& m) {
    return {m.off_diagonal, m.diagonal, m.off_diagonal, m.first_row, m.last_row, m.periodic};
}

/// Whether the matrix is a ToeplitzMatrix too, which is the paper's case.
template <MatrixEntry T>
bool is_real_symmetric(const TridiagonalMatrix<T>& matrix) {
    return !is_complex<T> && matrix.lower == matrix.upper;
}

/// Calls `visit(column, value)` for the entries of one row. In a periodic matrix of order 1 or 2 a
/// column comes more than once, and its values add up.
template <MatrixEntry T, class Visit>
void for_each_entry(const TridiagonalMatrix<T>& matrix, std::size_t n, std::size_t row,
                    Visit&& visit) {
    const auto& end = row == 0 && matrix.first_row ? matrix.first_row : matrix.last_row;
    const bool is_changed = (row == 0 && matrix.first_row) || (row == n - 1 && matrix.last_row);
    visit(row, is_changed ? end->diagonal : matrix.diagonal);
    if (row > 0 || matrix.periodic) {
        visit((row + n - 1) % n, row > 0 && is_changed ? end->off_diagonal : matrix.lower);
    }
    if (row < n - 1 || matrix.periodic) {
        visit((row + 1) % n, row < n - 1 && is_changed ? end->off_diagonal : matrix.upper);
    }
}

[[noreturn]] void throw_not_finite(std::size_t row);
[[noreturn]] void throw_overflowed_solution();

}  // namespace detail
}  // namespace simfloat
