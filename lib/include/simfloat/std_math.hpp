// Opt-in: lets code that writes `std::sqrt(x)`, and not `sqrt(x)`, take simulated numbers.
//
// Include it before that code. The C++ standard does not allow additions to namespace std, though
// they work with g++ and clang++. So use this header only for code that you cannot change.
#pragma once

#include <simfloat/arithmetic/elementary.hpp>

// NOLINTBEGIN(cert-dcl58-cpp, misc-unused-using-decls)
namespace std {
using simfloat::abs, simfloat::acos, simfloat::acosh, simfloat::asin, simfloat::asinh,
    simfloat::atan, simfloat::atan2, simfloat::atanh, simfloat::cbrt, simfloat::ceil,
    simfloat::copysign, simfloat::cos, simfloat::cosh, simfloat::erf, simfloat::erfc, simfloat::exp,
    simfloat::exp2, simfloat::expm1, simfloat::fabs, simfloat::fdim, simfloat::floor, simfloat::fma,
    simfloat::fmax, simfloat::fmin, simfloat::fmod, simfloat::fpclassify, simfloat::frexp,
    simfloat::hypot, simfloat::ilogb, simfloat::isfinite, simfloat::isgreater,
    simfloat::isgreaterequal, simfloat::isinf, simfloat::isless, simfloat::islessequal,
    simfloat::islessgreater, simfloat::isnan, simfloat::isnormal, simfloat::isunordered,
    simfloat::ldexp, simfloat::lgamma, simfloat::llrint, simfloat::llround, simfloat::log,
    simfloat::log10, simfloat::log1p, simfloat::log2, simfloat::logb, simfloat::lrint,
    simfloat::lround, simfloat::modf, simfloat::nearbyint, simfloat::nextafter,
    simfloat::nexttoward, simfloat::pow, simfloat::remainder, simfloat::remquo, simfloat::rint,
    simfloat::round, simfloat::scalbln, simfloat::scalbn, simfloat::signbit, simfloat::sin,
    simfloat::sinh, simfloat::sqrt, simfloat::tan, simfloat::tanh, simfloat::tgamma,
    simfloat::trunc;
}
// NOLINTEND(cert-dcl58-cpp, misc-unused-using-decls)
