#include "theory/claim.hpp"

#include <simfloat/reference/reference.hpp>

namespace simfloat::detail {

Definition theorem_4() {
    return {.name = "theorem-4",
            .statement =
                "|ũᵢ| never rises, stays ≥ 1 and becomes stationary, and |ũ + 1/ũ − α| ≤ ε(|α| + 2 "
                "+ ε)",
            .topic = Topic::rounded_limit,
            .domain = {.description = "every finite α with |α| > 2, within 1/32 of the step limit",
                       .numbers = {{"alpha", values::beyond_two}},
                       .samples = 10'000,
                       .growth = 2},
            .check = [](Trial& trial) {
                const DynamicFloat& alpha = trial.value(0);
                StopRule stop = stop_rule(trial.format(), {});
                stop.max_steps /= 32;
                const bool may_be_slow =
                    std::abs(static_cast<double>(alpha)) < 2.001 || stop.max_steps < 10'000;
                if (may_be_slow && Reference(alpha).k_exact() > stop.max_steps) {
                    throw OutOfReach{};
                }
                int i = 0;
                const auto outcome = trial.judge().follow(
                    alpha, stop, [&](const auto& u, const auto&, const auto& next) {
                        ++i;
                        trial.require(abs(next) <= abs(u), "ũ{} = {} follows ũ{} = {}", i + 1, next,
                                      i, u);
                        trial.require(abs(next) >= 1, "ũ{} = {}", i + 1, next);
                    });
                if (!outcome) {
                    throw OutOfReach{};
                }
                trial.require(outcome->holds(), "the limit {} is outside the enclosure",
                              outcome->limit);
            }};
}

}  // namespace simfloat::detail
