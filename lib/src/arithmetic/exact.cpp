#include "arithmetic/interval.hpp"
#include "arithmetic/real.hpp"

#include <simfloat/arithmetic/exact.hpp>
#include <simfloat/arithmetic/text.hpp>

namespace simfloat {

using detail::BigInt;
using detail::Kind;

Parts to_parts(const DynamicFloat& x) {
    return detail::Access::visit(
        [](const auto& grid, const auto& value) {
            const auto stored = detail::denormalized(grid, value);
            return Parts{stored.negative, detail::resize<BigInt>(stored.significand),
                         stored.exponent};
        },
        x);
}

DynamicFloat from_parts(const Arithmetic& arithmetic, const Parts& parts) {
    const std::int64_t exponent =
        std::clamp(parts.exponent, -detail::far_exponent, detail::far_exponent);
    const bool negative = parts.negative != (parts.significand < 0);
    const BigInt n = abs(parts.significand);
    const detail::BigGrid& grid = detail::big_grid(arithmetic);
    if (n >= grid.limit) {
        return detail::finish_scaled(arithmetic, negative, n, grid.format.radix, exponent);
    }
    return detail::finish(arithmetic, detail::round_scaled(grid, n, exponent, negative,
                                                           detail::next_draw(arithmetic.format())));
}

mpq_class to_rational(const DynamicFloat& x) {
    constexpr std::int64_t most_bits = std::int64_t{1} << 26U;
    if (!isfinite(x)) {
        throw InputError(fmt::format("{} is not a rational number", x));
    }
    const detail::Base& radix = detail::big_grid(x.arithmetic()).radix;
    const Parts parts = to_parts(x);
    const std::int64_t places = std::abs(parts.exponent);
    if (places * radix.log2_fixed / detail::Base::log2_unit > most_bits) {
        throw LimitError(fmt::format("the exact value of {} exceeds the limit of 2^26 bits", x));
    }
    mpq_class result(parts.negative ? BigInt(-parts.significand) : parts.significand);
    (parts.exponent >= 0 ? result.get_num() : result.get_den()) *=
        detail::integer_power(radix.value, places);
    result.canonicalize();
    return result;
}

DynamicFloat from_rational(const Arithmetic& arithmetic, const mpq_class& x) {
    if (x.get_den() == 0) {
        throw InputError("a rational number cannot have the denominator 0");
    }
    if (x.get_num() == 0) {
        return arithmetic(0);
    }
    const Format& format = arithmetic.format();
    auto exact = detail::expand(detail::Factored{abs(x.get_num()), abs(x.get_den())}, format.radix,
                                format.digits);
    exact.negative = sgn(x.get_num()) != sgn(x.get_den());
    return detail::finish(arithmetic, std::move(exact));
}

int to_mpfr(mpfr_ptr result, const DynamicFloat& x, mpfr_rnd_t rounding) {
    const auto value = detail::big_value(x);
    if (value.kind != Kind::regular) {
        return mpfr_set_d(result, static_cast<double>(x), rounding);
    }
    // Two more bits, rounded to odd, let MPFR round as it would round the exact value.
    auto binary = detail::expand(value.significand, x.arithmetic().format().radix, value.exponent,
                                 2, static_cast<int>(mpfr_get_prec(result)) + 2);
    binary.significand |= binary.tail != 0 ? 1U : 0U;
    binary.significand *= value.negative ? -1 : 1;
    return mpfr_set_z_2exp(result, binary.significand.get_mpz_t(),
                           static_cast<mpfr_exp_t>(binary.exponent), rounding);
}

DynamicFloat from_mpfr(const Arithmetic& arithmetic, mpfr_srcptr x) {
    if (mpfr_regular_p(x) == 0) {
        return arithmetic(mpfr_get_d(x, MPFR_RNDN));
    }
    BigInt n;
    const mpfr_exp_t exponent = mpfr_get_z_2exp(n.get_mpz_t(), x);
    return detail::finish_scaled(arithmetic, n < 0, abs(n), 2, exponent);
}

}  // namespace simfloat
