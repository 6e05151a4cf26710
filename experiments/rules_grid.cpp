// The rules and Theorem 4 over a grid of radix, digits, guard digits and rounding.
#include <simfloat/simfloat.hpp>

using namespace simfloat;

/// The numerals of the rules that fail, T if the theorem does, and ? after a sample.
std::string failures_in(const Format& format) {
    std::string text;
    bool is_exhaustive = true;
    for (const std::string claim :
         {"rule-i", "rule-ii", "rule-iii", "rule-iv", "rule-v", "theorem-4"}) {
        const Verdict verdict = verify(claim, Arithmetic(format), {.samples = 20'000});
        text += verdict.holds() ? "" : (claim == "theorem-4" ? "T" : claim.substr(5)) + " ";
        is_exhaustive = is_exhaustive && verdict.exhaustive;
    }
    return (text.empty() ? "-" : text) + (is_exhaustive ? "" : "?");
}

int main() {
    constexpr std::array modes{
        Rounding::nearest_even, Rounding::toward_zero, Rounding::away_from_zero,
        Rounding::up,           Rounding::odd,         Rounding::stochastic};
    fmt::print(
        "What fails with exponents from -3 to 3. T is Theorem 4, and ? marks a sample.\nradix "
        "digits guard");
    for (const Rounding mode : modes) {
        fmt::print("| {:14} ", to_string(mode));
    }
    for (const auto& [radix, digits] :
         {std::pair{2, 1}, {2, 2}, {2, 4}, {3, 1}, {3, 2}, {10, 1}, {10, 2}, {16, 1}}) {
        for (const int guard : {0, 1, exact_guard}) {
            fmt::print("|\n{:5} {:6} {:>5} ", radix, digits,
                       guard == exact_guard ? "exact" : std::to_string(guard));
            for (const Rounding mode : modes) {
                fmt::print("| {:14} ", failures_in({radix, digits, mode, guard, -3, 3}));
            }
        }
    }
    fmt::print("|\n");
}
