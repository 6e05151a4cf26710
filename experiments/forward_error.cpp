// The forward error against the paper's bound. The bound covers the rounding of α alone, so the
// whole error, which the elimination adds to, can exceed it.
#include <simfloat/simfloat.hpp>

using namespace simfloat;

void print_row(const Arithmetic& arithmetic, const char* text) {
    constexpr std::size_t n = 200;
    const Arithmetic wide(formats::binary256);
    const auto widened = [&](std::vector<DynamicFloat> values) {
        std::transform(values.begin(), values.end(), values.begin(), wide);
        return values;
    };
    std::vector<DynamicFloat> d;  // alternating, which is the most sensitive direction
    for (std::size_t i = 0; i < n; ++i) {
        d.push_back(arithmetic(i % 2 == 0 ? 1 : -1));
    }
    const DynamicFloat alpha = arithmetic(text);
    std::vector<DynamicFloat> x = d;
    std::vector<DynamicFloat> for_stored_alpha = widened(d);
    ToeplitzSolver<DynamicFloat>(alpha, arithmetic(1)).solve(x);
    ToeplitzSolver<DynamicFloat>(wide(alpha), wide(1)).solve(for_stored_alpha);

    const DynamicFloat bound = perturbation_bound(alpha, n);
    const auto error_of = [&](const std::vector<DynamicFloat>& solution) {
        return assess({wide(text), wide(1)}, widened(d), widened(solution)).forward_error / bound;
    };
    fmt::print("{:19} {:5} {:9.2e} {:13.2f} {:12.2f}\n", to_string(arithmetic.format()), text,
               bound, error_of(for_stored_alpha), error_of(x));
}

int main() {
    fmt::print(
        "n = 200; both errors are multiples of the bound\narithmetic          alpha     bound  "
        "from storing  whole error\n");
    for (const char* name : {"binary16", "ibm360-short", "binary32", "decimal32", "ibm360-long",
                             "ibm360-long,guard=0", "binary64"}) {
        for (const char* alpha : {"2.01", "2.2", "4.1", "17.1"}) {
            print_row(Arithmetic(name), alpha);
        }
    }
}
