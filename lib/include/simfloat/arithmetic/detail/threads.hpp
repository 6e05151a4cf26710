// Sharing work among threads, as the solver and the matrix product do.
#pragma once

#include <cstddef>
#include <functional>

namespace simfloat::detail {

/// The cores that this process may run on. A batch system may allow fewer than the machine has.
int usable_cores();

/// Calls `work(i)` for each i below `count`, which must not be 0, and raises the flags of all. Each
/// thread takes an equal run of the indices, and 0 threads means one for each core. If several
/// calls throw, the caller gets the exception that a single thread would have met.
void share_among_threads(std::size_t count, int threads,
                         const std::function<void(std::size_t)>& work);

}  // namespace simfloat::detail
