// What is proved about the computed recurrence. NOTES.md has the proofs.
//
// Here h is the ulp of α, q is the ulp of the real limit u, and uᵢ(a) is the real sequence for the
// parameter a. Every α must have passed `require_valid_alpha`, and may have either sign.
#pragma once

#include <simfloat/arithmetic/dynamic_float.hpp>

namespace simfloat::detail {

/// RD(|u|), in α's arithmetic. No computed term is smaller than this.
DynamicFloat limit_rounded_down(const DynamicFloat& alpha);

/// Whether 1/α lies below the normal numbers of a format that has no subnormals. The upper bounds
/// on the terms and on their limit then do not apply.
bool reciprocal_may_be_flushed(const DynamicFloat& alpha);

/// Whether `Underflow::round` can raise a reciprocal by more than q. No bound applies then.
bool reciprocal_may_be_raised(const DynamicFloat& alpha);

/// Whether the recurrence for this α chops, with at least one guard digit or an exact adder.
bool chops_with_guard(const DynamicFloat& alpha);

/// Whether both of its operations round the exact result to nearest.
bool rounds_exactly_to_nearest(const Format& format);

/// From radix^this on, 1/α is below half of any gap near α, and k_stationary is at most 2.
inline int negligible_reciprocal_exponent(const Format& format) {
    return format.digits + 2;
}

/// U = ⌊minᵢ [i + (uᵢ(α + h) − u)/q + 1]⌋, which bounds k_stationary in every deterministic mode.
std::int64_t most_steps_in_any_mode(const DynamicFloat& alpha);

/// K = minᵢ [i + ⌈(uᵢ − u)/q⌉], which bounds k_stationary if `chops_with_guard`.
std::int64_t most_steps_when_chopping(const DynamicFloat& alpha);

/// k̂, the first i ≥ 1 with u^(2i+1) > α + (α² − 4)/(εu). It is k_exact or a little more.
std::int64_t estimated_k(const DynamicFloat& alpha);

}  // namespace simfloat::detail
