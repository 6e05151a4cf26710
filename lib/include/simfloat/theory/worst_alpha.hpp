// The greatest k_stationary of a whole format, found without trying every α.
#pragma once

#include <simfloat/arithmetic/dynamic_float.hpp>

#include <functional>

namespace simfloat {

struct WorstAlphaOptions {
    std::int64_t max_steps = 1'000'000'000;  ///< for each α
    int threads = 0;                         ///< 0 for all cores
    /// Hears now and then, on the calling thread, what part of the work is done, from 0 to 1.
    std::function<void(double)> on_progress{};
};

struct WorstAlpha {
    std::int64_t k_stationary = 0;
    DynamicFloat alpha{};        ///< the least α that takes so many steps
    std::uint64_t iterated = 0;  ///< the α that were tried; a proved bound rules out all the others
};

/// Over every α > 2. The negative α give the same result, except that they exchange the modes `up`
/// and `down`. The result does not depend on the threads, and no flag is raised.
///
/// Throws InputError if rounding is stochastic or there is no α, and LimitError if the steps run
/// out.
WorstAlpha find_worst_alpha(const Arithmetic& arithmetic, const WorstAlphaOptions& options = {});

}  // namespace simfloat
