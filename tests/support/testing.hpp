// What the C++ tests share: Catch2 of either version, and the bridge to the oracle.
#pragma once

#include "support/oracle.hpp"

#include <simfloat/simfloat.hpp>

#if __has_include(<catch2/catch_test_macros.hpp>)
#include <catch2/catch_test_macros.hpp>
#else
#include <catch2/catch.hpp>
#endif

#include <random>

using namespace simfloat;

namespace testing {

inline constexpr std::array deterministic_modes{
    Rounding::nearest_even,   Rounding::nearest_away, Rounding::nearest_zero, Rounding::toward_zero,
    Rounding::away_from_zero, Rounding::up,           Rounding::down,         Rounding::odd,
    Rounding::nearest_odd};

constexpr Format with_mode(Format format, Rounding mode) {
    format.rounding = mode;
    return format;
}

oracle::Exact exact(const DynamicFloat& x);

/// The result and the flags of a computation, or its trap.
oracle::Answer observe(const std::function<DynamicFloat()>& compute);

std::string describe(const oracle::Answer& answer);

/// Counts comparisons, and fails the test at the first few that differ. Much faster than CHECK.
class Tally {
public:
    void expect(const oracle::Answer& found, const oracle::Answer& expected,
                const std::function<std::string()>& context);
    void expect(bool holds, const std::function<std::string()>& context);

    [[nodiscard]] std::size_t count() const { return count_; }

private:
    std::size_t count_ = 0;
    int failures_ = 0;
};

/// Both zeros, the infinities and NaN included, where the format has them.
std::vector<DynamicFloat> all_numbers(const Arithmetic& arithmetic);

/// Seeded numbers that favour what is hard: runs of zeros and of top digits, near neighbours, and
/// the ends of the range.
class NumberSource {
public:
    explicit NumberSource(const Arithmetic& arithmetic, unsigned seed = 1);

    DynamicFloat next();

private:
    int below(int bound) { return static_cast<int>(random_() % static_cast<unsigned>(bound)); }
    mpz_class significand();

    Arithmetic arithmetic_;
    std::mt19937_64 random_;
    Parts previous_;
};

enum class Op { add, subtract, multiply, divide, square_root, fused };

inline constexpr std::array all_ops{Op::add,    Op::subtract,    Op::multiply,
                                    Op::divide, Op::square_root, Op::fused};

template <class T>
T perform(Op op, const T& a, const T& b, const T& c) {
    using std::fma, std::sqrt;
    switch (op) {
    case Op::add: return a + b;
    case Op::subtract: return a - b;
    case Op::multiply: return a * b;
    case Op::divide: return a / b;
    case Op::square_root: return sqrt(a);
    default: return fma(a, b, c);
    }
}

using Operands = std::array<DynamicFloat, 3>;
using Implementation = std::function<DynamicFloat(Op, const Operands&)>;

DynamicFloat by_twin(Op op, const Operands& x);

template <class T>
DynamicFloat by_template(Op op, const Operands& x) {
    return perform(op, T(x[0]), T(x[1]), T(x[2]));
}

oracle::Answer by_oracle(Op op, const Operands& x);

std::string describe(Op op, const Operands& x);

using Peer = std::function<oracle::Answer(Op, const Operands&)>;

/// Every operation on `count` seeded triples.
void compare_on_samples(const Format& format, int count, const std::vector<Implementation>& ours,
                        const Peer& peer = by_oracle);

/// + − × ÷ on every pair, and √ on every number.
void compare_on_all_pairs(const Format& format, const std::vector<Implementation>& ours);

/// The text of a script in experiments/gallery.
std::string gallery_text(const std::string& name);

/// The message of the InputError that it throws, or "no error".
std::string error_of(const std::function<void()>& action);

inline bool contains(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
}

}  // namespace testing

using namespace testing;
