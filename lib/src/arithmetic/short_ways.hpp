#pragma once

namespace simfloat::detail {

/// A short way is a fast path to a function's value, a decimal, a count or a verdict. The tests
/// turn them all off with this, to compare each with the plain code that defines the result.
inline constinit thread_local bool takes_short_ways = true;

}  // namespace simfloat::detail
