// A way to interrupt the library's long calls.
#pragma once

#include <functional>
#include <utility>

namespace simfloat {
namespace detail {

inline constinit thread_local const std::function<void()>* heartbeat_listener = nullptr;

/// Every loop that can run for seconds calls this now and then.
inline void beat() {
    if (heartbeat_listener != nullptr) {
        (*heartbeat_listener)();
    }
}

}  // namespace detail

/// While it lives, this thread's long calls into the library call `listener` often. An exception
/// that it throws ends the call, and reaches the caller. That exception must be of your own type.
class Heartbeat {
public:
    explicit Heartbeat(std::function<void()> listener) : listener_(std::move(listener)) {}
    Heartbeat(const Heartbeat&) = delete;
    Heartbeat& operator=(const Heartbeat&) = delete;
    ~Heartbeat() { detail::heartbeat_listener = outer_; }

private:
    std::function<void()> listener_;
    const std::function<void()>* outer_ = std::exchange(detail::heartbeat_listener, &listener_);
};

}  // namespace simfloat
