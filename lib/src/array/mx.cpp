#include <simfloat/arithmetic/formats.hpp>
#include <simfloat/array/bytes.hpp>
#include <simfloat/array/mx.hpp>

#include <cmath>

namespace simfloat {
namespace detail {
namespace {

constexpr int scale_bias = 127;
constexpr std::uint8_t nan_scale = 255;

/// An INT8 element is an integer in two's complement, which counts units of this size.
constexpr double int8_unit = 0x1p-6;

Format element_format(MxFormat format) {
    // The subnormal and the normal numbers of one exponent are the multiples of a unit.
    constexpr Format integers{
        .radix = 2, .digits = 7, .emin = 0, .emax = 0, .negative_zero = false};
    constexpr std::array all{formats::e5m2, formats::e4m3, formats::e3m2,
                             formats::e2m3, formats::e2m1, integers};
    Format element = all.at(static_cast<std::size_t>(format));
    element.overflow = Overflow::saturate;
    return element;
}

std::uint8_t scale_of(std::span<const double> block, const Format& element) {
    double largest = 0;
    for (const double x : block) {
        if (!std::isfinite(x)) {
            return nan_scale;
        }
        largest = std::max(largest, std::abs(x));
    }
    const int exponent = largest == 0 ? -scale_bias : std::ilogb(largest) - element.emax;
    return static_cast<std::uint8_t>(std::clamp(exponent, -scale_bias, scale_bias) + scale_bias);
}

}  // namespace
}  // namespace detail

MxBlocks quantize(std::span<const double> x, MxFormat format) {
    using namespace detail;
    const Arithmetic element(element_format(format));
    MxBlocks blocks{format};
    std::vector<double> scaled(x.size());
    for (std::size_t first = 0; first < x.size(); first += MxBlocks::block_size) {
        const auto block = x.subspan(first, std::min(MxBlocks::block_size, x.size() - first));
        const std::uint8_t scale = blocks.scales.emplace_back(scale_of(block, element.format()));
        const double factor = std::ldexp(1.0, scale_bias - scale);
        for (std::size_t i = 0; i < block.size() && scale != nan_scale; ++i) {
            scaled[first + i] = block[i] * factor;
        }
    }
    const Array rounded(element, scaled);
    if (format == MxFormat::int8) {
        to_doubles(rounded, scaled);
        for (const double value : scaled) {
            blocks.elements.push_back(
                static_cast<std::uint8_t>(static_cast<int>(value / int8_unit)));
        }
    } else {
        for (const std::byte code : encode(rounded, ByteOrder::little)) {
            blocks.elements.push_back(std::to_integer<std::uint8_t>(code));
        }
    }
    return blocks;
}

std::vector<double> dequantize(const MxBlocks& blocks) {
    using namespace detail;
    std::vector<double> x(blocks.elements.size());
    if (blocks.scales.size() != (x.size() + MxBlocks::block_size - 1) / MxBlocks::block_size) {
        throw InputError("MX blocks need one scale for every 32 elements");
    }
    if (blocks.format == MxFormat::int8) {
        std::transform(
            blocks.elements.begin(), blocks.elements.end(), x.begin(),
            [](std::uint8_t code) { return static_cast<std::int8_t>(code) * int8_unit; });
    } else {
        const Arithmetic element(element_format(blocks.format));
        to_doubles(decode(element, std::as_bytes(std::span(blocks.elements)), ByteOrder::little),
                   x);
    }
    for (std::size_t i = 0; i < x.size(); ++i) {
        const std::uint8_t scale = blocks.scales[i / MxBlocks::block_size];
        x[i] = scale == nan_scale ? std::nan("") : std::ldexp(x[i], scale - scale_bias);
    }
    return x;
}

}  // namespace simfloat
