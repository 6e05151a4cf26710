// |α|, |u| and ε as intervals.
#pragma once

#include "arithmetic/interval.hpp"

#include <simfloat/arithmetic/functions.hpp>

namespace simfloat::detail {

struct Enclosures {
    Interval alpha;
    Interval u;
    Interval epsilon;

    Enclosures(const DynamicFloat& stored_alpha, mpfr_prec_t precision)
        : alpha(Interval::of(abs(stored_alpha), precision)),
          u((alpha + sqrt((alpha - 2) * (alpha + 2))) / 2),
          epsilon(Interval::power(stored_alpha.arithmetic().format().radix,
                                  1 - stored_alpha.arithmetic().format().digits, precision)) {}
};

/// Where refinement starts: α − 2 keeps some 30 bits even if α is the number just above 2.
inline mpfr_prec_t starting_precision(const DynamicFloat& alpha) {
    const Format& format = alpha.arithmetic().format();
    return bits_in(format.radix, format.digits) + 32;
}

}  // namespace simfloat::detail
