#include "support/testing.hpp"

namespace {

template <Format F, Rounding Mode>
DynamicFloat by_four_operations(Op op, const Operands& x) {
    using T = SimFloatOf<with_mode(F, Mode)>;
    return op == Op::square_root
               ? sqrt(T(x[0]))
               : detail::operate(static_cast<detail::Operator>(op), T(x[0]), T(x[1]));
}

template <Format F, std::size_t... Index>
void compare_in_every_mode(std::index_sequence<Index...> /*modes*/) {
    (compare_on_all_pairs(with_mode(F, deterministic_modes[Index]),
                          {by_twin, by_four_operations<F, deterministic_modes[Index]>}),
     ...);
}

}  // namespace

TEST_CASE("template and twin agree with the oracle on every pair of every OCP preset") {
    constexpr std::make_index_sequence<deterministic_modes.size()> modes;
    compare_in_every_mode<formats::e2m1>(modes);
    compare_in_every_mode<formats::e2m3>(modes);
    compare_in_every_mode<formats::e3m2>(modes);
    compare_in_every_mode<formats::e4m3>(modes);
    compare_in_every_mode<formats::e5m2>(modes);
}

TEST_CASE("so do the fnuz presets, in their own mode") {
    compare_on_all_pairs(formats::e5m2fnuz,
                         {by_twin, by_four_operations<formats::e5m2fnuz, Rounding::nearest_even>});
    compare_on_all_pairs(formats::e4m3fnuz, {by_twin});
    compare_on_all_pairs(formats::e4m3b11fnuz, {by_twin});
}
