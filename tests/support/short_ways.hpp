// Running a computation with and without the library's short ways.
#pragma once

#include "arithmetic/short_ways.hpp"
#include "support/testing.hpp"

#include <cfenv>

namespace testing {

template <class Compute>
auto by_definition(const Compute& compute) {
    struct Restorer {
        ~Restorer() { detail::takes_short_ways = true; }
    };
    const Restorer restorer;
    detail::takes_short_ways = false;
    return compute();
}

template <class Action>
void under_each_host_mode(const Action& action) {
    struct Restorer {
        ~Restorer() { std::fesetround(FE_TONEAREST); }
    };
    const Restorer restorer;
    for (const int mode : {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO}) {
        std::fesetround(mode);
        action();
    }
}

}  // namespace testing
