// Eigen, run unchanged on simulated numbers.
#include "drop_in/testing.hpp"

#include <simfloat/eigen.hpp>

#include <Eigen/Dense>

#include <numbers>

namespace {

/// Three solutions, which are (1, 2, 3), and then two spectra, which are (2 − √2, 2, 2 + √2). Of
/// each kind this takes the decomposition that is quickest to compile.
template <class T>
std::vector<Eigen::Vector3<T>> decompositions() {
    using Matrix = Eigen::Matrix3<T>;
    Matrix a;
    a << 2.0, -1.0, 0.0, -1.0, 2.0, -1.0, 0.0, -1.0, 2.0;
    const Eigen::Vector3<T> b = 0.5 * Eigen::Vector3<T>(0.0, 0.0, 8.0);
    return {a.partialPivLu().solve(b), a.ldlt().solve(b), a.fullPivHouseholderQr().solve(b),
            Eigen::SelfAdjointEigenSolver<Matrix>(a).eigenvalues(),
            Eigen::JacobiSVD<Matrix, Eigen::NoQRPreconditioner>(a).singularValues().reverse()};
}

}  // namespace

TEMPLATE_TEST_CASE("Eigen's decompositions run unchanged", "", Binary32, Decimal64, Ibm360Long) {
    for (int i = 0; const auto& x : decompositions<TestType>()) {
        const double spread = i++ < 3 ? 1 : std::numbers::sqrt2;
        INFO("decomposition " << i);
        CHECK((is_near(x[0], 2 - spread, 64) && is_near(x[1], 2, 64) &&
               is_near(x[2], 2 + spread, 64)));
    }
}

TEST_CASE("Eigen gives Binary64 the very bits that it gives double") {
    const auto theirs = decompositions<double>();
    for (std::size_t i = 0; const auto& ours : decompositions<Binary64>()) {
        CHECK(std::equal(ours.begin(), ours.end(), theirs[i++].begin()));
    }
}

TEMPLATE_TEST_CASE("Eigen's random numbers spread over their range", "", simfloat::Binary16,
                   simfloat::E4M3, simfloat::E2M1) {
    using Vector = Eigen::VectorX<TestType>;
    const Vector x = Vector::Random(400);
    CHECK((x.minCoeff() >= -1 && x.minCoeff() < -0.9 && x.maxCoeff() <= 1 && x.maxCoeff() > 0.9));
    CHECK(std::abs(x.template cast<double>().mean()) < 0.15);
    const TestType largest = std::numeric_limits<TestType>::max();
    const Vector wide =
        Vector::NullaryExpr(400, [&] { return Eigen::internal::random(-largest, largest); });
    CHECK((wide.minCoeff() < -largest / 2 && wide.maxCoeff() > largest / 2 &&
           isfinite(wide.maxCoeff())));
}
