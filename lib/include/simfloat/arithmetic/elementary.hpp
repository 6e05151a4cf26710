// The functions that run on GMP and MPFR. Each is the exact result rounded once, in any radix.
#pragma once

#include <simfloat/arithmetic/functions.hpp>

namespace simfloat {
namespace detail {

inline void require_same_arithmetic(const DynamicFloat& x, const DynamicFloat& y) {
    Access::visit([](const auto&...) {}, x, y);
}

enum class Elementary : std::uint8_t {
    exp,
    expm1,
    log,
    log2,
    log10,
    log1p,
    sin,
    cos,
    tan,
    asin,
    acos,
    atan,
    sinh,
    cosh,
    tanh,
    asinh,
    acosh,
    atanh,
    erf,
    erfc,
    tgamma,
    lgamma
};

DynamicFloat evaluate(Elementary function, const DynamicFloat& x);

/// In the arithmetic of `result`, whatever the arithmetics of the operands.
DynamicFloat power(const Arithmetic& result, const DynamicFloat& x, const DynamicFloat& y);

/// x − n·y, where `quotient` rounds x/y to the integer n. If `low_bits` is not null, it gets the
/// sign of n and its last 30 bits.
DynamicFloat reduce(const DynamicFloat& x, const DynamicFloat& y, Rounding quotient, int* low_bits);

DynamicFloat angle_of(const DynamicFloat& y, const DynamicFloat& x);
DynamicFloat cube_root(const DynamicFloat& x);

/// The square root of the sum of the squares.
DynamicFloat length_of(std::initializer_list<DynamicFloat> sides);

/// x × 2ⁿ.
DynamicFloat times_power_of_two(const DynamicFloat& x, std::int64_t n);
DynamicFloat binary_fraction(const DynamicFloat& x, int& exponent);

/// The integer that `mode` picks for x. If 64 bits cannot hold it, the least one, with `invalid`.
std::int64_t to_long(const DynamicFloat& x, Rounding mode, bool may_be_inexact);

template <class A, class B>
auto reduce_mixed(const A& a, const B& b, Rounding quotient, int* low_bits = nullptr) {
    const auto& like = first_simulated(a, b);
    return convert_like(like, reduce(as_operand(like, a), as_operand(like, b), quotient, low_bits));
}

/// An integer gets a format that holds it exactly. Any other operand gets that of `like`.
template <class T, class U>
DynamicFloat power_operand(const T& like, const U& x) {
    if constexpr (NativeInteger<U>) {
        return Arithmetic(integer_format)(x);
    } else {
        return as_operand(like, x);
    }
}

}  // namespace detail

// ---- Exponentials and logarithms

template <detail::Simulated T>
T exp(const T& x) {
    return T(detail::evaluate(detail::Elementary::exp, x));
}

template <detail::Simulated T>
T expm1(const T& x) {
    return T(detail::evaluate(detail::Elementary::expm1, x));
}

template <detail::Simulated T>
T log(const T& x) {
    return T(detail::evaluate(detail::Elementary::log, x));
}

template <detail::Simulated T>
T log2(const T& x) {
    return T(detail::evaluate(detail::Elementary::log2, x));
}

template <detail::Simulated T>
T log10(const T& x) {
    return T(detail::evaluate(detail::Elementary::log10, x));
}

template <detail::Simulated T>
T log1p(const T& x) {
    return T(detail::evaluate(detail::Elementary::log1p, x));
}

// ---- Circular and hyperbolic functions

/// sin, cos and tan throw LimitError for |x| ≥ 2^262144, beyond even binary256.
template <detail::Simulated T>
T sin(const T& x) {
    return T(detail::evaluate(detail::Elementary::sin, x));
}

template <detail::Simulated T>
T cos(const T& x) {
    return T(detail::evaluate(detail::Elementary::cos, x));
}

template <detail::Simulated T>
T tan(const T& x) {
    return T(detail::evaluate(detail::Elementary::tan, x));
}

template <detail::Simulated T>
T asin(const T& x) {
    return T(detail::evaluate(detail::Elementary::asin, x));
}

template <detail::Simulated T>
T acos(const T& x) {
    return T(detail::evaluate(detail::Elementary::acos, x));
}

template <detail::Simulated T>
T atan(const T& x) {
    return T(detail::evaluate(detail::Elementary::atan, x));
}

/// The angle of the point (x, y), from −π to π.
template <class A, class B>
requires detail::Compatible<A, B>
auto atan2(const A& y, const B& x) {
    const auto& like = detail::first_simulated(y, x);
    return detail::convert_like(
        like, detail::angle_of(detail::as_operand(like, y), detail::as_operand(like, x)));
}

template <detail::Simulated T>
T sinh(const T& x) {
    return T(detail::evaluate(detail::Elementary::sinh, x));
}

template <detail::Simulated T>
T cosh(const T& x) {
    return T(detail::evaluate(detail::Elementary::cosh, x));
}

template <detail::Simulated T>
T tanh(const T& x) {
    return T(detail::evaluate(detail::Elementary::tanh, x));
}

template <detail::Simulated T>
T asinh(const T& x) {
    return T(detail::evaluate(detail::Elementary::asinh, x));
}

template <detail::Simulated T>
T acosh(const T& x) {
    return T(detail::evaluate(detail::Elementary::acosh, x));
}

template <detail::Simulated T>
T atanh(const T& x) {
    return T(detail::evaluate(detail::Elementary::atanh, x));
}

// ---- The error and gamma functions. They throw LimitError in a format of over 4,000 bits.

template <detail::Simulated T>
T erf(const T& x) {
    return T(detail::evaluate(detail::Elementary::erf, x));
}

template <detail::Simulated T>
T erfc(const T& x) {
    return T(detail::evaluate(detail::Elementary::erfc, x));
}

template <detail::Simulated T>
T tgamma(const T& x) {
    return T(detail::evaluate(detail::Elementary::tgamma, x));
}

/// log |Γ(x)|. It sets no `signgam`.
template <detail::Simulated T>
T lgamma(const T& x) {
    return T(detail::evaluate(detail::Elementary::lgamma, x));
}

// ---- Powers and roots

/// An integer operand counts exactly, even if the format cannot hold it.
template <class A, class B>
requires detail::Compatible<A, B>
auto pow(const A& x, const B& y) {
    const auto& like = detail::first_simulated(x, y);
    const DynamicFloat base = detail::power_operand(like, x);
    const DynamicFloat exponent = detail::power_operand(like, y);
    if constexpr (std::same_as<A, B>) {
        detail::require_same_arithmetic(base, exponent);
    }
    return detail::convert_like(like,
                                detail::power(DynamicFloat(like).arithmetic(), base, exponent));
}

template <detail::Simulated T>
T exp2(const T& x) {
    return simfloat::pow(2, x);
}

template <detail::Simulated T>
T exp10(const T& x) {
    return simfloat::pow(10, x);
}

template <detail::Simulated T>
T cbrt(const T& x) {
    return T(detail::cube_root(x));
}

/// √(x² + y²), with no overflow or underflow on the way.
template <class A, class B>
requires detail::Compatible<A, B>
auto hypot(const A& x, const B& y) {
    const auto& like = detail::first_simulated(x, y);
    return detail::convert_like(
        like, detail::length_of({detail::as_operand(like, x), detail::as_operand(like, y)}));
}

template <class A, class B, class C>
requires detail::Compatible<A, B, C>
auto hypot(const A& x, const B& y, const C& z) {
    const auto& like = detail::first_simulated(x, y, z);
    return detail::convert_like(
        like, detail::length_of({detail::as_operand(like, x), detail::as_operand(like, y),
                                 detail::as_operand(like, z)}));
}

/// x × 2ⁿ in every radix. `scalbn` uses the format's own.
template <detail::Simulated T>
T ldexp(const T& x, int n) {
    return T(detail::times_power_of_two(x, n));
}

/// x / 2^exponent, which is at least 1/2 and below 1 in size. It is exact if the radix is a power
/// of two. Throws LimitError if an `int` cannot hold the exponent.
template <detail::Simulated T>
T frexp(const T& x, int* exponent) {
    return T(detail::binary_fraction(x, *exponent));
}

// ---- Integers and remainders

/// `lrint` and `llrint` use the format's mode, and in `lround` and `llround` halves go away from
/// zero. A result that does not fit is `invalid`, and becomes the least integer.
template <detail::Simulated T>
long lrint(const T& x) {
    return detail::to_long(x, detail::mode_of(x), true);
}

template <detail::Simulated T>
long long llrint(const T& x) {
    return simfloat::lrint(x);
}

template <detail::Simulated T>
long lround(const T& x) {
    return detail::to_long(x, Rounding::nearest_away, false);
}

template <detail::Simulated T>
long long llround(const T& x) {
    return simfloat::lround(x);
}

/// x − n·y, where n is the integer nearest x/y, and even in a tie.
template <class A, class B>
requires detail::Compatible<A, B>
auto remainder(const A& x, const B& y) {
    return detail::reduce_mixed(x, y, Rounding::nearest_even);
}

/// The same, and it stores the sign of n and its last 30 bits.
template <class A, class B>
requires detail::Compatible<A, B>
auto remquo(const A& x, const B& y, int* quotient) {
    return detail::reduce_mixed(x, y, Rounding::nearest_even, quotient);
}

/// x − n·y, where n is x/y truncated.
template <class A, class B>
requires detail::Compatible<A, B>
auto fmod(const A& x, const B& y) {
    return detail::reduce_mixed(x, y, Rounding::toward_zero);
}

}  // namespace simfloat
