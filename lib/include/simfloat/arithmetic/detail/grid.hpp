// A grid is a format made ready for the kernel: its integer types, its tables and its bounds.
//
// Kernel operations are pure functions of a grid, operands and random bits. SimFloat passes a
// constant grid, which inlining folds into the code; DynamicFloat passes one made at run time.
#pragma once

#include <simfloat/arithmetic/detail/radix.hpp>
#include <simfloat/arithmetic/detail/value.hpp>
#include <simfloat/arithmetic/format.hpp>

namespace simfloat::detail {

/// With t digits, `Significand` holds 2·radix^(t+1), a sum with one extra digit and a carry, and
/// `Wide` holds 2·radix^(2t+1), the same for a fused multiply-add.
template <class SignificandType, class WideType>
struct Grid {
    using Significand = SignificandType;
    using Wide = WideType;
    using Value = detail::Value<Significand>;
    using Result = detail::Result<Significand>;
    using Unrounded = detail::Unrounded<Significand>;

    Format format;
    Radix<Wide> radix;
    Significand least;    ///< radix^(t−1), the first significand
    Significand limit;    ///< radix^t, one past the last
    Significand largest;  ///< the last significand at the last exponent
    int min_exponent;     ///< of the normal numbers' last digit
    int max_exponent;

    constexpr explicit Grid(const Format& source)
        : format(source),
          radix(source.radix),
          least(radix.template power<Significand>(source.digits - 1)),
          limit(radix.template power<Significand>(source.digits)),
          largest(limit - (source.top_code_is_nan ? 2U : 1U)),
          min_exponent(source.emin - source.digits + 1),
          max_exponent(source.emax - source.digits + 1) {}
};

using BigGrid = Grid<BigInt, BigInt>;

/// Whether radix^digits ≤ 2^bits, for bits < 128.
constexpr bool power_fits(int radix, int digits, unsigned bits) {
    UInt128 room = UInt128{1} << bits;
    for (; digits > 0 && room > 0; --digits) {
        room /= static_cast<unsigned>(radix);
    }
    return room > 0;
}

constexpr bool fits_one_word(const Format& format) {
    return power_fits(format.radix, format.digits + 1, 62);
}

/// The narrowest grid that can hold a format.
template <Format F>
using GridFor =
    std::conditional_t<power_fits(F.radix, 2 * F.digits + 1, 62), Grid<UInt64, UInt64>,
                       std::conditional_t<fits_one_word(F), Grid<UInt64, UInt128>,
                                          std::conditional_t<power_fits(F.radix, F.digits + 1, 126),
                                                             Grid<UInt128, UInt256>, BigGrid>>>;

}  // namespace simfloat::detail
