#include "support/testing.hpp"

#include <iomanip>
#include <sstream>

TEST_CASE("decimal text is rounded once") {
    std::mt19937 random(5);
    Tally tally;
    for (const char* name :
         {"binary32", "ibm360-long", "decimal32", "radix=3,digits=50,emin=-99,emax=99"}) {
        for (std::size_t i = 0; i < 2000; ++i) {
            const Arithmetic arithmetic(with_mode(
                parse_format(name), deterministic_modes.at(i % deterministic_modes.size())));
            std::string digits(1 + random() % 45, '0');
            std::generate(digits.begin(), digits.end(),
                          [&] { return static_cast<char>('0' + random() % 10); });
            const int exponent = static_cast<int>(random() % 240) - 120;
            const std::string text = fmt::format("-.{}e{}", digits, exponent);
            const mpq_class size = mpz_class(digits, 10) *
                                   oracle::power(10, exponent - static_cast<int>(digits.size()));
            tally.expect(
                observe([&] { return arithmetic(text); }),
                oracle::Oracle(arithmetic.format()).convert({oracle::Class::finite, true, size}),
                [&] { return text + " in " + name; });
        }
    }
    CHECK(tally.count() == 8000);
}

TEST_CASE("the other literals read, and malformed ones are refused") {
    CHECK(Binary32("0x1.8p1") == 3);
    CHECK(Binary32("-INF") < 0);
    CHECK(isnan(Binary32("NaN")));
    CHECK(isinf(Binary32("1e999999999999")));
    CHECK(Binary32("1e-999999999999") == 0);
    CHECK(Binary32("0e999999999999") == 0);
    for (const char* text : {"", "1e", "1.2.3", "--1", "0x", ".", "1 2"}) {
        CHECK(contains(error_of([&] { (void)Binary32(text); }), "is not a number"));
    }
}

TEST_CASE("binary64 prints as fmt prints a double") {
    NumberSource source{Arithmetic(formats::binary64)};
    Tally tally;
    for (int i = 0; i < 3000; ++i) {
        const DynamicFloat x = source.next();
        const auto native = static_cast<double>(x);
        const Arithmetic decimal("radix=10,digits=20");
        tally.expect(isnan(x) || decimal(to_string(x)) == decimal(fmt::format("{}", native)),
                     [&] { return to_string(x); });
        for (const char* style : {"{:.3e}", "{:.20g}", "{:+12.2f}", "{:<9.1G}"}) {
            const auto with = [&](const auto& value) {
                return fmt::format(fmt::runtime(style), value);
            };
            tally.expect(!isfinite(x) || with(x) == with(native),
                         [&] { return with(x) + " is not " + with(native); });
        }
    }
    CHECK(tally.count() == 15'000);
    CHECK(fmt::format("{:{}.{}f}", Decimal32("2.5"), 6, 2) == "  2.50");
}

TEST_CASE("the shortest decimal reads back, and no shorter one does") {
    Tally tally;
    for (const char* name :
         {"e5m2", "e4m3", "radix=16,digits=2,emin=-2,emax=2,round=chop,subnormals=no",
          "radix=3,digits=4,emin=-3,emax=3,round=up"}) {
        const Arithmetic own(name);
        const Arithmetic nearest(with_mode(own.format(), Rounding::nearest_even));
        for (const DynamicFloat& x : all_numbers(own)) {
            const auto reads_back = [&](const std::string& text) {
                const auto in = [&](const Arithmetic& a) {
                    return observe([&] { return a(text); });
                };
                return in(own).number == exact(x) && in(nearest).number == exact(x) &&
                       !has(in(own).flags, Flags::overflow);
            };
            tally.expect(reads_back(to_string(x)), [&] { return to_string(x) + " in " + name; });
            const Arithmetic decimal("radix=10,digits=30");
            const std::string padded = to_parts(decimal(to_string(x))).significand.get_str();
            const auto length = static_cast<int>(padded.find_last_not_of('0') + 1);
            for (const Rounding side : {Rounding::down, Rounding::up}) {
                tally.expect(
                    length < 2 || x == floor(x) ||
                        !reads_back(to_exact_string(Arithmetic(Format{10, length - 1, side})(x))),
                    [&] { return to_string(x) + " is not the shortest in " + name; });
            }
        }
    }
    CHECK(tally.count() > 3000);
}

TEST_CASE("the exact value and the format's own digits print") {
    CHECK(to_exact_string(Binary32("0.1")) == "0.100000001490116119384765625");
    CHECK(to_exact_string(SimFloat<3, 4>(1) / 3) == "1/3");
    CHECK(to_radix_string(Ibm360Short("2.05")) == "2.0CCCC×16^0");
    CHECK(to_radix_string(SimFloat<60, 3>("1.5")) == "1.30:0×60^0");
    CHECK(contains(error_of([] {
                       (void)to_exact_string(
                           Arithmetic("radix=2,digits=9,emin=-99999999")("1e-9999999"));
                   }),
                   "limit"));
}

TEST_CASE("streams read and write as they do for double") {
    std::stringstream stream;
    stream << Decimal32("1.25") << ' ' << std::fixed << std::setprecision(3) << std::setw(7)
           << Binary16(1) / 3 << ",x";
    CHECK(stream.str() == "1.25   0.333,x");
    Decimal32 first;
    Decimal32 second;
    char comma = 0;
    CHECK(stream >> first >> second >> comma);
    CHECK(first + second == Decimal32("1.583"));
    CHECK_FALSE(stream >> first);
}
