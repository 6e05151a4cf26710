// Right-hand sides, and the residual of a solution.
#pragma once

#include "support/testing.hpp"

namespace testing {

template <class T = double>
std::vector<T> random_vector(std::size_t n, unsigned seed = 1) {
    std::mt19937_64 random(seed);
    std::vector<T> d(n);
    std::generate(d.begin(), d.end(),
                  [&] { return T(static_cast<double>(random() >> 11U) * 0x1p-52 - 1); });
    return d;
}

/// ‖d − Ax‖/(‖A‖‖x‖ + ‖d‖) in the maximum norm, in units of half T's epsilon.
template <std::floating_point T>
double backward_error(const ToeplitzMatrix<T>& a, const std::vector<T>& d,
                      const std::vector<T>& x) {
    const std::size_t n = d.size();
    std::array<long double, 4> norms{};  // of the residual, A, x and d
    for (std::size_t i = 0; i < n; ++i) {
        EndRow<T> row{a.diagonal, a.off_diagonal};
        row = i == 0 ? a.first_row.value_or(row) : row;
        row = i == n - 1 ? a.last_row.value_or(row) : row;
        const long double corner = a.periodic ? a.off_diagonal : 0;
        const long double left = i > 0 ? row.off_diagonal : corner;
        const long double middle = row.diagonal;
        const long double right = i + 1 < n ? row.off_diagonal : corner;
        const std::array<long double, 4> sizes{
            d[i] - left * x[(i + n - 1) % n] - middle * x[i] - right * x[(i + 1) % n],
            std::abs(left) + std::abs(middle) + std::abs(right), x[i], d[i]};
        std::transform(sizes.begin(), sizes.end(), norms.begin(), norms.begin(),
                       [](long double size, long double norm) {
                           return std::isnan(size) ? HUGE_VALL : std::max(std::abs(size), norm);
                       });
    }
    return static_cast<double>(norms[0] / (norms[1] * norms[2] + norms[3]) /
                               (std::numeric_limits<T>::epsilon() / 2));
}

template <std::floating_point T>
double backward_error_of_solve(const ToeplitzMatrix<T>& a, const std::vector<T>& d,
                               const SolverOptions& options = {}) {
    std::vector<T> x(d.size());
    ToeplitzSolver<T>(a, options).solve(d, x);
    return backward_error(a, d, x);
}

}  // namespace testing
