// The functions that run on GMP and MPFR. Each is the exact result rounded once, in any radix.
#pragma once

#include <simfloat/arithmetic/functions.hpp>

namespace simfloat {
namespace detail {

inline void require_same_arithmetic(const DynamicFloat& x, const DynamicFloat& y) {
    Access::visit([](const auto&...) {}, x, y);
}

enum class Elementary : std::uint8_t { exp, log, sin, cos, tan, atan };

DynamicFloat evaluate(Elementary function, const DynamicFloat& x);

/// In the arithmetic of `result`, whatever the arithmetics of the operands.
DynamicFloat power(const Arithmetic& result, const DynamicFloat& x, const DynamicFloat& y);

/// x − n·y, where `quotient` rounds x/y to the integer n.
DynamicFloat reduce(const DynamicFloat& x, const DynamicFloat& y, Rounding quotient);

template <class A, class B>
auto reduce_mixed(const A& a, const B& b, Rounding quotient) {
    const auto& like = first_simulated(a, b);
    return convert_like(like, reduce(as_operand(like, a), as_operand(like, b), quotient));
}

/// The operand itself; an integer gets a format that holds it exactly.
template <class T>
DynamicFloat unrounded_operand(const T& x) {
    if constexpr (NativeInteger<T>) {
        return Arithmetic(integer_format)(x);
    } else {
        return x;
    }
}

}  // namespace detail

template <detail::Simulated T>
T exp(const T& x) {
    return T(detail::evaluate(detail::Elementary::exp, x));
}
template <detail::Simulated T>
T log(const T& x) {
    return T(detail::evaluate(detail::Elementary::log, x));
}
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
T atan(const T& x) {
    return T(detail::evaluate(detail::Elementary::atan, x));
}

/// An integer operand counts exactly, even if the format cannot hold it.
template <class A, class B>
requires detail::Compatible<A, B>
auto pow(const A& x, const B& y) {
    const auto& like = detail::first_simulated(x, y);
    const DynamicFloat base = detail::unrounded_operand(x);
    const DynamicFloat exponent = detail::unrounded_operand(y);
    if constexpr (std::same_as<A, B>) {
        detail::require_same_arithmetic(base, exponent);
    }
    return detail::convert_like(like,
                                detail::power(DynamicFloat(like).arithmetic(), base, exponent));
}

/// x − n·y, where n is the integer nearest x/y, and even in a tie.
template <class A, class B>
requires detail::Compatible<A, B>
auto remainder(const A& x, const B& y) {
    return detail::reduce_mixed(x, y, Rounding::nearest_even);
}

/// x − n·y, where n is x/y truncated.
template <class A, class B>
requires detail::Compatible<A, B>
auto fmod(const A& x, const B& y) {
    return detail::reduce_mixed(x, y, Rounding::toward_zero);
}

}  // namespace simfloat
