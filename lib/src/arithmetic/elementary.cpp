// exp, log, sin, cos, tan and atan. By the Lindemann–Weierstrass theorem their values at rational
// points are irrational, but for the one obvious point each. So once that point is set aside, some
// enclosure decides the rounding.
#include "arithmetic/near.hpp"

#include <simfloat/arithmetic/elementary.hpp>

namespace simfloat::detail {
namespace {

constexpr mpfr_exp_t widest_angle_bits = 262'144;

bool is_periodic(Elementary function) {
    return function == Elementary::sin || function == Elementary::cos ||
           function == Elementary::tan;
}

DynamicFloat round_enclosed(const Arithmetic& arithmetic, const Enclosure& enclose) {
    return finish(arithmetic,
                  expand(enclose, arithmetic.format().radix, arithmetic.format().digits));
}

DynamicFloat at_zero(Elementary function, const DynamicFloat& x) {
    const Arithmetic arithmetic = x.arithmetic();
    if (function == Elementary::log) {
        return finish(arithmetic, infinity(big_grid(arithmetic), true, Flags::divide_by_zero));
    }
    return function == Elementary::exp || function == Elementary::cos ? arithmetic(1) : x;
}

DynamicFloat at_infinity(Elementary function, const DynamicFloat& x) {
    if (function == Elementary::atan) {
        return round_enclosed(x.arithmetic(), [&](mpfr_prec_t precision) {
            return Interval::pi(precision) / (signbit(x) ? -2 : 2);
        });
    }
    return signbit(x) ? x.arithmetic()(0) : x;
}

Interval enclose_tangent(const Interval& x) {
    return x.gentle(mpfr_sin) / x.gentle(mpfr_cos);
}

Interval enclose_function(Elementary function, const Interval& x) {
    switch (function) {
    case Elementary::exp: return x.increasing(mpfr_exp);
    case Elementary::log: return x.increasing(mpfr_log);
    case Elementary::sin: return x.gentle(mpfr_sin);
    case Elementary::cos: return x.gentle(mpfr_cos);
    case Elementary::tan: return enclose_tangent(x);
    case Elementary::atan: break;
    }
    return x.increasing(mpfr_atan);
}

DynamicFloat at_regular(Elementary function, const DynamicFloat& x) {
    const Arithmetic arithmetic = x.arithmetic();
    const BigGrid& grid = big_grid(arithmetic);
    const WideExponents wide;
    const Interval rough = Interval::of(x, 64);
    const mpfr_exp_t log2_x = mpfr_get_exp(rough.low());
    if (function == Elementary::exp) {
        if (auto extreme = round_extreme_exponential(arithmetic, rough, false)) {
            return *extreme;
        }
    } else if (function == Elementary::log) {
        if (equal(big_value(x), signed_one(grid, false))) {
            return arithmetic(0);
        }
    } else if (2 * log2_x + 2 < negligible_log2(grid.format)) {
        // The next term of each series is smaller by a factor of x².
        return function == Elementary::cos
                   ? round_beside(arithmetic, signed_one(grid, false), false)
                   : round_beside(arithmetic, big_value(x), function == Elementary::tan);
    }
    // Reducing an angle cancels all its bits before the point.
    const mpfr_exp_t lost = is_periodic(function) ? std::max<mpfr_exp_t>(log2_x, 0) : 0;
    if (lost > widest_angle_bits + 1) {
        throw LimitError("sin, cos and tan are limited to arguments below 2^262144");
    }
    return round_enclosed(arithmetic, [&](mpfr_prec_t precision) {
        return enclose_function(function, Interval::of(x, precision + lost));
    });
}

}  // namespace

DynamicFloat evaluate(Elementary function, const DynamicFloat& x) {
    const Kind kind = kind_of(x);
    if (kind == Kind::nan) {
        return x;
    }
    if (kind == Kind::zero) {
        return at_zero(function, x);
    }
    if (function == Elementary::log ? signbit(x) : is_periodic(function) && isinf(x)) {
        return finish(x.arithmetic(), not_a_number(big_grid(x.arithmetic()), Flags::invalid));
    }
    return kind == Kind::infinite ? at_infinity(function, x) : at_regular(function, x);
}

}  // namespace simfloat::detail
