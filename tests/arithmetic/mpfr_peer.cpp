#include "support/mpfr_peer.hpp"

namespace {

oracle::Answer by_mpfr(Op op, const Operands& x) {
    Mpfr a(x[0]);
    Mpfr b(x[1]);
    Mpfr c(x[2]);
    const bool has_nan =
        isnan(x[0]) || (op != Op::square_root && isnan(x[1])) || (op == Op::fused && isnan(x[2]));
    return in_format(x[0].arithmetic().format(), has_nan, [&](mpfr_ptr result, mpfr_rnd_t mode) {
        constexpr std::array binary{mpfr_add, mpfr_sub, mpfr_mul, mpfr_div};
        if (op < Op::square_root) {
            return binary.at(static_cast<std::size_t>(op))(result, a.get(), b.get(), mode);
        }
        return op == Op::fused ? mpfr_fma(result, a.get(), b.get(), c.get(), mode)
                               : mpfr_sqrt(result, a.get(), mode);
    });
}

}  // namespace

TEST_CASE("binary formats agree with MPFR, in values and flags") {
    for (const Format& format :
         {formats::binary16, formats::bfloat16, formats::tf32, formats::binary32, formats::binary64,
          formats::x87, formats::binary128}) {
        for (const auto& mode : shared_modes) {
            compare_on_samples(with_mode(format, mode.first), format.emax > 2000 ? 150 : 1000,
                               {by_twin}, by_mpfr);
        }
    }
    compare_on_samples(formats::binary128, 500, {by_template<Binary128>}, by_mpfr);
    compare_on_samples(formats::binary256, 30, {by_template<Binary256>}, by_mpfr);
}

TEST_CASE("MPFR numbers convert both ways with one rounding") {
    const Arithmetic ternary("radix=3,digits=9,emin=-50,emax=50,round=nearest-away");
    NumberSource source(ternary);
    Mpfr ours(20);
    Mpfr theirs(20);
    for (int i = 0; i < 500; ++i) {
        const DynamicFloat x = source.next();
        if (isfinite(x) && x != 0) {
            const int ternary_value = to_mpfr(ours.get(), x, MPFR_RNDU);
            CHECK(ternary_value ==
                  mpfr_set_q(theirs.get(), exact(x).value().get_mpq_t(), MPFR_RNDU));
            CHECK(ours.to_exact() == theirs.to_exact());
            CHECK(observe([&] { return from_mpfr(ternary, ours.get()); }) ==
                  oracle::Oracle(ternary.format()).convert(ours.to_exact()));
        }
    }
}
