// The <cmath> functions that SimFloat and DynamicFloat share. Unqualified calls
// find them. Where one takes several operands, all but one may be native numbers, which are first
// rounded to the format.
#pragma once

#include <simfloat/arithmetic/sim_float.hpp>

#include <climits>
#include <cmath>
#include <functional>

namespace simfloat {
namespace detail {

/// The first simulated number among the arguments.
template <class T, class... Rest>
constexpr const auto& first_simulated(const T& x, const Rest&... rest) {
    if constexpr (Simulated<T>) {
        return x;
    } else {
        return first_simulated(rest...);
    }
}

/// x in the arithmetic of `like`.
template <Simulated T, class U>
constexpr T convert_like(const T& like, const U& x) {
    if constexpr (std::same_as<T, DynamicFloat>) {
        return like.arithmetic()(x);
    } else {
        return T(x);
    }
}

template <Simulated T, class U>
constexpr decltype(auto) as_operand(const T& like, const U& x) {
    if constexpr (std::same_as<T, U>) {
        return x;
    } else {
        return convert_like(like, x);
    }
}

/// `apply`, after rounding the native numbers among the operands.
template <class Operation, class... Operands>
constexpr auto apply_mixed(Operation operation, const Operands&... operands) {
    const auto& like = first_simulated(operands...);
    return detail::apply(operation, as_operand(like, operands)...);
}

template <Simulated T>
constexpr Kind kind_of(const T& x) {
    return Access::visit([](const auto&, const auto& value) { return value.kind; }, x);
}

/// As in IEEE 754, choosing an integer is not "inexact", unless the format then overflows.
template <Simulated T>
constexpr T integral(const T& x, Rounding mode) {
    return detail::apply(
        [mode](const auto& grid, const auto& value, UInt64 random) {
            auto result = to_integral(grid, value, mode, random);
            if (result.flags == Flags::inexact) {
                result.flags = Flags::none;
                use_draw_if(is_stochastic(mode));
            }
            return result;
        },
        x);
}

template <Simulated T>
constexpr Rounding mode_of(const T& x) {
    return Access::visit([](const auto& grid, const auto&) { return grid.format.rounding; }, x);
}

/// The exact order of two operands of any kind. It raises no flag.
template <class A, class B>
constexpr std::partial_ordering quiet_order(const A& a, const B& b) {
    if constexpr (Native<A>) {
        return 0 <=> compare_native(b, a);
    } else if constexpr (Native<B>) {
        return compare_native(a, b);
    } else {
        return Access::visit([](const auto&, const auto&... both) { return compare(both...); }, a,
                             b);
    }
}

/// IEEE 754's minimumNumber and maximumNumber: a NaN loses, and −0 is below +0.
constexpr auto extremum(bool greatest) {
    return [greatest]<class G>(const G&, const auto& a, const auto& b, UInt64) {
        const auto order = compare(a, b);
        const bool a_is_less = std::is_lt(order) || (std::is_eq(order) && a.negative);
        const bool takes_a = b.kind == Kind::nan || (a.kind != Kind::nan && a_is_less != greatest);
        return typename G::Result{takes_a ? a : b};
    };
}

}  // namespace detail

// ---- Classification

template <detail::Simulated T>
constexpr int fpclassify(const T& x) {
    return detail::Access::visit(
        [](const auto& grid, const auto& value) {
            if (value.kind == detail::Kind::regular) {
                return detail::is_subnormal(grid, value) ? FP_SUBNORMAL : FP_NORMAL;
            }
            if (value.kind == detail::Kind::zero) {
                return FP_ZERO;
            }
            return value.kind == detail::Kind::nan ? FP_NAN : FP_INFINITE;
        },
        x);
}
template <detail::Simulated T>
constexpr bool isnan(const T& x) {
    return detail::kind_of(x) == detail::Kind::nan;
}
template <detail::Simulated T>
constexpr bool isinf(const T& x) {
    return detail::kind_of(x) == detail::Kind::infinite;
}
template <detail::Simulated T>
constexpr bool isfinite(const T& x) {
    return detail::kind_of(x) <= detail::Kind::zero;
}
template <detail::Simulated T>
constexpr bool isnormal(const T& x) {
    return fpclassify(x) == FP_NORMAL;
}

// ---- Comparisons that are exact, and raise no flag on a NaN

template <class A, class B>
requires detail::Compatible<A, B>
constexpr bool isless(const A& a, const B& b) {
    return std::is_lt(detail::quiet_order(a, b));
}

template <class A, class B>
requires detail::Compatible<A, B>
constexpr bool islessequal(const A& a, const B& b) {
    return std::is_lteq(detail::quiet_order(a, b));
}

template <class A, class B>
requires detail::Compatible<A, B>
constexpr bool isgreater(const A& a, const B& b) {
    return std::is_gt(detail::quiet_order(a, b));
}

template <class A, class B>
requires detail::Compatible<A, B>
constexpr bool isgreaterequal(const A& a, const B& b) {
    return std::is_gteq(detail::quiet_order(a, b));
}

template <class A, class B>
requires detail::Compatible<A, B>
constexpr bool islessgreater(const A& a, const B& b) {
    return simfloat::isless(a, b) || simfloat::isgreater(a, b);
}

template <class A, class B>
requires detail::Compatible<A, B>
constexpr bool isunordered(const A& a, const B& b) {
    return detail::quiet_order(a, b) == std::partial_ordering::unordered;
}

// ---- Signs

template <detail::Simulated T>
constexpr T abs(const T& x) {
    return detail::signed_as(x, false);
}
template <detail::Simulated T>
constexpr T fabs(const T& x) {
    return abs(x);
}
template <class A, class B>
requires detail::Compatible<A, B>
constexpr auto copysign(const A& magnitude, const B& sign) {
    return detail::apply_mixed(
        []<class G>(const G& grid, const auto& x, const auto& y, detail::UInt64) {
            return typename G::Result{detail::with_sign(grid, x, y.negative)};
        },
        magnitude, sign);
}

// ---- Arithmetic

/// a × b + c with one rounding.
template <class A, class B, class C>
requires detail::Compatible<A, B, C>
constexpr auto fma(const A& a, const B& b, const C& c) {
    return detail::apply_mixed(
        [](const auto&... arguments) { return detail::fused_multiply_add(arguments...); }, a, b, c);
}

/// a − b if that is positive, and otherwise +0. It is rounded once, whatever the guard digits.
template <class A, class B>
requires detail::Compatible<A, B>
constexpr auto fdim(const A& a, const B& b) {
    return detail::apply_mixed(
        []<class G>(const G& grid, const auto& x, const auto& y, detail::UInt64 random) {
            if (std::is_lteq(detail::compare(x, y))) {
                return typename G::Result{};
            }
            const typename G::Value minus_one{grid.least, 1 - grid.format.digits,
                                              detail::Kind::regular, true};
            return detail::fused_multiply_add(grid, minus_one, y, x, random);
        },
        a, b);
}

/// The lesser operand. A NaN loses, and −0 is below +0.
template <class A, class B>
requires detail::Compatible<A, B>
constexpr auto min(const A& a, const B& b) {
    return detail::apply_mixed(detail::extremum(false), a, b);
}
template <class A, class B>
requires detail::Compatible<A, B>
constexpr auto max(const A& a, const B& b) {
    return detail::apply_mixed(detail::extremum(true), a, b);
}
template <class A, class B>
requires detail::Compatible<A, B>
constexpr auto fmin(const A& a, const B& b) {
    return simfloat::min(a, b);
}
template <class A, class B>
requires detail::Compatible<A, B>
constexpr auto fmax(const A& a, const B& b) {
    return simfloat::max(a, b);
}

// ---- Nearby integers

template <detail::Simulated T>
constexpr T floor(const T& x) {
    return detail::integral(x, Rounding::down);
}
template <detail::Simulated T>
constexpr T ceil(const T& x) {
    return detail::integral(x, Rounding::up);
}
template <detail::Simulated T>
constexpr T trunc(const T& x) {
    return detail::integral(x, Rounding::toward_zero);
}
/// Halves go away from zero.
template <detail::Simulated T>
constexpr T round(const T& x) {
    return detail::integral(x, Rounding::nearest_away);
}

/// In the format's own rounding mode.
template <detail::Simulated T>
constexpr T nearbyint(const T& x) {
    return detail::integral(x, detail::mode_of(x));
}

/// The same, but `inexact` if the result is not x.
template <detail::Simulated T>
constexpr T rint(const T& x) {
    return detail::apply(
        [](const auto& grid, const auto& value, detail::UInt64 random) {
            return detail::to_integral(grid, value, grid.format.rounding, random);
        },
        x);
}

/// Stores trunc(x), and returns the rest. Both have x's sign.
template <detail::Simulated T>
constexpr T modf(const T& x, T* whole) {
    const T integer = simfloat::trunc(x);
    T rest = detail::signed_as(isinf(x) ? detail::convert_like(x, 0) : x - integer, signbit(x));
    *whole = integer;
    return rest;
}

// ---- The grid

template <detail::Simulated T>
constexpr T next_up(const T& x) {
    return detail::apply([](const auto& grid, const auto& value,
                            detail::UInt64) { return detail::neighbour(grid, value, false); },
                         x);
}
template <detail::Simulated T>
constexpr T next_down(const T& x) {
    return detail::apply([](const auto& grid, const auto& value,
                            detail::UInt64) { return detail::neighbour(grid, value, true); },
                         x);
}
/// As in C, a step to infinity is an overflow, and a step to a subnormal or zero is an underflow.
/// A native `toward` counts exactly.
template <class A, class B>
requires detail::Compatible<A, B>
constexpr auto nextafter(const A& from, const B& toward) {
    const auto& like = detail::first_simulated(from, toward);
    const auto x = detail::as_operand(like, from);
    const std::partial_ordering order = detail::quiet_order(x, toward);
    if (!std::is_lt(order) && !std::is_gt(order)) {
        return isnan(x) ? x : detail::as_operand(like, toward);
    }
    return detail::apply(
        [order](const auto& grid, const auto& value, detail::UInt64) {
            return detail::flagged_neighbour(grid, value, std::is_gt(order));
        },
        x);
}

template <detail::Simulated T>
constexpr T nexttoward(const T& from, long double toward) {
    return simfloat::nextafter(from, toward);
}

/// For a program that names the type, or takes this function's address.
template <detail::Simulated T>
constexpr T nextafter(const T& from, const T& toward) {
    return simfloat::nextafter<T, T>(from, toward);
}

/// The value of x's last digit. For zero, the smallest positive number.
template <detail::Simulated T>
constexpr T ulp(const T& x) {
    return detail::apply([](const auto& grid, const auto& value,
                            detail::UInt64) { return detail::last_place(grid, value); },
                         x);
}

/// x × radix^n.
template <detail::Simulated T>
constexpr T scalbn(const T& x, int n) {
    return detail::apply(
        [n](const auto& grid, const auto& value, detail::UInt64 random) {
            return detail::scale(grid, value, n, random);
        },
        x);
}

template <detail::Simulated T>
constexpr T scalbln(const T& x, long n) {
    // No two numbers of a format are further apart than this.
    return simfloat::scalbn(x, static_cast<int>(std::clamp<long>(n, -INT_MAX, INT_MAX)));
}

/// ⌊log |x|⌋ in the format's radix. Zero, infinity and NaN are `invalid` and give C's results.
template <detail::Simulated T>
constexpr int ilogb(const T& x) {
    return detail::Access::visit(
        [](const auto& grid, const auto& value) {
            if (value.kind == detail::Kind::regular) {
                return value.exponent + grid.format.digits - 1;
            }
            detail::raise(Flags::invalid);
            if (value.kind == detail::Kind::infinite) {
                return INT_MAX;
            }
            // NOLINTNEXTLINE(bugprone-branch-clone): the two differ on some platforms
            return value.kind == detail::Kind::zero ? FP_ILOGB0 : FP_ILOGBNAN;
        },
        x);
}

/// `ilogb` as a number of the format. Zero gives −∞ with `divide-by-zero`.
template <detail::Simulated T>
constexpr T logb(const T& x) {
    if (detail::kind_of(x) != detail::Kind::zero) {
        return isfinite(x) ? detail::convert_like(x, simfloat::ilogb(x)) : abs(x);
    }
    return detail::apply(
        [](const auto& grid, const auto&, detail::UInt64) {
            return detail::infinity(grid, true, Flags::divide_by_zero);
        },
        x);
}

}  // namespace simfloat

namespace simfloat::detail {

/// It has 64 bits on every platform, since it also selects random streams.
template <Simulated T>
UInt64 hash_of(const T& x) {
    return Access::visit(
        []<class Int>(const auto&, const Value<Int>& value) {
            const bool negative = value.negative && value.kind != Kind::zero;
            const UInt64 head = static_cast<UInt64>(value.exponent) << 8U |
                                static_cast<UInt64>(value.kind) << 1U |
                                static_cast<UInt64>(negative);
            auto words = resize<UInt64>(value.significand);
            if constexpr (!std::is_same_v<Int, UInt64>) {
                for (Int rest = value.significand; (rest >>= 64U) != 0;) {
                    words = mix_bits(words) + resize<UInt64>(rest);
                }
            }
            return mix_bits(mix_bits(head) + words);
        },
        x);
}

}  // namespace simfloat::detail

/// Equal numbers hash alike, so the two zeros do.
template <simfloat::detail::Simulated T>
struct std::hash<T> {
    std::size_t operator()(const T& x) const {
        return static_cast<std::size_t>(simfloat::detail::hash_of(x));
    }
};
