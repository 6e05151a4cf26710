// Each short way against the definition that it stands for, under every rounding mode of the host.
#include "support/short_ways.hpp"
#include "arithmetic/decimal.hpp"
#include "arithmetic/quick_functions.hpp"

namespace {

using UnaryFunction = DynamicFloat (*)(const DynamicFloat&);

const std::vector<UnaryFunction> common_functions{simfloat::exp, simfloat::log, simfloat::sin};
const std::vector<UnaryFunction> other_functions{
    simfloat::expm1, simfloat::log2, simfloat::log10, simfloat::log1p, simfloat::cos,
    simfloat::tan,   simfloat::asin, simfloat::acos,  simfloat::atan,  simfloat::sinh,
    simfloat::cosh,  simfloat::tanh, simfloat::asinh, simfloat::acosh, simfloat::atanh,
    simfloat::erf,   simfloat::erfc};

void compare_value(Tally& tally, const DynamicFloat& x,
                   const std::function<DynamicFloat()>& compute) {
    // The draw after it shows whether both ways used the same number of draws.
    const auto answer = [&] {
        const RandomStream draws(7);
        const oracle::Answer value = observe(compute);
        return describe(value) + std::to_string(detail::stream_position);
    };
    const std::string expected = by_definition(answer);
    under_each_host_mode([&] {
        tally.expect(answer() == expected, [&] {
            return fmt::format("at {} in {}: {} for {}", x, to_string(x.arithmetic().format()),
                               answer(), expected);
        });
    });
}

void compare_functions(Tally& tally, const std::vector<DynamicFloat>& numbers,
                       const std::vector<UnaryFunction>& functions) {
    for (std::size_t i = 0; i < numbers.size(); ++i) {
        const DynamicFloat& x = numbers[i];
        for (const UnaryFunction function : functions) {
            compare_value(tally, x, [&] { return function(x); });
        }
        compare_value(tally, x, [&] { return pow(x, numbers[i * 7919 % numbers.size()]); });
    }
}

void compare_texts(Tally& tally, const std::vector<DynamicFloat>& numbers) {
    for (const DynamicFloat& x : numbers) {
        const std::string expected = by_definition([&] { return to_string(x); });
        under_each_host_mode([&] {
            tally.expect(to_string(x) == expected, [&] {
                return fmt::format("{} for {} in {}", x, expected,
                                   to_string(x.arithmetic().format()));
            });
        });
    }
}

/// Hard ones, and as many of ordinary size.
std::vector<DynamicFloat> assorted_numbers(const Arithmetic& arithmetic, int count, unsigned seed) {
    NumberSource source(arithmetic, seed);
    std::vector<DynamicFloat> numbers;
    for (int i = 0; i < count; ++i) {
        const DynamicFloat x = source.next();
        numbers.push_back(i % 2 == 0 || !isnormal(x) ? x : scalbn(x, i % 3 - 1 - ilogb(x)));
    }
    return numbers;
}

template <class T>
void compare_conversions(Tally& tally) {
    const auto& grid = detail::constant_grid<T::format>;
    for (const DynamicFloat& number : all_numbers(Arithmetic(T::format))) {
        const double x =
            detail::to_native_float<double>(detail::Access::word(number), grid.radix).first;
        const double tie = x + (isfinite(number) ? static_cast<double>(ulp(number)) / 2 : 0);
        const std::array doubles{
            x, tie, std::nextafter(tie, 0), std::nextafter(tie, HUGE_VAL), x * 1e-5, x * 1e5};
        under_each_host_mode([&] {
            bool agree = std::bit_cast<std::uint64_t>(static_cast<double>(T(number))) ==
                         std::bit_cast<std::uint64_t>(x);
            for (const double y : doubles) {
                const auto quick = detail::convert_native(grid, y, 1U << 31U);
                const auto plain =
                    detail::convert(grid, detail::unpack(y), detail::binary_base, 1U << 31U);
                agree = agree && quick.flags == plain.flags &&
                        quick.value.negative == plain.value.negative &&
                        (std::isnan(y) || detail::equal(quick.value, plain.value));
            }
            tally.expect(agree, [&] { return to_string(number); });
        });
    }
}

}  // namespace

TEST_CASE("functions by the C library or by one call of MPFR equal those by enclosures") {
    Tally tally;
    unsigned seed = 0;
    for (const char* name :
         {"binary16", "bfloat16", "binary32", "ibm360-short", "decimal32",
          "radix=3,digits=15,emin=-99,emax=99", "radix=8,digits=12,emin=-400,emax=400", "binary64",
          "ibm360-long", "binary128", "radix=2,digits=1,emin=-9,emax=9",
          "binary32,subnormals=no"}) {
        for (int mode = 0; mode <= static_cast<int>(Rounding::nearest_odd); ++mode) {
            Format format = with_mode(parse_format(name), static_cast<Rounding>(mode));
            format.seed = is_stochastic(format.rounding) ? seed : 0;
            const Arithmetic arithmetic(format);
            compare_functions(tally, assorted_numbers(arithmetic, 60, ++seed), common_functions);
            compare_functions(tally, assorted_numbers(arithmetic, 12, ++seed), other_functions);
        }
    }
    for (const char* name : {"binary16", "decimal32", "binary128"}) {
        CHECK(detail::quick_value(detail::describe(detail::Elementary::exp), Arithmetic(name)(3)));
    }
}

TEST_CASE("exp, log and sin take their short ways rightly on every binary16 number") {
    Tally tally;
    compare_functions(tally, all_numbers(Arithmetic("binary16")), common_functions);
    CHECK(tally.count() > 1'000'000);
}

TEST_CASE("every function and text does so in both 16-bit formats and four modes", "[.long]") {
    Tally tally;
    for (const char* name : {"binary16", "bfloat16"}) {
        for (const Rounding mode :
             {Rounding::nearest_even, Rounding::up, Rounding::odd, Rounding::stochastic}) {
            const auto numbers = all_numbers(Arithmetic(with_mode(parse_format(name), mode)));
            compare_functions(tally, numbers, common_functions);
            compare_functions(tally, numbers, other_functions);
            compare_texts(tally, numbers);
        }
    }
    CHECK(tally.count() > 40'000'000);
}

TEST_CASE("the shortest decimal without a search is the one that the search finds") {
    Tally tally;
    compare_texts(tally, all_numbers(Arithmetic("binary16")));
    compare_texts(tally, all_numbers(Arithmetic("bfloat16,round=up")));
    unsigned seed = 0;
    for (int mode = 0; mode <= static_cast<int>(Rounding::nearest_odd); ++mode) {
        const auto in_mode = [&](const char* name) {
            return Arithmetic(with_mode(parse_format(name), static_cast<Rounding>(mode)));
        };
        for (const char* name :
             {"e5m2", "radix=3,digits=3,emin=-6,emax=9", "radix=10,digits=1,emin=-4,emax=4",
              "radix=2,digits=1,emin=-40,emax=40", "radix=5,digits=2,emin=-5,emax=5"}) {
            compare_texts(tally, all_numbers(in_mode(name)));
        }
        for (const char* name :
             {"binary32", "binary64", "ibm360-long", "decimal64", "radix=2,digits=61",
              "radix=7,digits=20", "radix=65536,digits=2"}) {
            compare_texts(tally, assorted_numbers(in_mode(name), 200, ++seed));
        }
    }
    CHECK(detail::quick_shortest(Ibm360Long("0.1")));
}

TEST_CASE("the short ways to and from a double equal the general conversion") {
    Tally tally;
    compare_conversions<Binary16>(tally);
    compare_conversions<SimFloatOf<with_mode(formats::bfloat16, Rounding::stochastic)>>(tally);
    CHECK(tally.count() > 500'000);
}
