// A function's value from a single call of MPFR.
#include "arithmetic/quick_functions.hpp"

namespace simfloat::detail {
namespace {

/// Beyond 2^±this, the definition has ways and limits of its own.
constexpr std::int64_t widest_for_mpfr = 1 << 15;

/// x itself, if its radix is a power of two and it is regular and within that range.
std::optional<MpfrNumber> exactly_in_mpfr(const DynamicFloat& x) {
    return Access::visit(
        [](const auto& grid, const auto& value) -> std::optional<MpfrNumber> {
            const std::int64_t exponent = std::int64_t{value.exponent} * grid.radix.shift;
            const int bits = grid.format.digits * grid.radix.shift;
            if (bits == 0 || value.kind != Kind::regular ||
                std::abs(exponent + bits) > widest_for_mpfr) {
                return std::nullopt;
            }
            MpfrNumber number(bits);
            mpfr_set_z_2exp(number.get(), resize<BigInt>(value.significand).get_mpz_t(),
                            static_cast<mpfr_exp_t>(exponent), MPFR_RNDN);
            mpfr_setsign(number.get(), number.get(), value.negative, MPFR_RNDN);
            return number;
        },
        x);
}

/// `compute(result)` chops to one bit more than the format has, and says if it lost anything. Those
/// two facts are the half bit and the sticky bit of a tail.
template <class Compute>
std::optional<DynamicFloat> round_by_mpfr(const Arithmetic& arithmetic, const Compute& compute) {
    const BigGrid& grid = big_grid(arithmetic);
    const int shift = grid.radix.shift;
    if (shift == 0 || !coarse_tail_suffices(grid.format.rounding)) {
        return std::nullopt;
    }
    MpfrNumber y(grid.format.digits * shift + 1);
    const bool is_inexact = compute(y.get()) != 0;
    if (mpfr_regular_p(y.get()) == 0 || std::abs(mpfr_get_exp(y.get())) > widest_for_mpfr) {
        return std::nullopt;
    }
    BigInt n;
    const std::int64_t last_bit = mpfr_get_z_2exp(n.get_mpz_t(), y.get());
    mpz_abs(n.get_mpz_t(), n.get_mpz_t());
    const std::int64_t exponent =
        floor_divide(mpfr_get_exp(y.get()) - 1, shift) - grid.format.digits + 1;
    const auto surplus = static_cast<unsigned>(exponent * shift - last_bit);
    const Tail tail = shifted_tail(n, static_cast<Tail>(is_inexact), surplus);
    n >>= surplus;
    return finish(arithmetic,
                  Unrounded<BigInt>{std::move(n), tail, exponent, mpfr_sgn(y.get()) < 0});
}

}  // namespace

std::optional<DynamicFloat> value_by_mpfr(const Transcendental& function, const DynamicFloat& x) {
    const WideExponents wide;
    const auto argument = exactly_in_mpfr(x);
    return argument ? round_by_mpfr(x.arithmetic(),
                                    [&](mpfr_ptr y) {
                                        return function.in_mpfr(y, argument->get(), MPFR_RNDZ);
                                    })
                    : std::nullopt;
}

std::optional<DynamicFloat> power_by_mpfr(const Arithmetic& result, const DynamicFloat& x,
                                          const DynamicFloat& y) {
    const WideExponents wide;
    const auto base = exactly_in_mpfr(x);
    const auto exponent = base ? exactly_in_mpfr(y) : std::nullopt;
    return exponent ? round_by_mpfr(result,
                                    [&](mpfr_ptr z) {
                                        return mpfr_pow(z, base->get(), exponent->get(), MPFR_RNDZ);
                                    })
                    : std::nullopt;
}

}  // namespace simfloat::detail
