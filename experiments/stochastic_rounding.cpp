// Under stochastic rounding the sequence is not monotone, but on average it is nearer the limit.
#include <simfloat/simfloat.hpp>

using namespace simfloat;

void print_row(const char* text, Rounding mode) {
    constexpr int runs = 200;
    constexpr int settling = 200;
    constexpr int measured = 200;
    const Arithmetic arithmetic(Format{.radix = 2, .digits = 11, .rounding = mode});
    const DynamicFloat alpha = arithmetic(Binary16(text));
    const auto limit = static_cast<double>(Reference(alpha).limit(Arithmetic(formats::binary64)));
    int rising_runs = 0;
    double error_sum = 0;
    for (std::uint64_t run = 0; run < runs; ++run) {
        const RandomStream stream(run);
        bool has_risen = false;
        int step = 0;
        iterate(alpha, alpha, {.max_steps = settling + measured, .window = INT64_MAX},
                [&](const DynamicFloat& u, const DynamicFloat&, const DynamicFloat& next) {
                    has_risen = has_risen || next > u;
                    error_sum += ++step > settling ? (static_cast<double>(u) - limit) /
                                                         static_cast<double>(ulp(u))
                                                   : 0;
                });
        rising_runs += has_risen ? 1 : 0;
    }
    fmt::print("{:6} {:17} {:14} {:18.2f}\n", text, to_string(mode), rising_runs,
               error_sum / (runs * measured));
}

int main() {
    fmt::print(
        "11 binary digits; 200 runs of 400 steps; the mean is over the last 200\n"
        "alpha  rounding          runs that rise  mean error (ulps)\n");
    for (const char* alpha : {"2.01", "2.1", "3", "10"}) {
        for (const Rounding mode :
             {Rounding::nearest_even, Rounding::stochastic, Rounding::stochastic_equal}) {
            print_row(alpha, mode);
        }
    }
}
