#include "theory/claim.hpp"

namespace simfloat::detail {

Definition rule_iii_strict() {
    Domain domain = rule_iii().domain;
    domain.samples = 20'000;
    return {.name = "rule-iii-strict",
            .statement = "a > b ⇒ c ⊖ b > c ⊖ a",
            .topic = Topic::rules,
            .is_erratum = true,
            .domain = domain,
            .check = [](Trial& trial) {
                const MachineNumber b = trial.number(0);
                const MachineNumber a = trial.number(1);
                const MachineNumber c = trial.number(2);
                const MachineNumber less_b = c - b;
                const MachineNumber less_a = c - a;
                trial.require(a == b || less_b > less_a, "{0} ⊖ {1} = {2}, and {0} ⊖ {3} = {4}", c,
                              b, less_b, a, less_a);
            }};
}

}  // namespace simfloat::detail
