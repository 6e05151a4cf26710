// The proved bounds on the computed recurrence, against runs of the recurrence itself.
#include "support/testing.hpp"

namespace {

/// Every radix, mode and guard, with each kind of underflow in turn. The range ends beyond the
/// exponent from which 1/α is negligible.
std::vector<Format> small_arithmetics(const std::vector<std::pair<int, int>>& shapes) {
    std::vector<Format> list;
    for (const auto& [radix, digits] : shapes) {
        for (const Rounding mode : deterministic_modes) {
            for (const int guard : {exact_guard, 0, 1, 2}) {
                const auto turn = static_cast<int>(list.size() / 4 + list.size());
                list.push_back({.radix = radix,
                                .digits = digits,
                                .rounding = mode,
                                .guard = guard,
                                .emin = turn % 3 == 0 ? -20 : turn % 3 - 2,
                                .emax = digits + 3,
                                .subnormals = turn % 5 < 3,
                                .tininess = turn % 2 == 0 ? Tininess::before : Tininess::after});
            }
        }
    }
    return list;
}

const std::vector<std::pair<int, int>> tiny_shapes{{2, 1}, {2, 2}, {2, 3}, {2, 5},  {3, 1},
                                                   {3, 2}, {3, 3}, {5, 2}, {10, 1}, {16, 1}};

void check_bounds_on_every_alpha(const Format& format, Tally& tally) {
    const Arithmetic arithmetic(format);
    WorstAlpha worst;
    for (DynamicFloat size = next_up(arithmetic(2)); isfinite(size); size = next_up(size)) {
        for (const DynamicFloat& alpha : {size, -size}) {
            const auto run = trace(alpha);
            const Reference reference(alpha);
            const auto [low, high] = reference.limit_interval();
            const auto where = [&] { return fmt::format("{} in {}", alpha, to_string(format)); };
            tally.expect(run.k_stationary.value() <= reference.k_stationary_bound().value(), where);
            tally.expect(low <= run.u.back() && run.u.back() <= high, where);
            if (alpha > 0 && run.k_stationary > worst.k_stationary) {
                worst = {*run.k_stationary, alpha};
            }
        }
    }
    const WorstAlpha found = find_worst_alpha(arithmetic, {.threads = 1});
    tally.expect(found.k_stationary == worst.k_stationary && found.alpha == worst.alpha,
                 [&] { return "the worst alpha of " + to_string(format); });
}

void check_claims_on_every_alpha(const Format& format, Tally& tally) {
    for (const char* claim : {"sandwich", "limit-error", "stationary-bound", "chopping-bound",
                              "k-estimate", "theorem-4"}) {
        const Verdict verdict = verify(claim, Arithmetic(format), {.exhaustive = true});
        tally.expect(verdict.exhaustive && (verdict.failures == 0 || verdict.proof == Proof::none),
                     [&] { return fmt::format("{} in {}", claim, to_string(format)); });
    }
    // This is no theorem, but NOTES.md reports that it holds here.
    if (format.rounding != Rounding::odd) {
        tally.expect(verify("k-upper-plus-2", Arithmetic(format), {.exhaustive = true}).holds(),
                     [&] { return "the conjecture in " + to_string(format); });
    }
}

/// minᵢ [i + (uᵢ(a) − u)/q], by running the real recurrence in wide arithmetic.
DynamicFloat least_steps_and_gaps(const DynamicFloat& alpha, bool adds_ulp) {
    const Arithmetic wide("radix=2,digits=400");
    const DynamicFloat exact = wide(alpha);
    const DynamicFloat u = (exact + sqrt(exact * exact - 4)) / 2;
    const DynamicFloat q =
        wide(ulp(Arithmetic(with_mode(alpha.arithmetic().format(), Rounding::down))(u)));
    const DynamicFloat a = adds_ulp ? exact + wide(ulp(alpha)) : exact;
    DynamicFloat least = wide.max();
    DynamicFloat term = a;
    for (int i = 1; i < least; ++i, term = a - 1 / term) {
        least = min(least, i + (term - u) / q);
    }
    return least;
}

}  // namespace

TEST_CASE("no bound is exceeded, over every alpha of 360 small arithmetics") {
    Tally tally;
    for (const Format& format : small_arithmetics(tiny_shapes)) {
        check_bounds_on_every_alpha(format, tally);
        check_claims_on_every_alpha(format, tally);
    }
    CHECK(tally.count() > 70'000);
}

TEST_CASE("no bound is exceeded, over every alpha of 360 larger arithmetics", "[.long]") {
    Tally tally;
    for (const Format& format : small_arithmetics(
             {{2, 4}, {2, 7}, {2, 9}, {3, 5}, {4, 4}, {6, 3}, {7, 3}, {10, 2}, {10, 3}, {16, 2}})) {
        check_bounds_on_every_alpha(format, tally);
        check_claims_on_every_alpha(format, tally);
    }
    CHECK(tally.count() > 2'000'000);
}

TEST_CASE("the bound on k is the minimum that its definition names") {
    for (const char* name : {"binary16", "binary32", "ibm360-short", "decimal32,round=chop"}) {
        const Arithmetic arithmetic(name);
        const bool chops = arithmetic.format().rounding == Rounding::toward_zero;
        for (const char* text : {"2.002", "2.05", "2.2", "3", "4", "4.1", "10", "16", "1000"}) {
            const DynamicFloat alpha = arithmetic(text);
            const DynamicFloat least = least_steps_and_gaps(alpha, !chops);
            INFO(name << " " << text);
            CHECK(Reference(alpha).k_stationary_bound() ==
                  static_cast<std::int64_t>(chops ? ceil(least) : floor(least) + 1));
        }
    }
    // u = 2 and q = 1/10, so step 2 has (u₂ − u)/q = 1 exactly: no enclosure can decide that.
    CHECK(Reference(Arithmetic("radix=10,digits=2,round=chop")("2.5")).k_stationary_bound() == 3);
    // With a = 2.6, the least is 2 + (2.6 − 1/2.6 − 2)/0.1 = 4.15.
    CHECK(Reference(Arithmetic("radix=10,digits=2")("2.5")).k_stationary_bound() == 5);
    CHECK_FALSE(Reference(Arithmetic("binary32,round=stochastic")(3)).k_stationary_bound());
}

TEST_CASE("the interval for the limit is tight at the first alpha, and a point when chopping") {
    for (const char* name : {"binary32", "ibm360-short"}) {
        const DynamicFloat alpha = next_up(Arithmetic(name)(2));
        CHECK(Reference(alpha).limit_interval().high == trace(alpha).u.back());
    }
    const Arithmetic ibm("ibm360-long");
    for (const char* text : {"2.00001", "2.05", "-2.5", "16", "-256", "1e7", "7e75"}) {
        const auto [low, high] = Reference(ibm(text)).limit_interval();
        CHECK((low == high && low == trace(ibm(text)).u.back()));
    }
}

TEST_CASE("the bounds come at once for an alpha that no run could finish, or a huge one") {
    const DynamicFloat slow = next_up(Arithmetic("binary128")(2));
    const auto [low, high] = Reference(slow).limit_interval();
    CHECK((low < high && high < 2));
    CHECK(Reference(slow).k_stationary_bound() > Reference(slow).k_exact());
    const Reference huge(Arithmetic("radix=10,digits=5,emax=99999999")("1e99999990"));
    CHECK(huge.k_stationary_bound() == 2);
    CHECK(next_up(huge.limit_interval().low) == huge.limit_interval().high);
    CHECK(contains(error_of([] {
                       std::ignore =
                           Reference(next_up(Arithmetic("binary256")(2))).k_stationary_bound();
                   }),
                   "2^62"));
}

TEST_CASE("no bound is claimed where underflow=round can raise a reciprocal") {
    const Arithmetic raised(
        "radix=2,digits=6,emin=-1,emax=9,subnormals=no,underflow=round,round=up");
    CHECK_FALSE(Reference(raised(5)).k_stationary_bound());
    CHECK(contains(error_of([&] { find_worst_alpha(raised); }), "underflow=round may raise"));
    for (const char* claim : {"sandwich", "limit-error", "stationary-bound"}) {
        const Verdict verdict = verify(claim, raised);
        CHECK((verdict.failures == 0 && verdict.proof != Proof::in_coq));
    }
    CHECK(find_worst_alpha(Arithmetic("binary32,subnormals=no,underflow=round")).k_stationary ==
          2541);
}

TEST_CASE("the conjecture fails for round-to-odd") {
    const Verdict verdict = verify("k-upper-plus-2", Arithmetic("radix=10,digits=4,round=odd"),
                                   {.only_case = "alpha=3.444"});
    CHECK(verdict.counterexample.value().explanation == "k_stationary = 6, and k_upper = 3");
    CHECK((verdict.is_conjecture && verdict.proof == Proof::none));
}

TEST_CASE("the worst alpha of a 32-bit format is that of an exhaustive sweep") {
    for (const auto& [name, steps] : {std::pair{"ibm360-short", 1199}, {"binary32", 2541}}) {
        const Arithmetic arithmetic(name);
        double progress = 0;
        const WorstAlpha worst =
            find_worst_alpha(arithmetic, {.on_progress = [&](double part) { progress = part; }});
        CHECK(worst.k_stationary == steps);
        CHECK(worst.alpha == next_up(arithmetic(2)));
        CHECK(worst.iterated < 10);
        CHECK(progress == (worst.iterated > 1 ? 1 : 0));
        const SweepResult all = Sweep(arithmetic, {.to = arithmetic("2.1")}).run();
        CHECK(all.k_stationary.counts.rbegin()->first == steps);
    }
    // Two million exponents, of which only the first few can matter.
    CHECK(find_worst_alpha(Arithmetic("radix=10,digits=1")).iterated < 40);
}

TEST_CASE("the worst alpha of the 64-bit formats", "[.long]") {
    CHECK(find_worst_alpha(Arithmetic("decimal64")).k_stationary == 33'806'719);
    CHECK(find_worst_alpha(Arithmetic("binary64")).k_stationary == 58'900'515);
    CHECK(find_worst_alpha(Arithmetic("ibm360-long")).k_stationary == 78'583'527);
}

TEST_CASE("the search for the worst alpha says why it cannot run") {
    const auto error = [](const char* name, const WorstAlphaOptions& options = {}) {
        return error_of([&] { find_worst_alpha(Arithmetic(name), options); });
    };
    CHECK(contains(error("binary32,round=stochastic"), "do not apply to stochastic"));
    CHECK(contains(error("radix=2,digits=1,emax=1"), "no number above 2"));
    CHECK(contains(error("binary128"), "step limit of 1000000000"));
    CHECK(contains(error("binary32", {.max_steps = 2540}), "step limit of 2540"));
}
