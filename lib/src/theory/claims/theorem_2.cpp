#include "theory/real_terms.hpp"

namespace simfloat::detail {

Definition theorem_2() {
    return {.name = "theorem-2",
            .statement = "k_exact ≤ ⌈1 + (t − 1 − log αu) / log(α² − α/u − 1)⌉",
            .topic = Topic::counts,
            .domain = every_real_alpha(),
            .check = [](Trial& trial) {
                const Reference reference(trial.value(0));
                const std::int64_t k = reference.k_exact();
                const std::int64_t bound = reference.k_upper();
                trial.require(k <= bound, "k_exact = {}, and the bound is {}", k, bound);
            }};
}

}  // namespace simfloat::detail
