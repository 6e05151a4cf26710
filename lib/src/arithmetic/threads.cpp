#include <simfloat/arithmetic/detail/threads.hpp>
#include <simfloat/arithmetic/flags.hpp>

#include <sched.h>

#include <algorithm>
#include <atomic>
#include <future>
#include <thread>
#include <vector>

namespace simfloat::detail {

int usable_cores() {
#ifdef __EMSCRIPTEN__
    return 1;
#else
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0
               ? CPU_COUNT(&allowed)
               : static_cast<int>(std::max(std::thread::hardware_concurrency(), 1U));
#endif
}

void share_among_threads(std::size_t count, int threads,
                         const std::function<void(std::size_t)>& work) {
    const std::size_t runs =
        std::min<std::size_t>(static_cast<unsigned>(threads > 0 ? threads : usable_cores()), count);
    std::atomic<bool> is_abandoned = false;
    const auto take_run = [&](std::size_t run) {
        const FlagScope flags;
        const std::size_t end = (run + 1) * count / runs;
        for (std::size_t i = run * count / runs; i < end && !is_abandoned; ++i) {
            work(i);
        }
        return flags.raised();
    };
    // The runs are collected in order, so only those after the first exception are abandoned.
    std::vector<std::future<Flags>> others;
    try {
        for (std::size_t run = 1; run < runs; ++run) {
            others.push_back(std::async(std::launch::async, take_run, run));
        }
        take_run(0);
        for (auto& other : others) {
            thread_flags |= other.get();
        }
    } catch (...) {
        is_abandoned = true;
        throw;
    }
}

}  // namespace simfloat::detail
