#pragma once

namespace simfloat::detail {

/// The tests turn this off, to compare the short ways to a function's value, to a decimal, to a
/// count or to a verdict with their definitions.
inline constinit thread_local bool takes_short_ways = true;

}  // namespace simfloat::detail
