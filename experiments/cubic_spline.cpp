// The cubic spline through sin on [0, 2], with prescribed end derivatives. Its second derivatives m
// solve a system with 1, 4, 1 in each row, but 2, 1 at the ends: the case of Theorem 5.
#include <simfloat/simfloat.hpp>

using namespace simfloat;

/// The largest error midway between the knots.
template <class T>
double spline_error(std::size_t pieces) {
    const T h = T(2) / T(static_cast<int>(pieces));
    const auto knot = [&](std::size_t i) {
        return 2 * static_cast<double>(i) / static_cast<double>(pieces);
    };
    const auto y = [&](std::size_t i) { return T(std::sin(knot(i))); };
    const auto slope = [&](std::size_t i) { return (y(i + 1) - y(i)) / h; };

    std::vector<T> m(pieces + 1);
    for (std::size_t i = 0; i <= pieces; ++i) {
        m[i] =
            6 * ((i == pieces ? T(std::cos(2.0)) : slope(i)) - (i == 0 ? T(1) : slope(i - 1))) / h;
    }
    ToeplitzSolver<T>(
        {.diagonal = 4, .off_diagonal = 1, .first_row = {{2, 1}}, .last_row = {{2, 1}}})
        .solve(m);

    double worst = 0;
    for (std::size_t i = 0; i < pieces; ++i) {
        const T middle = (y(i) + y(i + 1)) / 2 - h * h * (m[i] + m[i + 1]) / 16;
        worst = std::max(
            worst, std::abs(static_cast<double>(middle) - std::sin((knot(i) + knot(i + 1)) / 2)));
    }
    return worst;
}

int main() {
    fmt::print("pieces    double  IBM short   h^4/384\n");
    for (std::size_t pieces = 4; pieces <= 256; pieces *= 2) {
        fmt::print("{:6} {:9.2e} {:10.2e} {:9.2e}\n", pieces, spline_error<double>(pieces),
                   spline_error<Ibm360Short>(pieces),
                   std::pow(2.0 / static_cast<double>(pieces), 4) / 384);
    }
}
