// Array rounding on lanes: scale by a power of two, round to an integer, scale back.
// A vector with a rare lane goes to the kernel instead.
#include "vector/array_job.hpp"
#include "vector/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "vector/array_lanes.cpp"
#include <hwy/foreach_target.h>

#include "vector/round_lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace simfloat::detail::HWY_NAMESPACE {
namespace {

/// The low 64 bits of x × factor, from 32-bit products.
HWY_INLINE Words multiply_words(Words x, std::uint64_t factor) {
#if HWY_TARGET == HWY_SCALAR
    return splat_word(hn::GetLane(x) * factor);
#else
    const hn::Repartition<std::uint32_t, WordTag> halves;
    const Words low = splat_word(factor);
    const Words high = splat_word(factor >> 32U);
    const Words cross =
        hn::Add(hn::MulEven(hn::BitCast(halves, hn::ShiftRight<32>(x)), hn::BitCast(halves, low)),
                hn::MulEven(hn::BitCast(halves, x), hn::BitCast(halves, high)));
    return hn::Add(hn::MulEven(hn::BitCast(halves, x), hn::BitCast(halves, low)),
                   hn::ShiftLeft<32>(cross));
#endif
}

/// The top 52 bits of `mix_bits`, as a fraction.
HWY_INLINE Doubles uniform_from(Words state) {
    state = multiply_words(hn::Xor(state, hn::ShiftRight<30>(state)), first_mixer);
    state = multiply_words(hn::Xor(state, hn::ShiftRight<27>(state)), second_mixer);
    const Words fraction = hn::ShiftRight<12>(hn::Xor(state, hn::ShiftRight<31>(state)));
    return hn::Abs(hn::Sub(from_bits(hn::Or(fraction, bits_of(splat(1)))), splat(1)));
}

double as_double(const Value<UInt64>& x) {
    return to_native_float<double>(x, binary_base).first;
}

/// What the kernel says about the ends of the range.
struct Edges {
    double largest;
    double least_normal;
    double nearly_normal;  ///< from here up to `least_normal`, tininess depends on the rounding
    Result<UInt64> above;
    Result<UInt64> below;
    bool overflow_traps;

    explicit Edges(const WordGrid& grid)
        : largest(as_double(largest_finite(grid, false))),
          least_normal(std::ldexp(1.0, grid.format.emin)),
          nearly_normal(as_double({grid.limit - 1, grid.min_exponent - 1, Kind::regular})),
          above(overflow(grid, false)),
          below(overflow(grid, true)),
          overflow_traps(grid.format.overflow == Overflow::trap) {}
};

struct RoundAll {
    const ArrayJob& job;

    template <Rounding Mode>
    HWY_NOINLINE void operator()() const {
        const DoubleTag tag;
        const std::size_t lanes = hn::Lanes(tag);
        const Format format = job.grid.format;
        const double* const in = job.in.data();
        double* const out = job.out.data();
        const std::size_t size = job.in.size();
        const PlaceFinder places(format, 1);
        const Edges edges(job.grid);
        const Doubles above = splat(as_double(edges.above.value));
        const Doubles below = splat(as_double(edges.below.value));
        const Doubles zero = hn::Zero(tag);
        const Doubles trap_beyond = splat(edges.overflow_traps ? edges.largest : 0x1p1000);

        Words state =
            hn::Add(splat_word(mix_bits(format.seed)),
                    multiply_words(hn::Iota(WordTag(), job.first_position + 1), draw_increment));
        Truths inexact = hn::Lt(zero, zero);
        Truths underflowed = inexact;
        Flags flags = Flags::none;
        std::size_t i = 0;
        for (; i + lanes <= size; i += lanes) {
            const Doubles x = hn::LoadU(tag, in + i);
            const Doubles magnitude = hn::Abs(x);
            const Doubles unit = places.unit(magnitude);
            const Doubles units = hn::Mul(magnitude, PlaceFinder::reciprocal(unit));
            const Doubles uniform = is_stochastic(Mode) ? uniform_from(state) : zero;
            state = hn::Add(state, splat_word(lanes * draw_increment));

            const Truths tiny = hn::Lt(magnitude, splat(edges.least_normal));
            const Truths ordinary =
                hn::And(hn::Le(magnitude, hn::Min(trap_beyond, splat(0x1p1000))),
                        hn::Or(hn::Gt(magnitude, splat(0x1p-900)), hn::Eq(magnitude, zero)));
            Truths rare = hn::Or(hn::Not(ordinary),
                                 hn::And(tiny, hn::Gt(magnitude, splat(edges.nearly_normal))));
            if (Mode == Rounding::stochastic) {  // the 12 bits of the draw not used might decide
                const Doubles gap = hn::Sub(hn::Sub(units, hn::Floor(units)), uniform);
                rare = hn::Or(rare, hn::Le(hn::Abs(gap), splat(0x1p-51)));
            }
            if (HWY_UNLIKELY(any(rare))) {
                raise(flags | flags_of(inexact, underflowed));
                round_by_kernel(job, i, i + lanes);
                continue;
            }

            const Truths negative = hn::Lt(x, zero);
            Doubles rounded = hn::Mul(round_units<Mode>(units, negative, uniform), unit);
            rounded = format.subnormals ? rounded : hn::IfThenZeroElse(tiny, rounded);
            const Truths changed = hn::Ne(rounded, magnitude);
            inexact = hn::Or(inexact, changed);
            underflowed = hn::Or(underflowed, hn::And(changed, tiny));
            Doubles result = hn::CopySign(rounded, x);
            result =
                format.negative_zero ? result : hn::IfThenZeroElse(hn::Eq(rounded, zero), result);
            if (const Truths overflowed = hn::Gt(rounded, splat(edges.largest)); any(overflowed)) {
                flags |= edges.above.flags;
                result = hn::IfThenElse(overflowed, hn::IfThenElse(negative, below, above), result);
            }
            hn::StoreU(result, tag, out + i);
        }
        raise(flags | flags_of(inexact, underflowed));
        round_by_kernel(job, i, size);
    }

    static HWY_INLINE Flags flags_of(Truths inexact, Truths underflowed) {
        return flag_if(any(inexact), Flags::inexact) | flag_if(any(underflowed), Flags::underflow);
    }
};

}  // namespace

void round_all(const ArrayJob& job) {
    with_constant_mode(job.grid.format.rounding, RoundAll{job});
}

}  // namespace simfloat::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace simfloat::detail {

HWY_EXPORT(round_all);

void round_by_lanes(const ArrayJob& job) {
    HWY_DYNAMIC_DISPATCH(round_all)(job);
}

}  // namespace simfloat::detail
#endif
