// A float or a double beside a simulated number.
#include "support/testing.hpp"

static_assert(0.5 * Binary16(3) == 1.5F && Decimal32(1) / 10 != 0.1 && Decimal32(1) / 10 < 0.1);

TEST_CASE("a native operand is rounded once, and then the operation rounds") {
    Tally tally;
    NumberSource doubles{Arithmetic(formats::binary64), 2};
    for (const char* name :
         {"binary16,round=up", "decimal32", "radix=3,digits=50,emin=-900,emax=900"}) {
        const Arithmetic arithmetic(name);
        const oracle::Oracle oracle(arithmetic.format());
        NumberSource source(arithmetic);
        for (int i = 0; i < 500; ++i) {
            const DynamicFloat x = source.next();
            const DynamicFloat y = doubles.next();
            const auto native = static_cast<double>(y);
            const oracle::Answer operand = oracle.convert(exact(y));
            oracle::Answer expected = oracle.divide(operand.number, exact(x));
            expected.flags |= operand.flags;
            const auto context = [&] { return fmt::format("{} and {} in {}", native, x, name); };
            tally.expect(observe([&] { return native / x; }), expected, context);
            tally.expect(observe([&] { return DynamicFloat(x) = native; }), operand, context);
        }
    }
    CHECK(tally.count() == 3000);
}

TEST_CASE("a comparison with a native float is exact, and raises no flag") {
    Tally tally;
    for (const char* name :
         {"e4m3", "ibm360-short", "decimal64", "radix=3,digits=90,emin=-999,emax=999"}) {
        NumberSource source{Arithmetic(name)};
        for (int i = 0; i < 1000; ++i) {
            const DynamicFloat x = source.next();
            const auto near = static_cast<double>(x);
            for (const double y : {near, std::nextafter(near, 0), -near, 1e300, 1e-320}) {
                if (isfinite(x) && std::isfinite(y)) {
                    const int order = cmp(exact(x).value(), mpq_class(y));
                    const FlagScope flags;
                    tally.expect((x < y) == (order < 0) && (y == x) == (order == 0) &&
                                     (y < x) == (order > 0) && flags.raised() == Flags::none,
                                 [&] { return fmt::format("{} and {} in {}", x, y, name); });
                }
            }
        }
    }
    CHECK(tally.count() > 15'000);
    const FlagScope flags;
    CHECK((Ibm360Short(1) < HUGE_VAL && Ibm360Short(1) != NAN && flags.raised() == Flags::none));
    CHECK_FALSE(Ibm360Short(1) < NAN);
    CHECK(flags.raised() == Flags::invalid);
}

TEST_CASE("code that was written for double compiles") {
    Decimal32 x = 0.25;
    x += 0.5F;
    x = x * 2.0L;
    CHECK((x++ == 1.5 && --x == 1.5 && ++x == 2.5 && x-- == 2.5));
    CHECK((fmax(x, 2.0) == 2 && pow(4.0, x) == 8 && fma(x, 2.0, 0.5) == 3.5 && atan2(0.0, x) == 0));
    CHECK(nextafter(x, 1.5000000001) == Decimal32("1.500001"));
}
