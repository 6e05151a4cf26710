#include "support/testing.hpp"

namespace {

constexpr std::array<std::pair<Rounding, mpfr_rnd_t>, 5> shared_modes{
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
oracle::Answer in_format(const Format& format, bool has_nan_operand,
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

oracle::Answer by_mpfr(Op op, const Operands& x) {
    Mpfr a(x[0]);
    Mpfr b(x[1]);
    Mpfr c(x[2]);
    const bool has_nan =
        isnan(x[0]) || (op != Op::square_root && isnan(x[1])) || (op == Op::fused && isnan(x[2]));
    return in_format(x[0].arithmetic().format(), has_nan, [&](mpfr_ptr result, mpfr_rnd_t mode) {
        constexpr std::array binary{mpfr_add, mpfr_sub, mpfr_mul, mpfr_div};
        if (op < Op::square_root) {
            return binary.at(static_cast<std::size_t>(op))(result, a.get(), b.get(), mode);
        }
        return op == Op::fused ? mpfr_fma(result, a.get(), b.get(), c.get(), mode)
                               : mpfr_sqrt(result, a.get(), mode);
    });
}

void compare_functions(Tally& tally, const DynamicFloat& x, const DynamicFloat& y) {
    using Unary = std::pair<DynamicFloat (*)(const DynamicFloat&),
                            int (*)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t)>;
    using Binary = std::pair<DynamicFloat (*)(const DynamicFloat&, const DynamicFloat&),
                             int (*)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t)>;
    const Format& format = x.arithmetic().format();
    Mpfr a(x);
    Mpfr b(y);
    int index = 0;
    const auto context = [&] {
        return fmt::format("function {} of {}, {} in {}", index, x, y, to_string(format));
    };
    for (const Unary& f : {Unary{simfloat::exp, mpfr_exp}, Unary{simfloat::log, mpfr_log},
                           Unary{simfloat::sin, mpfr_sin}, Unary{simfloat::cos, mpfr_cos},
                           Unary{simfloat::tan, mpfr_tan}, Unary{simfloat::atan, mpfr_atan}}) {
        tally.expect(
            observe([&] { return f.first(x); }),
            in_format(format, isnan(x),
                      [&](mpfr_ptr r, mpfr_rnd_t mode) { return f.second(r, a.get(), mode); }),
            context);
        ++index;
    }
    for (const Binary& f :
         {Binary{simfloat::pow, mpfr_pow}, Binary{simfloat::remainder, mpfr_remainder},
          Binary{simfloat::fmod, mpfr_fmod}}) {
        tally.expect(observe([&] { return f.first(x, y); }),
                     in_format(format, isnan(x) || isnan(y),
                               [&](mpfr_ptr r, mpfr_rnd_t mode) {
                                   return f.second(r, a.get(), b.get(), mode);
                               }),
                     context);
        ++index;
    }
}

}  // namespace

TEST_CASE("binary formats agree with MPFR, in values and flags") {
    for (const Format& format :
         {formats::binary16, formats::bfloat16, formats::tf32, formats::binary32, formats::binary64,
          formats::x87, formats::binary128}) {
        for (const auto& mode : shared_modes) {
            compare_on_samples(with_mode(format, mode.first), format.emax > 2000 ? 150 : 1000,
                               {by_twin}, by_mpfr);
        }
    }
    compare_on_samples(formats::binary128, 500, {by_template<Binary128>}, by_mpfr);
    compare_on_samples(formats::binary256, 30, {by_template<Binary256>}, by_mpfr);
}

TEST_CASE("the elementary functions and remainders agree with MPFR, in values and flags") {
    Tally tally;
    for (const Format& format : {formats::e5m2, formats::binary16, formats::binary64}) {
        for (const auto& mode : shared_modes) {
            NumberSource source(Arithmetic(with_mode(format, mode.first)),
                                static_cast<unsigned>(mode.second));
            for (int i = 0; i < 250; ++i) {
                const DynamicFloat x = source.next();
                compare_functions(tally, x, source.next());
            }
        }
    }
    CHECK(tally.count() == 33'750);
}

TEST_CASE("MPFR numbers convert both ways with one rounding") {
    const Arithmetic ternary("radix=3,digits=9,emin=-50,emax=50,round=nearest-away");
    NumberSource source(ternary);
    Mpfr ours(20);
    Mpfr theirs(20);
    for (int i = 0; i < 500; ++i) {
        const DynamicFloat x = source.next();
        if (isfinite(x) && x != 0) {
            const int ternary_value = to_mpfr(ours.get(), x, MPFR_RNDU);
            CHECK(ternary_value ==
                  mpfr_set_q(theirs.get(), exact(x).value().get_mpq_t(), MPFR_RNDU));
            CHECK(ours.to_exact() == theirs.to_exact());
            CHECK(observe([&] { return from_mpfr(ternary, ours.get()); }) ==
                  oracle::Oracle(ternary.format()).convert(ours.to_exact()));
        }
    }
}
