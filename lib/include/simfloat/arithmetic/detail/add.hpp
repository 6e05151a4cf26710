// Addition and subtraction, with or without a limit on guard digits.
#pragma once

#include <simfloat/arithmetic/detail/compare.hpp>
#include <simfloat/arithmetic/detail/round.hpp>

namespace simfloat::detail {

/// Two significands of equal length, the larger operand's first.
template <class Int>
struct Addends {
    std::conditional_t<is_big<Int>, const Int&, Int> larger;
    std::conditional_t<is_big<Int>, const Int&, Int> smaller;
    std::int64_t exponent;  ///< the larger one's
    std::int64_t distance;  ///< how far below it the smaller one's exponent lies
    bool negative;          ///< the larger one's sign, and so the sum's
    bool subtracts;
};

template <class Int>
[[gnu::always_inline]] constexpr Addends<Int> order_addends(const Value<Int>& a,
                                                            const Value<Int>& b, bool b_negative) {
    const bool swap = is_smaller(a, b);
    const std::int64_t top = std::max(a.exponent, b.exponent);
    return {.larger = select(swap, b.significand, a.significand),
            .smaller = select(swap, a.significand, b.significand),
            .exponent = top,
            .distance = 2 * top - a.exponent - b.exponent,
            .negative = a.negative != (swap && a.negative != b_negative),
            .subtracts = a.negative != b_negative};
}

/// The smaller operand with zeros for its digits beyond the guard digits. Subnormal operands end in
/// zeros, so it does not matter that their exponent is below emin.
template <class G, class Int>
[[gnu::always_inline]] constexpr Int chop_at_guard(const G& grid, const Addends<Int>& x) {
    const auto lost = static_cast<int>(std::min<std::int64_t>(
        std::max<std::int64_t>(x.distance - grid.format.guard, 0), grid.format.digits));
    return shift_left(grid, shift_right(grid, x.smaller, 0, lost).whole, lost);
}

/// An exact zero sum is +0, except when rounding down.
template <class G>
constexpr typename G::Result cancelled(const G& grid) {
    return {zero(grid, grid.format.rounding == Rounding::down)};
}

/// Rounds the exact sum of addends that have `width` digits.
///
/// The sum is formed with one extra digit and a tail. At distance 0 or 1 the tail is empty. Further
/// apart at most one leading digit cancels, so the tail never has to move up into the significand.
template <class G, class Int>
[[gnu::always_inline]] constexpr typename G::Result round_sum(const G& grid, const Addends<Int>& x,
                                                              int width, UInt64 random) {
    const auto aligned =
        shift_far_right(grid, shift_left(grid, x.smaller, 1), 0, x.distance, width + 1);
    Split<Int> sum{shift_left(grid, x.larger, 1),
                   select(x.subtracts, 0 - aligned.tail, aligned.tail)};
    const auto borrow = static_cast<unsigned>(aligned.tail != 0);
    if constexpr (std::is_class_v<Int>) {
        if (x.subtracts) {
            sum.whole = sum.whole - aligned.whole - borrow;
        } else {
            sum.whole = sum.whole + aligned.whole;
        }
    } else {
        sum.whole += select<Int>(x.subtracts, 0 - aligned.whole - borrow, aligned.whole);
    }
    if (sum.whole == 0) [[unlikely]] {
        return cancelled(grid);
    }
    return round(grid, normalize(grid, std::move(sum), x.exponent - 1, x.negative), random);
}

template <class G>
[[gnu::noinline]] constexpr typename G::Result add_special(const G& grid, typename G::Value a,
                                                           typename G::Value b, bool b_negative) {
    if (any_is(Kind::nan, a, b)) {
        return not_a_number(grid);
    }
    if (a.kind == b.kind && a.negative != b_negative) {
        return a.kind == Kind::zero ? cancelled(grid) : not_a_number(grid, Flags::invalid);
    }
    if (a.kind == Kind::infinite || b.kind == Kind::zero) {
        return {std::move(a)};
    }
    return {with_sign(grid, std::move(b), b_negative)};
}

/// a + b, where b has the sign given.
template <class G>
[[gnu::always_inline]] constexpr typename G::Result add_signed(const G& grid,
                                                               const typename G::Value& a,
                                                               const typename G::Value& b,
                                                               bool b_negative, UInt64 random) {
    using Significand = typename G::Significand;
    if (!all_regular(a, b)) [[unlikely]] {
        return add_special(grid, a, b, b_negative);
    }
    const auto x = order_addends(a, b, b_negative);
    if (grid.format.guard == exact_guard) {
        return round_sum(grid, x, grid.format.digits, random);
    }
    const Significand chopped = chop_at_guard(grid, x);
    const Addends<Significand> guarded{x.larger,   chopped,    x.exponent,
                                       x.distance, x.negative, x.subtracts};
    auto result = round_sum(grid, guarded, grid.format.digits, random);
    // The result is a multiple of the last guard digit. If chopping lost anything, the true sum is
    // not.
    result.flags |= flag_if(chopped != x.smaller, Flags::inexact);
    return result;
}

template <class G>
[[gnu::always_inline]] constexpr typename G::Result add(const G& grid, const typename G::Value& a,
                                                        const typename G::Value& b, UInt64 random) {
    return add_signed(grid, a, b, b.negative, random);
}

template <class G>
[[gnu::always_inline]] constexpr typename G::Result subtract(const G& grid,
                                                             const typename G::Value& a,
                                                             const typename G::Value& b,
                                                             UInt64 random) {
    return add_signed(grid, a, b, !b.negative, random);
}

}  // namespace simfloat::detail
