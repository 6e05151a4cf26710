#include "theory/real_terms.hpp"

namespace simfloat::detail {

Definition theorem_3_repaired() {
    return {.name = "theorem-3-repaired",
            .statement = "k_exact ≥ ⌈1 + (t − 1 − log αu) / log(α² − 1)⌉",
            .topic = Topic::counts,
            .domain = every_real_alpha(),
            .check = [](Trial& trial) {
                const Reference reference(trial.value(0));
                const std::int64_t k = reference.k_exact();
                const std::int64_t bound = reference.k_lower_repaired();
                trial.require(k >= bound, "k_exact = {}, and the bound is {}", k, bound);
            }};
}

}  // namespace simfloat::detail
