// The block formats of the OCP Microscaling (MX) specification, version 1.0.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace simfloat {

enum class MxFormat : std::uint8_t { fp8_e5m2, fp8_e4m3, fp6_e3m2, fp6_e2m3, fp4_e2m1, int8 };

/// The elements of a block share one scale, which is a power of two.
struct MxBlocks {
    static constexpr std::size_t block_size = 32;  ///< the last block may be shorter

    MxFormat format;
    std::vector<std::uint8_t> scales{};    ///< s stands for 2^(s − 127), and 255 for NaN
    std::vector<std::uint8_t> elements{};  ///< the encoding of each, in a byte of its own
};

/// A block's scale gives its largest element the format's largest exponent. The elements are then
/// rounded to nearest-even, and saturate. The specification leaves two cases open: a block with a
/// NaN or an infinity gets the scale NaN, and one of zeros gets the least scale.
MxBlocks quantize(std::span<const double> x, MxFormat format);

/// Every value is exact. Throws InputError unless there is one scale for each block, and each
/// element fits the format's bits.
std::vector<double> dequantize(const MxBlocks& blocks);

}  // namespace simfloat
