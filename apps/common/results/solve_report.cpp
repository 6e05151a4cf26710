#include "common/results/solve_report.hpp"

#include <simfloat/arithmetic/text.hpp>
#include <simfloat/theory/accuracy.hpp>

namespace simfloat::app {

namespace {

const DynamicFloat& any_part(const DynamicFloat& x) {
    return x;
}
DynamicFloat any_part(const std::complex<DynamicFloat>& x) {
    return x.real();
}

/// From the eigenvalues, if the matrix is symmetric and they have a formula.
template <MatrixEntry T>
std::optional<DynamicFloat> exact_condition(const TridiagonalMatrix<T>& m, std::size_t n) {
    if constexpr (std::same_as<T, DynamicFloat>) {
        if (m.lower == m.upper) {
            return condition_number({m.diagonal, m.lower, m.first_row, m.last_row, m.periodic}, n);
        }
    }
    return std::nullopt;
}

}  // namespace

template <MatrixEntry T>
Output solve_report(const TridiagonalMatrix<T>& matrix, const SolverOptions& options,
                    const SolveReport& ran, std::size_t n, std::span<const T> d,
                    std::span<const T> x) {
    const auto column = [&](std::span<const T> all, std::size_t j) {
        return all.subspan(j * n, n);
    };
    Accuracy worst = assess_tridiagonal(matrix, column(d, 0), column(x, 0));
    for (std::size_t j = 1; j < d.size() / n; ++j) {
        const Accuracy accuracy = assess_tridiagonal(matrix, column(d, j), column(x, j));
        worst = {max(worst.backward_error, accuracy.backward_error),
                 max(worst.forward_error, accuracy.forward_error)};
    }
    // The scan reorders the paper's operations for vector units, so the paper's loop is counted.
    const bool scanned = ran.method == Method::scan;
    const std::uint64_t operations =
        count_tridiagonal_operations(any_part(matrix.diagonal).arithmetic(), matrix, column(d, 0),
                                     scanned ? SolverOptions{Method::paper, options.k} : options)
            .operations;
    const std::optional<DynamicFloat> exact = exact_condition(matrix, n);
    const DynamicFloat condition = exact ? *exact : estimate_condition(matrix, n);
    const bool is_real = std::same_as<T, DynamicFloat>;

    Output output;
    output.json = {{"method", to_string(ran.method)},
                   {"n", n},
                   {"k", ran.k},
                   {"operations", operations},
                   {"lu_operations", 8 * n - 7},
                   {"condition_number", figure_json(condition)},
                   {"condition_is_estimate", !exact},
                   {"backward_error", figure_json(worst.backward_error)},
                   {"forward_error", figure_json(worst.forward_error)}};
    output.page = {Table{
        {},
        {{"method", to_string(ran.method)},
         {"n", with_commas(n)},
         {"k",
          ran.method == Method::pivoting ? "none: every factor is stored" : with_commas(ran.k)},
         {"operations",
          fmt::format("{}{}{}, beside 8n - 7 = {}{}", with_commas(operations),
                      is_real ? "" : " real ones", scanned ? " in the paper's loop" : "",
                      with_commas(8 * n - 7), is_real ? "" : " complex ones")},
         {"condition number",
          exact ? fmt::format("{:.6g}", condition) : fmt::format("{:.2g}, an estimate", condition)},
         {"backward error", fmt::format("{:.3g}", worst.backward_error)},
         {"forward error", fmt::format("{:.3g}, against MPFR", worst.forward_error)}}}};
    return output;
}

using Complex = std::complex<DynamicFloat>;
template Output solve_report(const TridiagonalMatrix<DynamicFloat>&, const SolverOptions&,
                             const SolveReport&, std::size_t, std::span<const DynamicFloat>,
                             std::span<const DynamicFloat>);
template Output solve_report(const TridiagonalMatrix<Complex>&, const SolverOptions&,
                             const SolveReport&, std::size_t, std::span<const Complex>,
                             std::span<const Complex>);

}  // namespace simfloat::app
