// The presets, as named constants of Format.
#pragma once

#include <simfloat/arithmetic/format.hpp>

#include <span>
#include <string_view>

namespace simfloat {
namespace detail {

constexpr Format ieee_binary(int digits, int emax, Encoding encoding = Encoding::ieee) {
    return {.radix = 2, .digits = digits, .emin = 1 - emax, .emax = emax, .encoding = encoding};
}

constexpr Format ieee_decimal(int digits, int emax) {
    return {.radix = 10,
            .digits = digits,
            .emin = 1 - emax,
            .emax = emax,
            .tininess = Tininess::before};
}

/// The OCP formats without infinities spend their last exponent code on numbers.
constexpr Format ocp_finite(int digits, int emax, Overflow overflow) {
    const bool has_nan = overflow == Overflow::nan;
    return {.radix = 2,
            .digits = digits,
            .emin = 2 - emax,
            .emax = emax,
            .overflow = overflow,
            .infinities = false,
            .nans = has_nan,
            .top_code_is_nan = has_nan,
            .encoding = Encoding::ocp};
}

/// The 8-bit formats that are "finite, with a NaN and an unsigned zero".
constexpr Format fnuz(int digits, int bias) {
    const int last_code = (256 >> digits) - 1;
    return {.radix = 2,
            .digits = digits,
            .emin = 1 - bias,
            .emax = last_code - bias,
            .overflow = Overflow::nan,
            .infinities = false,
            .negative_zero = false,
            .encoding = Encoding::fnuz};
}

/// Machines older than IEEE 754 have one zero and normal numbers, and trap on anything else.
constexpr Format numbers_only(Format format) {
    format.subnormals = format.infinities = format.nans = format.negative_zero = false;
    format.overflow = Overflow::trap;
    return format;
}

/// 0.f × 16^(c − 64) with c from 0 to 127.
constexpr Format ibm360(int digits) {
    return numbers_only({.radix = 16,
                         .digits = digits,
                         .rounding = Rounding::toward_zero,
                         .guard = 1,
                         .emin = -65,
                         .emax = 62,
                         .encoding = Encoding::ibm});
}

/// 0.1f × 2^(c − bias) with c from 1 to 2·bias − 1.
constexpr Format vax(int digits, int bias) {
    return numbers_only({.radix = 2,
                         .digits = digits,
                         .rounding = Rounding::nearest_away,
                         .emin = -bias,
                         .emax = bias - 2,
                         .encoding = Encoding::vax});
}

}  // namespace detail

namespace formats {

inline constexpr Format ibm360_short = detail::ibm360(6);
inline constexpr Format ibm360_long = detail::ibm360(14);
inline constexpr Format ibm360_extended = detail::ibm360(28);

inline constexpr Format binary16 = detail::ieee_binary(11, 15);
inline constexpr Format binary32 = detail::ieee_binary(24, 127);
inline constexpr Format binary64 = detail::ieee_binary(53, 1023);
inline constexpr Format binary128 = detail::ieee_binary(113, 16'383);
inline constexpr Format binary256 = detail::ieee_binary(237, 262'143);
inline constexpr Format x87 = detail::ieee_binary(64, 16'383, Encoding::x87);
inline constexpr Format bfloat16 = detail::ieee_binary(8, 127);
inline constexpr Format tf32 = detail::ieee_binary(11, 127);

inline constexpr Format e5m2 = detail::ieee_binary(3, 15);
inline constexpr Format e4m3 = detail::ocp_finite(4, 8, Overflow::nan);
inline constexpr Format e3m2 = detail::ocp_finite(3, 4, Overflow::saturate);
inline constexpr Format e2m3 = detail::ocp_finite(4, 2, Overflow::saturate);
inline constexpr Format e2m1 = detail::ocp_finite(2, 2, Overflow::saturate);

inline constexpr Format decimal32 = detail::ieee_decimal(7, 96);
inline constexpr Format decimal64 = detail::ieee_decimal(16, 384);
inline constexpr Format decimal128 = detail::ieee_decimal(34, 6144);

inline constexpr Format vax_f = detail::vax(24, 128);
inline constexpr Format vax_d = detail::vax(56, 128);
inline constexpr Format vax_g = detail::vax(53, 1024);
inline constexpr Format vax_h = detail::vax(113, 16'384);

inline constexpr Format e5m2fnuz = detail::fnuz(3, 16);
inline constexpr Format e4m3fnuz = detail::fnuz(4, 8);
inline constexpr Format e4m3b11fnuz = detail::fnuz(4, 11);

}  // namespace formats

struct Preset {
    std::string_view name;
    Format format;
    std::string_view description;
};

/// Every preset that `parse_format` knows by name.
std::span<const Preset> presets();

}  // namespace simfloat
