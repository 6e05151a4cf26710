// Crank–Nicolson for Schrödinger's equation iψ_t = −ψ_xx on [−20, 20], from a moving Gaussian
// packet to t = 1. The error is of order Δx² + Δt², and the scheme keeps the total probability.
#include <simfloat/simfloat.hpp>

using namespace simfloat;
using namespace std::complex_literals;
using Complex = std::complex<double>;

namespace {

/// The exact packet, with wave number 1.
Complex packet(double x, double t) {
    const Complex width = 1.0 + 2i * t;
    return std::exp((-x * x / 2 + 1i * (x - t)) / width) / std::sqrt(width);
}

struct Result {
    double error = 0;
    double probability = 0;  ///< at the end, over that at the start
};

Result evolve(std::size_t steps) {
    const std::size_t cells = 20 * steps;
    const double dx = 40 / static_cast<double>(cells);
    const auto place = [&](std::size_t i) { return static_cast<double>(i) * dx - 20; };
    const Complex r = 0.5i / (static_cast<double>(steps) * dx * dx);
    const TridiagonalSolver<Complex> solver({-r, 1.0 + 2.0 * r, -r});
    std::vector<Complex> psi(cells + 1);
    double at_start = 0;
    for (std::size_t i = 1; i < cells; ++i) {
        psi[i] = packet(place(i), 0);
        at_start += std::norm(psi[i]);
    }
    std::vector<Complex> d(cells - 1);
    for (std::size_t step = 0; step < steps; ++step) {
        for (std::size_t i = 1; i < cells; ++i) {
            d[i - 1] = r * (psi[i - 1] + psi[i + 1]) + (1.0 - 2.0 * r) * psi[i];
        }
        solver.solve(d, std::span(psi).subspan(1, cells - 1));
    }
    Result outcome;
    for (std::size_t i = 1; i < cells; ++i) {
        outcome.error = std::max(outcome.error, std::abs(psi[i] - packet(place(i), 1)));
        outcome.probability += std::norm(psi[i]) / at_start;
    }
    return outcome;
}

}  // namespace

int main() {
    fmt::print("steps  largest error  order  probability\n");
    double before = evolve(20).error;
    for (std::size_t steps = 40; steps <= 640; steps *= 2) {
        const Result outcome = evolve(steps);
        fmt::print("{:5} {:14.2e} {:6.2f} {:12.9f}\n", steps, outcome.error,
                   std::log2(before / outcome.error), outcome.probability);
        before = outcome.error;
    }
}
