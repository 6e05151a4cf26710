// The solver against LAPACK. Both sides factor and solve, except against dpttrs, where neither
// factors. Refilling the arrays that LAPACK overwrites is not timed.
#include "contest.hpp"
#include "data.hpp"
#include "lapack.hpp"

#include <simfloat/simfloat.hpp>

namespace contests {
namespace {

using namespace simfloat;
using Complex = std::complex<double>;

template <class T>
struct System {
    explicit System(std::size_t size) : x(size) {
        const std::vector<double> deviates = normal_deviates(size);
        d.assign(deviates.begin(), deviates.end());
    }

    std::vector<T> d;
    std::vector<T> x;
    std::vector<T> below;
    std::vector<T> diagonal;
    std::vector<T> above;
};

/// `routine(n, system)` calls LAPACK.
template <class T, class Routine>
Contest single_contest(std::string work, const char* peer, double target,
                       const TridiagonalMatrix<T>& matrix, int n, Routine routine) {
    const auto size = static_cast<std::size_t>(n);
    const Workload ours = [=] {
        return [=, s = System<T>(size)]() mutable { TridiagonalSolver<T>(matrix).solve(s.d, s.x); };
    };
    const Workload theirs = [=] {
        const auto s = std::make_shared<System<T>>(size);
        return Work([=] { routine(n, *s); },
                    [=] {
                        s->below.assign(size, matrix.lower);
                        s->diagonal.assign(size, matrix.diagonal);
                        s->above.assign(size, matrix.upper);
                        s->x = s->d;
                    });
    };
    return {std::move(work), peer, target, true, {{"", static_cast<double>(n), ours, theirs}}};
}

constexpr int one = 1;
int info = 0;

/// LAPACK has each right-hand side in one piece, whichever way ours lie.
Contest batch_contest(std::size_t axis) {
    static constexpr int n = 1000;
    static constexpr std::size_t size = n;
    const Workload ours = [=] {
        return [=, solver = TridiagonalSolver<double>({1, 4, 1}),
                s = System<double>(size * size)]() mutable {
            solver.solve(s.d, s.x, {{size, size}, axis, 1});
        };
    };
    const Workload theirs = [] {
        const auto s = std::make_shared<System<double>>(size * size);
        s->diagonal.assign(size, 4);
        s->below.assign(size, 1);
        dpttrf_(&n, s->diagonal.data(), s->below.data(), &info);
        return Work(
            [=] { dpttrs_(&n, &n, s->diagonal.data(), s->below.data(), s->x.data(), &n, &info); },
            [=] { s->x = s->d; });
    };
    return {fmt::format("solve 1000 of order 1000, axis {}", axis),
            "dpttrs",
            5,
            true,
            {{"", size * size, ours, theirs}}};
}

}  // namespace

std::vector<Contest> solver_contests() {
    const auto dptsv = [](int n, System<double>& s) {
        dptsv_(&n, &one, s.diagonal.data(), s.below.data(), s.x.data(), &n, &info);
    };
    const auto dgtsv = [](int n, System<double>& s) {
        dgtsv_(&n, &one, s.below.data(), s.diagonal.data(), s.above.data(), s.x.data(), &n, &info);
    };
    const auto zgtsv = [](int n, System<Complex>& s) {
        zgtsv_(&n, &one, s.below.data(), s.diagonal.data(), s.above.data(), s.x.data(), &n, &info);
    };
    std::vector<Contest> list;
    for (const double alpha : {4.0, 2.05}) {
        for (const auto& [n, target] :
             {std::pair{1000, 10.0}, {100'000, 20.0}, {10'000'000, 14.0}}) {
            list.push_back(single_contest<double>(fmt::format("solve, n = {}, α = {}", n, alpha),
                                                  "dptsv", target, {1, alpha, 1}, n, dptsv));
        }
    }
    list.push_back(single_contest<double>("solve, n = 100000, convection", "dgtsv", 15,
                                          {-1.5, 2, -0.5}, 100'000, dgtsv));
    list.push_back(single_contest<Complex>("solve, n = 100000, Schrödinger", "zgtsv", 6,
                                           {{0, -5}, {1, 10}, {0, -5}}, 100'000, zgtsv));
    list.push_back(batch_contest(0));
    list.push_back(batch_contest(1));
    return list;
}

}  // namespace contests
