// A user's own number type under the checker: `float`, but it divides by multiplying with an
// approximate reciprocal, as some processors do.
#include <simfloat/simfloat.hpp>

using namespace simfloat;

class FastFloat {
public:
    explicit FastFloat(double x) : value_(static_cast<float>(x)) {}
    explicit operator double() const { return value_; }

    FastFloat operator+(FastFloat b) const { return FastFloat(value_ + b.value_); }
    FastFloat operator-(FastFloat b) const { return FastFloat(value_ - b.value_); }
    FastFloat operator*(FastFloat b) const { return FastFloat(value_ * b.value_); }
    FastFloat operator/(FastFloat b) const { return FastFloat(value_ * reciprocal(b.value_)); }
    FastFloat operator-() const { return FastFloat(-value_); }
    auto operator<=>(const FastFloat&) const = default;

private:
    /// A straight line through 1/m on [1/2, 1), then three Newton steps.
    static float reciprocal(float x) {
        int exponent = 0;
        const float m = std::frexp(std::abs(x), &exponent);
        float r = (48 - 32 * m) / 17;
        for (int step = 0; step < 3; ++step) {
            r *= 2 - m * r;
        }
        return std::copysign(std::ldexp(r, -exponent), x);
    }

    float value_;
};

int main() {
    const Machine machine = Machine::of<FastFloat>(formats::binary32);
    for (const char* claim : {"rule-i", "rule-ii", "rule-iii", "rule-iv", "rule-v", "theorem-4"}) {
        const Verdict verdict = verify(claim, machine);
        fmt::print("{:10} fails in {} of {} sampled cases\n", claim, verdict.failures,
                   verdict.cases);
        if (const auto& example = verdict.counterexample) {
            fmt::print("  with {}: {}\n", example->values, example->explanation);
        }
    }
}
