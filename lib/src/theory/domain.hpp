// The cases of a claim: how they are described, gone through, written down and read back.
#pragma once

#include "theory/number_line.hpp"

#include <functional>
#include <string>
#include <vector>

namespace simfloat::detail {

/// Which of a format's finite numbers a variable takes.
struct Values {
    int floor = 0;  ///< of the magnitude
    bool includes_floor = false;
    bool both_signs = false;
    bool is_modest = false;     ///< within 2^±1100, where exact rationals stay cheap
    bool is_successor = false;  ///< of the variable before it; a replay takes any value no smaller
};

namespace values {
inline constexpr Values finite{.includes_floor = true, .both_signs = true};
inline constexpr Values positive{};
inline constexpr Values from_one{.floor = 1, .includes_floor = true};
inline constexpr Values above_two{.floor = 2};
inline constexpr Values beyond_two{.floor = 2, .both_signs = true};
inline constexpr Values modest{.both_signs = true, .is_modest = true};
inline constexpr Values modest_above_two{.floor = 2, .is_modest = true};
inline constexpr Values successor{.includes_floor = true, .both_signs = true, .is_successor = true};
}  // namespace values

struct Variable {
    std::string_view name;
    Values values;
};

struct IntegerVariable {
    std::string_view name;
    int least;
    int most;
};

struct Domain {
    std::string_view description;
    std::vector<Variable> numbers{};
    std::optional<IntegerVariable> integer{};
    /// The claim says more than its cases can: it has an index without end, or any right-hand side.
    bool is_open_ended = false;
    /// The default number of cases in a format of w words is samples / w^growth.
    std::uint64_t samples = 0;
    int growth = 1;
};

struct Case {
    std::vector<DynamicFloat> numbers{};
    int integer = 0;
};

/// Visits every case if that is feasible, and otherwise boundaries and then seeded samples.
/// Returns whether it visited every case.
bool for_each_case(const Domain& domain, const NumberLine& line,
                   std::optional<std::uint64_t> samples, std::uint64_t seed,
                   const std::function<void(const Case&)>& visit);

/// "alpha=3,n=5".
std::string to_string(const Domain& domain, const Case& values);

/// Reads what `to_string` writes. Throws InputError for a case outside the domain.
Case parse_case(const Domain& domain, const NumberLine& line, std::string_view text);

}  // namespace simfloat::detail
