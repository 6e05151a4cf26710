// k against its bounds, and the windows of α in which Theorem 3 fails.
#include <simfloat/simfloat.hpp>

using namespace simfloat;

/// The index of the first α whose count is at most k. No count rises as α grows.
std::uint64_t first_with(const Sweep& range, std::int64_t (Reference::*count)() const,
                         std::int64_t k) {
    std::uint64_t low = 0;
    for (std::uint64_t high = range.size() - 1; low < high;) {
        const std::uint64_t middle = low + (high - low) / 2;
        if ((Reference(range.alpha(middle)).*count)() <= k) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    return low;
}

void print_windows(const Arithmetic& arithmetic) {
    const Sweep range(arithmetic, {.to = arithmetic(16)});
    fmt::print(
        "\n{}: the alpha below 16 with k_exact < k_lower\nk_exact  first       last           "
        "count\n",
        to_string(arithmetic.format()));
    std::uint64_t total = 0;
    for (std::int64_t k = 40; k >= 1; --k) {
        const std::uint64_t begin = first_with(range, &Reference::k_exact, k);
        const std::uint64_t end = first_with(range, &Reference::k_lower, k);
        if (begin < end) {
            fmt::print("{:7}  {:<10}  {:<10}  {:8}\n", k, range.alpha(begin), range.alpha(end - 1),
                       end - begin);
            total += end - begin;
        }
    }
    fmt::print("in all {} of {}\n", total, range.size());
}

/// Why k_computed is 7 where the paper prints 8.
void print_seventh_step() {
    const Trace<Ibm360Short> rounded = trace(Ibm360Short(3));
    const Trace<Binary256> real = trace(Binary256(3));
    const Binary256 unit(ulp(rounded.u.back()));
    fmt::print(
        "\nAt alpha = 3, in ulps: step 7 is {:.3f} rounded and {:.3f} real; the threshold is "
        "{:.3f}\n",
        Binary256(rounded.u[6] - rounded.u[7]) / unit, (real.u[6] - real.u[7]) / unit,
        real.u.back() * Binary256(ulp(Ibm360Short(1))) / unit);
}

int main() {
    const Arithmetic ibm(formats::ibm360_short);
    fmt::print("ibm360-short\nalpha      lower  repaired  exact  upper  computed  stationary\n");
    for (const char* text :
         {"2.000001", "2.0001", "2.01", "2.1", "3", "3.02", "10", "100", "10000"}) {
        const Convergence run = converge(ibm, ibm(text));
        fmt::print("{:9} {:6} {:9} {:6} {:6} {:9} {:11}\n", text, run.k_lower,
                   Reference(ibm(text)).k_lower_repaired(), run.k_exact, run.k_upper,
                   run.outcome.k_computed.value(), run.outcome.k_stationary.value());
    }
    print_seventh_step();
    print_windows(ibm);
    print_windows(Arithmetic(formats::binary32));
}
