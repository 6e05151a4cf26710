// Theorem 5 in floating point.
#include "support/testing.hpp"

namespace {

std::pair<Fate, Fate> fates(const char* name, const char* alpha, const char* start) {
    const Arithmetic arithmetic(name);
    const StartOutcome outcome = converge_from(arithmetic, arithmetic(alpha), arithmetic(start));
    return {outcome.real, outcome.computed};
}

}  // namespace

TEST_CASE("a run from any start gives the terms of the hardware") {
    const Arithmetic binary32("binary32");
    for (const float start : {-7.F, 0.F, 0.375F, 0.5F, 1e30F}) {
        float term = start;
        std::int64_t steps = 0;
        const StartOutcome outcome =
            converge_from(binary32, binary32(3), binary32(start), {}, [&](const Step& step) {
                CHECK(static_cast<float>(step.u) == term);
                term = term == 0 ? -HUGE_VALF : 3 - 1 / term;
                ++steps;
            });
        CHECK(outcome.k_stationary == steps);
        CHECK(static_cast<float>(outcome.last) == term);
        CHECK(outcome.computed == Fate::attracting_root);
    }
}

TEST_CASE("the exceptions of Theorem 5 are found exactly") {
    using enum Fate;
    // 3/8 goes to 1/3 and then to 0, but no binary format holds 1/3.
    CHECK(fates("binary32", "3", "0.375") == std::pair{zero_pivot, attracting_root});
    CHECK(fates("binary32", "-3", "-0.375").first == zero_pivot);
    CHECK(fates("binary32", "3", "0.3750001").first == attracting_root);
    CHECK(fates("binary32", "4", "0.25") == std::pair{zero_pivot, attracting_root});
    CHECK(fates("ibm360-short", "4", "0.25") == std::pair{zero_pivot, zero_pivot});
    CHECK(fates("ibm360-short", "4", "0") == std::pair{zero_pivot, zero_pivot});
    CHECK(fates("binary32", "-2.5", "-0.5") == std::pair{repelling_root, repelling_root});
    CHECK(fates("binary32", "2.5", "2") == std::pair{attracting_root, attracting_root});
    // The reciprocal of this start overflows: to NaN in one format, and to a trap in the other.
    CHECK(fates("e4m3", "3", "0.002") == std::pair{attracting_root, lost});
    CHECK(fates("ibm360-short", "3", "1e-78") == std::pair{attracting_root, lost});
}

TEST_CASE("a run from a start refuses what it cannot do") {
    const Arithmetic a("binary32");
    CHECK(contains(error_of([&] { converge_from(a, a(3), a("inf")); }), "finite"));
    CHECK(contains(error_of([&] { converge_from(a, a(2), a(1)); }), "|alpha| > 2"));
    CHECK(
        contains(error_of([&] { converge_from(a, a(3), a(1), {.max_steps = 3}); }), "step limit"));
}
