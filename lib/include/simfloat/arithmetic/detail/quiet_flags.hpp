// The flags tell users what their simulated operations did, so the library's own work raises none.
#pragma once

#include <simfloat/arithmetic/flags.hpp>

namespace simfloat::detail {

/// When it ends, the flags are as they were when it began.
class QuietFlags {
public:
    QuietFlags() = default;
    QuietFlags(const QuietFlags&) = delete;
    QuietFlags& operator=(const QuietFlags&) = delete;
    ~QuietFlags() { thread_flags = before_; }

private:
    Flags before_ = thread_flags;
};

/// The result of `compute`, without the flags that it raises.
template <class Compute>
auto quietly(Compute&& compute) {
    const QuietFlags quiet;
    return compute();
}

/// The result of `attempt`, which is an optional. Its flags count only if it has a value.
template <class Attempt>
auto tentatively(Attempt&& attempt) {
    decltype(attempt()) result;
    const Flags raised = quietly([&] {
        const FlagScope scope;
        result = attempt();
        return scope.raised();
    });
    thread_flags |= result ? raised : Flags::none;
    return result;
}

}  // namespace simfloat::detail
