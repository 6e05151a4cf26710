#include "support/oracle.hpp"

#include <cmath>

namespace oracle {

using simfloat::Overflow;
using simfloat::Rounding;

namespace {

mpz_class whole_part(const mpq_class& x) {
    return x.get_num() / x.get_den();
}

}  // namespace

mpq_class power(int radix, int exponent) {
    mpz_class n;
    mpz_ui_pow_ui(n.get_mpz_t(), static_cast<unsigned>(radix),
                  static_cast<unsigned>(std::abs(exponent)));
    return exponent >= 0 ? mpq_class(n) : mpq_class(1, n);
}

int Oracle::exponent_of(const mpq_class& size) const {
    const auto bits = [](const mpz_class& n) {
        return static_cast<double>(mpz_sizeinbase(n.get_mpz_t(), 2));
    };
    auto exponent = static_cast<int>((bits(size.get_num()) - bits(size.get_den()) + 1) /
                                     std::log2(format_.radix));
    while (power(format_.radix, exponent) > size) {
        --exponent;
    }
    return exponent;
}

mpq_class Oracle::unit_at(int exponent) const {
    return power(format_.radix, exponent - format_.digits + 1);
}

mpq_class Oracle::largest() const {
    return (power(format_.radix, format_.digits) - (format_.top_code_is_nan ? 2 : 1)) *
           unit_at(format_.emax);
}

Answer Oracle::zero(bool negative, Flags flags) const {
    return {{Class::finite, negative && format_.negative_zero}, flags};
}

Answer Oracle::nan(Flags flags) const {
    return format_.nans ? Answer{{Class::nan}, flags}
                        : Answer{{Class::trap}, flags | Flags::invalid};
}

Answer Oracle::beyond(bool negative, Flags flags) const {
    switch (format_.overflow) {
    case Overflow::infinity: return {{Class::infinite, negative}, flags};
    case Overflow::nan: return nan(flags);
    case Overflow::saturate: return {{Class::finite, negative, largest()}, flags};
    default: return {{Class::trap}, flags};
    }
}

Answer Oracle::infinity(bool negative, Flags flags) const {
    return format_.infinities ? Answer{{Class::infinite, negative}, flags}
                              : beyond(negative, flags == Flags::none ? Flags::invalid : flags);
}

mpq_class Oracle::round_at(int exponent, bool negative, const mpq_class& size) const {
    const mpq_class unit = unit_at(exponent);
    const mpq_class units = size / unit;
    const mpz_class n = whole_part(units);
    if (units == n) {
        return size;
    }
    const int side = cmp(2 * (units - n), 1);
    const bool is_odd = n % 2 == 1;
    bool goes_up = false;
    switch (format_.rounding) {
    case Rounding::nearest_even: goes_up = side > 0 || (side == 0 && is_odd); break;
    case Rounding::nearest_odd: goes_up = side > 0 || (side == 0 && !is_odd); break;
    case Rounding::nearest_away: goes_up = side >= 0; break;
    case Rounding::nearest_zero: goes_up = side > 0; break;
    case Rounding::away_from_zero: goes_up = true; break;
    case Rounding::up: goes_up = !negative; break;
    case Rounding::down: goes_up = negative; break;
    case Rounding::odd: goes_up = !is_odd; break;
    default: break;
    }
    return (n + (goes_up ? 1 : 0)) * unit;
}

Answer Oracle::round(bool negative, const mpq_class& size) const {
    if (size == 0) {
        return zero(negative);
    }
    const int exponent = exponent_of(size);
    const mpq_class unbounded = round_at(exponent, negative, size);
    if (exponent >= format_.emax && unbounded > largest()) {
        const Rounding mode = format_.rounding;
        const Flags flags = Flags::overflow | Flags::inexact;
        const bool stops = mode == Rounding::toward_zero || mode == Rounding::odd ||
                           mode == (negative ? Rounding::up : Rounding::down);
        return stops && format_.overflow != Overflow::trap
                   ? Answer{{Class::finite, negative, largest()}, flags}
                   : beyond(negative, flags);
    }
    const bool is_tiny =
        exponent < format_.emin && (format_.tininess == simfloat::Tininess::before ||
                                    unbounded < power(format_.radix, format_.emin));
    if (is_tiny && !format_.subnormals) {
        constexpr Flags flags = Flags::underflow | Flags::inexact;
        const mpq_class least = power(format_.radix, format_.emin);
        const bool rises = format_.underflow == simfloat::Underflow::round &&
                           (round_at(format_.emin + format_.digits - 1, negative, size) != 0 ||
                            (format_.rounding == Rounding::nearest_even && 2 * size == least));
        return rises ? Answer{{Class::finite, negative, least}, flags} : zero(negative, flags);
    }
    const mpq_class result = exponent < format_.emin && format_.subnormals
                                 ? round_at(format_.emin, negative, size)
                                 : unbounded;
    const Flags flags =
        result == size ? Flags::none : Flags::inexact | (is_tiny ? Flags::underflow : Flags::none);
    return result == 0 ? zero(negative, flags) : Answer{{Class::finite, negative, result}, flags};
}

Answer Oracle::convert(const Exact& x) const {
    if (x.kind == Class::finite) {
        return round(x.negative, x.size);
    }
    return x.kind == Class::nan ? nan(Flags::none) : infinity(x.negative, Flags::none);
}

Answer Oracle::sum(const Exact& a, const Exact& b) const {
    if (a.kind == Class::nan || b.kind == Class::nan) {
        return nan(Flags::none);
    }
    if (a.kind == Class::infinite && b.kind == Class::infinite && a.negative != b.negative) {
        return nan(Flags::invalid);
    }
    if (a.kind == Class::infinite || b.kind == Class::infinite) {
        return {a.kind == Class::infinite ? a : b};
    }
    const mpq_class total = a.value() + b.value();
    if (total == 0) {
        return zero(a.negative == b.negative ? a.negative : format_.rounding == Rounding::down);
    }
    return round(total < 0, abs(total));
}

Answer Oracle::add(const Exact& a, const Exact& b) const {
    if (format_.guard == simfloat::exact_guard || a.size == 0 || b.size == 0) {
        return sum(a, b);
    }
    const Exact& larger = a.size < b.size ? b : a;
    Exact smaller = a.size < b.size ? a : b;
    const mpq_class unit =
        unit_at(std::max(exponent_of(larger.size), format_.emin) - format_.guard);
    smaller.size = whole_part(smaller.size / unit) * unit;
    Answer answer = sum(larger, smaller);
    if (answer.number.value() != a.value() + b.value()) {
        answer.flags |= Flags::inexact;
    } else {
        answer.flags = Flags::none;
    }
    return answer;
}

Answer Oracle::subtract(const Exact& a, const Exact& b) const {
    return add(a, {b.kind, !b.negative, b.size});
}

Answer Oracle::multiply(const Exact& a, const Exact& b) const {
    if (a.kind == Class::nan || b.kind == Class::nan) {
        return nan(Flags::none);
    }
    if (a.kind == Class::infinite || b.kind == Class::infinite) {
        return a.is_zero() || b.is_zero() ? nan(Flags::invalid)
                                          : infinity(a.negative != b.negative, Flags::none);
    }
    return round(a.negative != b.negative, a.size * b.size);
}

Answer Oracle::divide(const Exact& a, const Exact& b) const {
    const bool negative = a.negative != b.negative;
    if (a.kind == Class::nan || b.kind == Class::nan) {
        return nan(Flags::none);
    }
    if ((a.is_zero() && b.is_zero()) || (a.kind == Class::infinite && b.kind == Class::infinite)) {
        return nan(Flags::invalid);
    }
    if (a.kind == Class::infinite || b.is_zero()) {
        return infinity(negative, a.kind == Class::finite ? Flags::divide_by_zero : Flags::none);
    }
    return b.kind == Class::infinite ? zero(negative) : round(negative, a.size / b.size);
}

Answer Oracle::square_root(const Exact& a) const {
    if (a.kind == Class::nan || a.is_zero() || (a.kind == Class::infinite && !a.negative)) {
        return {a};
    }
    if (a.negative) {
        return nan(Flags::invalid);
    }
    // No rounding boundary lies strictly between two multiples of this step, so the point midway
    // between them stands for every root there.
    const mpq_class step = unit_at(exponent_of(a.size) / 2 - 2) / 2;
    const mpq_class below = sqrt(whole_part(a.size / (step * step))) * step;
    return round(false, below * below == a.size ? below : mpq_class(below + step / 2));
}

Answer Oracle::fma(const Exact& a, const Exact& b, const Exact& c) const {
    if (c.kind == Class::nan) {
        return nan(Flags::none);
    }
    if (a.kind == Class::finite && b.kind == Class::finite) {
        return sum({Class::finite, a.negative != b.negative, a.size * b.size}, c);
    }
    const Answer product = multiply(a, b);
    return product.flags != Flags::none ? product : sum(product.number, c);
}

}  // namespace oracle
