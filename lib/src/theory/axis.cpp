#include "theory/axis.hpp"

#include <simfloat/arithmetic/functions.hpp>

#include <set>

namespace simfloat::detail {

Axis::Axis(const NumberLine& line, const Values& values)
    : line_(&line),
      both_signs_(values.both_signs),
      low_(line.rank(line.arithmetic()(values.floor)) + (values.includes_floor ? 0 : 1)),
      high_(line.last()) {
    if (values.is_modest) {
        constexpr int reach = 1100;
        const DynamicFloat one = Arithmetic(Format{.radix = 2, .digits = 1})(1);
        const BigInt all = size();
        low_ = std::max(low_, line.rank(scalbn(one, -reach)));
        high_ = std::min(high_, BigInt(line.rank(scalbn(one, reach)) - 1));
        is_clipped_ = size() != all;
    }
}

BigInt Axis::size() const {
    const BigInt magnitudes = std::max(BigInt(high_ - low_ + 1), BigInt(0));
    return both_signs_ ? BigInt(2 * magnitudes - (low_ == 0 ? 1 : 0)) : magnitudes;
}

bool Axis::contains(const BigInt& rank) const {
    return low_ <= abs(rank) && abs(rank) <= high_ && (both_signs_ || rank >= 0);
}

BigInt Axis::at(const BigInt& index) const {
    const BigInt rank = low_ + index;
    return rank <= high_ ? rank : BigInt(rank - 2 * high_ - 1);
}

std::vector<BigInt> Axis::boundaries() const {
    const Format& format = line_->arithmetic().format();
    const Arithmetic decimal(formats::decimal64);
    std::vector<BigInt> landmarks;
    for (const char* text : {"3", "4", "2", "1", "2.5", "5", "7", "2.05", "3.02", "0.1"}) {
        landmarks.push_back(line_->rank(decimal(text)));
    }
    const BigInt one = line_->rank(decimal(1));
    const auto add_powers = [&](int exponent) {
        landmarks.emplace_back(one + exponent * line_->per_exponent());
        landmarks.emplace_back(one - exponent * line_->per_exponent());
    };
    add_powers(1);
    landmarks.insert(landmarks.end(), {high_, low_, line_->rank(line_->arithmetic().min())});
    // Where an operand starts to fall off the end of 1, and where a reciprocal leaves the range.
    for (const int exponent : {format.digits - 1, format.digits, format.digits + 1, 2,
                               format.digits / 2, format.digits + format.guard, format.emin}) {
        add_powers(exponent);
    }

    std::vector<BigInt> ranks;
    std::set<BigInt> seen;
    for (const int offset : {0, -1, 1, 2, -2}) {
        for (const BigInt& landmark : landmarks) {
            for (const BigInt& rank : {BigInt(landmark + offset), BigInt(-landmark - offset)}) {
                if (contains(rank) && seen.insert(rank).second) {
                    ranks.push_back(rank);
                }
            }
        }
    }
    return ranks;
}

BigInt Axis::sample(const BigInt& anchor, std::uint64_t seed) const {
    const UInt64 choice = random_draw(seed, 0);
    BigInt low = low_;
    BigInt high = high_;
    if (choice % 16 == 0) {
        const auto bits = static_cast<UInt64>(bit_length(line_->per_exponent()));
        high = low_ + (BigInt(1) << (random_draw(seed, 1) % bits));
    } else if (choice % 16 < 12) {
        const int digits = choice % 16 < 6 ? 2 : line_->arithmetic().format().digits + 2;
        const BigInt centre = std::clamp(BigInt(abs(anchor)), low_, high_);
        low = std::max(low_, BigInt(centre - digits * line_->per_exponent()));
        high = centre + digits * line_->per_exponent();
    }
    const BigInt rank = low + random_below(std::min(high, high_) - low + 1, seed, 2);
    return both_signs_ && choice >= half_tail ? BigInt(-rank) : rank;
}

}  // namespace simfloat::detail
