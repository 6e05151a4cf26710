#include "support/testing.hpp"

TEST_CASE("neighbours, ulps and the order follow the list of all numbers") {
    for (const char* name : {"e4m3", "radix=3,digits=3,emin=-2,emax=2",
                             "radix=10,digits=1,emin=-2,emax=2,subnormals=no"}) {
        std::vector<DynamicFloat> numbers = all_numbers(Arithmetic(name));
        std::erase_if(numbers,
                      [](const DynamicFloat& x) { return !isfinite(x) || (x == 0 && signbit(x)); });
        std::sort(numbers.begin(), numbers.end(),
                  [](const auto& a, const auto& b) { return exact(a).value() < exact(b).value(); });
        for (std::size_t i = 0; i + 1 < numbers.size(); ++i) {
            const DynamicFloat& x = numbers[i];
            const DynamicFloat& next = numbers[i + 1];
            CHECK((next_up(x) == next && next_down(next) == x && x < next && min(x, next) == x &&
                   max(x, next) == next));
            CHECK((x < 0 || exact(ulp(x)).size == exact(next).size - exact(x).size));
        }
    }
}

TEST_CASE("the functions on binary64 agree with the C library's") {
    NumberSource source{Arithmetic(formats::binary64)};
    Tally tally;
    for (int i = 0; i < 5000; ++i) {
        const Binary64 x(source.next());
        const Binary64 y(source.next());
        const auto a = static_cast<double>(x);
        const auto b = static_cast<double>(y);
        const auto agree = [&](const Binary64& ours, double theirs) {
            tally.expect(exact(ours) == exact(Binary64(theirs)),
                         [&] { return fmt::format("{} for {} from {}, {}", ours, theirs, x, y); });
        };
        agree(floor(x), std::floor(a));
        agree(ceil(x), std::ceil(a));
        agree(trunc(x), std::trunc(a));
        agree(round(x), std::round(a));
        agree(nextafter(x, y), std::nextafter(a, b));
        agree(copysign(x, y), std::copysign(a, b));
        agree(scalbn(x, i - 2500), std::scalbn(a, i - 2500));
        agree(abs(fmax(x, y)), std::abs(std::fmax(a, b)));
        tally.expect(ilogb(x) == std::ilogb(a) && fpclassify(x) == std::fpclassify(a) &&
                         (x <=> y) == (a <=> b),
                     [&] { return to_string(x); });
    }
    CHECK(tally.count() == 45'000);
}

TEST_CASE("elementary functions are right in other radices, exact cases included") {
    const Arithmetic down("radix=10,digits=20,round=down");
    CHECK(4 * atan(Arithmetic("radix=10,digits=30")(1)) ==
          Arithmetic("radix=10,digits=30")("3.14159265358979323846264338328"));
    CHECK(exp(down(1)) == down("2.7182818284590452353"));
    CHECK(log(down(2)) == down("0.69314718055994530941"));
    CHECK(cos(down("1e-50")) == next_down(down(1)));
    CHECK(sin(down("1e-500000")) == next_down(down("1e-500000")));
    const FlagScope flags;
    CHECK(pow(down("0.01"), down("1.5")) == down("0.001"));
    CHECK(pow(down("1.1"), 2) == down("1.21"));
    CHECK(pow(Arithmetic("radix=3,digits=4")(8), 1 / Arithmetic("radix=3,digits=4")(3)) == 2);
    CHECK((exp(down(0)) == 1 && log(down(1)) == 0 && cos(down(0)) == 1));
    CHECK(flags.raised() == Flags::none);
}
