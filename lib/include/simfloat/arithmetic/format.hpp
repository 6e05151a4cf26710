// A format is data: one value that serves as a template argument and as a run-time argument.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace simfloat {

/// How a value between n and n + 1 units picks one of them. "Even" and "odd" describe n.
enum class Rounding : std::uint8_t {
    nearest_even,
    nearest_away,
    nearest_zero,
    toward_zero,
    away_from_zero,
    up,
    down,
    odd,
    stochastic,        ///< away from zero with probability equal to the discarded fraction
    stochastic_equal,  ///< away from zero with probability one half
};

/// Whether a result counts as tiny before rounding, or after rounding with an unbounded exponent.
enum class Tininess : std::uint8_t { before, after };

/// What becomes of a result beyond the largest finite number.
enum class Overflow : std::uint8_t { infinity, nan, saturate, trap };

/// The `guard` of an adder that rounds the exact sum.
inline constexpr int exact_guard = -1;

/// A normal number is ±d.dd…d × radix^e with `digits` digits and emin ≤ e ≤ emax.
struct Format {
    int radix = 0;
    int digits = 0;
    Rounding rounding = Rounding::nearest_even;
    int guard = exact_guard;  ///< the digits that + and − keep beyond `digits` when they align
    int emin = -999'999;
    int emax = 999'999;
    bool subnormals = true;
    Tininess tininess = Tininess::after;
    Overflow overflow = Overflow::infinity;
    bool infinities = true;
    bool nans = true;
    bool negative_zero = true;
    bool top_code_is_nan = false;  ///< the last significand at emax is no number, as in e4m3
    std::uint64_t seed = 0;        ///< of the stochastic modes

    friend constexpr bool operator==(const Format&, const Format&) = default;
};

constexpr bool is_stochastic(Rounding rounding) {
    return rounding == Rounding::stochastic || rounding == Rounding::stochastic_equal;
}

/// Reads a preset, a list of keys, or a preset and then keys: "binary16,round=up".
/// Throws InputError.
Format parse_format(std::string_view text);

/// The nearest preset and the keys that differ from it; `parse_format` reads it back.
std::string to_string(const Format& format);

std::string_view to_string(Rounding rounding);

namespace detail {

inline constexpr int max_radix = 65'536;
inline constexpr int max_digits = 10'000;
inline constexpr int max_guard = 1'000'000;
// The sum of two exponents and a few digit counts still fits 32 bits.
inline constexpr int max_exponent = 999'999'999;

// The conditions on a format, named so that SimFloat and `validate` can each word the error.
constexpr bool radix_is_valid(const Format& f) {
    return 2 <= f.radix && f.radix <= max_radix;
}
constexpr bool digits_are_valid(const Format& f) {
    return 1 <= f.digits && f.digits <= max_digits;
}
constexpr bool rounding_is_valid(const Format& f) {
    return f.rounding <= Rounding::stochastic_equal;
}
constexpr bool guard_is_valid(const Format& f) {
    return exact_guard <= f.guard && f.guard <= max_guard;
}
constexpr bool exponents_are_valid(const Format& f) {
    return -max_exponent <= f.emin && f.emin <= f.emax && f.emax <= max_exponent;
}
constexpr bool overflow_is_valid(const Format& f) {
    return (f.overflow != Overflow::infinity || f.infinities) &&
           (f.overflow != Overflow::nan || f.nans);
}
constexpr bool top_code_is_valid(const Format& f) {
    return !f.top_code_is_nan || (f.nans && f.digits >= 2);
}

/// Throws InputError, naming the first parameter that is out of range.
void validate(const Format& format);

}  // namespace detail
}  // namespace simfloat
