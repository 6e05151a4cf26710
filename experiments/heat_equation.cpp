// Crank–Nicolson for u_t = u_xx on [0, 1] from sin(πx), to t = 0.1. One factorization serves every
// step. With r = Δt/Δx², the matrix has α = −(2 + 2/r), so k grows as the grid gets finer.
#include <simfloat/simfloat.hpp>

#include <numbers>

using namespace simfloat;

int main() {
    using std::numbers::pi;
    fmt::print("cells     r    k  largest error\n");
    for (std::size_t cells = 20; cells <= 1280; cells *= 2) {
        const double dx = 1 / static_cast<double>(cells);
        const double r = 0.1 / dx;  // as many time steps as cells
        std::vector<double> u(cells + 1);
        for (std::size_t i = 1; i < cells; ++i) {
            u[i] = std::sin(pi * static_cast<double>(i) * dx);
        }
        const ToeplitzSolver<double> solver(2 + 2 * r, -r);
        std::vector<double> d(cells - 1);
        std::size_t k = 0;
        for (std::size_t step = 0; step < cells; ++step) {
            for (std::size_t i = 1; i < cells; ++i) {
                d[i - 1] = r * (u[i - 1] + u[i + 1]) + (2 - 2 * r) * u[i];
            }
            k = solver.solve(d, std::span(u).subspan(1, cells - 1)).k;
        }
        fmt::print("{:5} {:5.0f} {:4} {:14.2e}\n", cells, r, k,
                   std::abs(u[cells / 2] - std::exp(-0.1 * pi * pi)));
    }
}
