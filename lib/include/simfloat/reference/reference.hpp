// What the recurrence u₁ = α, uᵢ₊₁ = α − 1/uᵢ does in real arithmetic, and what is proved about
// its computed terms.
#pragma once

#include <simfloat/arithmetic/dynamic_float.hpp>

#include <cstdint>
#include <optional>

namespace simfloat {

/// The numbers from `low` to `high`, both included.
struct LimitInterval {
    DynamicFloat low;
    DynamicFloat high;
};

/// The truth about one α, from MPFR enclosures that are refined until the answer is certain.
/// ε = radix^(1−t) comes from α's format, and N = t − 1 − log(αu), with logarithms to that radix.
///
/// The counts throw LimitError if they exceed 2⁶².
class Reference {
public:
    /// Throws InputError unless α is finite and |α| > 2.
    explicit Reference(DynamicFloat alpha);

    // Moving copies, so an object that was moved from still works.
    Reference(const Reference&) = default;
    Reference& operator=(const Reference&) = default;

    /// The first i with |uᵢ₊₁ − uᵢ| < ε|u|.
    [[nodiscard]] std::int64_t k_exact() const;

    /// ⌈1 + N / log u²⌉, the bound of Theorem 2.
    [[nodiscard]] std::int64_t k_upper() const;

    /// ⌈1 + N / log(α² − 2)⌉, the bound of Theorem 3 as printed. It can exceed `k_exact`.
    [[nodiscard]] std::int64_t k_lower() const;

    /// The same with α² − 1, which is a true lower bound.
    [[nodiscard]] std::int64_t k_lower_repaired() const;

    /// u = (α + sgn α · √(α² − 4))/2, rounded once to any arithmetic.
    [[nodiscard]] DynamicFloat limit(const Arithmetic& arithmetic) const;

    /// x − u, good to at least 15 significant decimal digits, in a wider format of α's radix.
    /// x is a number of α's arithmetic, such as a term of the computed sequence.
    [[nodiscard]] DynamicFloat error(const DynamicFloat& x) const;

    // These two are theorems about α's own arithmetic, proved in NOTES.md. Neither iterates.

    /// The best proved bound on k_stationary, the first i at which the computed term repeats.
    /// There is none if rounding is stochastic, or if `Underflow::round` may disturb 1/α.
    [[nodiscard]] std::optional<std::int64_t> k_stationary_bound() const;

    /// Where the computed terms come to rest. Its ends are numbers of α's arithmetic. They are one
    /// number if that chops with a guard digit, as the IBM formats do, and 1/α is not flushed.
    [[nodiscard]] LimitInterval limit_interval() const;

private:
    DynamicFloat alpha_;
};

}  // namespace simfloat
