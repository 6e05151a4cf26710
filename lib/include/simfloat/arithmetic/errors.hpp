// The exceptions that the library throws.
#pragma once

#include <simfloat/arithmetic/flags.hpp>

#include <stdexcept>

namespace simfloat {

/// An argument or a text is wrong. The message names the cause.
class InputError : public std::invalid_argument {
public:
    using std::invalid_argument::invalid_argument;
};

/// The request is well formed but exceeds a stated limit. The message names the limit.
class LimitError : public InputError {
public:
    using InputError::InputError;
};

/// The format has no value for a result, as when an IBM 360 overflows or divides by zero.
class Trap : public std::runtime_error {
public:
    explicit Trap(Flags cause);

    /// The flags that the operation raised.
    [[nodiscard]] Flags cause() const { return cause_; }

private:
    Flags cause_;
};

}  // namespace simfloat
