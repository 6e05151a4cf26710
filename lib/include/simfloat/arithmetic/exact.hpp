// Numbers as exact quantities: their stored parts, GMP rationals and MPFR numbers.
#pragma once

#include <simfloat/arithmetic/dynamic_float.hpp>

#include <gmpxx.h>
#include <mpfr.h>

namespace simfloat {

/// ±significand × radix^exponent, as a machine stores it: a subnormal has the least exponent and
/// fewer digits. For zero, infinity and NaN, significand and exponent are 0.
struct Parts {
    bool negative = false;
    mpz_class significand;
    std::int64_t exponent = 0;
};

Parts to_parts(const DynamicFloat& x);

/// Rounds once. The significand may be any integer ≥ 0.
DynamicFloat from_parts(const Arithmetic& arithmetic, const Parts& parts);

/// Throws InputError unless x is finite, and LimitError if the result needs over 2²⁶ bits.
mpq_class to_rational(const DynamicFloat& x);

/// Rounds once.
DynamicFloat from_rational(const Arithmetic& arithmetic, const mpq_class& x);

/// Rounds once to the precision of `result`, and returns MPFR's ternary value.
int to_mpfr(mpfr_ptr result, const DynamicFloat& x, mpfr_rnd_t rounding = MPFR_RNDN);

/// Rounds once.
DynamicFloat from_mpfr(const Arithmetic& arithmetic, mpfr_srcptr x);

}  // namespace simfloat
