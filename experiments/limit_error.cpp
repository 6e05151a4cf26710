// The error of the computed limit as α nears 2. Times √(α − 2) it stays bounded.
#include <simfloat/simfloat.hpp>

using namespace simfloat;

int main() {
    for (const Format& format : {formats::ibm360_short, formats::binary32, formats::decimal32}) {
        const Arithmetic arithmetic(format);
        const auto epsilon = static_cast<double>(ulp(arithmetic(1)));
        fmt::print("{}\nalpha - 2  error/epsilon  times sqrt(alpha - 2)\n", to_string(format));
        const auto print_row = [&](const DynamicFloat& alpha) {
            const DynamicFloat limit = converge(arithmetic, alpha).outcome.limit;
            const double error = static_cast<double>(Reference(alpha).error(limit)) / epsilon;
            const double gap = static_cast<double>(alpha - 2);
            fmt::print("{:9.2e} {:14.2f} {:22.3f}\n", gap, error, error * std::sqrt(gap));
        };
        for (const char* alpha : {"4", "2.1", "2.01", "2.001", "2.0001", "2.00001"}) {
            print_row(arithmetic(alpha));
        }
        print_row(next_up(arithmetic(2)));
    }
}
