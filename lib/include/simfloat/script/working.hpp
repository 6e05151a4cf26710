// One operation of a script, and its working: how its result came about, as data.
#pragma once

#include <simfloat/arithmetic/dynamic_float.hpp>

#include <optional>
#include <string>
#include <vector>

namespace simfloat {

/// An operation as the kernel carried it out.
struct Operation {
    enum class Kind : std::uint8_t {
        function,  ///< `text` is an operator or a function's name. Negation is "-".
        literal,   ///< `text` is the literal
        bits,      ///< `text` is the "word" or "word, arithmetic" of `bits(…)`
        scaled,    ///< `text` is the "n, e" of `num(n, e)`
        real,      ///< rounds a real number. `text` is "n, e" too, but n may be a fraction.
    };

    Arithmetic arithmetic;
    Kind kind;
    std::string text;
    std::vector<DynamicFloat> operands{};
    std::optional<DynamicFloat> result{};  ///< nothing if it trapped
    Flags flags = Flags::none;
    int line = 1;  ///< in its script
};

/// Digits in the format's radix, the most significant first.
using Digits = std::vector<int>;

/// The start of an exact value, ±d.dd… × radix^exponent. The format keeps the first `digits` of
/// them, so a value among the subnormals starts with zeros.
struct Expansion {
    bool negative;
    Digits digits;
    std::int64_t exponent;
    bool is_complete;  ///< whether all further digits are zero
};

/// The operands of a sum, lined up as the adder takes them.
struct Alignment {
    std::int64_t exponent;  ///< of the larger operand's first digit
    std::int64_t distance;  ///< how many places the smaller operand moves to the right
    bool subtracts;         ///< whether the magnitudes are subtracted
    bool is_negative;       ///< the sign of the sum
    bool loses_digits;      ///< whether nonzero digits fall off the guard digits

    /// Rows of equal length, which start with a place for a carry. They are empty if the distance
    /// exceeds the format's digits by more than 24.
    Digits larger{};
    Digits smaller{};
    Digits kept{};  ///< what the adder keeps of the smaller operand
    Digits sum{};
};

/// The two numbers between which rounding chose.
struct Neighbours {
    DynamicFloat toward_zero;
    DynamicFloat away_from_zero;
    DynamicFloat position;  ///< of the value between them, from 0 to 1, to some 14 digits
    int side;               ///< exactly: −1 before halfway, 0 for a tie, 1 past halfway
    bool went_away;         ///< whether `away_from_zero` was chosen
};

struct Working {
    /// What decided the result.
    enum class Cause : std::uint8_t {
        exact,        ///< nothing was rounded
        rounding,     ///< the mode chose between `neighbours`
        guard,        ///< the adder's sum fits the format, so the only error is what fell off
        overflow,     ///< the rounded value exceeds the largest number
        flush,        ///< the value is below the normal numbers, and there are no subnormals
        out_of_range  ///< the exact value is beyond the range of every format
    };

    /// A rule for special values that gave the result.
    enum class Rule : std::uint8_t {
        none,
        nan_operand,       ///< an operand is NaN
        invalid,           ///< the operation has no meaningful value, as ∞ − ∞ has not
        pole,              ///< finite operands have an exactly infinite result, as in 1/0
        infinite_operand,  ///< the result is the limit as an operand grows
        cancellation,      ///< the sum of opposite numbers is zero, and the mode gives it its sign
    };

    Cause cause = Cause::exact;
    Rule rule = Rule::none;
    std::optional<Alignment> alignment{};  ///< of a sum or a difference of nonzero finite numbers
    std::optional<Expansion> exact{};      ///< unless the cause is `exact` or `out_of_range`
    std::optional<Expansion> adder_sum{};  ///< if digits fell off, the sum without them
    /// For `rounding`, and for an `overflow` in which `toward_zero` is still within the range.
    std::optional<Neighbours> neighbours{};
    std::optional<DynamicFloat> error{};  ///< in units of the exact value's last place
};

/// Throws InputError if no script could have made the operation.
Working working_of(const Operation& operation);

}  // namespace simfloat
