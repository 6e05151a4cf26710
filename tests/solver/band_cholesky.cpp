#include "support/testing.hpp"

TEST_CASE("the quintic spline band converges at its predicted rate") {
    const auto [predicted, measured] = band_rate(std::array{66.0, 26.0, 1.0});
    CHECK(std::abs(predicted - 0.18539512953) < 1e-11);
    CHECK(std::abs(measured - 0.18539512953) < 1e-11);
}

TEST_CASE("bands with complex roots or zeros converge at about theirs") {
    for (const std::vector<double>& band :
         {std::vector{5.0, 1.0, 1.0}, {4.0, 0.0, 1.0}, {9.0, -2.0, 1.0, 1.0}}) {
        const auto [predicted, measured] = band_rate(band);
        CHECK(std::abs(measured / predicted - 1) < 0.02);
    }
}

TEST_CASE("the band solver stores few rows and recovers a known solution") {
    constexpr std::size_t n = 400;
    std::vector<Decimal32> x(n, 120);
    x[0] = x[n - 1] = 93;
    x[1] = x[n - 2] = 119;
    const BandToeplitzCholesky<Decimal32> factor({66, 26, 1}, n);
    factor.solve(x, x);
    CHECK(factor.k() < 20);
    CHECK(std::all_of(x.begin(), x.end(),
                      [](const Decimal32& v) { return abs(v - 1) < Decimal32("1e-5"); }));
    CHECK_THROWS_AS(BandToeplitzCholesky<double>({1, 1}, 10), SolveError);
}
