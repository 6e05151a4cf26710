// The kinds of fault that users of other simulators have met. The kinds that are about rounding
// at large have their general tests in conversions.cpp, stochastic.cpp and the oracle's files.
#include "support/testing.hpp"

TEST_CASE("a literal is rounded once, however close to a tie") {
    CHECK(E4M3("1.31640625") == E4M3(1.375));
    CHECK(E4M3(1.31640625) == E4M3(1.375));
    for (const char* name : {"e4m3", "binary16", "ibm360-short,round=nearest-even", "decimal32"}) {
        const Arithmetic arithmetic(name);
        const DynamicFloat one = arithmetic(1);
        const Arithmetic wide("radix=10,digits=60");
        const std::string tie = to_exact_string((wide(one) + wide(next_up(one))) / 2);
        CHECK(arithmetic(tie) == one);
        CHECK(arithmetic(tie + std::string(400, '0') + "1") == next_up(one));
    }
}

TEST_CASE("fma does not pass through double") {
    CHECK(fma(Binary32(4097), Binary32(4097), Binary32(0x1p-30)) == 16'785'410);
}

TEST_CASE("half the least subnormal is a tie, and goes to zero") {
    CHECK(Binary16("2.98023223876953125e-8") == 0);
    CHECK(Binary16("2.98023223876953126e-8").to_bits() == 1);
    CHECK(Decimal32("5e-102") == 0);
    CHECK(Decimal32("15e-102") == Decimal32("2e-101"));
}

TEST_CASE("a normal result can still underflow") {
    const FlagScope flags;
    CHECK((Binary32::from_bits(0x00800000) * Binary32::from_bits(0x3F7FFFFF)).to_bits() ==
          0x00800000);
    CHECK(flags.raised() == (Flags::underflow | Flags::inexact));
}

TEST_CASE("directed overflow stops at the largest number") {
    CHECK(Arithmetic("binary16,round=toward-zero")(70'000) == 65'504);
    CHECK(Arithmetic("binary16,round=up")(-70'000) == -65'504);
    CHECK(isinf(Arithmetic("binary16,round=up")(70'000)));
}

TEST_CASE("the top code of e4m3 is NaN") {
    CHECK(E4M3(464) == 448);
    CHECK(isnan(E4M3(465)));
    CHECK(Arithmetic("e4m3,overflow=saturate")(465) == 448);
    CHECK(isnan(E4M3::from_bits(0x7F)));
    CHECK(E4M3::from_bits(0x7E) == 448);
}

TEST_CASE("zeros have the signs of IEEE 754") {
    const Arithmetic downward("binary32,round=down");
    CHECK(signbit(downward(1) - downward(1)));
    CHECK(signbit(Binary32(-0.0) + Binary32(-0.0)));
    CHECK_FALSE(signbit(Binary32(1) - Binary32(1)));
}

TEST_CASE("an intermediate is never too narrow") {
    CHECK(Decimal32(1'234'567) / Decimal32(1) == 1'234'567);
    CHECK(Decimal128("9999999999999999999999999999999999") / 1 ==
          Decimal128("9999999999999999999999999999999999"));
}

TEST_CASE("IBM numbers convert as the architecture defines them") {
    CHECK(Ibm360Short::from_bits(0) == 0);
    CHECK(Binary32(Ibm360Short::from_bits(0x61100001)) ==
          std::numeric_limits<Binary32>::infinity());
    CHECK(Ibm360Short("0.1").to_bits() == 0x40199999);
    CHECK(to_bits_string(Arithmetic("ibm360-short,round=nearest-even")("0.1")) == "4019999A");
}

TEST_CASE("underflow=round follows the rule of MATLAB's chop") {
    const Arithmetic chop("binary16,subnormals=no,underflow=round");
    CHECK((chop("4.6e-5") == 0x1p-14 && chop(0x1p-15) == 0x1p-14 && chop("3e-5") == 0));
    CHECK(Arithmetic("binary16,subnormals=no")("4.6e-5") == 0);
    CHECK(next_down(chop.min()) == 0);
    std::vector<double> x(100, -4.6e-5);
    round_array(chop.format(), x, x);
    CHECK(x.back() == -0x1p-14);
}
