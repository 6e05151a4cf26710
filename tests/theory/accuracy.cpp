#include "support/testing.hpp"

TEST_CASE("the errors of a solution are those worked by hand") {
    const Arithmetic a("decimal32");
    // The true solution is (1, 1). The residual is (−0.4, −0.1), and ‖A‖‖x‖ + ‖d‖ = 5.5 + 5.
    const Accuracy accuracy =
        assess({a(4), a(1)}, std::array{a(5), a(5)}, std::array{a("1.1"), a(1)});
    CHECK(to_string(accuracy.backward_error) == "0.0380952380952381");
    CHECK(to_string(accuracy.forward_error) == "0.0707106781186548");
}

TEST_CASE("condition numbers come from the eigenvalues") {
    const Arithmetic a("binary32");
    const auto condition = [](const ToeplitzMatrix<DynamicFloat>& matrix, std::size_t n) {
        return static_cast<double>(*condition_number(matrix, n));
    };
    CHECK(condition({a(4), a(1)}, 1) == 1);
    CHECK(condition({a(-3), a(1)}, 2) == 2);
    CHECK(std::abs(condition({a(1), a(1)}, 3) - (1 + std::sqrt(2.0)) / (std::sqrt(2.0) - 1)) <
          1e-13);
    CHECK(std::abs(condition({a(0.25), a(1)}, 5) - (0.25 + std::sqrt(3.0)) / 0.25) < 1e-13);
    CHECK(condition({.diagonal = a(4), .off_diagonal = a(1), .periodic = true}, 6) == 3);
    CHECK(std::isinf(condition({a(0), a(1)}, 3)));
    CHECK_FALSE(condition_number({a(4), a(1), {{a(2), a(1)}}}, 9));
    CHECK(to_string(perturbation_bound(Decimal32(3), 2)) == "1.5e-06");
}
