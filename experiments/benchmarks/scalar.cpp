// + × ÷ √ over 65,536 random operands: too many for the branch predictor to learn.
#include "contest.hpp"
#include "mpfr_array.hpp"

#include <simfloat/simfloat.hpp>

#define DECIMAL_CALL_BY_REFERENCE 0
#define DECIMAL_GLOBAL_ROUNDING 0
#define DECIMAL_GLOBAL_EXCEPTION_FLAGS 0
#include <bid_conf.h>
#include <bid_functions.h>

#include <random>

namespace contests {
namespace {

using namespace simfloat;

constexpr std::size_t count = 65'536;

enum class Op { add, multiply, divide, root };

/// Twice `count` numbers with random digits and signs, and sizes from about 2⁻⁶ to 2⁶.
const std::vector<DynamicFloat>& operands(const Format& format) {
    static std::map<std::string, std::vector<DynamicFloat>> made;
    std::vector<DynamicFloat>& numbers = made[to_string(format)];
    gmp_randclass random(gmp_randinit_default);
    while (numbers.size() < 2 * count) {
        const auto bits = static_cast<unsigned>(4 * format.digits + 64);
        const mpz_class one = mpz_class(1) << bits;
        const mpq_class size(one + random.get_z_bits(bits),
                             (one << mpz_class(random.get_z_range(13)).get_ui()) >> 6U);
        numbers.push_back(
            from_rational(Arithmetic(format), random.get_z_bits(1) == 0 ? size : mpq_class(-size)));
    }
    return numbers;
}

/// The work of one operation over arrays of any type.
template <class T, class Convert, class Operate>
std::function<void()> over_arrays(const Format& format, Op op, Convert convert, Operate operate) {
    std::vector<T> in;
    for (const DynamicFloat& x : operands(format)) {
        in.push_back(convert(op == Op::root ? abs(x) : x));
    }
    return [in, out = std::vector<T>(count, in.front()), operate]() mutable {
        const T* const a = in.data();
        T* const result = out.data();
        for (std::size_t i = 0; i < count; ++i) {
            result[i] = operate(a[i], a[count + i]);
        }
    };
}

template <class T>
std::function<void()> simulated(const Format& format, Op op) {
    const auto convert = [](const DynamicFloat& x) { return T(x); };
    switch (op) {
    case Op::add:
        return over_arrays<T>(format, op, convert, [](const T& a, const T& b) { return a + b; });
    case Op::multiply:
        return over_arrays<T>(format, op, convert, [](const T& a, const T& b) { return a * b; });
    case Op::divide:
        return over_arrays<T>(format, op, convert, [](const T& a, const T& b) { return a / b; });
    default:
        return over_arrays<T>(format, op, convert, [](const T& a, const T&) { return sqrt(a); });
    }
}

template <mpfr_rnd_t Mode>
std::function<void()> by_mpfr(const Format& format, Op op) {
    const int precision = format.digits * (format.radix == 16 ? 4 : 1);

    const auto numbers = std::make_shared<MpfrArray>(3 * count, precision);
    const std::vector<DynamicFloat>& in = operands(format);
    for (std::size_t i = 0; i < in.size(); ++i) {
        to_mpfr((*numbers)[i], op == Op::root ? abs(in[i]) : in[i]);
    }
    return [=] {
        MpfrArray& x = *numbers;
        constexpr std::array binary{mpfr_add, mpfr_mul, mpfr_div};
        for (std::size_t i = 0; i < count; ++i) {
            op == Op::root
                ? mpfr_sqrt(x[2 * count + i], x[i], Mode)
                : binary[static_cast<std::size_t>(op)](x[2 * count + i], x[i], x[count + i], Mode);
        }
    };
}

template <class Word, auto Read, auto Add, auto Multiply, auto Divide, auto Root>
std::function<void()> by_intel(const Format& format, Op op) {
    static _IDEC_flags flags = 0;
    const auto convert = [](const DynamicFloat& x) { return Read(to_string(x).data(), 0, &flags); };
    return over_arrays<Word>(format, op, convert, [op](Word a, Word b) {
        constexpr std::array binary{Add, Multiply, Divide};
        return op == Op::root ? Root(a, 0, &flags)
                              : binary[static_cast<std::size_t>(op)](a, b, 0, &flags);
    });
}

using Maker = std::function<void()> (*)(const Format&, Op);

Contest contest(const std::string& work, const std::string& peer, double target,
                const Format& format, Maker ours, Maker theirs) {
    Contest result{work, peer, target, false, {}};
    for (const auto& [name, op] :
         {std::pair{"+", Op::add}, {"×", Op::multiply}, {"÷", Op::divide}, {"√", Op::root}}) {
        result.heats.push_back(
            {name, count, std::bind_front(ours, format, op), std::bind_front(theirs, format, op)});
    }
    return result;
}

/// MPFR is quicker when it chops, so the IBM formats meet it in both modes.
template <class T, mpfr_rnd_t Mode = MPFR_RNDN>
Contest against_mpfr(const std::string& work, double target, const Format& format = T::format) {
    return contest(work,
                   fmt::format("MPFR, {} bits{}", format.digits * (format.radix == 16 ? 4 : 1),
                               Mode == MPFR_RNDZ ? ", chopping" : ""),
                   target, format, simulated<T>, by_mpfr<Mode>);
}

}  // namespace

std::vector<Contest> scalar_contests() {
    return {
        against_mpfr<Binary16>("binary16", 6),
        against_mpfr<Binary32>("binary32", 6),
        against_mpfr<Ibm360Short>("IBM short", 6),
        against_mpfr<Ibm360Short, MPFR_RNDZ>("IBM short", 6),
        against_mpfr<Binary64>("binary64", 4.5),
        against_mpfr<Ibm360Long>("IBM long", 4.5),
        against_mpfr<Ibm360Long, MPFR_RNDZ>("IBM long", 4.5),
        contest(
            "decimal32", "Intel", 3, formats::decimal32, simulated<Decimal32>,
            by_intel<BID_UINT32, bid32_from_string, bid32_add, bid32_mul, bid32_div, bid32_sqrt>),
        contest(
            "decimal64", "Intel", 4, formats::decimal64, simulated<Decimal64>,
            by_intel<BID_UINT64, bid64_from_string, bid64_add, bid64_mul, bid64_div, bid64_sqrt>),
        against_mpfr<Binary128>("binary128", 1.5),
        against_mpfr<DynamicFloat>("twin, binary32", 1.5, formats::binary32),
        against_mpfr<DynamicFloat>("twin, IBM long", 1.5, formats::ibm360_long),
        against_mpfr<SimFloat<2, 1000>>("1,000 binary digits", 0.5)};
}

}  // namespace contests
