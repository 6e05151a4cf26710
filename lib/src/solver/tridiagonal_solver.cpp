#include <simfloat/solver/tridiagonal_solver.hpp>

#include <fmt/ranges.h>

namespace simfloat {

template class TridiagonalSolver<double>;
template class TridiagonalSolver<std::complex<double>>;
template class TridiagonalSolver<DynamicFloat>;
template class TridiagonalSolver<std::complex<DynamicFloat>>;

detail::Lines detail::lines_of(const SolveBatch& batch, std::size_t size) {
    if (batch.axis >= batch.shape.size()) {
        throw InputError(
            fmt::format("an array of {} axes has no axis {}", batch.shape.size(), batch.axis));
    }
    if (batch.threads < 0) {
        throw InputError("the number of threads cannot be negative");
    }
    Lines lines{1, batch.shape[batch.axis], 1, batch.threads};
    std::size_t total = 1;
    bool overflows = false;
    for (std::size_t axis = 0; axis < batch.shape.size(); ++axis) {
        overflows = __builtin_mul_overflow(total, batch.shape[axis], &total) || overflows;
        if (axis != batch.axis) {
            (axis < batch.axis ? lines.outer : lines.inner) *= batch.shape[axis];
        }
    }
    if (overflows || total != size) {
        throw InputError(fmt::format("{} elements do not have the shape {}", size, batch.shape));
    }
    return lines;
}

}  // namespace simfloat
