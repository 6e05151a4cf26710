#include "common/results/trace.hpp"

#include <simfloat/arithmetic/functions.hpp>
#include <simfloat/reference/reference.hpp>

#include <deque>

namespace simfloat::app {

MeasuredTrace measure_trace(const DynamicFloat& alpha, std::size_t most_steps,
                            const std::function<DynamicFloat(const StepVisitor&)>& run) {
    std::vector<Step> kept;
    std::deque<Step> latest;
    std::int64_t omitted = 0;
    const DynamicFloat last = run([&](const Step& step) {
        if (kept.size() < most_steps / 2) {
            kept.push_back(step);
            return;
        }
        latest.push_back(step);
        if (kept.size() + latest.size() > most_steps) {
            latest.pop_front();
            ++omitted;
        }
    });
    kept.insert(kept.end(), latest.begin(), latest.end());

    const Reference reference(alpha);
    const Arithmetic wide = reference.error(alpha).arithmetic();
    const DynamicFloat limit = reference.limit(wide);
    const int last_place = ilogb(limit) - alpha.arithmetic().format().digits + 1;
    const DynamicFloat last_error = isfinite(last) ? reference.error(last) : wide(last);
    MeasuredTrace trace{alpha, limit, scalbn(wide(1), last_place), last_error, {}, omitted};
    for (const Step& step : kept) {
        // The plain difference is quick, and good unless it cancels.
        const DynamicFloat error = wide(step.u) - limit;
        trace.steps.push_back({step, wide(step.next) - wide(step.u),
                               abs(error) * 1000 < trace.unit ? reference.error(step.u) : error});
    }
    return trace;
}

MeasuredTrace thinned(MeasuredTrace trace, std::size_t most_steps) {
    if (trace.steps.size() > most_steps) {
        const auto surplus = static_cast<std::ptrdiff_t>(trace.steps.size() - most_steps);
        const auto middle = trace.steps.begin() + static_cast<std::ptrdiff_t>(most_steps / 2);
        trace.steps.erase(middle, middle + surplus);
        trace.omitted += surplus;
    }
    return trace;
}

}  // namespace simfloat::app
