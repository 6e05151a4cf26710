// A case as text, so that a counterexample can be replayed.
#include "theory/axis.hpp"

#include <simfloat/arithmetic/detail/messages.hpp>
#include <simfloat/arithmetic/text.hpp>

#include <charconv>
#include <map>

namespace simfloat::detail {
namespace {

using Assignments = std::map<std::string_view, std::string_view>;

Assignments split_assignments(const Domain& domain, std::string_view text) {
    std::vector<std::string_view> names;
    for (const Variable& variable : domain.numbers) {
        names.push_back(variable.name);
    }
    if (domain.integer) {
        names.push_back(domain.integer->name);
    }
    Assignments given;
    for (std::size_t start = 0; start <= text.size();) {
        const std::string_view item = text.substr(start, text.find(',', start) - start);
        const std::size_t equals = item.find('=');
        const std::string_view name = trim(item.substr(0, equals));
        if (std::find(names.begin(), names.end(), name) == names.end()) {
            throw InputError(unknown_name("variable", name, names));
        }
        if (equals == std::string_view::npos ||
            !given.emplace(name, trim(item.substr(equals + 1))).second) {
            throw InputError(fmt::format("the case needs {}=VALUE exactly once", name));
        }
        start += item.size() + 1;
    }
    for (const std::string_view name : names) {
        if (!given.contains(name)) {
            throw InputError(fmt::format("the case needs a value for {}", name));
        }
    }
    return given;
}

/// A stochastic mode reads to nearest here, so that a case is the same each time.
DynamicFloat read_repeatably(const Arithmetic& arithmetic, std::string_view text) {
    Format format = arithmetic.format();
    format.rounding = is_stochastic(format.rounding) ? Rounding::nearest_even : format.rounding;
    try {
        return arithmetic(Arithmetic(format)(text));
    } catch (const Trap&) {
        throw InputError(fmt::format("{} is beyond the range of the format", quote(text)));
    }
}

}  // namespace

std::string to_string(const Domain& domain, const Case& values) {
    std::string text;
    for (std::size_t i = 0; i < domain.numbers.size(); ++i) {
        text +=
            fmt::format(",{}={}", domain.numbers[i].name, to_faithful_string(values.numbers[i]));
    }
    if (domain.integer) {
        text += fmt::format(",{}={}", domain.integer->name, values.integer);
    }
    return text.substr(1);
}

Case parse_case(const Domain& domain, const NumberLine& line, std::string_view text) {
    const Assignments given = split_assignments(domain, text);
    const auto require_inside = [&](bool is_inside, std::string_view name) {
        if (!is_inside) {
            throw InputError(fmt::format("{} = {} is outside the domain: {}", name,
                                         quote(given.at(name)), domain.description));
        }
    };
    Case values;
    for (const auto& [name, range] : domain.numbers) {
        const DynamicFloat x = read_repeatably(line.arithmetic(), given.at(name));
        require_inside(isfinite(x) && Axis(line, range).contains(line.rank(x)) &&
                           (!range.is_successor || x >= values.numbers.back()),
                       name);
        values.numbers.push_back(x);
    }
    if (const auto& integer = domain.integer) {
        const std::string_view digits = given.at(integer->name);
        const auto [end, error] = std::from_chars(digits.begin(), digits.end(), values.integer);
        require_inside(error == std::errc{} && end == digits.end() &&
                           integer->least <= values.integer && values.integer <= integer->most,
                       integer->name);
    }
    return values;
}

}  // namespace simfloat::detail
