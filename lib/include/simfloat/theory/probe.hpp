// Discovering an arithmetic from its operations alone, as in Malcolm's "Algorithms to reveal
// properties of floating-point arithmetic" (1972).
#pragma once

#include <simfloat/theory/machine.hpp>

#include <any>
#include <optional>
#include <string>
#include <vector>

namespace simfloat {

struct ProbeStep {
    std::string topic;
    std::string observation;
};

struct Discovery {
    int radix = 0;
    int digits = 0;
    /// The modes that explain every result. None if no mode does, and several if the format has
    /// too few numbers to tell them apart.
    std::vector<Rounding> roundings{};
    bool has_guard_digit = false;
    /// How many, if rounding is directed, which shows them, and there are fewer than 64.
    std::optional<int> guard_digits{};
    std::int64_t emin = 0;
    bool subnormals = false;
    std::vector<ProbeStep> steps{};
};

namespace detail {

/// All that the probe may do with a number type.
struct Specimen {
    std::any one;
    std::function<std::any(Operator, const std::any&, const std::any&)> operate;
    std::function<std::any(const std::any&)> negate;
    std::function<bool(const std::any&, const std::any&)> equal;
};

Discovery probe(const Specimen& specimen);

}  // namespace detail

/// Uses + − × ÷, negation and == on numbers made from 1. `like` matters only if it carries its
/// arithmetic, as a DynamicFloat does.
///
/// Throws InputError if the type does not behave as floating point, or has so narrow a range that
/// it overflows before it runs out of digits.
template <Number T>
Discovery probe(const T& like = T(1)) {
    const auto as_number = [](const std::any& x) -> const T& { return std::any_cast<const T&>(x); };
    return detail::probe(
        {.one = constant(1, like),
         .operate = [=](detail::Operator op, const std::any& a, const std::any& b) -> std::any {
             return detail::operate<T>(op, as_number(a), as_number(b));
         },
         .negate = [=](const std::any& a) -> std::any { return T(-as_number(a)); },
         .equal = [=](const std::any& a, const std::any& b) -> bool {
             return as_number(a) == as_number(b);
         }});
}

}  // namespace simfloat
