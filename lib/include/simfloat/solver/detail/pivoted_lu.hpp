// The fallback for every system that the paper's method does not cover: banded Gaussian
// elimination with partial pivoting.
#pragma once

#include <simfloat/solver/detail/checks.hpp>

#include <cstdint>
#include <vector>

namespace simfloat::detail {

/// Taking the unknowns in the order 1, n, 2, n − 1, … makes a periodic matrix pentadiagonal.
template <Number T>
class PivotedLu {
public:
    /// Throws SolveError at a zero pivot.
    PivotedLu(const ToeplitzMatrix<T>& matrix, std::size_t n)
        : n_(n),
          reach_(matrix.periodic ? 2 : 1),
          band_(n * (3 * reach_ + 1), constant(0, matrix.diagonal)),
          exchanges_(n) {
        for (std::size_t row = 0; row < n; ++row) {
            for_each_entry(matrix, n, unknown_at(row), [&](std::size_t column, const T& value) {
                T& entry = at(row, position_of(column));
                entry = entry == constant(0, value) ? value : T(entry + value);
            });
        }
        for (std::size_t column = 0; column < n; ++column) {
            eliminate(column);
        }
        if (!all_finite<T>(band_)) {
            throw SolveError("the elimination overflowed; scale the matrix down");
        }
    }

    [[nodiscard]] static SolveReport report() { return {Method::pivoting, 0}; }

    /// Returns whether all of x is finite.
    [[nodiscard]] bool solve(std::span<const T> d, std::span<T> x) const {
        if (d.data() != x.data()) {
            std::copy(d.begin(), d.end(), x.begin());
        }
        const auto y = [&](std::size_t position) -> T& { return x[unknown_at(position)]; };
        for (std::size_t column = 0; column < n_; ++column) {
            std::swap(y(column), y(column + exchanges_[column]));
            for (std::size_t row = column + 1; row < end_of(column, reach_); ++row) {
                y(row) = y(row) - T(at(row, column) * y(column));
            }
        }
        for (std::size_t row = n_; row-- > 0;) {
            for (std::size_t column = row + 1; column < end_of(row, 2 * reach_); ++column) {
                y(row) = y(row) - T(at(row, column) * y(column));
            }
            y(row) = y(row) / at(row, row);
        }
        return all_finite<T>(x);
    }

private:
    [[nodiscard]] std::size_t unknown_at(std::size_t position) const {
        if (reach_ == 1) {
            return position;
        }
        return position % 2 == 0 ? position / 2 : n_ - 1 - position / 2;
    }

    [[nodiscard]] std::size_t position_of(std::size_t unknown) const {
        if (reach_ == 1) {
            return unknown;
        }
        return 2 * unknown < n_ ? 2 * unknown : 2 * (n_ - 1 - unknown) + 1;
    }

    [[nodiscard]] std::size_t end_of(std::size_t start, std::size_t reach) const {
        return std::min(n_, start + reach + 1);
    }

    // Row exchanges double the reach above the diagonal.
    T& at(std::size_t row, std::size_t column) { return band_[3 * reach_ * row + column + reach_]; }
    [[nodiscard]] const T& at(std::size_t row, std::size_t column) const {
        return band_[3 * reach_ * row + column + reach_];
    }

    void eliminate(std::size_t column) {
        std::size_t pivot = column;
        for (std::size_t row = column + 1; row < end_of(column, reach_); ++row) {
            pivot = magnitude(at(pivot, column)) < magnitude(at(row, column)) ? row : pivot;
        }
        if (at(pivot, column) == constant(0, band_.front())) {
            throw SolveError("the matrix is singular: elimination met a zero pivot");
        }
        exchanges_[column] = static_cast<std::uint8_t>(pivot - column);
        for (std::size_t j = column; j < end_of(column, 2 * reach_); ++j) {
            std::swap(at(column, j), at(pivot, j));
        }
        for (std::size_t row = column + 1; row < end_of(column, reach_); ++row) {
            at(row, column) = at(row, column) / at(column, column);
            for (std::size_t j = column + 1; j < end_of(column, 2 * reach_); ++j) {
                at(row, j) = at(row, j) - T(at(row, column) * at(column, j));
            }
        }
    }

    std::size_t n_;
    std::size_t reach_;  ///< the diagonals on each side of the main one
    std::vector<T> band_;
    std::vector<std::uint8_t> exchanges_;
};

}  // namespace simfloat::detail
