// Numbers as text. A SimFloat converts to the DynamicFloat that these functions take.
#pragma once

#include <simfloat/arithmetic/detail/format_spec.hpp>
#include <simfloat/arithmetic/functions.hpp>

#include <iosfwd>
#include <optional>
#include <string>

namespace simfloat {

/// The shortest decimal that reads back as x both when rounded to nearest and in x's own mode.
/// A whole number written without an exponent has its true digits.
std::string to_string(const DynamicFloat& x);

/// The exact decimal if it has at most 10 characters, and otherwise `to_string(x)`. In a format of
/// three bits, `to_string` gives 1.25 as 1.2, which reads back but may mislead a reader.
std::string to_faithful_string(const DynamicFloat& x);

/// The value itself: a decimal if that ends, else a fraction such as "1/3".
/// Throws LimitError beyond a million digits.
std::string to_exact_string(const DynamicFloat& x);

/// Every digit in the format's radix: "2.0CCCC×16^0". Above radix 36 each digit is a decimal
/// number, with colons between them.
std::string to_radix_string(const DynamicFloat& x);

/// The encoding in hexadecimal, if there is one.
std::optional<std::string> to_bits_string(const DynamicFloat& x);

/// Whether the whole text is one literal of the kinds that an Arithmetic reads.
bool is_literal(std::string_view text);

/// Prints as a `double` would, from the exact value, with one exception. At the default precision
/// of 6, and without fixed, scientific, hexfloat or showpoint, it prints `to_string(x)`.
std::ostream& operator<<(std::ostream& out, const DynamicFloat& x);

namespace detail {

/// The exact decimal, if it has at most 10 characters.
std::optional<std::string> short_exact_string(const DynamicFloat& x);

/// Returns whether it changed x.
bool read_number(std::istream& in, DynamicFloat& x);

}  // namespace detail

/// As for a `double`, a text that is no number gives zero, one that overflows gives the largest
/// number, and both set failbit. It also reads hexadecimal, "inf" and "nan". A DynamicFloat keeps
/// its arithmetic, so it must have one.
template <detail::Simulated T>
std::istream& operator>>(std::istream& in, T& x) {
    if (DynamicFloat number = x; detail::read_number(in, number)) {
        x = T(number);
    }
    return in;
}

}  // namespace simfloat

template <simfloat::detail::Simulated T>
struct fmt::formatter<T, char> {
    constexpr const char* parse(fmt::format_parse_context& context) { return spec_.parse(context); }

    template <class Context>
    auto format(const T& x, Context& context) const {
        return fmt::format_to(context.out(), "{}",
                              spec_.resolved(context).apply(x, context.locale()));
    }

private:
    simfloat::detail::FormatSpec spec_;
};
