// SimFloat: a floating-point number whose format is fixed at compile time.
#pragma once

#include <simfloat/arithmetic/detail/divide.hpp>
#include <simfloat/arithmetic/detail/multiply.hpp>
#include <simfloat/arithmetic/detail/square_root.hpp>
#include <simfloat/arithmetic/dynamic_float.hpp>
#include <simfloat/arithmetic/formats.hpp>

namespace simfloat {
namespace detail {

constexpr Format with_leading_keys(Format format, int radix, int digits, Rounding rounding) {
    format.radix = radix;
    format.digits = digits;
    format.rounding = rounding;
    return format;
}

template <Format F>
constexpr const auto& grid_for() {
    if constexpr (std::is_same_v<GridFor<F>, BigGrid>) {
        return []() -> const BigGrid& {
            static const BigGrid& grid = context_of(F).big;
            return grid;
        }();
    } else {
        return constant_grid<F>;
    }
}

/// The value of a SimFloat on GMP. A plain Value that was moved from would be a regular number
/// without digits, which the kernel cannot take. This one is left a number.
struct SwappedValue : Value<BigInt> {
    SwappedValue() = default;
    SwappedValue(Value<BigInt> value) : Value<BigInt>(std::move(value)) {}
    SwappedValue(const SwappedValue&) = default;
    SwappedValue(SwappedValue&& other) noexcept { *this = std::move(other); }
    SwappedValue& operator=(const SwappedValue&) = default;
    SwappedValue& operator=(SwappedValue&& other) noexcept {
        significand.swap(other.significand);
        std::swap(exponent, other.exponent);
        std::swap(kind, other.kind);
        std::swap(negative, other.negative);
        return *this;
    }
};

}  // namespace detail

/// `Digits` digits in radix `Radix`. `Options` supplies the format's other keys:
///
///     SimFloat<10, 4>
///     SimFloat<10, 4, Rounding::toward_zero, Format{.guard = 0}>
///     SimFloat<2, 11, Rounding::up, formats::binary16>
///
/// While Radix^(Digits+1) ≤ 2¹²⁶ it is trivially copyable and works in constant expressions.
/// Wider formats run on GMP.
template <int Radix, int Digits, Rounding Mode = Rounding::nearest_even, Format Options = Format{}>
class SimFloat {
public:
    static constexpr Format format = detail::with_leading_keys(Options, Radix, Digits, Mode);

private:
    static_assert(detail::radix_is_valid(format), "SimFloat: the radix must be from 2 to 65536");
    static_assert(detail::digits_are_valid(format), "SimFloat: digits must be from 1 to 10000");
    static_assert(detail::rounding_is_valid(format), "SimFloat: no such rounding mode");
    static_assert(detail::random_bits_are_valid(format),
                  "SimFloat: random_bits must be from 0 to 60");
    static_assert(detail::guard_is_valid(format),
                  "SimFloat: guard must be exact_guard or from 0 to 1000000");
    static_assert(detail::exponents_are_valid(format),
                  "SimFloat: -999999999 <= emin <= emax <= 999999999 must hold");
    static_assert(detail::overflow_is_valid(format),
                  "SimFloat: the overflow policy needs a value that the format lacks");
    static_assert(detail::top_code_is_valid(format),
                  "SimFloat: top_code_is_nan needs nans and at least two digits");

    using Grid = detail::GridFor<format>;
    using Value = typename Grid::Value;
    static constexpr bool is_inlined =
        detail::fits_one_word(format) || (Radix == 2 && !std::is_same_v<Grid, detail::BigGrid>);
    static constexpr detail::Layout layout = detail::layout_of(format);
    static constexpr bool has_encoding = layout.scheme != Encoding::none;
    using Word = detail::WordOfWidth<layout.width()>;

public:
    /// The narrowest unsigned integer type that holds the encoding.
    using Bits = detail::BitsOfWidth<layout.width()>;

    /// Zero.
    constexpr SimFloat() = default;

    // Every constructor rounds once. Only native numbers convert implicitly, and nothing converts
    // implicitly to those, so two formats cannot mix.
    template <detail::NativeFloat T>
    SIMFLOAT_INLINE constexpr SimFloat(T x) : SimFloat(detail::convert_native(grid(), x, draw())) {}

    // Inlined, so that the 1 of `1 / u` is a constant.
    template <detail::NativeInteger T>
    SIMFLOAT_INLINE constexpr SimFloat(T n)
        : SimFloat(detail::convert_integer(grid(), detail::unpack(n), draw())) {}

    template <detail::Simulated T>
    constexpr explicit SimFloat(const T& x)
        : SimFloat(detail::Access::visit(
              [](const auto& source, const auto& value) {
                  return detail::convert(grid(), value, source.radix, draw());
              },
              x)) {}

    /// A decimal or C hexadecimal literal of any length, "inf" or "nan". Throws InputError.
    explicit SimFloat(std::string_view text) : SimFloat(Arithmetic(format)(text)) {}

    /// Rounds to nearest for a floating-point type. Truncates for an integer type, and throws Trap
    /// if that type cannot hold the result.
    template <detail::Native T>
    constexpr explicit operator T() const {
        return detail::to_native_from<T>(grid(), value_);
    }

    /// Accepts unnormalized words too. One that its machine refuses as an operand is `invalid`.
    static constexpr SimFloat from_bits(const Bits& bits) requires has_encoding {
        return from_bits_of<SimFloat>(bits);
    }

    /// The exact value of a word of another SimFloat type, rounded once to this one.
    template <class Source>
    requires(encoding_of(Source::format) != Encoding::none) static constexpr SimFloat
        from_bits_of(const typename Source::Bits& bits) {
        const detail::WordOfWidth<detail::layout_of(Source::format).width()> word{bits};
        return SimFloat(detail::convert(grid(), detail::decode(Source::format, word),
                                        detail::grid_for<Source::format>().radix, draw()));
    }

    /// Throws Trap for a value that an option added to the format, and that has no code.
    [[nodiscard]] constexpr Bits to_bits() const requires has_encoding {
        const auto word = detail::encode<Word>(grid(), value_);
        if (!word) {
            detail::throw_trap(Flags::invalid);
        }
        return static_cast<Bits>(*word);
    }

    SIMFLOAT_INLINE friend constexpr SimFloat operator+(const SimFloat& a, const SimFloat& b) {
        return compute<detail::add<Grid>>(a, b);
    }
    SIMFLOAT_INLINE friend constexpr SimFloat operator-(const SimFloat& a, const SimFloat& b) {
        return compute<detail::subtract<Grid>>(a, b);
    }
    SIMFLOAT_INLINE friend constexpr SimFloat operator*(const SimFloat& a, const SimFloat& b) {
        return compute<detail::multiply<Grid>>(a, b);
    }
    SIMFLOAT_INLINE friend constexpr SimFloat operator/(const SimFloat& a, const SimFloat& b) {
        return compute<detail::divide<Grid>>(a, b);
    }
    friend constexpr bool operator==(const SimFloat& a, const SimFloat& b) {
        return detail::equal(a.value_, b.value_);
    }
    friend constexpr std::partial_ordering operator<=>(const SimFloat& a, const SimFloat& b) {
        return detail::signalling_compare(a.value_, b.value_);
    }

    // A comparison with a native float is exact: that operand is not rounded first.
    friend constexpr bool operator==(const SimFloat& a, detail::NativeFloat auto b) {
        return std::is_eq(detail::compare_native(a, b));
    }
    friend constexpr std::partial_ordering operator<=>(const SimFloat& a,
                                                       detail::NativeFloat auto b) {
        return detail::signalling(detail::compare_native(a, b));
    }

private:
    friend struct detail::Access;
    template <int R, int D, Rounding M, Format O>
    friend constexpr SimFloat<R, D, M, O> sqrt(const SimFloat<R, D, M, O>& x);

    SIMFLOAT_INLINE static constexpr const Grid& grid() { return detail::grid_for<format>(); }
    SIMFLOAT_INLINE static constexpr const Format& own_format() { return format; }
    SIMFLOAT_INLINE static constexpr detail::UInt64 draw() { return detail::next_draw(format); }

    SIMFLOAT_INLINE constexpr explicit SimFloat(typename Grid::Result result)
        : value_(detail::deliver(format, std::move(result))) {}

    // An operation on one word, or on two in binary, is short enough to inline wherever it is used.
    template <auto Kernel, class... Operands>
    requires is_inlined SIMFLOAT_INLINE static constexpr SimFloat compute(const Operands&... x) {
        return SimFloat(Kernel(grid(), x.value_..., draw()));
    }
    template <auto Kernel, class... Operands>
    requires(!is_inlined) static constexpr SimFloat compute(const Operands&... x) {
        return SimFloat(Kernel(grid(), x.value_..., draw()));
    }

    [[nodiscard]] static constexpr SimFloat with_value(Value value) {
        SimFloat x;
        x.value_ = std::move(value);
        return x;
    }

    template <class Function, class... Rest>
    SIMFLOAT_INLINE constexpr auto visit(Function&& function, const Rest&... rest) const {
        return function(grid(), static_cast<const Value&>(value_),
                        static_cast<const Value&>(rest.value_)...);
    }

    std::conditional_t<std::is_same_v<Grid, detail::BigGrid>, detail::SwappedValue, Value> value_;
};

template <int R, int D, Rounding M, Format O>
SIMFLOAT_INLINE constexpr SimFloat<R, D, M, O> sqrt(const SimFloat<R, D, M, O>& x) {
    using T = SimFloat<R, D, M, O>;
    return T::template compute<detail::square_root<typename T::Grid>>(x);
}

template <int R, int D, Rounding M, Format O>
inline constexpr bool detail::is_simulated<SimFloat<R, D, M, O>> = true;

/// The SimFloat of a whole format.
template <Format F>
using SimFloatOf = SimFloat<F.radix, F.digits, F.rounding, F>;

using Ibm360Short = SimFloatOf<formats::ibm360_short>;
using Ibm360Long = SimFloatOf<formats::ibm360_long>;
using Ibm360Extended = SimFloatOf<formats::ibm360_extended>;
using Binary16 = SimFloatOf<formats::binary16>;
using Binary32 = SimFloatOf<formats::binary32>;
using Binary64 = SimFloatOf<formats::binary64>;
using Binary128 = SimFloatOf<formats::binary128>;
using Binary256 = SimFloatOf<formats::binary256>;
using X87 = SimFloatOf<formats::x87>;
using BFloat16 = SimFloatOf<formats::bfloat16>;
using Tf32 = SimFloatOf<formats::tf32>;
using E5M2 = SimFloatOf<formats::e5m2>;
using E4M3 = SimFloatOf<formats::e4m3>;
using E3M2 = SimFloatOf<formats::e3m2>;
using E2M3 = SimFloatOf<formats::e2m3>;
using E2M1 = SimFloatOf<formats::e2m1>;
using Decimal32 = SimFloatOf<formats::decimal32>;
using Decimal64 = SimFloatOf<formats::decimal64>;
using Decimal128 = SimFloatOf<formats::decimal128>;
using VaxF = SimFloatOf<formats::vax_f>;
using VaxD = SimFloatOf<formats::vax_d>;
using VaxG = SimFloatOf<formats::vax_g>;
using VaxH = SimFloatOf<formats::vax_h>;
using E5M2Fnuz = SimFloatOf<formats::e5m2fnuz>;
using E4M3Fnuz = SimFloatOf<formats::e4m3fnuz>;
using E4M3B11Fnuz = SimFloatOf<formats::e4m3b11fnuz>;

}  // namespace simfloat
