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
template <class T>
double backward_error(const TridiagonalMatrix<T>& a, const std::vector<T>& d,
                      const std::vector<T>& x) {
    using Real = decltype(std::abs(T()));
    using Long = std::conditional_t<std::same_as<T, Real>, long double, std::complex<long double>>;
    const std::size_t n = d.size();
    std::array<long double, 4> norms{};  // of the residual, A, x and d
    for (std::size_t i = 0; i < n; ++i) {
        const auto end =
            i == 0 && a.first_row ? a.first_row : (i == n - 1 ? a.last_row : std::nullopt);
        const Long left = i > 0 ? (end ? end->off_diagonal : a.lower) : a.lower * Real(a.periodic);
        const Long middle = end ? end->diagonal : a.diagonal;
        const Long right =
            i + 1 < n ? (end ? end->off_diagonal : a.upper) : a.upper * Real(a.periodic);
        const std::array<long double, 4> sizes{
            std::abs(Long(d[i]) - left * Long(x[(i + n - 1) % n]) - middle * Long(x[i]) -
                     right * Long(x[(i + 1) % n])),
            std::abs(left) + std::abs(middle) + std::abs(right), std::abs(x[i]), std::abs(d[i])};
        std::transform(sizes.begin(), sizes.end(), norms.begin(), norms.begin(),
                       [](long double size, long double norm) {
                           return std::isnan(size) ? HUGE_VALL : std::max(size, norm);
                       });
    }
    return static_cast<double>(norms[0] / (norms[1] * norms[2] + norms[3]) /
                               (std::numeric_limits<Real>::epsilon() / 2));
}

template <std::floating_point T>
double backward_error(const ToeplitzMatrix<T>& a, const std::vector<T>& d,
                      const std::vector<T>& x) {
    return backward_error(TridiagonalMatrix<T>{a.off_diagonal, a.diagonal, a.off_diagonal,
                                               a.first_row, a.last_row, a.periodic},
                          d, x);
}

template <std::floating_point T>
double backward_error_of_solve(const ToeplitzMatrix<T>& a, const std::vector<T>& d,
                               const SolverOptions& options = {}) {
    std::vector<T> x(d.size());
    ToeplitzSolver<T>(a, options).solve(d, x);
    return backward_error(a, d, x);
}

}  // namespace testing
