// The unary and the compound operators, which SimFloat and DynamicFloat share. They are public,
// and come with the header of either type.
#pragma once

#include <simfloat/arithmetic/detail/shell.hpp>

namespace simfloat {
namespace detail {

template <class T, class... Operands>
concept AllFit = Simulated<T> &&((std::same_as<Operands, T> || Native<Operands>)&&...);

/// Numbers of one simulated type, and perhaps native ones.
template <class... Operands>
concept Compatible = (AllFit<Operands, Operands...> || ...);

template <Simulated T>
constexpr T signed_as(const T& x, bool negative) {
    return Access::visit(
        [&](const auto& grid, const auto& value) {
            return Access::make(x, with_sign(grid, value, negative));
        },
        x);
}

/// The order of x and a native number, which is not rounded. It raises no flag.
template <class T, Native N>
constexpr std::partial_ordering compare_native(const T& x, N y) {
    return Access::visit(
        [y](const auto& grid, const auto& value) {
            return compare_across(grid, value, unpack(y), binary_base);
        },
        x);
}

}  // namespace detail

template <detail::Simulated T>
constexpr bool signbit(const T& x) {
    return detail::Access::visit([](const auto&, const auto& value) { return value.negative; }, x);
}

template <detail::Simulated T>
constexpr T operator+(const T& x) {
    return x;
}
template <detail::Simulated T>
constexpr T operator-(const T& x) {
    return detail::signed_as(x, !signbit(x));
}

template <detail::Simulated T, class U>
requires detail::Compatible<T, U>
constexpr T& operator+=(T& a, const U& b) {
    return a = a + b;
}
template <detail::Simulated T, class U>
requires detail::Compatible<T, U>
constexpr T& operator-=(T& a, const U& b) {
    return a = a - b;
}
template <detail::Simulated T, class U>
requires detail::Compatible<T, U>
constexpr T& operator*=(T& a, const U& b) {
    return a = a * b;
}
template <detail::Simulated T, class U>
requires detail::Compatible<T, U>
constexpr T& operator/=(T& a, const U& b) {
    return a = a / b;
}

template <detail::Simulated T>
constexpr T& operator++(T& x) {
    return x += 1;
}

template <detail::Simulated T>
constexpr T& operator--(T& x) {
    return x -= 1;
}

template <detail::Simulated T>
constexpr T operator++(T& x, int) {
    return std::exchange(x, x + 1);
}

template <detail::Simulated T>
constexpr T operator--(T& x, int) {
    return std::exchange(x, x - 1);
}

}  // namespace simfloat
