// `verify` calls a claim proved only where the hypotheses of its theorem are met.
#include "support/testing.hpp"

namespace {

Proof proof_in(const Machine& machine, std::string_view claim) {
    return verify(claim, machine, {.samples = 1}).proof;
}

}  // namespace

TEST_CASE("each hypothesis is needed: without it the claim fails, and is not called proved") {
    for (const auto& [claim, name] : {std::pair{"rule-i", "e5m2,subnormals=no"},
                                      {"rule-i", "e4m3"},
                                      {"rule-i", "e3m2,emin=0,round=chop"},
                                      {"rule-ii", "binary16,round=stochastic"},
                                      {"rule-iii", "e4m3"},
                                      {"rule-iii", "radix=10,digits=1,guard=0,emin=0,emax=1"},
                                      {"theorem-4", "binary16,emin=-3,subnormals=no"}}) {
        INFO(claim << " in " << name);
        const Verdict verdict = verify(claim, Arithmetic(name));
        CHECK(verdict.failures > 0);
        CHECK(verdict.proof == Proof::none);
    }
}

TEST_CASE("the IBM and IEEE formats meet every hypothesis, and are tested all the same") {
    for (const char* name : {"ibm360-short", "ibm360-long", "binary64", "decimal32,round=up"}) {
        for (const char* claim :
             {"rule-i", "rule-ii", "rule-iii", "rule-iv", "rule-v", "theorem-4", "sandwich"}) {
            const Verdict verdict = verify(claim, Arithmetic(name), {.samples = 30});
            CHECK((verdict.proof == Proof::in_coq && verdict.holds()));
        }
    }
    CHECK(proof_in(Arithmetic("binary32,subnormals=no"), "theorem-4") == Proof::in_coq);
    CHECK(proof_in(Arithmetic("binary32,round=stochastic"), "sandwich") == Proof::on_paper);
    CHECK(proof_in(Arithmetic("ibm360-long"), "k-upper-plus-2") == Proof::on_paper);
    CHECK(proof_in(Arithmetic("binary32,round=down"), "k-upper-plus-2") == Proof::none);
    CHECK(proof_in(Machine::of<float>(formats::binary32), "rule-ii") == Proof::none);
}

TEST_CASE("a rule that is called proved holds for every case of seeded tiny formats") {
    std::mt19937 random(12);
    const auto below = [&](unsigned bound) { return static_cast<int>(random() % bound); };
    int proved = 0;
    for (int round = 0; round < 150; ++round) {
        const Format format{.radix = 2 + below(2),
                            .digits = 1 + below(2),
                            .rounding = static_cast<Rounding>(below(8)),
                            .guard = below(3) - 1,
                            .emin = -below(4),
                            .emax = 2 + below(2),
                            .subnormals = below(2) == 0,
                            .tininess = static_cast<Tininess>(below(2)),
                            .overflow = static_cast<Overflow>(below(4))};
        for (const char* claim : {"rule-i", "rule-ii", "rule-iii", "rule-iv", "rule-v"}) {
            const Verdict verdict = verify(claim, Arithmetic(format), {.exhaustive = true});
            INFO(claim << " in " << to_string(format));
            CHECK((verdict.failures == 0 || verdict.proof == Proof::none));
            proved += verdict.proof == Proof::in_coq ? 1 : 0;
        }
    }
    CHECK(proved > 500);
}

TEST_CASE("a claim says if it does not apply, or did not run in the chosen arithmetic") {
    const Verdict exempt = verify("chopping-bound", Arithmetic("binary16"));
    CHECK((exempt.finding() == Finding::undecided && exempt.proof == Proof::none));
    CHECK(contains(exempt.note, "applies only"));
    // Rounding down chops the positive α alone.
    CHECK(verify("chopping-bound", Arithmetic("e5m2,round=down")).cases == 59);
    for (const char* claim : {"band-cholesky", "theorem-6", "theorem-6-laplacian"}) {
        CHECK(contains(verify(claim, Arithmetic("e5m2"), {.samples = 1}).note, "It ran in"));
    }
}
