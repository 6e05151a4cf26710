#include "support/testing.hpp"

namespace {

double limit_error_in_epsilons(const DynamicFloat& alpha) {
    const Format& format = alpha.arithmetic().format();
    const DynamicFloat error =
        Reference(alpha).error(converge(alpha.arithmetic(), alpha).outcome.limit);
    return static_cast<double>(error) * std::pow(format.radix, format.digits - 1);
}

/// The three tests of the definition, in rationals.
Outcome outcome_by_definition(const DynamicFloat& stored) {
    const Format& format = stored.arithmetic().format();
    const mpq_class epsilon = oracle::power(format.radix, 1 - format.digits);
    const mpq_class alpha = exact(stored).size;
    const mpq_class root = oracle::Oracle({.radix = format.radix, .digits = 200})
                               .square_root(oracle::Exact::of(alpha * alpha - 4))
                               .number.size;
    const Trace<DynamicFloat> run = trace(stored);
    Outcome outcome{.k_stationary = run.k_stationary};
    for (std::size_t i = run.u.size() - 1; i > 0; --i) {
        if (abs(exact(run.u[i]).value() - exact(run.u[i - 1]).value()) <
            epsilon * (alpha + root) / 2) {
            outcome.k_computed = i;
        }
    }
    const mpq_class limit = exact(run.u.back()).size;
    outcome.enclosed = abs(limit + 1 / limit - alpha) <= epsilon * (alpha + 2 + epsilon);
    return outcome;
}

}  // namespace

TEST_CASE("k_computed and k_stationary for the paper's table") {
    const std::array alphas{"2.05", "2.1", "2.2", "2.3", "2.4", "2.5", "3", "4", "5", "6", "7"};
    using Column = std::array<std::int64_t, 11>;
    const auto check = [&](const Arithmetic& ibm, const Column& computed,
                           const Column& stationary) {
        for (std::size_t i = 0; i < alphas.size(); ++i) {
            for (const DynamicFloat& alpha : {ibm(alphas.at(i)), -ibm(alphas.at(i))}) {
                const Convergence run = converge(ibm, alpha);
                CHECK(run.outcome.k_computed == computed.at(i));
                CHECK(run.outcome.k_stationary == stationary.at(i));
                CHECK(run.outcome.holds());
                CHECK(std::count(run.rules.begin(), run.rules.end(), RuleUse::holds) == 5);
            }
        }
    };
    check(Arithmetic("ibm360-short"), {27, 20, 15, 13, 11, 10, 7, 6, 5, 4, 4},
          {29, 22, 16, 14, 12, 11, 9, 7, 6, 5, 5});
    check(Arithmetic("ibm360-long"), {77, 55, 40, 33, 29, 26, 19, 14, 12, 11, 10},
          {79, 57, 42, 34, 30, 27, 20, 15, 13, 11, 10});
}

TEST_CASE("the counts and the limit's error just above 2, and at 4") {
    const DynamicFloat alpha = next_up(Ibm360Short(2));
    CHECK(converge(alpha.arithmetic(), alpha).outcome.k_computed == 784);
    CHECK(converge(alpha.arithmetic(), alpha).outcome.k_stationary == 1199);
    CHECK(std::abs(limit_error_in_epsilons(alpha) - 31.5) < 0.05);
    CHECK(std::abs(limit_error_in_epsilons(next_up(Binary32(2))) - 707) < 0.5);
    CHECK(std::abs(limit_error_in_epsilons(Ibm360Short(4)) + 0.91) < 0.005);
    CHECK(std::abs(limit_error_in_epsilons(Binary32(4)) - 0.74) < 0.005);
}

TEST_CASE("the outcome is what the definitions give in rationals") {
    Tally tally;
    for (const char* name :
         {"radix=2,digits=6,emin=-9,emax=9", "radix=10,digits=2,emin=-3,emax=2,guard=0",
          "radix=3,digits=3,emin=-5,emax=4"}) {
        for (const Rounding mode : deterministic_modes) {
            const Arithmetic arithmetic(with_mode(parse_format(name), mode));
            for (const DynamicFloat& alpha : all_numbers(arithmetic)) {
                if (isfinite(alpha) && abs(alpha) > 2) {
                    const Outcome found = converge(arithmetic, alpha).outcome;
                    const Outcome expected = outcome_by_definition(alpha);
                    tally.expect(found.k_computed == expected.k_computed &&
                                     found.enclosed == expected.enclosed,
                                 [&] {
                                     return fmt::format("{} in {}", alpha,
                                                        to_string(arithmetic.format()));
                                 });
                }
            }
        }
    }
    CHECK(tally.count() > 10'000);
}

TEST_CASE("a step of exactly epsilon times u is not below it") {
    // At α = 2.5 the limit is 2, so the threshold is a whole number of ulps.
    for (int digits = 3; digits < 80; ++digits) {
        const Arithmetic binary(Format{.radix = 2, .digits = digits, .rounding = Rounding::up});
        CHECK(converge(binary, binary(2.5)).outcome.k_computed ==
              outcome_by_definition(binary(2.5)).k_computed);
    }
}

TEST_CASE("a rule that fails on a trace is seen, and the step limit is kept") {
    const Arithmetic flushing("binary16,subnormals=no");
    const Convergence run = converge(flushing, flushing(65'504));
    CHECK((run.rules[0] == RuleUse::fails && run.outcome.holds()));
    const Arithmetic wide("binary64");
    CHECK(contains(error_of([&] { converge(wide, next_up(wide(2))); }), "step limit of 1000000"));
    CHECK(contains(error_of([&] { converge(wide, wide(3), {.max_steps = 15}); }),
                   "step limit of 15"));
}
