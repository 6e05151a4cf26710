#include <simfloat/arithmetic/formats.hpp>

#include <array>

namespace simfloat {

std::span<const Preset> presets() {
    static constexpr auto all = std::to_array<Preset>({
        {"ibm360-short", formats::ibm360_short, "IBM System/360 short"},
        {"ibm360-long", formats::ibm360_long, "IBM System/360 long"},
        {"ibm360-extended", formats::ibm360_extended, "IBM System/360 extended"},
        {"binary16", formats::binary16, "IEEE 754 half"},
        {"binary32", formats::binary32, "IEEE 754 single"},
        {"binary64", formats::binary64, "IEEE 754 double"},
        {"binary128", formats::binary128, "IEEE 754 quadruple"},
        {"binary256", formats::binary256, "IEEE 754 octuple"},
        {"x87", formats::x87, "Intel x87 extended"},
        {"bfloat16", formats::bfloat16, "brain float"},
        {"tf32", formats::tf32, "NVIDIA TensorFloat-32"},
        {"e5m2", formats::e5m2, "OCP 8-bit"},
        {"e4m3", formats::e4m3, "OCP 8-bit"},
        {"e3m2", formats::e3m2, "OCP 6-bit"},
        {"e2m3", formats::e2m3, "OCP 6-bit"},
        {"e2m1", formats::e2m1, "OCP 4-bit"},
        {"decimal32", formats::decimal32, "IEEE 754 decimal"},
        {"decimal64", formats::decimal64, "IEEE 754 decimal"},
        {"decimal128", formats::decimal128, "IEEE 754 decimal"},
        {"vax-f", formats::vax_f, "DEC VAX F_floating"},
        {"vax-d", formats::vax_d, "DEC VAX D_floating"},
        {"vax-g", formats::vax_g, "DEC VAX G_floating"},
        {"vax-h", formats::vax_h, "DEC VAX H_floating"},
        {"e5m2fnuz", formats::e5m2fnuz, "8-bit, one zero"},
        {"e4m3fnuz", formats::e4m3fnuz, "8-bit, one zero"},
        {"e4m3b11fnuz", formats::e4m3b11fnuz, "8-bit, one zero, bias 11"},
    });
    return all;
}

}  // namespace simfloat
