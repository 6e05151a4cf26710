// What the tests of other people's code share.
#pragma once

#include <simfloat/arithmetic/limits.hpp>
#include <simfloat/arithmetic/text.hpp>

#if __has_include(<catch2/catch_test_macros.hpp>)
#include <catch2/catch_template_test_macros.hpp>
#else
#include <catch2/catch.hpp>
#endif

using simfloat::Binary32, simfloat::Binary64, simfloat::Decimal64, simfloat::Ibm360Long;

template <class T>
bool is_near(const T& x, double expected, double epsilons) {
    const auto epsilon = static_cast<double>(std::numeric_limits<T>::epsilon());
    return std::abs(static_cast<double>(x) - expected) <=
           epsilons * epsilon * std::max(1.0, std::abs(expected));
}
