#include "support/testing.hpp"

#include <thread>

namespace {

/// Whether the share of results away from zero is within five standard deviations of the exact
/// value's place between its neighbours, and no result is anything else.
bool is_unbiased(const Format& format, const mpq_class& value,
                 const std::function<DynamicFloat()>& compute, int trials = 20'000) {
    const auto neighbour = [&](Rounding mode) {
        return oracle::Oracle(with_mode(format, mode))
            .convert(oracle::Exact::of(value))
            .number.size;
    };
    const mpq_class inner = neighbour(Rounding::toward_zero);
    const mpq_class outer = neighbour(Rounding::away_from_zero);
    const double p = format.rounding == Rounding::stochastic
                         ? mpq_class((abs(value) - inner) / (outer - inner)).get_d()
                         : 0.5;
    std::unordered_map<DynamicFloat, int> counts;
    for (int i = 0; i < trials; ++i) {
        ++counts[compute()];
    }
    int outward = 0;
    for (const auto& [result, count] : counts) {
        CHECK((exact(result).size == inner || exact(result).size == outer));
        outward += exact(result).size == outer ? count : 0;
    }
    return std::abs(outward - p * trials) <= 5 * std::sqrt(trials * p * (1 - p));
}

}  // namespace

TEST_CASE("stochastic rounding is unbiased in every operation and radix") {
    const RandomStream stream;
    for (const char* text : {"binary16,round=stochastic", "radix=3,digits=5,round=stochastic",
                             "decimal128,round=stochastic", "binary32,round=stochastic-equal"}) {
        const Arithmetic a(text);
        const Arithmetic chop(with_mode(a.format(), Rounding::toward_zero));
        const DynamicFloat x = a(chop("1.7320508075688772935274463415058723669"));
        const DynamicFloat y = a(chop("-0.0123456789012345678901234567890123456789"));
        const mpq_class p = exact(x).value();
        const mpq_class q = exact(y).value();
        const Format fine{.radix = 2, .digits = 400};
        CHECK(is_unbiased(a.format(), p + q, [&] { return x + y; }));
        CHECK(is_unbiased(a.format(), p * q, [&] { return x * y; }));
        CHECK(is_unbiased(a.format(), p / q, [&] { return x / y; }));
        CHECK(is_unbiased(a.format(), p * p + q, [&] { return fma(x, x, y); }));
        CHECK(is_unbiased(
            a.format(), oracle::Oracle(fine).square_root(exact(x)).number.size,
            [&] { return sqrt(x); }, 4000));
    }
}

TEST_CASE("stochastic rounding is unbiased at the bottom of the range, and for a tiny addend") {
    const RandomStream stream;
    const Arithmetic half("binary16,round=stochastic");
    CHECK(is_unbiased(half.format(), 0x1p-25, [&] { return half(0x1p-25); }));
    CHECK(is_unbiased(half.format(), 0x1p-30, [&] { return half(0x1p-30); }));
    CHECK(is_unbiased(
        half.format(), 1 + 0x1p-20, [&] { return half(1) + half(0x1p-20); }, 400'000));
    CHECK(is_unbiased(
        half.format(), 1 - 0x1p-20, [&] { return half(1) - half(0x1p-20); }, 400'000));
}

TEST_CASE("the probability of going outward is right to 60 bits") {
    const detail::WordGrid grid(parse_format("radix=10,digits=3,round=stochastic"));
    const detail::WordGrid::Value one{100, -2, detail::Kind::regular};
    const detail::WordGrid::Value tiny{123, -14, detail::Kind::regular};
    const mpq_class threshold = mpq_class(123, 1'000'000'000'000) * oracle::power(2, 64);
    const std::uint64_t draw = mpz_class(threshold.get_num() / threshold.get_den()).get_ui();
    CHECK(detail::add(grid, one, tiny, draw - 8).value.significand == 101);
    CHECK(detail::add(grid, one, tiny, draw + 8).value.significand == 100);
}

TEST_CASE("streams repeat, in the template and the twin, and differ by seed and by number") {
    using T = SimFloat<2, 11, Rounding::stochastic>;
    const auto draws = [](const auto& one, std::uint64_t number) {
        const RandomStream stream(number);
        std::string text;
        for (int i = 0; i < 64; ++i) {
            text += to_string(one / 3);
            CHECK(one + one == 2);
        }
        return text;
    };
    const std::string first = draws(T(1), 0);
    CHECK(draws(Arithmetic(T::format)(1), 0) == first);
    CHECK(draws(T(1), 1) != first);
    CHECK(draws(Arithmetic("radix=2,digits=11,round=stochastic,seed=1")(1), 0) != first);
    std::string on_another_thread;
    std::thread([&] { on_another_thread = draws(T(1), 0); }).join();
    CHECK(on_another_thread == first);
}

TEST_CASE("with few random bits, rounding adds them below the last digit and chops") {
    for (const int bits : {1, 3, 8}) {
        const Arithmetic few(
            fmt::format("radix=10,digits=3,round=stochastic,random-bits={},seed=5", bits));
        const RandomStream stream;
        for (int i = 0; i < 2000; ++i) {
            // The hardware's bits are the complement of our draw's, so that a sum carries where a
            // tail exceeds.
            const std::uint64_t added = ~detail::random_draw(5, detail::stream_position) >>
                                        static_cast<unsigned>(64 - bits);
            const int thousandths = 1 + i % 999;
            const bool carries = static_cast<unsigned>((thousandths << bits) / 1000) + added >=
                                 1U << static_cast<unsigned>(bits);
            CHECK(few(100) + few(fmt::format("{}e-3", thousandths)) == (carries ? 101 : 100));
        }
    }
    // A fraction below 2⁻³ is never rounded up, in an array either.
    std::vector<double> x(1000, 1 + 0x1p-14);
    round_array(parse_format("binary16,round=stochastic,random-bits=3"), x, x);
    CHECK(std::count(x.begin(), x.end(), 1) == 1000);
}

TEST_CASE("a stochastic choice of integer takes a draw of its own") {
    const RandomStream stream;
    const DynamicFloat x = Arithmetic("binary16,round=stochastic")(2.25);
    std::array<long, 3> sums{};
    for (int i = 0; i < 4000; ++i) {
        sums[0] += static_cast<long>(rint(x));
        sums[1] += static_cast<long>(nearbyint(x));
        sums[2] += lrint(x);
    }
    for (const long sum : sums) {
        CHECK(std::abs(sum - 9000) < 140);  // five standard deviations
    }
}
