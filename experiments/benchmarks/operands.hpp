// Random operands for scalar work: too many for the branch predictor to learn.
#pragma once

#include <simfloat/simfloat.hpp>

#include <map>

namespace contests {

using namespace simfloat;

inline constexpr std::size_t count = 65'536;

/// Twice `count` numbers with random digits and signs, and sizes from about 2⁻⁶ to 2⁶.
inline const std::vector<DynamicFloat>& operands(const Format& format) {
    static std::map<std::string, std::vector<DynamicFloat>> made;
    std::vector<DynamicFloat>& numbers = made[to_string(format)];
    gmp_randclass random(gmp_randinit_default);
    while (numbers.size() < 2 * count) {
        const auto bits = static_cast<unsigned>(4 * format.digits + 64);
        const mpz_class one = mpz_class(1) << bits;
        const mpq_class size(one + random.get_z_bits(bits),
                             (one << mpz_class(random.get_z_range(13)).get_ui()) >> 6U);
        numbers.push_back(
            from_rational(Arithmetic(format), random.get_z_bits(1) == 0 ? size : mpq_class(-size)));
    }
    return numbers;
}

/// The precision at which MPFR meets a format of radix 2, 10 or 16.
inline int peer_bits(const Format& format) {
    return static_cast<int>(std::ceil(format.digits * std::log2(format.radix)));
}

}  // namespace contests
