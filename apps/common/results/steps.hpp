// A run of the recurrence, step by step.
#pragma once

#include "common/output.hpp"

#include "common/results/trace.hpp"

#include <simfloat/theory/start.hpp>

namespace simfloat::app {

/// A run from u₁ = α, which Theorem 4 judges.
struct RunFromAlpha {
    Convergence convergence;
    std::int64_t window;  ///< the number of unchanged steps that counted as stationary
};

/// A run from another first term, which Theorem 5 judges.
struct RunFromStart {
    DynamicFloat start;
    StartOutcome outcome;
    std::int64_t window;
};

/// Whether the computed sequence does what its theorem says, without a trap.
bool is_success(const RunFromAlpha& run);
bool is_success(const RunFromStart& run);

Page trace_page(const MeasuredTrace& trace, const RunFromAlpha& run);
Page trace_page(const MeasuredTrace& trace, const RunFromStart& run);

/// The JSON and the records, without the page.
Output trace_data(const MeasuredTrace& trace, const RunFromAlpha& run);
Output trace_data(const MeasuredTrace& trace, const RunFromStart& run);

}  // namespace simfloat::app
