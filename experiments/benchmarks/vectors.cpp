// The work on arrays of doubles: rounding them, and solving with them.
#include "contest.hpp"
#include "data.hpp"

#include <simfloat/simfloat.hpp>

#include <cstring>

// NOLINTNEXTLINE(readability-identifier-naming): LAPACK's name
extern "C" void dptsv_(const int* n, const int* columns, double* diagonal, double* beside,
                       double* b, const int* stride, int* info);

namespace contests {
namespace {

using namespace simfloat;

/// `work(in, out)` on arrays of n.
template <class Work>
Workload on_arrays(std::size_t n, Work work) {
    return [=] {
        return [work = work, in = normal_deviates(n), out = std::vector<double>(n)]() mutable {
            work(in, out);
        };
    };
}

}  // namespace

std::vector<Contest> array_contests() {
    constexpr std::size_t n = 1'000'000;
    const Workload copy = on_arrays(n, [](const auto& in, auto& out) {
        std::memcpy(out.data(), in.data(), n * sizeof(double));
    });
    std::vector<Contest> list;
    for (const char* name : {"binary16", "bfloat16", "e4m3", "binary16,round=stochastic"}) {
        const Format format = parse_format(name);
        const Workload round =
            on_arrays(n, [=](const auto& in, auto& out) { round_array(format, in, out); });
        list.push_back({fmt::format("10⁶ doubles to {}", name),
                        "memcpy",
                        is_stochastic(format.rounding) ? 1.0 / 3 : 0.5,
                        true,
                        {{"", n, round, copy}}});
    }
    return list;
}

// dptsv overwrites its matrix and its right-hand side, so its time includes filling them. That is
// the price of one call to any user, and under a tenth of the whole.
std::vector<Contest> solver_contests() {
    std::vector<Contest> list;
    for (const double alpha : {4.0, 2.05}) {
        for (const auto& [order, target] :
             {std::pair{1000, 10.0}, {100'000, 20.0}, {10'000'000, 14.0}}) {
            const int n = order;
            const auto size = static_cast<std::size_t>(n);
            const Workload ours = on_arrays(size, [=](const auto& d, auto& x) {
                ToeplitzSolver<double>(alpha, 1).solve(d, x);
            });
            const Workload peer =
                on_arrays(size, [=, a = std::vector<double>(), b = std::vector<double>()](
                                    const auto& d, auto& x) mutable {
                    const int columns = 1;
                    int info = 0;
                    a.assign(size, alpha);
                    b.assign(size, 1);
                    x = d;
                    dptsv_(&n, &columns, a.data(), b.data(), x.data(), &n, &info);
                });
            list.push_back({fmt::format("solve, n = {}, α = {}", n, alpha),
                            "dptsv",
                            target,
                            true,
                            {{"", static_cast<double>(n), ours, peer}}});
        }
    }
    return list;
}

}  // namespace contests
