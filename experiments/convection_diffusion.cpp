// −εu″ + u′ = 0 on [0, 1], with u(0) = 0 and u(1) = 1. Convection makes the two off-diagonals
// differ. Central differences have an error of order h², and upwind ones of order h.
#include <simfloat/simfloat.hpp>

using namespace simfloat;

namespace {

constexpr double diffusion = 0.1;

/// Upwinding is the central scheme with h/2 more diffusion.
double largest_error(std::size_t cells, bool is_upwind) {
    const double h = 1 / static_cast<double>(cells);
    const double spread = diffusion / h + (is_upwind ? 0.5 : 0);
    const TridiagonalMatrix<double> matrix{
        .lower = -spread - 0.5, .diagonal = 2 * spread, .upper = -spread + 0.5};
    std::vector<double> u(cells - 1);
    u.back() = -matrix.upper;
    TridiagonalSolver(matrix).solve(u);
    double error = 0;
    for (std::size_t i = 1; i < cells; ++i) {
        const double exact =
            std::expm1(static_cast<double>(i) * h / diffusion) / std::expm1(1 / diffusion);
        error = std::max(error, std::abs(u[i - 1] - exact));
    }
    return error;
}

}  // namespace

int main() {
    fmt::print("cells   central  order    upwind  order\n");
    for (std::size_t cells = 40; cells <= 2560; cells *= 2) {
        fmt::print("{:5}", cells);
        for (const bool is_upwind : {false, true}) {
            const double error = largest_error(cells, is_upwind);
            fmt::print("  {:.2e}  {:5.2f}", error,
                       std::log2(largest_error(cells / 2, is_upwind) / error));
        }
        fmt::print("\n");
    }
}
