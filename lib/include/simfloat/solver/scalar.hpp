// The entries of a system: real numbers, or complex ones.
#pragma once

#include <simfloat/arithmetic/number.hpp>

#include <algorithm>
#include <complex>

namespace simfloat {
namespace detail {

template <class T>
struct RealType {
    using Real = T;
};
template <class R>
struct RealType<std::complex<R>> {
    using Real = R;
};

template <class T>
using RealOf = typename RealType<T>::Real;

template <class T>
inline constexpr bool is_complex = !std::same_as<T, RealOf<T>>;

}  // namespace detail

/// A Number, or a `std::complex` of one.
template <class T>
concept MatrixEntry = Number<detail::RealOf<T>>;

namespace detail {

// The operators of std::complex need more than a Number has, and its division overflows early.
// So the solver uses these.

template <MatrixEntry T>
RealOf<T> real_part(const T& x) {
    if constexpr (is_complex<T>) {
        return x.real();
    } else {
        return x;
    }
}

template <MatrixEntry T>
T from_real(const RealOf<T>& x) {
    if constexpr (is_complex<T>) {
        return {x, constant(0, x)};
    } else {
        return x;
    }
}

/// The integer n in the arithmetic of `like`.
template <MatrixEntry T>
T scalar(int n, const T& like) {
    return from_real<T>(constant(n, real_part(like)));
}

template <MatrixEntry T>
T plus(const T& a, const T& b) {
    if constexpr (is_complex<T>) {
        return {plus(a.real(), b.real()), plus(a.imag(), b.imag())};
    } else {
        return T(a + b);
    }
}

template <MatrixEntry T>
T minus(const T& a, const T& b) {
    if constexpr (is_complex<T>) {
        return {minus(a.real(), b.real()), minus(a.imag(), b.imag())};
    } else {
        return T(a - b);
    }
}

template <MatrixEntry T>
T times(const T& a, const T& b) {
    if constexpr (is_complex<T>) {
        // The braces fix the order, and with it the draws of a stochastic arithmetic.
        const T by_real{times(a.real(), b.real()), times(a.real(), b.imag())};
        const T by_imaginary{times(a.imag(), b.imag()), times(a.imag(), b.real())};
        return {minus(by_real.real(), by_imaginary.real()),
                plus(by_real.imag(), by_imaginary.imag())};
    } else {
        return T(a * b);
    }
}

/// A complex quotient is Smith's: it never squares a part, so it has the range of a real one.
template <MatrixEntry T>
T over(const T& a, const T& b) {
    if constexpr (is_complex<T>) {
        using R = RealOf<T>;
        // If b's real part is the smaller, both numbers are first multiplied by −i.
        const bool turns = magnitude(b.real()) < magnitude(b.imag());
        const T p = turns ? T(a.imag(), R(-a.real())) : a;
        const T q = turns ? T(b.imag(), R(-b.real())) : b;
        const R slope = over(q.imag(), q.real());
        const R size = plus(q.real(), times(q.imag(), slope));
        return {over(plus(p.real(), times(p.imag(), slope)), size),
                over(minus(p.imag(), times(p.real(), slope)), size)};
    } else {
        return T(a / b);
    }
}

/// |x|, or the larger of its two parts, which is at least |x|/√2.
template <MatrixEntry T>
RealOf<T> size_of(const T& x) {
    if constexpr (is_complex<T>) {
        return std::max(magnitude(x.real()), magnitude(x.imag()));
    } else {
        return magnitude(x);
    }
}

/// |x|²
template <MatrixEntry T>
RealOf<T> squared_size(const T& x) {
    if constexpr (is_complex<T>) {
        const T squares{squared_size(x.real()), squared_size(x.imag())};
        return plus(squares.real(), squares.imag());
    } else {
        return times(x, x);
    }
}

template <MatrixEntry T>
bool is_zero(const T& x) {
    return x == scalar(0, x);
}

template <Number R>
bool is_finite(const std::complex<R>& x) {
    return is_finite(x.real()) && is_finite(x.imag());
}

}  // namespace detail
}  // namespace simfloat
