#include "support/intel_decimal.hpp"

#include "support/testing.hpp"

namespace {

template <class Word>
struct IntelFormat {
    Word (*read)(char*, _IDEC_round, _IDEC_flags*);
    void (*write)(char*, Word, _IDEC_flags*);
    std::array<Word (*)(Word, Word, _IDEC_round, _IDEC_flags*), 4> binary;
    Word (*root)(Word, _IDEC_round, _IDEC_flags*);
    Word (*fused)(Word, Word, Word, _IDEC_round, _IDEC_flags*);

    [[nodiscard]] Word word_of(const DynamicFloat& x) const {
        const Parts parts = to_parts(x);
        const std::string special = isnan(x) ? "NaN" : "Inf";
        std::string text =
            (parts.negative ? "-" : "+") +
            (isfinite(x) ? fmt::format("{}E{}", parts.significand.get_str(), parts.exponent)
                         : special);
        _IDEC_flags ignored = 0;
        return read(text.data(), BID_ROUNDING_TO_NEAREST, &ignored);
    }

    [[nodiscard]] oracle::Exact exact_of(Word word) const {
        std::array<char, 64> buffer{};
        _IDEC_flags ignored = 0;
        write(buffer.data(), word, &ignored);
        const std::string text = buffer.data();
        if (contains(text, "NaN") || contains(text, "Inf")) {
            return contains(text, "NaN") ? oracle::Exact{oracle::Class::nan}
                                         : oracle::Exact{oracle::Class::infinite, text[0] == '-'};
        }
        const std::size_t mark = text.find('E');
        return {oracle::Class::finite, text[0] == '-',
                mpz_class(text.substr(1, mark - 1), 10) *
                    oracle::power(10, std::stoi(text.substr(mark + 1)))};
    }

    [[nodiscard]] oracle::Answer answer(Op op, const Operands& x, _IDEC_round mode) const {
        _IDEC_flags raised = 0;
        Word result{};
        if (op < Op::square_root) {
            result = binary.at(static_cast<std::size_t>(op))(word_of(x[0]), word_of(x[1]), mode,
                                                             &raised);
        } else {
            result = op == Op::fused
                         ? fused(word_of(x[0]), word_of(x[1]), word_of(x[2]), mode, &raised)
                         : root(word_of(x[0]), mode, &raised);
        }
        const auto when = [&](unsigned exception, Flags flag) {
            return (raised & exception) != 0 ? flag : Flags::none;
        };
        return {exact_of(result), when(BID_INEXACT_EXCEPTION, Flags::inexact) |
                                      when(BID_UNDERFLOW_EXCEPTION, Flags::underflow) |
                                      when(BID_OVERFLOW_EXCEPTION, Flags::overflow) |
                                      when(BID_ZERO_DIVIDE_EXCEPTION, Flags::divide_by_zero) |
                                      when(BID_INVALID_EXCEPTION, Flags::invalid)};
    }

    template <class T>
    void compare(int count) const {
        // In the order of Intel's numbers for them.
        constexpr std::array modes{Rounding::nearest_even, Rounding::down, Rounding::up,
                                   Rounding::toward_zero, Rounding::nearest_away};
        for (unsigned mode = 0; mode < modes.size(); ++mode) {
            compare_on_samples(with_mode(T::format, modes.at(mode)), count,
                               {mode == 0 ? by_template<T> : by_twin},
                               [&](Op op, const Operands& x) { return answer(op, x, mode); });
        }
    }
};

}  // namespace

TEST_CASE("the decimal formats agree with Intel's library, in values and flags") {
    IntelFormat<BID_UINT32>{bid32_from_string,
                            bid32_to_string,
                            {bid32_add, bid32_sub, bid32_mul, bid32_div},
                            bid32_sqrt,
                            bid32_fma}
        .compare<Decimal32>(1500);
    IntelFormat<BID_UINT64>{bid64_from_string,
                            bid64_to_string,
                            {bid64_add, bid64_sub, bid64_mul, bid64_div},
                            bid64_sqrt,
                            bid64_fma}
        .compare<Decimal64>(1500);
    IntelFormat<BID_UINT128>{bid128_from_string,
                             bid128_to_string,
                             {bid128_add, bid128_sub, bid128_mul, bid128_div},
                             bid128_sqrt,
                             bid128_fma}
        .compare<Decimal128>(300);
}
