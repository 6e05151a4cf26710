// Opt-in: makes SimFloat a scalar for Eigen's matrices.
#pragma once

#include <simfloat/arithmetic/elementary.hpp>
#include <simfloat/arithmetic/limits.hpp>
#include <simfloat/arithmetic/text.hpp>

#include <Eigen/Core>

// NOLINTBEGIN(readability-identifier-naming): Eigen fixes these names
template <int R, int D, simfloat::Rounding M, simfloat::Format O>
struct Eigen::NumTraits<simfloat::SimFloat<R, D, M, O>>
    : Eigen::GenericNumTraits<simfloat::SimFloat<R, D, M, O>> {
    using T = simfloat::SimFloat<R, D, M, O>;

    enum { ReadCost = 2, AddCost = 20, MulCost = 10 };

    /// The tolerance of `isApprox`: about three quarters of the digits, as for `double`.
    static T dummy_precision() { return scalbn(T(1), -(3 * (D - 1) / 4)); }
};

/// Eigen's own formula passes through RAND_MAX, which a small format cannot hold.
template <int R, int D, simfloat::Rounding M, simfloat::Format O>
struct Eigen::internal::random_impl<simfloat::SimFloat<R, D, M, O>> {
    using T = simfloat::SimFloat<R, D, M, O>;

    /// The number that a `double` would get, rounded.
    static T run() { return T(random<double>()); }

    static T run(const T& low, const T& high) {
        // The width of the range may overflow, but not in a format with a wider exponent.
        constexpr int reach = simfloat::detail::max_exponent;
        const simfloat::Arithmetic wide(
            simfloat::Format{.radix = R, .digits = std::max(D, 64), .emin = -reach, .emax = reach});
        const T x(wide(low) + (wide(high) - wide(low)) * random<double>(0, 1));
        return simfloat::min(x, high);
    }
};
// NOLINTEND(readability-identifier-naming)
