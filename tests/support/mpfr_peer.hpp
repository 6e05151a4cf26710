// MPFR as a second opinion on binary formats.
#pragma once

#include "support/testing.hpp"

namespace testing {

inline constexpr std::array<std::pair<Rounding, mpfr_rnd_t>, 5> shared_modes{
    {{Rounding::nearest_even, MPFR_RNDN},
     {Rounding::toward_zero, MPFR_RNDZ},
     {Rounding::up, MPFR_RNDU},
     {Rounding::down, MPFR_RNDD},
     {Rounding::away_from_zero, MPFR_RNDA}}};

class Mpfr {
public:
    explicit Mpfr(mpfr_prec_t precision) { mpfr_init2(&value_, precision); }
    explicit Mpfr(const DynamicFloat& x) : Mpfr(x.arithmetic().format().digits) {
        const oracle::Exact e = exact(x);
        if (e.kind == oracle::Class::finite) {
            mpfr_set_q(get(), e.size.get_mpq_t(), MPFR_RNDN);
        } else if (e.kind == oracle::Class::infinite) {
            mpfr_set_inf(get(), 1);
        }
        mpfr_setsign(get(), get(), e.negative, MPFR_RNDN);
    }
    Mpfr(const Mpfr&) = delete;
    Mpfr& operator=(const Mpfr&) = delete;
    ~Mpfr() { mpfr_clear(get()); }

    mpfr_ptr get() { return &value_; }

    oracle::Exact to_exact() {
        if (mpfr_nan_p(get()) != 0) {
            return {oracle::Class::nan};
        }
        mpq_class x;
        if (mpfr_inf_p(get()) == 0) {
            mpfr_get_q(x.get_mpq_t(), get());
        }
        return {mpfr_inf_p(get()) != 0 ? oracle::Class::infinite : oracle::Class::finite,
                mpfr_signbit(get()) != 0, abs(x)};
    }

private:
    __mpfr_struct value_{};
};

using MpfrOperation = std::function<int(mpfr_ptr, mpfr_rnd_t)>;

/// The way to emulate IEEE 754 that MPFR's manual gives.
inline oracle::Answer in_format(const Format& format, bool has_nan_operand,
                                const MpfrOperation& operation) {
    const mpfr_rnd_t mode = std::find_if(shared_modes.begin(), shared_modes.end(), [&](auto m) {
                                return m.first == format.rounding;
                            })->second;
    Mpfr result(format.digits);
    mpfr_clear_flags();
    int ternary = operation(result.get(), mode);
    const bool is_tiny = mpfr_underflow_p() != 0 || (mpfr_regular_p(result.get()) != 0 &&
                                                     mpfr_get_exp(result.get()) <= format.emin);
    const std::pair range{mpfr_get_emin(), mpfr_get_emax()};
    mpfr_set_emin(format.emin - format.digits + 2);
    mpfr_set_emax(format.emax + 1);
    ternary = mpfr_subnormalize(result.get(), mpfr_check_range(result.get(), ternary, mode), mode);
    mpfr_set_emin(range.first);
    mpfr_set_emax(range.second);
    const auto when = [](bool condition, Flags flag) { return condition ? flag : Flags::none; };
    const Flags flags = when(ternary != 0, Flags::inexact) |
                        when(ternary != 0 && is_tiny, Flags::underflow) |
                        when(mpfr_overflow_p() != 0, Flags::overflow) |
                        when(mpfr_divby0_p() != 0, Flags::divide_by_zero) |
                        when(mpfr_nan_p(result.get()) != 0 && !has_nan_operand, Flags::invalid);
    return {result.to_exact(), flags};
}

}  // namespace testing
