// |α|, |u| and ε as intervals.
#pragma once

#include "arithmetic/interval.hpp"

#include <simfloat/arithmetic/functions.hpp>

namespace simfloat::detail {

/// The limit of the real sequence for a parameter a > 2: the greater root of x² − ax + 1.
inline Interval upper_root(const Interval& a) {
    return (a + sqrt((a - 2) * (a + 2))) / 2;
}

/// The real number beyond which i makes the step uᵢ − uᵢ₊₁ less than `size`, for a parameter a > 2.
///
/// With a = 2 cosh θ, the step is 2 sinh²θ / (cosh((2i+1)θ) − cosh θ). NOTES.md has the proof.
inline Interval step_crossing(const Interval& a, const Interval& size) {
    const Interval cosh = (a + (a - 2) * (a + 2) / size) / 2;
    const Interval angle = log(cosh + sqrt((cosh - 1) * (cosh + 1)));
    return (angle / log(upper_root(a)) - 1) / 2;
}

struct Enclosures {
    Interval alpha;
    Interval u;
    Interval epsilon;

    Enclosures(const DynamicFloat& stored_alpha, mpfr_prec_t precision)
        : alpha(Interval::of(abs(stored_alpha), precision)),
          u(upper_root(alpha)),
          epsilon(Interval::power(stored_alpha.arithmetic().format().radix,
                                  1 - stored_alpha.arithmetic().format().digits, precision)) {}
};

/// Where refinement starts: α − 2 keeps some 30 bits even if α is the number just above 2.
inline mpfr_prec_t starting_precision(const DynamicFloat& alpha) {
    const Format& format = alpha.arithmetic().format();
    return bits_in(format.radix, format.digits) + 32;
}

}  // namespace simfloat::detail
