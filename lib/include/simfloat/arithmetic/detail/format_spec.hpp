// What printf, a stream or fmt can ask of a number's text.
#pragma once

#include <simfloat/arithmetic/dynamic_float.hpp>

#include <fmt/core.h>
#if FMT_VERSION >= 110000  // since then, fmt::format is declared only here
#include <fmt/format.h>
#endif

#include <algorithm>
#include <locale>
#include <string>

namespace simfloat::detail {

/// printf's conversions, rounded to nearest-even from the exact value.
struct PrintStyle {
    char type = 0;  ///< a, e, f, g, their capitals, or 0 for the shortest
    int precision = -1;
    char positive_sign = 0;
    bool keeps_point = false;  ///< printf's #: even with no digit after it, and g keeps its zeros
};

/// fmt's [[fill]align][sign][#][0][width][.precision][L][type]. A count may be `{}` or `{n}`.
struct FormatSpec {
    static constexpr int max_count = 1'000'000;

    PrintStyle style;
    std::string_view fill = " ";  ///< one character, in UTF-8
    bool is_localized = false;
    char align = 0;
    bool pads_with_zeros = false;
    int width = 0;
    int width_argument = -1;
    int precision_argument = -1;

    /// Returns the first character that it could not use.
    constexpr const char* parse(fmt::format_parse_context& context) {
        const char* next = context.begin();
        const char* const end = context.end();
        const auto take = [&](std::string_view choices) {
            return next != end && choices.find(*next) != std::string_view::npos ? *next++ : '\0';
        };
        const auto take_count = [&](int& argument) {
            const bool is_argument = take("{") != 0;
            const char* const start = next;
            int count = 0;
            for (char digit = 0; count < max_count && (digit = take("0123456789")) != 0;) {
                count = 10 * count + (digit - '0');
            }
            if (is_argument) {
                argument = next == start ? context.next_arg_id() : count;
                take("}");
            }
            return count;
        };
        const char* const after_first = std::find_if(
            next + (next != end ? 1 : 0), end, [](char c) { return !continues_character(c); });
        if (after_first != end && *next != '}' &&
            std::string_view("<>^").find(*after_first) != std::string_view::npos) {
            fill = {next, static_cast<std::size_t>(after_first - next)};
            next = after_first;
        }
        align = take("<>^");
        const char sign = take("+- ");
        style.positive_sign = sign == '-' ? '\0' : sign;
        style.keeps_point = take("#") != 0;
        pads_with_zeros = take("0") != 0;
        width = take_count(width_argument);
        style.precision = take(".") != 0 ? take_count(precision_argument) : -1;
        is_localized = take("L") != 0;
        style.type = take("aAeEfFgG");
        return next;
    }

    /// Fills in the counts that are arguments.
    template <class Context>
    [[nodiscard]] FormatSpec resolved(Context& context) const {
        const auto count_of = []<class Count>(Count count) -> int {
            if constexpr (std::integral<Count> && sizeof(Count) <= sizeof(UInt64)) {
                if (static_cast<UInt64>(count) <= max_count) {
                    return static_cast<int>(count);
                }
            }
            throw InputError("a width or a precision must be an integer from 0 to 1000000");
        };
        const auto argument = [&](int index) {
#if FMT_VERSION >= 110000
            return context.arg(index).visit(count_of);
#else
            return fmt::visit_format_arg(count_of, context.arg(index));
#endif
        };
        FormatSpec spec = *this;
        if (width_argument >= 0) {
            spec.width = argument(width_argument);
        }
        if (precision_argument >= 0) {
            spec.style.precision = argument(precision_argument);
        }
        return spec;
    }

    /// `locale` is what fmt's context holds. It has a `get` for a std::locale.
    template <class LocaleRef>
    [[nodiscard]] std::string apply(const DynamicFloat& x, LocaleRef locale) const {
        return text_of(x,
                       is_localized ? locale.template get<std::locale>() : std::locale::classic());
    }

private:
    static constexpr bool continues_character(char c) {
        return static_cast<unsigned char>(c) >> 6U == 2;
    }

    [[nodiscard]] std::string text_of(const DynamicFloat& x, const std::locale& locale) const;
};

}  // namespace simfloat::detail
