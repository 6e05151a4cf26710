// Values to and from the words of a format's encoding.
#pragma once

#include <simfloat/arithmetic/detail/neighbours.hpp>

#include <algorithm>
#include <optional>

namespace simfloat::detail {

/// A sign bit, then the exponent field, then the fraction field.
struct Layout {
    Encoding scheme = Encoding::none;
    unsigned exponent_bits = 0;
    unsigned fraction_bits = 0;

    [[nodiscard]] constexpr unsigned width() const { return 1 + exponent_bits + fraction_bits; }
    [[nodiscard]] constexpr UInt64 last_code() const { return (UInt64{1} << exponent_bits) - 1; }
    [[nodiscard]] constexpr bool has_infinities() const {
        return scheme == Encoding::ieee || scheme == Encoding::x87;
    }
};

// IBM extended is two long words. The second repeats the sign, and its characteristic is 14 less.
inline constexpr int ibm_extended_digits = 28;
inline constexpr unsigned ibm_long_fraction_bits = 56;

constexpr Layout layout_of(const Format& f) {
    const Encoding scheme = encoding_of(f);
    const auto digits = static_cast<unsigned>(f.digits);
    if (scheme == Encoding::none) {
        return {};
    }
    if (scheme == Encoding::ibm) {
        return {scheme, 7, digits == ibm_extended_digits ? 120 : 4 * digits};
    }
    // The normal numbers take the exponent codes from 1 up to the last, or to the one before it.
    const auto exponent_bits =
        static_cast<unsigned>(bit_length(static_cast<UInt64>(std::int64_t{f.emax} - f.emin + 1)));
    return {scheme, exponent_bits, scheme == Encoding::x87 ? digits : digits - 1};
}

template <class Word>
constexpr Word low_bits(const Word& word, unsigned count) {
    return word & ((Word{1U} << count) - 1U);
}

template <class Word>
struct Fields {
    bool negative;
    UInt64 code;
    Word fraction;
};

template <class Word, class G>
constexpr std::optional<Fields<Word>> ibm_fields(const G& grid, const typename G::Value& x) {
    if (x.kind == Kind::zero) {
        return Fields<Word>{x.negative, 0, 0U};
    }
    if (x.kind != Kind::regular) {
        return std::nullopt;
    }
    const auto stored = denormalized(grid, x);
    const auto code = static_cast<UInt64>(stored.exponent - grid.min_exponent);
    auto fraction = resize<Word>(stored.significand);
    if constexpr (!std::is_same_v<Word, UInt64>) {
        if (grid.format.digits == ibm_extended_digits) {
            const auto second_byte = resize<Word>((x.negative ? 128U : 0U) | ((code - 14) & 127U));
            fraction = (fraction >> ibm_long_fraction_bits << 64U) |
                       (second_byte << ibm_long_fraction_bits) |
                       low_bits(fraction, ibm_long_fraction_bits);
        }
    }
    return Fields<Word>{x.negative, code, fraction};
}

template <class Word, class G>
constexpr std::optional<Fields<Word>> binary_fields(const G& grid, const Layout& layout,
                                                    const typename G::Value& x) {
    const auto fields = [&](UInt64 code, const typename G::Significand& significand) {
        return Fields<Word>{x.negative, code,
                            low_bits(resize<Word>(significand), layout.fraction_bits)};
    };
    if (x.kind == Kind::regular && !is_subnormal(grid, x)) {
        return fields(static_cast<UInt64>(x.exponent - grid.min_exponent) + 1, x.significand);
    }
    if (x.kind <= Kind::zero) {
        const bool has_one_zero = layout.scheme == Encoding::vax || layout.scheme == Encoding::fnuz;
        const bool lacks_code =
            x.kind == Kind::zero ? x.negative && has_one_zero : layout.scheme == Encoding::vax;
        return lacks_code ? std::nullopt
                          : std::optional(fields(0, denormalized(grid, x).significand));
    }
    if (layout.has_infinities()) {
        return x.kind == Kind::nan ? fields(layout.last_code(), grid.least + (grid.least >> 1U))
                                   : fields(layout.last_code(), grid.least);
    }
    if (x.kind == Kind::nan && layout.scheme == Encoding::fnuz) {
        return Fields<Word>{true, 0, 0U};
    }
    if (x.kind == Kind::nan && layout.scheme == Encoding::ocp && grid.format.top_code_is_nan) {
        return fields(layout.last_code(), grid.limit - 1U);
    }
    return std::nullopt;
}

/// Nothing if the format has no encoding, or none for this value.
template <class Word, class G>
constexpr std::optional<Word> encode(const G& grid, const typename G::Value& x) {
    const Layout layout = layout_of(grid.format);
    if (layout.scheme == Encoding::none) {
        return std::nullopt;
    }
    const auto fields = layout.scheme == Encoding::ibm ? ibm_fields<Word>(grid, x)
                                                       : binary_fields<Word>(grid, layout, x);
    if (!fields) {
        return std::nullopt;
    }
    const UInt64 head =
        static_cast<UInt64>(fields->negative) << layout.exponent_bits | fields->code;
    return Word((resize<Word>(head) << layout.fraction_bits) | fields->fraction);
}

/// What the fields of a binary scheme stand for.
template <class Word>
constexpr Kind kind_of_fields(const Format& format, const Layout& layout, const Fields<Word>& x) {
    const Word leading_bit = Word{1U} << static_cast<unsigned>(format.digits - 1);
    const Word payload = x.fraction & (leading_bit - 1U);
    // Since the 80387, a word whose exponent asks for a leading bit is invalid without one.
    if (layout.scheme == Encoding::x87 && x.code != 0 && x.fraction == payload) {
        return Kind::trapped;
    }
    if (x.code == layout.last_code() && layout.has_infinities()) {
        return payload == 0 ? Kind::infinite : Kind::nan;
    }
    if (x.code == layout.last_code() && format.top_code_is_nan && payload == leading_bit - 1U) {
        return Kind::nan;
    }
    if (x.code == 0 && layout.scheme == Encoding::vax) {
        return x.negative ? Kind::trapped : Kind::zero;
    }
    if (x.code == 0 && x.fraction == 0) {
        return x.negative && layout.scheme == Encoding::fnuz ? Kind::nan : Kind::zero;
    }
    return Kind::regular;
}

/// The value that a word spells, not yet normalized: pass it to `convert`. A word that its machine
/// refuses as an operand gives the kind `trapped`.
template <class Word>
constexpr Value<Word> decode(const Format& format, const Word& word) {
    const Layout layout = layout_of(format);
    const auto head = resize<UInt64>(Word(word >> layout.fraction_bits));
    const bool negative = is_odd(head >> layout.exponent_bits);
    const UInt64 code = head & layout.last_code();
    Word significand = low_bits(word, layout.fraction_bits);
    int exponent = static_cast<int>(code) + format.emin - format.digits + 1;
    if (layout.scheme != Encoding::ibm) {
        const Kind kind = kind_of_fields<Word>(format, layout, {negative, code, significand});
        if (kind != Kind::regular) {
            return {.kind = kind, .negative = negative && kind <= Kind::infinite};
        }
        exponent -= static_cast<int>(code != 0);
        if (code != 0) {
            significand |= Word{1U} << static_cast<unsigned>(format.digits - 1);
        }
    } else if constexpr (!std::is_same_v<Word, UInt64>) {
        if (format.digits == ibm_extended_digits) {
            significand = (significand >> 64U << ibm_long_fraction_bits) |
                          low_bits(significand, ibm_long_fraction_bits);
        }
    }
    if (significand == 0) {
        return {.kind = Kind::zero, .negative = negative};
    }
    return {significand, exponent, Kind::regular, negative};
}

/// The narrowest unsigned type that holds a format's encoding.
template <unsigned Width>
using BitsOfWidth = std::conditional_t<
    Width <= 8, std::uint8_t,
    std::conditional_t<
        Width <= 16, std::uint16_t,
        std::conditional_t<Width <= 32, std::uint32_t,
                           std::conditional_t<Width <= 64, UInt64,
                                              std::conditional_t<Width <= 128, UInt128, BigInt>>>>>;

/// The type in which `encode` and `decode` work on it.
template <unsigned Width>
using WordOfWidth = BitsOfWidth<std::max(Width, 64U)>;

}  // namespace simfloat::detail
