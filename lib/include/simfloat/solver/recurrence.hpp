// Equation (1) of Malcolm and Palmer: the pivots of the LU decomposition of tridiag(1, α, 1).
#pragma once

#include <simfloat/arithmetic/number.hpp>

#include <cstdint>
#include <optional>
#include <vector>

namespace simfloat {

/// When an iteration ends.
struct StopRule {
    std::int64_t max_steps = 1'000'000;
    /// How many steps in a row must change nothing. One is enough unless rounding is random.
    std::int64_t window = 1;
};

/// Runs lᵢ = 1/uᵢ, uᵢ₊₁ = α − lᵢ from the u₁ given, and calls `visit(uᵢ, lᵢ, uᵢ₊₁)` at each step.
/// Returns k_stationary, the first i with uᵢ₊₁ = uᵢ, or nothing if the steps ran out first.
template <Number T, class Visit>
constexpr std::optional<std::int64_t> iterate(const T& alpha, T u, const StopRule& stop,
                                              Visit&& visit) {
    const T one = constant(1, alpha);
    std::int64_t unchanged = 0;
    for (std::int64_t i = 1; i <= stop.max_steps; ++i) {
        const T l = one / u;
        T next = alpha - l;
        visit(u, l, next);
        unchanged = next == u ? unchanged + 1 : 0;
        if (unchanged == stop.window) {
            return i - unchanged + 1;
        }
        u = std::move(next);
    }
    return std::nullopt;
}

template <Number T>
struct Trace {
    std::vector<T> u;  ///< u[0] is u₁
    std::vector<T> l;  ///< l[i] = 1/u[i]; one fewer than u
    std::optional<std::int64_t> k_stationary;
};

/// Every term from u₁ = `first`, as in Theorem 5.
template <Number T>
Trace<T> trace(const T& alpha, const T& first, const StopRule& stop = {}) {
    Trace<T> result{{first}, {}, {}};
    result.k_stationary = iterate(alpha, first, stop, [&](const T&, const T& l, const T& next) {
        result.l.push_back(l);
        result.u.push_back(next);
    });
    return result;
}

/// Every term from u₁ = α.
template <Number T>
Trace<T> trace(const T& alpha, const StopRule& stop = {}) {
    return trace(alpha, alpha, stop);
}

}  // namespace simfloat
