// The recurrence: the latency of one step, and the throughput of a sweep.
#include "contest.hpp"
#include "mpfr_array.hpp"
#include "operands.hpp"

#include <benchmark/benchmark.h>

namespace contests {
namespace {

using namespace simfloat;

// Each α takes a fixed number of steps, each of which waits for the one before.
constexpr int alphas = 256;
constexpr int steps = 256;

double alpha_at(int i) {
    return 2 + (1 + i) * 0x1p-20;
}

template <class T>
void simulated_steps() {
    for (int i = 0; i < alphas; ++i) {
        const T alpha(alpha_at(i));
        T u = alpha;
        for (int step = 0; step < steps; ++step) {
            u = alpha - 1 / u;
        }
        benchmark::DoNotOptimize(T(u));
    }
}

class MpfrRecurrence {
public:
    explicit MpfrRecurrence(mpfr_prec_t precision) : x_(5, precision) {
        mpfr_set_d(one_, 1, MPFR_RNDZ);
    }

    void start(double alpha) {
        mpfr_set_d(alpha_, alpha, MPFR_RNDZ);
        mpfr_set_d(u_, alpha, MPFR_RNDZ);
    }

    void start(mpfr_srcptr alpha) {
        mpfr_set(alpha_, alpha, MPFR_RNDZ);
        mpfr_set(u_, alpha, MPFR_RNDZ);
    }

    template <mpfr_rnd_t Mode = MPFR_RNDZ>
    void step() {
        mpfr_div(l_, one_, u_, Mode);
        std::swap(u_, previous_);
        mpfr_sub(u_, alpha_, l_, Mode);
    }

    [[nodiscard]] bool has_moved() const { return mpfr_equal_p(u_, previous_) == 0; }

private:
    MpfrArray x_;
    mpfr_ptr one_ = x_[0];
    mpfr_ptr alpha_ = x_[1];
    mpfr_ptr l_ = x_[2];
    mpfr_ptr u_ = x_[3];
    mpfr_ptr previous_ = x_[4];
};

template <mpfr_prec_t Precision>
void mpfr_steps() {
    MpfrRecurrence recurrence(Precision);
    for (int i = 0; i < alphas; ++i) {
        recurrence.start(alpha_at(i));
        for (int step = 0; step < steps; ++step) {
            recurrence.step();
        }
    }
}

constexpr int short_alphas = 14 * (1 << 20) - 1;

void mpfr_sweep() {
    MpfrRecurrence recurrence(24);
    for (int i = 1; i <= short_alphas; ++i) {
        recurrence.start(2 + i * 0x1p-20);
        do {
            recurrence.step();
        } while (recurrence.has_moved());
    }
}

void simulated_sweep() {
    benchmark::DoNotOptimize(
        Sweep(Arithmetic(formats::ibm360_short), {.to = Ibm360Short(16), .threads = 1}).run());
}

Heat heat(double items, void (*ours)(), void (*peer)()) {
    return {"", items, [=] { return ours; }, [=] { return peer; }};
}

/// The first 2¹⁸ α from 3 on. MPFR takes as many of its own, at the nearest precision.
Contest sweep_contest(const char* name) {
    constexpr int n = 1 << 18;
    const Arithmetic arithmetic(name);
    const Workload ours = [=] {
        return [=] {
            const DynamicFloat three = arithmetic(3);
            benchmark::DoNotOptimize(
                Sweep(arithmetic, {.from = three, .to = three + n * ulp(three), .threads = 1})
                    .run());
        };
    };
    const Workload peer = [format = arithmetic.format()] {
        return [=] {
            MpfrRecurrence recurrence(peer_bits(format));
            MpfrArray alpha(1, peer_bits(format));
            mpfr_set_si(alpha[0], 3, MPFR_RNDN);
            for (int i = 0; i < n; ++i, mpfr_nextabove(alpha[0])) {
                recurrence.start(alpha[0]);
                do {
                    format.rounding == Rounding::toward_zero ? recurrence.step()
                                                             : recurrence.step<MPFR_RNDN>();
                } while (recurrence.has_moved());
            }
        };
    };
    return {fmt::format("sweep, {} from 3", name), "an MPFR loop", 2, false, {{"", n, ours, peer}}};
}

}  // namespace

std::vector<Contest> recurrence_contests() {
    return {{"a step, IBM short",
             "MPFR, 24 bits, chopping",
             2,
             false,
             {heat(alphas * steps, simulated_steps<Ibm360Short>, mpfr_steps<24>)}},
            {"a step, IBM long",
             "MPFR, 56 bits, chopping",
             2,
             false,
             {heat(alphas * steps, simulated_steps<Ibm360Long>, mpfr_steps<56>)}},
            {"sweep, IBM short in (2, 16)",
             "an MPFR loop",
             40,
             true,
             {heat(short_alphas, simulated_sweep, mpfr_sweep)}},
            sweep_contest("decimal32"),
            sweep_contest("ibm360-long"),
            sweep_contest("binary64"),
            sweep_contest("radix=3,digits=15")};
}

}  // namespace contests
