#include "support/testing.hpp"

#include <cfenv>

namespace {

constexpr std::array<std::pair<Rounding, int>, 4> host_modes{
    {{Rounding::nearest_even, FE_TONEAREST},
     {Rounding::toward_zero, FE_TOWARDZERO},
     {Rounding::up, FE_UPWARD},
     {Rounding::down, FE_DOWNWARD}}};

template <class Native>
Native native_of(const oracle::Exact& x) {
    const Native special = x.kind == oracle::Class::nan ? NAN : INFINITY;
    return std::copysign(
        x.kind == oracle::Class::finite ? static_cast<Native>(x.size.get_d()) : special,
        Native(x.negative ? -1 : 1));
}

template <class Native>
oracle::Answer by_hardware(Op op, const Operands& x, int mode) {
    // Volatile, so that the operation stays between the calls that set and read its state.
    const std::array<volatile Native, 3> in{native_of<Native>(exact(x[0])),
                                            native_of<Native>(exact(x[1])),
                                            native_of<Native>(exact(x[2]))};
    std::fesetround(mode);
    std::feclearexcept(FE_ALL_EXCEPT);
    const volatile auto result = perform<Native>(op, Native(in[0]), Native(in[1]), Native(in[2]));
    const int raised = std::fetestexcept(FE_ALL_EXCEPT);
    std::fesetround(FE_TONEAREST);
    const auto when = [&](int exception, Flags flag) {
        return (raised & exception) != 0 ? flag : Flags::none;
    };
    const Flags flags = when(FE_INEXACT, Flags::inexact) | when(FE_UNDERFLOW, Flags::underflow) |
                        when(FE_OVERFLOW, Flags::overflow) |
                        when(FE_DIVBYZERO, Flags::divide_by_zero) |
                        when(FE_INVALID, Flags::invalid);
    const double value = result;
    if (std::isnan(value)) {
        // IEEE 754 leaves open whether fma(0, ∞, NaN) is invalid.
        return {{oracle::Class::nan}, op == Op::fused && isnan(x[2]) ? Flags::none : flags};
    }
    return {{std::isinf(value) ? oracle::Class::infinite : oracle::Class::finite,
             std::signbit(value), std::isinf(value) ? 0 : std::abs(value)},
            flags};
}

template <class Native>
void compare_with_hardware(Format format) {
#ifdef __aarch64__
    format.tininess = Tininess::before;
#endif
    for (const auto& mode : host_modes) {
        compare_on_samples(
            with_mode(format, mode.first), 4000, {by_twin},
            [&](Op op, const Operands& x) { return by_hardware<Native>(op, x, mode.second); });
    }
}

}  // namespace

TEST_CASE("binary32 and binary64 agree with the hardware, in values and flags") {
    compare_with_hardware<float>(formats::binary32);
    compare_with_hardware<double>(formats::binary64);
}

TEST_CASE("results do not depend on the host's rounding mode") {
    for (const auto& mode : host_modes) {
        std::fesetround(mode.second);
        compare_on_samples(formats::binary32, 500, {by_template<Binary32>, by_twin});
        compare_on_samples(formats::ibm360_long, 500, {by_template<Ibm360Long>, by_twin});
        compare_on_samples(parse_format("radix=2,digits=61,emin=-99,emax=99"), 500, {by_twin});
        CHECK(static_cast<double>(Decimal64("0.1")) == 0x1.999999999999ap-4);
        CHECK(to_string(exp(Decimal32(1))) == "2.718282");
        std::fesetround(FE_TONEAREST);
    }
}

TEST_CASE("the encodings of binary32 and binary64 are the hardware's") {
    std::mt19937_64 random(3);
    Tally tally;
    for (int i = 0; i < 20'000; ++i) {
        const std::uint64_t word = random() >> (i % 8 == 0 ? 12U : 0U);
        const auto wide = std::bit_cast<double>(word);
        const auto narrow = std::bit_cast<float>(static_cast<std::uint32_t>(word >> 32U));
        tally.expect(std::isnan(wide) ||
                         (Binary64(wide).to_bits() == word &&
                          static_cast<double>(Binary64::from_bits(word)) == wide &&
                          static_cast<float>(Binary64(wide)) == static_cast<float>(wide) &&
                          exact(Binary64(wide)).size == (std::isinf(wide) ? 0 : std::abs(wide))),
                     [&] { return fmt::format("{:016X}", word); });
        tally.expect(std::isnan(narrow) || Binary32(narrow).to_bits() == word >> 32U,
                     [&] { return fmt::format("{}", narrow); });
    }
    CHECK(tally.count() == 40'000);
}
