// Boost.Math counts precision in bits, and refuses a type of another radix unless it is told how
// many bits that has. These declarations tell it. They need no Boost header, and cost nothing in a
// program that does not use Boost.
#pragma once

#include <simfloat/arithmetic/sim_float.hpp>

namespace simfloat::detail {

/// The bits of a binary format whose epsilon is at least as large.
constexpr int bits_of_precision(const Format& format) {
    return static_cast<int>(Base(format.radix).log2_fixed * (format.digits - 1) / Base::log2_unit) +
           1;
}

}  // namespace simfloat::detail

// NOLINTBEGIN(readability-identifier-naming): Boost fixes these names
namespace boost::math::policies {

template <int N>
struct digits2;

template <class Real, class Policy>
struct precision;

template <int R, int D, simfloat::Rounding M, simfloat::Format O, class Policy>
struct precision<simfloat::SimFloat<R, D, M, O>, Policy> {
    static constexpr int own = simfloat::detail::bits_of_precision({R, D});
    static constexpr int asked = Policy::precision_type::value;
    using type = digits2<(0 < asked && asked < own) ? asked : own>;
};

}  // namespace boost::math::policies

namespace boost::math::tools {

// If Boost believes that a `long double` is precise enough, its longest constants all become zero.
// This makes it read them from their text.
template <class T>
struct numeric_traits;

template <int R, int D, simfloat::Rounding M, simfloat::Format O>
struct numeric_traits<simfloat::SimFloat<R, D, M, O>> {
    static constexpr bool is_specialized = false;
    static constexpr int digits = 0;
    static constexpr int digits10 = 0;
    static constexpr int max_exponent = 0;
};

#ifndef BOOST_MATH_TOOLS_PRECISION_INCLUDED
template <simfloat::detail::Simulated T>
constexpr int digits() noexcept requires(T::format.radix != 2 && T::format.radix != 10) {
    return simfloat::detail::bits_of_precision(T::format);
}
#else
// Boost's own code would not see an overload that comes after it. It does see specializations, but
// those must name each type.
#define SIMFLOAT_TELL_BITS(Type)                                  \
    template <>                                                   \
    constexpr int digits<Type>() noexcept {                       \
        return simfloat::detail::bits_of_precision(Type::format); \
    }
SIMFLOAT_TELL_BITS(simfloat::Ibm360Short)
SIMFLOAT_TELL_BITS(simfloat::Ibm360Long)
SIMFLOAT_TELL_BITS(simfloat::Ibm360Extended)
#undef SIMFLOAT_TELL_BITS
#endif

}  // namespace boost::math::tools
// NOLINTEND(readability-identifier-naming)
