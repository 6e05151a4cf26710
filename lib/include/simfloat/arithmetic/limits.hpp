// std::numeric_limits for SimFloat.
#pragma once

#include <simfloat/arithmetic/detail/boost_math.hpp>
#include <simfloat/arithmetic/functions.hpp>

#include <limits>

namespace simfloat::detail {

/// ln x for x > 0, in a constant expression: 2·artanh((x − 1)/(x + 1)) after scaling into [1, 2].
constexpr long double constant_log(long double x) {
    constexpr long double log_2 = 0.693147180559945309417232121458176568L;
    long double sum = 0;
    for (; x > 2; x /= 2) {
        sum += log_2;
    }
    for (; x < 1; x *= 2) {
        sum -= log_2;
    }
    const long double z = (x - 1) / (x + 1);
    long double power = z;
    for (int n = 1; n < 80; n += 2, power *= z * z) {
        sum += 2 * power / n;
    }
    return sum;
}

/// k if radix = 10^k, else 0.
constexpr int decimal_order(int radix) {
    int order = 0;
    for (; radix % 10 == 0; radix /= 10) {
        ++order;
    }
    return radix == 1 ? order : 0;
}

/// ⌊log₁₀(factor × radix^n)⌋. A tiny amount is added first, since the series could leave the
/// logarithm of a power of ten just below its integer.
constexpr int floor_log10(int radix, int n, long double factor = 1) {
    const long double log = (n * constant_log(radix) + constant_log(factor)) / constant_log(10) +
                            1e-17L * (n < 0 ? 1.0L - n : 1.0L + n);
    const auto whole = static_cast<std::int64_t>(log);
    return static_cast<int>(std::clamp<std::int64_t>(
        whole - static_cast<std::int64_t>(log < static_cast<long double>(whole)), -INT_MAX,
        INT_MAX));
}

constexpr int decimal_digits_kept(const Format& f) {
    // Up to order − 1 decimal places of the leading digit may be zeros.
    const int order = decimal_order(f.radix);
    return order != 0 ? order * (f.digits - 1) + 1 : floor_log10(f.radix, f.digits - 1);
}

constexpr int decimal_digits_needed(const Format& f) {
    const int order = decimal_order(f.radix);
    return order != 0 ? order * f.digits : floor_log10(f.radix, f.digits) + 2;
}

constexpr int largest_decimal_exponent(const Format& f) {
    // max = radix^(emax+1) × (1 − gap). Even a tiny gap keeps it below that power.
    long double gap = f.top_code_is_nan ? 2 : 1;
    for (int digit = 0; digit < f.digits && gap > 1e-7L * f.radix; ++digit) {
        gap /= f.radix;
    }
    return floor_log10(f.radix, f.emax + 1, 1 - gap);
}

constexpr std::float_round_style round_style_of(Rounding mode) {
    switch (mode) {
    case Rounding::nearest_even:
    case Rounding::nearest_odd:
    case Rounding::nearest_away:
    case Rounding::nearest_zero: return std::round_to_nearest;
    case Rounding::toward_zero: return std::round_toward_zero;
    case Rounding::up: return std::round_toward_infinity;
    case Rounding::down: return std::round_toward_neg_infinity;
    default: return std::round_indeterminate;
    }
}

}  // namespace simfloat::detail

// NOLINTBEGIN(readability-identifier-naming): the standard fixes these names
template <int R, int D, simfloat::Rounding M, simfloat::Format O>
class std::numeric_limits<simfloat::SimFloat<R, D, M, O>> {
    using T = simfloat::SimFloat<R, D, M, O>;
    using Kind = simfloat::detail::Kind;
    static constexpr simfloat::Format format = T::format;

    /// The number whose value `make(grid)` gives. Asking for a limit raises no flag.
    template <class Make>
    static constexpr T from_grid(Make make) {
        return simfloat::detail::Access::make(T{}, make(simfloat::detail::grid_for<format>()));
    }

    /// n × radix^exponent.
    static constexpr T scaled(std::uint64_t n, int exponent) {
        return from_grid([&](const auto& grid) {
            const simfloat::detail::Value<std::uint64_t> x{n, exponent, Kind::regular, false};
            return simfloat::detail::convert(grid, x, grid.radix, 0).value;
        });
    }

    static constexpr T special(Kind kind, bool exists) {
        return from_grid([&]<class G>(const G&) {
            return typename G::Value{.kind = exists ? kind : Kind::zero};
        });
    }

public:
    static constexpr bool is_specialized = true;
    static constexpr bool is_signed = true;
    static constexpr bool is_integer = false;
    static constexpr bool is_exact = false;
    static constexpr bool is_bounded = true;
    static constexpr bool is_modulo = false;
    static constexpr bool has_infinity = format.infinities;
    static constexpr bool has_quiet_NaN = format.nans;
    static constexpr bool has_signaling_NaN = false;
    static constexpr bool is_iec559 = false;  // that would promise a signalling NaN
    static constexpr float_denorm_style has_denorm =
        format.subnormals ? denorm_present : denorm_absent;
    static constexpr bool has_denorm_loss = false;
    static constexpr bool traps = format.overflow == simfloat::Overflow::trap || !format.nans;
    static constexpr bool tinyness_before = format.tininess == simfloat::Tininess::before;
    static constexpr float_round_style round_style = simfloat::detail::round_style_of(M);

    static constexpr int radix = R;
    static constexpr int digits = D;
    static constexpr int digits10 = simfloat::detail::decimal_digits_kept(format);
    static constexpr int max_digits10 = simfloat::detail::decimal_digits_needed(format);
    static constexpr int min_exponent = format.emin + 1;
    static constexpr int max_exponent = format.emax + 1;
    static constexpr int min_exponent10 = -simfloat::detail::floor_log10(R, -format.emin);
    static constexpr int max_exponent10 = simfloat::detail::largest_decimal_exponent(format);

    static constexpr T min() { return scaled(1, format.emin); }
    static constexpr T max() {
        return from_grid(
            [](const auto& grid) { return simfloat::detail::largest_finite(grid, false); });
    }
    static constexpr T lowest() { return -max(); }
    static constexpr T denorm_min() { return simfloat::ulp(T{}); }
    static constexpr T epsilon() { return scaled(1, 1 - D); }
    /// In ulps. An odd radix has no one half, and gives the next digit up.
    static constexpr T round_error() {
        return round_style == round_to_nearest ? scaled((R + 1) / 2, -1) : scaled(1, 0);
    }
    static constexpr T infinity() { return special(Kind::infinite, has_infinity); }
    static constexpr T quiet_NaN() { return special(Kind::nan, has_quiet_NaN); }
    static constexpr T signaling_NaN() { return quiet_NaN(); }
};
// NOLINTEND(readability-identifier-naming)
