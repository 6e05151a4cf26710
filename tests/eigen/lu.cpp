#include "support/testing.hpp"

#include <simfloat/eigen.hpp>

#include <Eigen/LU>

namespace {

/// The largest error of an LU solve whose true solution is (1, 2, 3).
template <class T>
double error_of_lu_solve() {
    using Matrix = Eigen::Matrix<T, 3, 3>;
    using Vector = Eigen::Matrix<T, 3, 1>;
    const Matrix a{{T(1), T(7), T(2)}, {T(9), T(1), T(-3)}, {T(2), T(-1), T(6)}};
    const Vector x = a.partialPivLu().solve(Vector{T(21), T(2), T(18)});
    return static_cast<double>((x - Vector{T(1), T(2), T(3)}).cwiseAbs().maxCoeff());
}

}  // namespace

TEST_CASE("Eigen solves by LU in IBM long and in four decimal digits") {
    CHECK(error_of_lu_solve<Ibm360Long>() <= 8 * 0x1p-52);
    CHECK(error_of_lu_solve<SimFloat<10, 4>>() <= 4e-3);
}
