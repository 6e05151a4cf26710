// How fast the rows of a band Toeplitz Cholesky factor converge.
#pragma once

#include <span>

namespace simfloat {

struct BandRate {
    /// |z|², where z is the largest root of the band's symbol inside the unit circle.
    double predicted;
    /// The mean factor by which the change between rows shrinks, over the middle third of a
    /// factorization in 512 bits.
    double measured;
};

/// `band` runs outward from the diagonal, as for BandToeplitzCholesky.
///
/// Throws InputError unless it has 2 to 64 entries, ends in one that is not zero, and is positive
/// definite. Throws LimitError if the rows have not settled after 20,000.
BandRate band_rate(std::span<const double> band);

}  // namespace simfloat
