#include "theory/real_terms.hpp"

namespace simfloat::detail {

Definition theorem_3_strict() {
    return {.name = "theorem-3-strict",
            .statement = "k_exact > ⌈1 + (t − 1 − log αu) / log(α² − 2)⌉",
            .topic = Topic::counts,
            .is_erratum = true,
            .domain = every_real_alpha(),
            .check = [](Trial& trial) {
                const Reference reference(trial.value(0));
                const std::int64_t k = reference.k_exact();
                const std::int64_t bound = reference.k_lower();
                trial.require(k > bound, "k_exact = {}, and the bound is {}", k, bound);
            }};
}

}  // namespace simfloat::detail
