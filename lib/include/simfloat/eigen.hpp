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
// NOLINTEND(readability-identifier-naming)
