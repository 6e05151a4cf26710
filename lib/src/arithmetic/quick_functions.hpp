// Two short ways to a function's value, which are tried before an enclosure. Each gives what the
// enclosure would give, with the same flags and draws, or else nothing and no side effect.
#pragma once

#include "arithmetic/short_ways.hpp"
#include "arithmetic/transcendental.hpp"

namespace simfloat::detail {

std::optional<DynamicFloat> quick_value(const Transcendental& function, const DynamicFloat& x);
std::optional<DynamicFloat> quick_power(const Arithmetic& result, const DynamicFloat& x,
                                        const DynamicFloat& y);

// The two ways, which those try in turn. The arguments must be regular.
std::optional<DynamicFloat> value_by_libm(const Transcendental& description, const DynamicFloat& x);
std::optional<DynamicFloat> power_by_libm(const Arithmetic& result, const DynamicFloat& x,
                                          const DynamicFloat& y);
std::optional<DynamicFloat> value_by_mpfr(const Transcendental& function, const DynamicFloat& x);
std::optional<DynamicFloat> power_by_mpfr(const Arithmetic& result, const DynamicFloat& x,
                                          const DynamicFloat& y);

}  // namespace simfloat::detail
