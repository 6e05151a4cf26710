// The values of one variable of a claim, as ranks on the number line.
#pragma once

#include "theory/domain.hpp"

namespace simfloat::detail {

class Axis {
public:
    Axis(const NumberLine& line, const Values& values);

    [[nodiscard]] BigInt size() const;
    [[nodiscard]] bool contains(const BigInt& rank) const;

    /// Whether `is_modest` leaves out some of the format's numbers.
    [[nodiscard]] bool is_clipped() const { return is_clipped_; }

    /// Each index below `size()` gives another rank.
    [[nodiscard]] BigInt at(const BigInt& index) const;

    /// The ranks where faults gather, the most telling first.
    [[nodiscard]] std::vector<BigInt> boundaries() const;

    /// A seeded rank: anywhere, or close to the floor, or within some digits of `anchor`.
    [[nodiscard]] BigInt sample(const BigInt& anchor, std::uint64_t seed) const;

private:
    const NumberLine* line_;
    bool both_signs_;
    BigInt low_;  ///< of the magnitudes
    BigInt high_;
    bool is_clipped_ = false;
};

}  // namespace simfloat::detail
