// Theorem 5: where the recurrence goes from u₁ = γ, at the poles, and from the repelling root.
#include <simfloat/simfloat.hpp>

using namespace simfloat;

std::string fate(const DynamicFloat& alpha, const DynamicFloat& gamma) {
    try {
        const Trace<DynamicFloat> run = trace(alpha, gamma);
        const auto by_size = [](const DynamicFloat& a, const DynamicFloat& b) {
            return abs(a) < abs(b);
        };
        return fmt::format("{:.6g} after {} steps; the largest term is {:.3g}", run.u.back(),
                           run.k_stationary.value(),
                           *std::max_element(run.u.begin(), run.u.end(), by_size));
    } catch (const Trap&) {
        return "a zero pivot, and a trap";
    }
}

int main() {
    for (const Format& format : {formats::ibm360_short, formats::binary32}) {
        const Arithmetic arithmetic(format);
        const DynamicFloat three = arithmetic(3);
        fmt::print("{}, alpha = 3\n", to_string(format));
        for (const char* gamma : {"-100", "0.2", "1", "1e6"}) {
            fmt::print("  gamma = {:10} {}\n", gamma, fate(three, arithmetic(gamma)));
        }
        mpq_class u = 3;
        for (int j = 1; j <= 5; ++j, u = 3 - 1 / u) {
            fmt::print("  pole    {:10} {}\n", mpq_class(1 / u).get_str(),
                       fate(three, from_rational(arithmetic, 1 / u)));
        }
        const DynamicFloat lower =
            arithmetic(1 / Reference(three).limit(Arithmetic(formats::binary128)));
        fmt::print("  below u-           {}\n", fate(three, next_down(lower)));
        fmt::print("  u- rounded         {}\n", fate(three, lower));
        fmt::print("  above u-           {}\n", fate(three, next_up(lower)));
        fmt::print("  u- = 0.5 exactly, at alpha = 2.5: {}\n",
                   fate(arithmetic(2.5), arithmetic(0.5)));
    }
}
