// Rounding arrays of doubles.
#include "contest.hpp"
#include "data.hpp"

#include <simfloat/simfloat.hpp>

#include <cstring>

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

}  // namespace contests
