#include "support/testing.hpp"

namespace {

/// One `converge` for each α, with no staircases, vectors or threads.
SweepResult sweep_one_by_one(const Sweep& sweep) {
    SweepResult result;
    for (; result.count < sweep.size(); ++result.count) {
        const DynamicFloat alpha = sweep.alpha(result.count);
        const Convergence run = converge(alpha.arithmetic(), alpha);
        const auto tally = [&](Distribution& distribution, std::optional<std::int64_t> k) {
            if (k) {
                ++distribution.counts[*k];
                distribution.below_lower += *k < run.k_lower ? 1U : 0U;
                distribution.above_upper += *k > run.k_upper ? 1U : 0U;
                distribution.most_above_upper =
                    std::max(distribution.most_above_upper, *k - run.k_upper);
            }
        };
        tally(result.k_exact, run.k_exact);
        tally(result.k_computed, run.outcome.k_computed);
        tally(result.k_stationary, run.outcome.k_stationary);
        result.violations += run.outcome.holds() ? 0U : 1U;
        const DynamicFloat error = Reference(alpha).error(run.outcome.limit);
        const DynamicFloat relative = error / Reference(alpha).limit(error.arithmetic());
        result.worst_error =
            std::max(result.worst_error, std::abs(static_cast<double>(scalbn(
                                             relative, alpha.arithmetic().format().digits - 1))));
    }
    return result;
}

}  // namespace

TEST_CASE("every IBM short alpha between 2 and 16") {
    const SweepResult result = Sweep(Arithmetic("ibm360-short"), {.to = Ibm360Short(16)}).run();
    std::uint64_t sum = 0;
    for (const auto& [k, count] : result.k_stationary.counts) {
        sum += static_cast<std::uint64_t>(k) * count;
    }
    CHECK(result.count == 14'680'063);
    CHECK(result.violations == 0);
    CHECK(sum == 79'295'410);
    CHECK(result.k_stationary.counts.rbegin()->first == 1199);
    CHECK(result.k_stationary.above_upper == 11'444'548);
    CHECK(result.k_stationary.most_above_upper == 2);
    CHECK(result.k_exact.below_lower == 87'146);
}

TEST_CASE("Theorem 4 holds for every alpha above 2 in IBM short and binary32", "[.long]") {
    for (const auto& [name, count] :
         {std::pair{"ibm360-short", 989'855'743U}, {"binary32", 1'065'353'215U}}) {
        const SweepResult result = Sweep(Arithmetic(name)).run();
        CHECK((result.count == count && result.violations == 0));
    }
}

TEST_CASE("a sweep is the sum of its traces") {
    for (const char* name : {"radix=2,digits=8,round=up", "radix=10,digits=3,guard=0",
                             "radix=2,digits=7,round=stochastic"}) {
        const Sweep sweep(Arithmetic(name), {.from = Binary32(-12), .to = Binary32(14)});
        const SweepResult found = sweep.run();
        const SweepResult expected = sweep_one_by_one(sweep);
        CHECK(found.k_exact == expected.k_exact);
        CHECK(found.k_computed == expected.k_computed);
        CHECK(found.k_stationary == expected.k_stationary);
        CHECK(found.violations == expected.violations);
        CHECK(std::abs(std::abs(found.worst_error) / expected.worst_error - 1) < 1e-12);
    }
}

TEST_CASE("the result does not depend on threads or on shares") {
    const Arithmetic arithmetic("radix=10,digits=4,round=stochastic");
    const SweepResult alone = Sweep(arithmetic, {.to = arithmetic(4), .threads = 1}).run();
    const Sweep sweep(arithmetic, {.to = arithmetic(4)});
    SweepResult shared;
    for (std::uint64_t begin = 0; begin < sweep.size(); begin = sweep.stage_end(begin, 3)) {
        for (const int rank : {2, 0, 1}) {
            shared.merge(sweep.run_stage(begin, {rank, 3}));
        }
    }
    CHECK(alone.violations > 0);
    CHECK(shared == alone);
}

TEST_CASE("the range is from <= alpha < to, and samples spread over it") {
    const Arithmetic decimal("radix=10,digits=2");
    CHECK(Sweep(decimal, {.from = Binary64(2.25), .to = Binary64(3.01)}).size() == 8);
    CHECK(Sweep(decimal, {.from = decimal(-3), .to = decimal(3)}).size() == 19);
    const Sweep samples(decimal, {.from = decimal(10), .to = decimal(100), .samples = 9});
    CHECK_FALSE(samples.is_exhaustive());
    for (std::uint64_t i = 0; i < 9; ++i) {
        CHECK(floor(samples.alpha(i) / 10) == i + 1);
    }
    CHECK(contains(error_of([] { Sweep(Arithmetic("binary64")); }), "4607182418800017407 values"));
    CHECK(contains(error_of([&] { Sweep(decimal, {.from = decimal(-2), .to = decimal(2)}); }),
                   "holds no alpha"));
}
