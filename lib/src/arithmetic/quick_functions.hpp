// Two short ways to a function's value, which are tried before an enclosure. Each gives what the
// enclosure would give, with the same flags and draws, or else nothing and no side effect.
#pragma once

#include "arithmetic/short_ways.hpp"
#include "arithmetic/transcendental.hpp"

namespace simfloat::detail {

std::optional<DynamicFloat> quick_value(const Transcendental& function, const DynamicFloat& x);
std::optional<DynamicFloat> quick_power(const Arithmetic& result, const DynamicFloat& x,
                                        const DynamicFloat& y);

}  // namespace simfloat::detail
