#include <simfloat/arithmetic/detail/shell.hpp>

#include <array>

namespace simfloat {
namespace {

const char* trap_message(Flags cause) {
    if (has(cause, Flags::overflow)) {
        return "overflow: the result is beyond the format's largest number";
    }
    if (has(cause, Flags::divide_by_zero)) {
        return "divide-by-zero: the result is infinite, and the format has no infinity";
    }
    return "invalid: the destination has no value for this result";
}

}  // namespace

std::vector<std::string_view> flag_names(Flags set) {
    constexpr std::array<std::pair<Flags, std::string_view>, 5> all{{
        {Flags::inexact, "inexact"},
        {Flags::underflow, "underflow"},
        {Flags::overflow, "overflow"},
        {Flags::divide_by_zero, "divide-by-zero"},
        {Flags::invalid, "invalid"},
    }};
    std::vector<std::string_view> names;
    for (const auto& [flag, name] : all) {
        if (has(set, flag)) {
            names.push_back(name);
        }
    }
    return names;
}

Trap::Trap(Flags cause) : std::runtime_error(trap_message(cause)), cause_(cause) {}

void detail::throw_trap(Flags cause) {
    throw Trap(cause);
}

}  // namespace simfloat
