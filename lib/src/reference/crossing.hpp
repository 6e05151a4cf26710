// A certain integer from a real number that is known only by its enclosures.
#pragma once

#include "reference/enclosures.hpp"

namespace simfloat::detail {

/// A count is the first i ≥ 1 beyond some real number x: i ≥ x, or i > x if `strict`.
struct Crossing {
    std::function<Interval(const Enclosures&)> enclose;
    /// Whether x is exactly i, for a rational limit u.
    std::function<bool(const mpq_class& u, std::int64_t i)> is_exactly;
    bool strict = false;
};

[[noreturn]] void throw_count_limit();

/// The least integer from 0 up that is no less than x, which must not exceed 2⁶².
std::int64_t ceiling_of(mpfr_srcptr x);

/// Throws LimitError if the count exceeds 2⁶².
std::int64_t first_beyond(const DynamicFloat& alpha, const Crossing& crossing);

}  // namespace simfloat::detail
