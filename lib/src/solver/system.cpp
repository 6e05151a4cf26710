#include <simfloat/solver/detail/checks.hpp>

#include <fmt/format.h>

#include <array>

namespace simfloat {

std::string_view to_string(Method method) {
    constexpr std::array<std::string_view, 4> names{"automatic", "scan", "paper", "pivoting"};
    return names.at(static_cast<std::size_t>(method));
}

void detail::throw_not_finite(std::size_t row) {
    throw InputError(fmt::format("row {} of the right-hand side is NaN or infinite", row + 1));
}

void detail::throw_overflowed_solution() {
    throw SolveError("the solve overflowed; scale the right-hand side down");
}

}  // namespace simfloat
