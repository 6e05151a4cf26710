// A run of the recurrence with the steps worth showing, measured against the MPFR limit.
#pragma once

#include "common/results/rules.hpp"

#include <vector>

namespace simfloat::app {

/// The distances are in a wide format.
struct MeasuredStep {
    Step step;
    DynamicFloat change;  ///< ũᵢ₊₁ − ũᵢ
    DynamicFloat error;   ///< ũᵢ − u
};

struct MeasuredTrace {
    DynamicFloat alpha;
    DynamicFloat limit;        ///< u, in a wide format
    DynamicFloat unit;         ///< one ulp at u, in that format
    DynamicFloat limit_error;  ///< the last term less u, in that format
    std::vector<MeasuredStep> steps;
    std::int64_t omitted;  ///< from the middle of `steps`
};

using StepVisitor = std::function<void(const Step&)>;

/// Calls `run`, which hands each step to a visitor and returns the last term. Keeps at most
/// `most_steps`: the first half and the last.
MeasuredTrace measure_trace(const DynamicFloat& alpha, std::size_t most_steps,
                            const std::function<DynamicFloat(const StepVisitor&)>& run);

/// The same trace with fewer steps, chosen in the same way.
MeasuredTrace thinned(MeasuredTrace trace, std::size_t most_steps);

}  // namespace simfloat::app
