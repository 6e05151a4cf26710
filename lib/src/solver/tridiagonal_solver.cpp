#include <simfloat/solver/tridiagonal_solver.hpp>

#include <fmt/ranges.h>

#include <future>
#include <thread>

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

void detail::share_among_threads(std::size_t count, int threads,
                                 const std::function<void(std::size_t, std::size_t)>& work) {
    const std::size_t parts = std::clamp<std::size_t>(
        threads > 0 ? static_cast<unsigned>(threads) : std::thread::hardware_concurrency(), 1,
        count);
    const auto take = [&](std::size_t part) {
        const FlagScope flags;
        work(part * count / parts, (part + 1) * count / parts);
        return flags.raised();
    };
    std::vector<std::future<Flags>> others;
    for (std::size_t part = 1; part < parts; ++part) {
        others.push_back(std::async(std::launch::async, take, part));
    }
    take(0);
    for (auto& other : others) {
        raise(other.get());
    }
}

}  // namespace simfloat
