// Functions, conversions and printing, on single numbers.
#include "contest.hpp"
#include "mpfr_array.hpp"
#include "operands.hpp"

#include <benchmark/benchmark.h>

namespace contests {
namespace {

/// `operate(a, b)` for the first n pairs. a is positive, and b is under 4 in size.
template <class T, class Operate>
Workload on_numbers(const Format& format, std::size_t n, Operate operate) {
    return [=] {
        std::vector<T> x;
        for (std::size_t i = 0; i < n; ++i) {
            x.insert(x.end(), {T(abs(operands(format)[i])), T(operands(format)[count + i] / 32)});
        }
        return [=] {
            for (std::size_t i = 0; i < n; ++i) {
                benchmark::DoNotOptimize(operate(x[2 * i], x[2 * i + 1]));
            }
        };
    };
}

/// The same pairs for `operate(result, a, b)`.
template <class Operate>
Workload on_mpfr(const Format& format, std::size_t n, Operate operate) {
    return [=] {
        const auto x = std::make_shared<MpfrArray>(2 * n + 1, peer_bits(format));
        for (std::size_t i = 0; i < n; ++i) {
            to_mpfr((*x)[2 * i], abs(operands(format)[i]));
            to_mpfr((*x)[2 * i + 1], operands(format)[count + i] / 32);
        }
        return [=] {
            for (std::size_t i = 0; i < n; ++i) {
                benchmark::DoNotOptimize(operate((*x)[2 * n], (*x)[2 * i], (*x)[2 * i + 1]));
            }
        };
    };
}

template <class T>
Contest function_contest(double target) {
    constexpr std::size_t n = 8192;
    const auto heat = [](const char* name, auto ours, auto peer) {
        return Heat{name, n, on_numbers<T>(T::format, n, ours), on_mpfr(T::format, n, peer)};
    };
    using X = const T&;
    return {fmt::format("functions in {}", to_string(T::format)),
            fmt::format("MPFR, {} bits", peer_bits(T::format)),
            target,
            false,
            {heat(
                 "exp", [](X, X b) { return exp(b); },
                 [](auto z, auto, auto b) { return mpfr_exp(z, b, MPFR_RNDN); }),
             heat(
                 "log", [](X a, X) { return log(a); },
                 [](auto z, auto a, auto) { return mpfr_log(z, a, MPFR_RNDN); }),
             heat(
                 "sin", [](X a, X) { return sin(a); },
                 [](auto z, auto a, auto) { return mpfr_sin(z, a, MPFR_RNDN); }),
             heat(
                 "pow", [](X a, X b) { return pow(a, b); },
                 [](auto z, auto a, auto b) { return mpfr_pow(z, a, b, MPFR_RNDN); })}};
}

Contest conversion_contest(const char* work, const char* peer, Workload ours, Workload theirs) {
    return {work, peer, 6, false, {{"", count, std::move(ours), std::move(theirs)}}};
}

}  // namespace

std::vector<Contest> function_contests() {
    const Workload set_d = [] {
        return [small = std::make_shared<MpfrArray>(1, 11), all = operands(formats::binary64),
                x = std::vector<double>()]() mutable {
            for (std::size_t i = x.size(); i < count;
                 ++i) {  // in the first call, which is not timed
                x.push_back(static_cast<double>(abs(all[i])));
            }
            for (const double value : x) {
                mpfr_set_d((*small)[0], value, MPFR_RNDN);
            }
        };
    };
    const auto print = [](const auto& a, const auto&) {
        std::array<char, 32> text{};
        benchmark::DoNotOptimize(fmt::format_to(text.data(), "{}", a));
        return text[0];
    };
    return {
        function_contest<Binary16>(10),
        function_contest<Binary32>(10),
        function_contest<Ibm360Short>(10),
        function_contest<Decimal32>(10),
        function_contest<Binary64>(0.7),
        function_contest<Binary128>(0.7),
        function_contest<Decimal64>(0.7),
        conversion_contest("double to binary16", "mpfr_set_d",
                           on_numbers<double>(formats::binary64, count,
                                              [](double a, double) { return Binary16(a); }),
                           set_d),
        conversion_contest("binary16 to double", "mpfr_get_d",
                           on_numbers<Binary16>(formats::binary16, count,
                                                [](const Binary16& a, const Binary16&) {
                                                    return static_cast<double>(a);
                                                }),
                           on_mpfr(formats::binary16, count,
                                   [](auto, auto a, auto) { return mpfr_get_d(a, MPFR_RNDN); })),
        {"printing the shortest binary64",
         "fmt on double",
         0.25,
         false,
         {{"", count, on_numbers<Binary64>(formats::binary64, count, print),
           on_numbers<double>(formats::binary64, count, print)}}}};
}

}  // namespace contests
