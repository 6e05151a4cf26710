// The arithmetic model restated slowly, in exact rationals. It shares no code with the kernel: it
// reads a Format, and nothing else of the library.
#pragma once

#include <simfloat/arithmetic/flags.hpp>
#include <simfloat/arithmetic/format.hpp>

#include <gmpxx.h>

#include <functional>

namespace oracle {

using simfloat::Flags;
using simfloat::Format;

enum class Class { finite, infinite, nan, trap };

struct Exact {
    Class kind = Class::finite;
    bool negative = false;
    mpq_class size = 0;

    static Exact of(const mpq_class& x) { return {Class::finite, x < 0, abs(x)}; }
    [[nodiscard]] mpq_class value() const { return negative ? mpq_class(-size) : size; }
    [[nodiscard]] bool is_zero() const { return kind == Class::finite && size == 0; }
    bool operator==(const Exact&) const = default;
};

struct Answer {
    Exact number;
    Flags flags = Flags::none;

    bool operator==(const Answer&) const = default;
};

mpq_class power(int radix, int exponent);

/// Deterministic modes only.
class Oracle {
public:
    explicit Oracle(const Format& format) : format_(format) {}

    [[nodiscard]] Answer convert(const Exact& x) const;
    [[nodiscard]] Answer add(const Exact& a, const Exact& b) const;
    [[nodiscard]] Answer subtract(const Exact& a, const Exact& b) const;
    [[nodiscard]] Answer multiply(const Exact& a, const Exact& b) const;
    [[nodiscard]] Answer divide(const Exact& a, const Exact& b) const;
    [[nodiscard]] Answer square_root(const Exact& a) const;
    [[nodiscard]] Answer fma(const Exact& a, const Exact& b, const Exact& c) const;

    /// The e with radix^e ≤ size < radix^(e+1).
    [[nodiscard]] int exponent_of(const mpq_class& size) const;

private:
    [[nodiscard]] Answer sum(const Exact& a, const Exact& b) const;
    [[nodiscard]] Answer round(bool negative, const mpq_class& size) const;
    [[nodiscard]] mpq_class round_at(int exponent, bool negative, const mpq_class& size) const;
    [[nodiscard]] mpq_class unit_at(int exponent) const;
    [[nodiscard]] mpq_class largest() const;
    [[nodiscard]] Answer zero(bool negative, Flags flags = Flags::none) const;
    [[nodiscard]] Answer nan(Flags flags) const;
    [[nodiscard]] Answer infinity(bool negative, Flags flags) const;
    [[nodiscard]] Answer beyond(bool negative, Flags flags) const;

    Format format_;
};

}  // namespace oracle
