// The functions of <math.h>, against MPFR and against the C library.
#include "support/mpfr_peer.hpp"

#include <cfenv>

namespace {

int lgamma_by_mpfr(mpfr_ptr result, mpfr_srcptr x, mpfr_rnd_t mode) {
    int sign = 0;
    return mpfr_lgamma(result, &sign, x, mode);
}

struct UnaryPeers {
    const char* name;
    DynamicFloat (*ours)(const DynamicFloat&);
    int (*mpfr)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
    double (*c)(double);
};

struct BinaryPeers {
    const char* name;
    DynamicFloat (*ours)(const DynamicFloat&, const DynamicFloat&);
    int (*mpfr)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);
    double (*c)(double, double);
};

const std::vector<UnaryPeers> unary_peers{
    {"exp", simfloat::exp, mpfr_exp, ::exp},
    {"exp2", simfloat::exp2, mpfr_exp2, ::exp2},
    {"exp10", simfloat::exp10, mpfr_exp10, ::exp10},
    {"expm1", simfloat::expm1, mpfr_expm1, ::expm1},
    {"log", simfloat::log, mpfr_log, ::log},
    {"log2", simfloat::log2, mpfr_log2, ::log2},
    {"log10", simfloat::log10, mpfr_log10, ::log10},
    {"log1p", simfloat::log1p, mpfr_log1p, ::log1p},
    {"sin", simfloat::sin, mpfr_sin, ::sin},
    {"cos", simfloat::cos, mpfr_cos, ::cos},
    {"tan", simfloat::tan, mpfr_tan, ::tan},
    {"asin", simfloat::asin, mpfr_asin, ::asin},
    {"acos", simfloat::acos, mpfr_acos, ::acos},
    {"atan", simfloat::atan, mpfr_atan, ::atan},
    {"sinh", simfloat::sinh, mpfr_sinh, ::sinh},
    {"cosh", simfloat::cosh, mpfr_cosh, ::cosh},
    {"tanh", simfloat::tanh, mpfr_tanh, ::tanh},
    {"asinh", simfloat::asinh, mpfr_asinh, ::asinh},
    {"acosh", simfloat::acosh, mpfr_acosh, ::acosh},
    {"atanh", simfloat::atanh, mpfr_atanh, ::atanh},
    {"cbrt", simfloat::cbrt, mpfr_cbrt, ::cbrt},
    {"erf", simfloat::erf, mpfr_erf, ::erf},
    {"erfc", simfloat::erfc, mpfr_erfc, ::erfc},
    {"tgamma", simfloat::tgamma, mpfr_gamma, ::tgamma},
    {"lgamma", simfloat::lgamma, lgamma_by_mpfr, ::lgamma},
};

const std::vector<BinaryPeers> binary_peers{
    {"pow", simfloat::pow, mpfr_pow, ::pow},
    {"atan2", simfloat::atan2, mpfr_atan2, ::atan2},
    {"hypot", simfloat::hypot, mpfr_hypot, ::hypot},
    {"remainder", simfloat::remainder, mpfr_remainder, ::remainder},
    {"fmod", simfloat::fmod, mpfr_fmod, ::fmod},
    {"fdim", simfloat::fdim, mpfr_dim, ::fdim},
};

void compare_unary(Tally& tally, const DynamicFloat& x) {
    const Format& format = x.arithmetic().format();
    Mpfr a(x);
    for (const UnaryPeers& f : unary_peers) {
        tally.expect(
            observe([&] { return f.ours(x); }),
            in_format(format, isnan(x),
                      [&](mpfr_ptr r, mpfr_rnd_t mode) { return f.mpfr(r, a.get(), mode); }),
            [&] { return fmt::format("{}({}) in {}", f.name, x, to_string(format)); });
    }
}

void compare_binary(Tally& tally, const DynamicFloat& x, const DynamicFloat& y) {
    const Format& format = x.arithmetic().format();
    Mpfr a(x);
    Mpfr b(y);
    for (const BinaryPeers& f : binary_peers) {
        tally.expect(
            observe([&] { return f.ours(x, y); }),
            in_format(
                format, isnan(x) || isnan(y),
                [&](mpfr_ptr r, mpfr_rnd_t mode) { return f.mpfr(r, a.get(), b.get(), mode); }),
            [&] { return fmt::format("{}({}, {}) in {}", f.name, x, y, to_string(format)); });
    }
}

void compare_on_every_argument(Tally& tally, const Format& format) {
    for (const auto& mode : shared_modes) {
        for (const DynamicFloat& x : all_numbers(Arithmetic(with_mode(format, mode.first)))) {
            compare_unary(tally, x);
        }
    }
}

/// What the C library gives, with the flags that it raises.
oracle::Answer by_c_library(const std::function<double()>& call) {
    std::feclearexcept(FE_ALL_EXCEPT);
    const double result = call();
    Flags flags = Flags::none;
    for (const auto& [bit, flag] : {std::pair{FE_INEXACT, Flags::inexact},
                                    {FE_UNDERFLOW, Flags::underflow},
                                    {FE_OVERFLOW, Flags::overflow},
                                    {FE_DIVBYZERO, Flags::divide_by_zero},
                                    {FE_INVALID, Flags::invalid}}) {
        flags |= std::fetestexcept(bit) != 0 ? flag : Flags::none;
    }
    return {exact(Binary64(result)), flags};
}

/// Annex F leaves `inexact` open, and the C library rounds only its special results correctly.
bool agrees_where_special(const oracle::Answer& ours, const oracle::Answer& theirs) {
    constexpr Flags fixed = Flags::invalid | Flags::divide_by_zero | Flags::overflow;
    const bool is_special = theirs.number.kind != oracle::Class::finite || theirs.number.is_zero();
    return (ours.flags & fixed) == (theirs.flags & fixed) &&
           (is_special ? ours.number == theirs.number
                       : abs(ours.number.value() / theirs.number.value() - 1) < 1e-15);
}

const std::vector<double> special_arguments = [] {
    std::vector<double> list{NAN};
    for (const double size :
         {0., 0x1p-1074, 0.5, 1., 2., 2.5, 3., 1e4, 0x1p63, DBL_MAX, HUGE_VAL}) {
        list.insert(list.end(), {size, -size});
    }
    return list;
}();

/// The functions whose results C fixes exactly, as pairs of a result and an integer beside it.
template <class T>
std::vector<std::function<T(long&)>> exact_functions(const T& x, const T& y, int n) {
    using namespace std;
    return {[=](long& side) {
                int exponent = 0;
                const T fraction = frexp(x, &exponent);
                side = exponent;
                return fraction;
            },
            [=](long&) {
                T whole;
                return modf(x, &whole);
            },
            [=](long&) {
                T whole;
                modf(x, &whole);
                return whole;
            },
            [=](long& side) {
                int quotient = 0;
                const T rest = remquo(x, y, &quotient);
                side = isnan(rest) ? 0 : quotient % 8;
                return rest;
            },
            [=](long& side) {
                side = lrint(x);
                return x;
            },
            [=](long& side) {
                side = llround(x);
                return x;
            },
            [=](long& side) {
                side = isless(x, y) + 2 * islessequal(x, y) + 4 * isgreater(x, y) +
                       8 * isgreaterequal(x, y) + 16 * islessgreater(x, y) + 32 * isunordered(x, y);
                return x;
            },
            [=](long&) { return ldexp(x, n); },
            [=](long&) { return scalbln(x, long{n} * n * n); },
            [=](long&) { return logb(x); },
            [=](long&) { return rint(x); },
            [=](long&) { return nearbyint(x); },
            [=](long&) { return fdim(x, y); },
            [=](long&) { return nextafter(x, y); },
            [=](long&) { return nexttoward(x, 1 + 0x1p-60L); }};
}

void compare_exact_functions(Tally& tally, double x, double y, int n) {
    const auto ours = exact_functions(Binary64(x), Binary64(y), n);
    const auto theirs = exact_functions(x, y, n);
    for (std::size_t i = 0; i < ours.size(); ++i) {
        const auto context = [&] {
            return fmt::format("function {} of {:a}, {:a}, {}", i, x, y, n);
        };
        std::array<long, 2> sides{};
        tally.expect(observe([&] { return DynamicFloat(ours[i](sides[0])); }),
                     by_c_library([&] { return theirs[i](sides[1]); }), context);
        tally.expect(sides[0] == sides[1], context);
    }
}

}  // namespace

TEST_CASE("each function equals MPFR on every e5m2 argument and on seeded wider ones") {
    Tally tally;
    compare_on_every_argument(tally, formats::e5m2);
    for (const Format& format : {formats::e5m2, formats::binary16, formats::binary64}) {
        for (const auto& mode : shared_modes) {
            NumberSource source(Arithmetic(with_mode(format, mode.first)),
                                static_cast<unsigned>(mode.second));
            for (int i = 0; i < 150; ++i) {
                const DynamicFloat x = source.next();
                compare_unary(tally, x);
                compare_binary(tally, x, source.next());
            }
        }
    }
    CHECK(tally.count() > 100'000);
}

TEST_CASE("each function equals MPFR on every binary16 argument, or on seeded pairs", "[.long]") {
    Tally tally;
    compare_on_every_argument(tally, formats::binary16);
    for (const auto& mode : shared_modes) {
        NumberSource source(Arithmetic(with_mode(formats::binary16, mode.first)));
        for (int i = 0; i < 50'000; ++i) {
            const DynamicFloat x = source.next();
            compare_binary(tally, x, source.next());
        }
    }
    CHECK(tally.count() > 9'000'000);
}

TEST_CASE("special arguments give the results and the flags of the C library") {
    Tally tally;
    for (const double x : special_arguments) {
        for (const UnaryPeers& f : unary_peers) {
            tally.expect(agrees_where_special(observe([&] { return f.ours(Binary64(x)); }),
                                              by_c_library([&] { return f.c(x); })),
                         [&] { return fmt::format("{}({})", f.name, x); });
        }
        for (const double y : special_arguments) {
            for (const BinaryPeers& f : binary_peers) {
                tally.expect(
                    agrees_where_special(observe([&] { return f.ours(Binary64(x), Binary64(y)); }),
                                         by_c_library([&] { return f.c(x, y); })),
                    [&] { return fmt::format("{}({}, {})", f.name, x, y); });
            }
            compare_exact_functions(tally, x, y, -1);
        }
    }
    CHECK(tally.count() > 19'000);
}

TEST_CASE("the functions that C defines exactly agree with its library, in values and flags") {
    NumberSource source{Arithmetic(formats::binary64)};
    Tally tally;
    for (int i = 0; i < 3000; ++i) {
        const auto x = static_cast<double>(source.next());
        compare_exact_functions(tally, x, static_cast<double>(source.next()), i - 1500);
        compare_exact_functions(tally, (i - 1500) / 4.0, 3, 0);
    }
    CHECK(tally.count() == 180'000);
}

TEST_CASE("an exact value is exact, and raises no flag, in every radix and mode") {
    for (int mode = 0; mode <= static_cast<int>(Rounding::nearest_odd); ++mode) {
        for (const int radix : {2, 3, 10, 16}) {
            const Arithmetic a(Format{radix, 30, static_cast<Rounding>(mode)});
            INFO(to_string(a.format()));
            const FlagScope flags;
            CHECK((log10(a(1000)) == 3 && log2(a(1024)) == 10 && exp2(a(10)) == 1024 &&
                   exp10(a(3)) == 1000));
            CHECK((hypot(a(3), 4) == 5 && hypot(a(2), -3, 6) == 7 && cbrt(a(-27)) == -3));
            CHECK((tgamma(a(11)) == 3'628'800 && lgamma(a(2)) == 0 && acos(a(1)) == 0 &&
                   acosh(a(1)) == 0));
            CHECK((ldexp(a(3), 4) == 48 && erfc(a(0)) == 1 && tanh(a("-inf")) == -1 &&
                   atan2(a(0), 5) == 0));
            CHECK(flags.raised() == Flags::none);
        }
    }
    const Arithmetic decimal("radix=10,digits=4,round=up");
    const FlagScope flags;
    CHECK((log10(decimal("1e-999")) == -999 && log2(decimal("0.125")) == -3));
    CHECK((cbrt(decimal("8e-999")) == decimal("2e-333") &&
           hypot(decimal("5e-99"), decimal("12e-99")) == decimal("13e-99")));
    CHECK(flags.raised() == Flags::none);
}

TEST_CASE("frexp and ldexp use 2 in every radix") {
    int exponent = 0;
    CHECK((frexp(Ibm360Short(48), &exponent) == 0.75 && exponent == 6));
    CHECK((frexp(Decimal32("-0.1"), &exponent) == Decimal32("-0.8") && exponent == -3));
    // 510/512 rounds to 1 in two digits.
    CHECK((frexp(SimFloat<10, 2>(510), &exponent) == 0.5 && exponent == 10));
    CHECK(contains(
        error_of([&] { frexp(Arithmetic("radix=10,digits=2,emax=999999999").max(), &exponent); }),
        "limited to exponents"));
}

TEST_CASE("an extreme argument gets its answer, or a stated limit") {
    const Arithmetic wide("radix=10,digits=9,emin=-999999999,emax=999999999,round=down");
    for (const char* text :
         {"1e999999999", "-1e999999999", "1e-999999999", "-1e-999999999", "1e12", "-12345.6789"}) {
        for (const UnaryPeers& f : unary_peers) {
            const std::string error = error_of([&] { f.ours(wide(text)); });
            CHECK((error == "no error" || contains(error, "limited to arguments below")));
        }
    }
    CHECK(tgamma(wide("1e-999999")) == next_down(wide("1e999999")));
    CHECK(hypot(wide.max(), wide.min()) == wide.max());
    CHECK(contains(error_of([] { erf(Arithmetic("radix=10,digits=2000")(1)); }), "4000 bits"));
}
