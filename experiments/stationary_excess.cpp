// How far k_stationary exceeds the paper's upper bound, which is about k_exact.
#include <simfloat/simfloat.hpp>

using namespace simfloat;

int main() {
    constexpr std::array modes{Rounding::nearest_even, Rounding::toward_zero,
                               Rounding::away_from_zero, Rounding::odd};
    fmt::print(
        "Over every alpha in (2, 16): the most excess, and the share of alpha with any.\nradix "
        "digits");
    for (const Rounding mode : modes) {
        fmt::print(" {:>15}", to_string(mode));
    }
    for (const auto& [radix, digits] :
         {std::pair{2, 16}, {2, 20}, {3, 10}, {4, 8}, {10, 5}, {16, 4}, {16, 5}, {100, 3}}) {
        fmt::print("\n{:5} {:6}", radix, digits);
        for (const Rounding mode : modes) {
            const Arithmetic arithmetic(Format{radix, digits, mode});
            const SweepResult result = Sweep(arithmetic, {.to = arithmetic(16)}).run();
            const Distribution& k = result.k_stationary;
            fmt::print(
                " {:8} {:5.1f}%", k.most_above_upper,
                100 * static_cast<double>(k.above_upper) / static_cast<double>(result.count));
        }
    }
    fmt::print("\n");
}
