#include "benchmarks/lapack.hpp"
#include "support/systems.hpp"

#include <boost/multiprecision/mpfr.hpp>

#include <numeric>
#include <thread>

namespace {

using Matrix = ToeplitzMatrix<double>;

std::vector<double> by_lapack(double a, double b, std::vector<double> x) {
    const auto n = static_cast<int>(x.size());
    const int one = 1;
    int info = 0;
    std::vector<double> diagonal(x.size(), a);
    std::vector<double> below(x.size(), b);
    std::vector<double> above = below;
    if (a >= 2 * std::abs(b)) {
        dptsv_(&n, &one, diagonal.data(), below.data(), x.data(), &n, &info);
    } else {
        dgtsv_(&n, &one, below.data(), diagonal.data(), above.data(), x.data(), &n, &info);
    }
    REQUIRE(info == 0);
    return x;
}

std::string solve_error(const Matrix& matrix, std::vector<double> d) {
    return error_of([&] { ToeplitzSolver<double>(matrix).solve(d); });
}

}  // namespace

TEST_CASE("solutions agree with LAPACK's dptsv and dgtsv") {
    for (const auto& [a, b] :
         {std::pair{4.0, 1.0}, {2.05, -1.0}, {-7.5, 3.0}, {2.0, -1.0}, {0.7, 1.0}, {3.0, 0.0}}) {
        for (const std::size_t n : {1U, 2U, 3U, 10U, 200U}) {
            const std::vector<double> expected = by_lapack(a, b, random_vector(n));
            std::vector<double> x = random_vector(n);
            ToeplitzSolver<double>(a, b).solve(x);
            const auto size = [](double p, double q) { return std::max(p, std::abs(q)); };
            const double largest = std::accumulate(expected.begin(), expected.end(), 0.0, size);
            CHECK(std::inner_product(x.begin(), x.end(), expected.begin(), 0.0, size,
                                     std::minus()) <= 1e-11 * largest);
        }
    }
}

TEST_CASE("the backward error is within 8 units of roundoff for |alpha| > 2") {
    for (const double alpha : {2 + 0x1p-51, 2.000001, 2.001, 2.05, 3.0, 4.0, 1e3, 1e17, 1e300}) {
        for (const double b : {1.0, -1.0, 0.3}) {
            for (const std::size_t n : {1U, 2U, 5U, 100U, 40'000U}) {
                CAPTURE(alpha, b, n);
                CHECK(backward_error_of_solve(Matrix{alpha * std::abs(b), b}, random_vector(n)) <=
                      8);
            }
        }
    }
    CHECK(backward_error_of_solve(Matrix{2.000001, 1}, random_vector(40'000),
                                  {.method = Method::paper}) <= 8);
}

TEST_CASE("the caller sees which method ran") {
    const auto method_for = [](double a, double b, const SolverOptions& options = {}) {
        std::vector<double> x = random_vector(100);
        return ToeplitzSolver<double>(a, b, options).solve(x).method;
    };
    CHECK(method_for(4, 1) == Method::scan);
    CHECK(method_for(4, 1, {.method = Method::paper}) == Method::paper);
    CHECK(method_for(2, -1) == Method::pivoting);
    CHECK(contains(error_of([&] { method_for(2, -1, {.method = Method::paper}); }), "|a/b| > 2"));
}

TEST_CASE("awkward scales get a right answer") {
    for (const Matrix& matrix : {Matrix{1e200, 1e-200}, Matrix{1, 5e-324}, Matrix{3e-300, 1e-300},
                                 Matrix{1e305, 3e304}, Matrix{0, 1}, Matrix{1e-9, 1}}) {
        CAPTURE(matrix.diagonal, matrix.off_diagonal);
        CHECK(backward_error_of_solve(matrix, random_vector(50)) <= 8);
    }
}

TEST_CASE("changed end rows and periodic systems are solved at every small order") {
    const std::vector<std::optional<EndRow<double>>> rows{
        std::nullopt, {{2, 1}}, {{2.5, 0}}, {{0.25, 1}}, {{0, 1.5}}};
    for (const double a : {4.0, -2.01, 1.3}) {
        for (const std::size_t n : {2U, 3U, 4U, 5U, 90U}) {
            for (std::size_t choice = 0; choice < 50; ++choice) {
                const Matrix matrix{a, 1, rows[choice % 5], rows[choice / 5 % 5], choice >= 25};
                std::vector<double> x = random_vector(n);
                CAPTURE(a, n, choice);
                if (solve_error(matrix, x) == "no error") {
                    CHECK(backward_error_of_solve(matrix, x) <= 8);
                } else {  // a short one can be singular by chance
                    CHECK(n <= 5);
                }
            }
        }
    }
}

TEST_CASE("a singular matrix or a value that is not finite is an error") {
    CHECK(contains(solve_error({0, 1}, {1, 2, 3}), "singular"));
    CHECK(contains(solve_error({0.1, 0.1}, random_vector(11)), "singular"));
    CHECK(contains(solve_error({0, 0}, {1}), "singular"));
    CHECK(contains(
        solve_error({.diagonal = 0.2, .off_diagonal = -0.1, .periodic = true}, random_vector(77)),
        "singular"));
    CHECK(contains(solve_error({0.2, -0.1, {{0.1, -0.1}}, {{0.1, -0.1}}}, random_vector(77)),
                   "singular"));
    CHECK(contains(solve_error({NAN, 1}, {1}), "NaN or infinite"));
    CHECK(contains(solve_error({4, 1}, {1, INFINITY, 1}), "row 2"));
    CHECK(contains(solve_error({4e-300, 1e-300}, {1e300}), "overflow"));
    for (const std::size_t row : {0U, 500U, 99'999U}) {
        std::vector<double> d = random_vector(100'000);
        std::vector<double> x(d.size());
        d[row] = NAN;
        CHECK(contains(error_of([&] { ToeplitzSolver<double>(4, 1).solve(d, x); }),
                       fmt::format("row {} ", row + 1)));
    }
}

TEST_CASE("one solver serves several columns, orders and threads") {
    const ToeplitzSolver<double> solver(3, -1);
    std::array<double, 4> errors{};
    std::vector<std::thread> threads;
    for (std::size_t t = 0; t < errors.size(); ++t) {
        threads.emplace_back([&, t] {
            for (std::size_t n = 1 + t; n < 300; n += 3) {
                const std::vector<double> d = random_vector(2 * n);
                std::vector<double> x(2 * n);
                solver.solve(d, x, 2);
                const auto half = static_cast<std::ptrdiff_t>(n);
                errors.at(t) = std::max(errors.at(t),
                                        backward_error(Matrix{3, -1}, {d.begin() + half, d.end()},
                                                       {x.begin() + half, x.end()}));
            }
        });
    }
    std::for_each(threads.begin(), threads.end(), std::mem_fn(&std::thread::join));
    CHECK(*std::max_element(errors.begin(), errors.end()) <= 8);
}

TEST_CASE("the solver and the recurrence take Boost's MPFR numbers") {
    using Real = boost::multiprecision::mpfr_float_50;
    std::vector<Real> x{5, 6, 6, 5};
    ToeplitzSolver<Real>(4, 1).solve(x);
    CHECK(abs(x[1] - 1) < 1e-48);
    CHECK(abs(trace(Real(2.5)).u.back() - 2) < 1e-48);
}

TEST_CASE("options and spans that contradict each other are refused") {
    CHECK(contains(error_of([] {
                       std::ignore = ToeplitzSolver(Matrix{4, 1}, {.k = 0});
                   }),
                   "k must be at least 1"));
    const ToeplitzSolver solver(Matrix{4, 1});
    std::vector<double> values(4, 1);
    const std::span<double> x(values);
    CHECK(contains(error_of([&] { solver.solve(x.first(2), x.first(3), 1); }), "one size"));
    CHECK(contains(error_of([&] { solver.solve(x.first(3), x.last(3), 1); }), "overlap"));
}
