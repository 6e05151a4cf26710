#include <simfloat/arithmetic/detail/radix.hpp>

namespace simfloat::detail {

namespace {

struct CachedPower {
    int radix = 0;
    int n = 0;
    BigInt power;
};

// The cache's size is prime, so that the usual exponents (t − 1, t, t + 1 and 2t − 1) seldom share
// a slot.
using PowerCache = std::array<CachedPower, 127>;

/// This thread's cache. A destructor may still compute after the thread has freed it. The pointer
/// is null again by then, so that late work gets a new cache, which is never freed.
PowerCache& power_cache() {
    static constinit thread_local PowerCache* cache = nullptr;
    static constinit thread_local bool was_freed = false;
    if (cache == nullptr) [[unlikely]] {
        cache = new PowerCache;
        if (!was_freed) {
            struct Cleanup {
                ~Cleanup() {
                    delete std::exchange(cache, nullptr);
                    was_freed = true;
                }
            };
            thread_local const Cleanup at_thread_exit;
        }
    }
    return *cache;
}

}  // namespace

const BigInt& Radix<BigInt>::cached_power(int n) const {
    PowerCache& cache = power_cache();
    CachedPower& entry = cache[static_cast<std::size_t>(n + 13 * value) % cache.size()];
    if (entry.radix != value || entry.n != n) {
        mpz_ui_pow_ui(entry.power.get_mpz_t(), static_cast<unsigned>(value),
                      static_cast<unsigned>(n));
        entry.radix = value;
        entry.n = n;
    }
    return entry.power;
}

int Radix<BigInt>::count_digits(const BigInt& x) const {
    const int length = bit_length(x);
    if (shift != 0) {
        return (length + shift - 1) / shift;
    }
    int digits = static_cast<int>(std::int64_t{length - 1} * log2_unit / (log2_fixed + 2)) + 1;
    while (x >= cached_power(digits)) {
        ++digits;
    }
    return digits;
}

}  // namespace simfloat::detail
