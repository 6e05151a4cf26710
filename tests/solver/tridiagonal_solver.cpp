#include "benchmarks/lapack.hpp"
#include "support/systems.hpp"
#include "support/vector_targets.hpp"

namespace {

using Complex = std::complex<double>;
using namespace std::complex_literals;

template <class T>
std::vector<T> random_entries(std::size_t n, double scale = 1) {
    const std::vector<double> parts = random_vector(2 * n, 7);
    std::vector<T> d(n);
    for (std::size_t i = 0; i < n; ++i) {
        if constexpr (std::same_as<T, Complex>) {
            d[i] = scale * Complex(parts[2 * i], parts[2 * i + 1]);
        } else {
            d[i] = scale * parts[i];
        }
    }
    return d;
}

template <class T>
std::vector<T> by_gtsv(const TridiagonalMatrix<T>& m, std::vector<T> x) {
    const auto n = static_cast<int>(x.size());
    const int one = 1;
    int info = 0;
    std::vector<T> below(x.size(), m.lower);
    std::vector<T> diagonal(x.size(), m.diagonal);
    std::vector<T> above(x.size(), m.upper);
    if constexpr (std::same_as<T, Complex>) {
        zgtsv_(&n, &one, below.data(), diagonal.data(), above.data(), x.data(), &n, &info);
    } else {
        dgtsv_(&n, &one, below.data(), diagonal.data(), above.data(), x.data(), &n, &info);
    }
    REQUIRE(info == 0);
    return x;
}

template <class T>
std::vector<T> solution_of(const TridiagonalMatrix<T>& m, std::vector<T> x,
                           const SolverOptions& options = {}) {
    TridiagonalSolver<T>(m, options).solve(x);
    return x;
}

template <class T>
double distance_between(const std::vector<T>& x, const std::vector<T>& y) {
    double difference = 0;
    double size = 0;
    for (std::size_t i = 0; i < x.size(); ++i) {
        difference = std::max(difference, std::abs(x[i] - y[i]));
        size = std::max(size, std::abs(y[i]));
    }
    return difference / size;
}

// Dominant, weakly dominant, triangular, and not dominant.
const std::vector<TridiagonalMatrix<double>> real_matrices{
    {1, 4, 2},           {-3, 7.5, 0.25}, {2, -4, -1},     {-1.5, 2, -0.5},  {-0.9, 2, -1.1},
    {-1.001, 2, -0.999}, {0, 1, 1},       {1, -1, 0},      {0, 3, 1},        {-4, 2, 2},
    {-30, 2, 28},        {1, 0.3, -1},    {1, 0.7, 1.001}, {1e-200, 1, 0.5}, {1, 1e-4, 1}};
const std::vector<TridiagonalMatrix<Complex>> complex_matrices{{1. + 1i, 4. - 1i, 2i},
                                                               {-0.5i, 1. + 1i, -0.5i},
                                                               {-100i, 1. + 200i, -100i},
                                                               {3. + 4i, -7, 2i},
                                                               {0, 1i, 1},
                                                               {1i, 2, 0},
                                                               {1, 0.3 + 0.01i, 1},
                                                               {1i, 0.7, 1},
                                                               {1, 2, 1},
                                                               {1. + 1i, 0.1, 1. - 1i}};

template <class T>
void check_against_lapack(const std::vector<TridiagonalMatrix<T>>& matrices) {
    for (const auto& m : matrices) {
        for (const std::size_t n : {1U, 2U, 3U, 10U, 301U, 40'000U}) {
            for (const double scale : {1.0, 1e-290, 1e290}) {
                CAPTURE(m.lower, m.diagonal, m.upper, n, scale);
                const TridiagonalMatrix<T> scaled{m.lower * scale, m.diagonal * scale,
                                                  m.upper * scale};
                const std::vector<T> d = random_entries<T>(n, scale);
                const std::vector<T> x = solution_of(scaled, d);
                CHECK(backward_error(scaled, d, x) <= 16);
                CHECK(distance_between(x, by_gtsv(scaled, d)) <= (n > 1000 ? 1e-7 : 1e-11));
            }
        }
    }
}

/// The matrix as it is, with each kind of end row, and periodic.
template <class T>
std::vector<TridiagonalMatrix<T>> variations_of(const TridiagonalMatrix<T>& m) {
    std::vector<TridiagonalMatrix<T>> all(5, m);
    all[1].first_row = {T(1), T(0)};
    all[1].last_row = {T(1), T(-1)};
    all[2].first_row = {T(3), T(-2)};
    all[3].last_row = {T(0.5), T(2)};
    all[4].periodic = true;
    all[4].diagonal *= 1.01;
    return all;
}

template <class T>
void check_variations(const std::vector<TridiagonalMatrix<T>>& matrices) {
    std::size_t solved = 0;
    for (const auto& plain : matrices) {
        for (const auto& m : variations_of(plain)) {
            for (const std::size_t n : {2U, 3U, 4U, 500U}) {
                CAPTURE(m.lower, m.diagonal, m.upper, m.periodic, n, solved);
                const std::vector<T> d = random_entries<T>(n);
                try {
                    solution_of(m, d);
                    for_each_target([&] { CHECK(backward_error(m, d, solution_of(m, d)) <= 16); });
                    ++solved;
                } catch (const SolveError&) {  // counted below
                }
            }
        }
    }
    CHECK(solved >= 19 * matrices.size());
}

template <class T>
void check_batches(const TridiagonalMatrix<T>& plain) {
    const std::vector<std::size_t> shape{19, 40, 21};
    const std::vector<T> d = random_entries<T>(shape[0] * shape[1] * shape[2]);
    for (const auto& m : variations_of(plain)) {
        for (std::size_t axis = 0; axis < 3; ++axis) {
            CAPTURE(m.diagonal, m.periodic, axis);
            std::vector<T> x(d.size());
            TridiagonalSolver<T>(m).solve(d, x, {shape, axis, 1});
            std::vector<T> in_place = d;
            TridiagonalSolver<T>(m).solve(in_place, in_place, {shape, axis, 3});
            CHECK((in_place == x));
            const std::size_t stride =
                std::array{shape[1] * shape[2], shape[2], std::size_t{1}}[axis];
            double worst = 0;
            for (std::size_t start = 0; start < d.size(); ++start) {
                std::vector<T> line;
                std::vector<T> solution;
                for (std::size_t i = 0; i < shape[axis] && start / stride % shape[axis] == 0; ++i) {
                    line.push_back(d[start + i * stride]);
                    solution.push_back(x[start + i * stride]);
                }
                worst = line.empty() ? worst : std::max(worst, backward_error(m, line, solution));
            }
            CHECK(worst <= 16);
        }
    }
}

template <class T>
bool is_refused_as_singular(const TridiagonalMatrix<T>& m, std::size_t n) {
    return error_of([&] { solution_of(m, random_entries<T>(n)); }).find("singular") !=
           std::string::npos;
}

}  // namespace

TEST_CASE("unequal and complex diagonals agree with LAPACK, within 16 units of backward error") {
    check_against_lapack(real_matrices);
    check_against_lapack(complex_matrices);
}

TEST_CASE("they take changed end rows and periodic ends, on every instruction set") {
    check_variations(real_matrices);
    check_variations(complex_matrices);
}

TEST_CASE("seeded matrices of every kind keep that backward error") {
    const std::vector<Complex> entries = random_entries<Complex>(3000);
    const auto check = [](const auto& m) {
        const auto d = random_entries<std::decay_t<decltype(m.lower)>>(150);
        CAPTURE(m.lower, m.diagonal, m.upper);
        CHECK(backward_error(m, d, solution_of(m, d)) <= 16);
    };
    for (std::size_t i = 0; i < entries.size(); i += 3) {
        check(TridiagonalMatrix<Complex>{entries[i], 2.0 * entries[i + 1], entries[i + 2]});
        check(TridiagonalMatrix<double>{entries[i].real(), 2 * entries[i + 1].real(),
                                        entries[i + 2].real()});
    }
}

TEST_CASE("k is the paper's for a over the root of bc, and pivoting takes over where it must") {
    const auto report = [](const auto& m) {
        auto x = random_entries<std::decay_t<decltype(m.lower)>>(1000);
        return TridiagonalSolver(m).solve(x);
    };
    // Powers of two scale the pivots without changing a digit of them.
    CHECK(report(TridiagonalMatrix<double>{4, 8, 1}).k == trace(4.0).k_stationary);
    CHECK(report(TridiagonalMatrix<double>{-1.5, 2, -0.5}).method == Method::scan);
    CHECK(report(complex_matrices[2]).method == Method::scan);
    CHECK(report(TridiagonalMatrix<double>{-30, 2, 28}).method == Method::pivoting);
    CHECK(report(TridiagonalMatrix<double>{1, 0.7, 1.001}).method == Method::pivoting);
    CHECK_THAT(error_of([] {
                   solution_of<double>({-30, 2, 28}, random_entries<double>(9), {Method::paper});
               }),
               Catch::Contains("not stable"));
}

TEST_CASE("a singular system with unequal diagonals is refused") {
    CHECK(is_refused_as_singular<double>({1, 0, 2}, 7));
    CHECK(is_refused_as_singular<double>({0, 0, 2}, 4));
    CHECK(is_refused_as_singular<double>({0.1, 0.3, 0.9}, 302));
    CHECK(is_refused_as_singular<double>({1, 2, 2}, 103));
    CHECK(is_refused_as_singular<double>({3, 3, 1}, 59));
    CHECK(!is_refused_as_singular<double>({3, 3, 1}, 60));
    CHECK(is_refused_as_singular<Complex>({1i, 1i, 1i}, 50));
    CHECK(is_refused_as_singular<Complex>({1, 1. + 1i, 1i}, 51));
    for (const std::size_t n : {2U, 4U, 100U, 10'000U}) {
        CAPTURE(n);
        CHECK(is_refused_as_singular<double>({-1.1, 2, -0.9, {}, {}, true}, n));
        CHECK(is_refused_as_singular<double>({1.5, 2, 0.5, {}, {}, true}, n));
        CHECK(is_refused_as_singular<Complex>({-1.5i, 2i, -0.5i, {}, {}, true}, n));
        CHECK(is_refused_as_singular<double>({-1.1, 2, -0.9, {{1, -1}}, {{1, -1}}}, n));
    }
}

TEST_CASE("every line along any axis is solved, to the same bits on any number of threads") {
    for (const auto& m :
         {TridiagonalMatrix<double>{1, 4, 1}, {1, 2.05, 1}, {-1.5, 2.5, -0.5}, {1, 0.3, -1}}) {
        check_batches(m);
    }
    check_batches(complex_matrices[1]);
    check_batches(complex_matrices[6]);
    std::vector<double> d(2000, 1);
    std::vector<double> x(d.size());
    const TridiagonalSolver<double> solver({1, 4, 2});
    CHECK_THAT(error_of([&] { solver.solve(d, x, {{3, 700}}); }), Catch::Contains("shape"));
    CHECK_THAT(error_of([&] { solver.solve(d, x, {{2000}, 1}); }), Catch::Contains("no axis 1"));
    d[1900] = NAN;
    CHECK_THAT(error_of([&] { solver.solve(d, x, {{2, 1000}, 0, 2}); }), Catch::Contains("1901"));
}

TEST_CASE("a simulated complex system has the bits of a native one") {
    using Simulated = std::complex<Binary64>;
    const auto simulated = [](const Complex& z) { return Simulated(z.real(), z.imag()); };
    for (const auto& [m, method] :
         {std::pair{complex_matrices[0], Method::paper}, {complex_matrices[6], Method::pivoting}}) {
        const std::vector<Complex> d = random_entries<Complex>(50);
        std::vector<Simulated> x(d.size());
        std::vector<Simulated> expected(d.size());
        std::ranges::transform(d, x.begin(), simulated);
        std::ranges::transform(solution_of(m, d, {method}), expected.begin(), simulated);
        CHECK(
            (solution_of<Simulated>({simulated(m.lower), simulated(m.diagonal), simulated(m.upper)},
                                    x) == expected));
    }
}
