// Packed arrays, against native doubles and against loops on SimFloat.
#include "contest.hpp"
#include "data.hpp"

#include <simfloat/simfloat.hpp>

namespace contests {
namespace {

using namespace simfloat;

constexpr std::size_t elements = 1'000'000;

template <class T>
std::vector<T> deviates_as(std::size_t n, unsigned seed) {
    const std::vector<double> x = normal_deviates(n, seed);
    return {x.begin(), x.end()};
}

/// Our side makes a new array each time, and the peer writes into one that it has.
template <class T, class Operation>
Heat elementwise_heat(const char* name, const Arithmetic& arithmetic, Operation operation) {
    const Workload ours = [=] {
        return [=, a = Array(arithmetic, normal_deviates(elements, 1)),
                b = Array(arithmetic, normal_deviates(elements, 2))] { operation(a, b); };
    };
    const Workload peer = [=] {
        return [=, a = deviates_as<T>(elements, 1), b = deviates_as<T>(elements, 2),
                out = std::vector<T>(elements)]() mutable {
            std::transform(a.begin(), a.end(), b.begin(), out.begin(), operation);
        };
    };
    return {name, elements, ours, peer};
}

template <class T>
Contest elementwise_contest(const char* name) {
    constexpr bool is_native = std::is_same_v<T, double>;
    const Arithmetic arithmetic(name);
    return {fmt::format("arrays of 10⁶, {}", name),
            is_native ? "a loop on doubles" : "a loop on SimFloat",
            0.5,
            is_native,
            {elementwise_heat<T>("+", arithmetic, std::plus<>()),
             elementwise_heat<T>("−", arithmetic, std::minus<>()),
             elementwise_heat<T>("×", arithmetic, std::multiplies<>()),
             elementwise_heat<T>("÷", arithmetic, std::divides<>())}};
}

template <class T>
Contest product_contest(const char* name) {
    constexpr std::size_t n = 256;
    const Arithmetic arithmetic(name);
    const Workload ours = [=] {
        return [=, a = Array(arithmetic, normal_deviates(n * n, 1)),
                b = Array(arithmetic, normal_deviates(n * n, 2))] {
            matmul(a, b, {n, n, n});
        };
    };
    // In this order of the loops, the sums of a row do not wait for each other.
    const Workload peer = [] {
        return [a = deviates_as<T>(n * n, 1), b = deviates_as<T>(n * n, 2),
                c = std::vector<T>()]() mutable {
            c.assign(n * n, T(0));
            for (std::size_t i = 0; i < n; ++i) {
                for (std::size_t k = 0; k < n; ++k) {
                    for (std::size_t j = 0; j < n; ++j) {
                        c[i * n + j] += a[i * n + k] * b[k * n + j];
                    }
                }
            }
        };
    };
    return {fmt::format("matrix product of order 256, {}", name),
            "a loop on SimFloat",
            20,
            true,
            {{"", n * n * n, ours, peer}}};
}

}  // namespace

std::vector<Contest> packed_contests() {
    return {elementwise_contest<double>("e4m3"),
            elementwise_contest<double>("binary16"),
            elementwise_contest<double>("bfloat16"),
            elementwise_contest<double>("binary32"),
            elementwise_contest<double>("ibm360-short"),
            elementwise_contest<double>("binary16,round=up"),
            elementwise_contest<double>("binary16,round=stochastic"),
            product_contest<Binary16>("binary16"),
            product_contest<BFloat16>("bfloat16"),
            elementwise_contest<Binary64>("binary64"),
            elementwise_contest<Ibm360Long>("ibm360-long"),
            elementwise_contest<Decimal64>("decimal64"),
            elementwise_contest<SimFloat<3, 15, Rounding::nearest_even>>("radix=3,digits=15")};
}

}  // namespace contests
