// The built-in number types as kernel values.
#pragma once

#include <simfloat/arithmetic/detail/convert.hpp>
#include <simfloat/arithmetic/detail/encoding.hpp>

#include <array>
#include <bit>
#include <limits>
#include <optional>

namespace simfloat::detail {

template <class T>
concept NativeInteger = std::integral<T> && sizeof(T) <= sizeof(UInt64);

template <class T>
concept NativeFloat =
    std::same_as<T, float> || std::same_as<T, double> || std::same_as<T, long double>;

template <class T>
concept Native = NativeInteger<T> || NativeFloat<T>;

inline constexpr Base binary_base{2};

template <NativeFloat Float>
inline constexpr Format native_format{.radix = 2,
                                      .digits = std::numeric_limits<Float>::digits,
                                      .emin = std::numeric_limits<Float>::min_exponent - 1,
                                      .emax = std::numeric_limits<Float>::max_exponent - 1};

template <NativeInteger Integer>
constexpr Value<UInt64> unpack(Integer n) {
    const auto wide = static_cast<Int128>(n);
    return {static_cast<UInt64>(wide < 0 ? -wide : wide), 0, wide == 0 ? Kind::zero : Kind::regular,
            wide < 0};
}

template <NativeFloat Float>
constexpr auto unpack(Float x) {
    constexpr unsigned width = layout_of(native_format<Float>).width();
    static_assert(std::numeric_limits<Float>::is_iec559, "this type is not an IEEE 754 format");
    using Word = WordOfWidth<width>;
    if constexpr (width == 8 * sizeof(Float)) {
        return decode(native_format<Float>, Word{std::bit_cast<BitsOfWidth<width>>(x)});
    } else {  // x87: ten bytes, little-endian, and padding
        const auto bytes = std::bit_cast<std::array<unsigned char, sizeof(Float)>>(x);
        Word word = 0;
        for (std::size_t i = width / 8; i-- > 0;) {
            word = word << 8U | bytes[i];
        }
        return decode(native_format<Float>, word);
    }
}

/// Holds every integer up to 2⁶⁴ exactly, and chops what lies between them.
inline constexpr Format integer_format{.radix = 2, .digits = 65, .rounding = Rounding::toward_zero};

template <Format F>
inline constexpr GridFor<F> constant_grid{F};

/// x rounded to nearest, ties to even.
template <NativeFloat Float, class Int>
constexpr std::pair<Float, Flags> to_native_float(const Value<Int>& x, const Base& base) {
    constexpr auto& grid = constant_grid<native_format<Float>>;
    constexpr unsigned width = layout_of(grid.format).width();
    const auto rounded = convert(grid, x, base, 0);
    const auto word = *encode<WordOfWidth<width>>(grid, rounded.value);
    return {std::bit_cast<Float>(static_cast<BitsOfWidth<8 * sizeof(Float)>>(word)), rounded.flags};
}

/// x truncated, or nothing if the type cannot hold that.
template <NativeInteger Integer, class Int>
constexpr std::optional<Integer> to_native_integer(const Value<Int>& x, const Base& base) {
    constexpr auto& grid = constant_grid<integer_format>;
    const auto chopped = convert(grid, x, base, 0).value;
    if (chopped.kind == Kind::zero) {
        return Integer{0};
    }
    if (chopped.kind != Kind::regular || chopped.exponent > 0) {
        return std::nullopt;
    }
    const auto magnitude = static_cast<Int128>(
        chopped.significand >> static_cast<unsigned>(std::min(-chopped.exponent, 127)));
    const Int128 n = chopped.negative ? -magnitude : magnitude;
    if (n < std::numeric_limits<Integer>::min() || n > std::numeric_limits<Integer>::max()) {
        return std::nullopt;
    }
    return static_cast<Integer>(n);
}

}  // namespace simfloat::detail
