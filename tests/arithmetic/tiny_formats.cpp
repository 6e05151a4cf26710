#include "support/testing.hpp"

TEST_CASE("every pair of tiny formats in radix 2, 3, 10 and 16 agrees with the oracle") {
    for (const char* text : {"radix=2,digits=3,emin=-2,emax=3", "radix=2,digits=1,emin=-3,emax=3",
                             "radix=3,digits=2,emin=-1,emax=2", "radix=10,digits=1,emin=-1,emax=1",
                             "radix=16,digits=1,emin=-1,emax=1"}) {
        for (const Rounding mode : deterministic_modes) {
            compare_on_all_pairs(with_mode(parse_format(text), mode), {by_twin});
        }
    }
}

TEST_CASE("so does every pair under each option") {
    for (const char* option :
         {"guard=0", "guard=1", "guard=2,subnormals=no", "subnormals=no,tininess=before",
          "subnormals=no,underflow=round", "subnormals=no,underflow=round,tininess=before",
          "tininess=before", "overflow=nan", "overflow=saturate",
          "overflow=trap,infinities=no,nans=no,negative-zero=no"}) {
        for (const Rounding mode : {Rounding::nearest_even, Rounding::toward_zero, Rounding::down,
                                    Rounding::nearest_odd}) {
            for (const char* base :
                 {"radix=2,digits=3,emin=-2,emax=2,", "radix=3,digits=2,emin=-1,emax=1,"}) {
                compare_on_all_pairs(with_mode(parse_format(base + std::string(option)), mode),
                                     {by_twin});
            }
        }
    }
}

TEST_CASE("so does every pair with two decimal or hexadecimal digits", "[.long]") {
    for (const char* text :
         {"radix=10,digits=2,emin=-1,emax=1", "radix=10,digits=2,emin=-1,emax=2,guard=1",
          "radix=16,digits=2,emin=-1,emax=1,guard=1,subnormals=no"}) {
        for (const Rounding mode : deterministic_modes) {
            compare_on_all_pairs(with_mode(parse_format(text), mode), {by_twin});
        }
    }
}
