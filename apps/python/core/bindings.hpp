// What the parts of the module `_core` share. The package around it gives the Python interface.
#pragma once

#include "python/slots/number_type.hpp"

#include <simfloat/arithmetic/heartbeat.hpp>
#include <simfloat/array/array.hpp>

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <chrono>

template <>
struct pybind11::detail::type_caster<simfloat::DynamicFloat> {
    PYBIND11_TYPE_CASTER(simfloat::DynamicFloat, const_name("Number"));

    bool load(handle source, bool /*convert*/) {
        const simfloat::DynamicFloat* const number = simfloat::python::number_in(source.ptr());
        value = number != nullptr ? *number : value;
        return number != nullptr;
    }
    static handle cast(const simfloat::DynamicFloat& x, return_value_policy /*policy*/,
                       handle /*parent*/) {
        return simfloat::python::to_object(x);
    }
};

namespace simfloat::python {

namespace py = pybind11;

/// Call it often while the GIL is released. It throws if Ctrl-C was pressed.
class SignalCheck {
public:
    void operator()() {
        if (Clock::now() >= next_) {
            next_ = Clock::now() + between_checks;
            const py::gil_scoped_acquire acquired;
            if (PyErr_CheckSignals() != 0) {
                throw py::error_already_set();
            }
        }
    }

private:
    using Clock = std::chrono::steady_clock;
    static constexpr std::chrono::milliseconds between_checks{50};

    Clock::time_point next_ = Clock::now() + between_checks;
};

/// Runs work that may be long. Other threads run meanwhile, and Ctrl-C ends it.
template <class Work>
auto patiently(const Work& work) {
    const py::gil_scoped_release released;
    const Heartbeat heartbeat{SignalCheck()};
    return work();
}

/// The memory of an object that has one contiguous block of it, such as a NumPy array.
class Buffer {
public:
    explicit Buffer(const py::handle& object, bool is_written = false) {
        if (PyObject_GetBuffer(object.ptr(), &view_,
                               PyBUF_C_CONTIGUOUS | (is_written ? PyBUF_WRITABLE : 0)) != 0) {
            throw py::error_already_set();
        }
    }
    Buffer(const Buffer&) = delete;
    Buffer& operator=(const Buffer&) = delete;
    ~Buffer() { PyBuffer_Release(&view_); }

    template <class T>
    [[nodiscard]] std::span<T> as() const {
        if (view_.len > 0 && reinterpret_cast<std::uintptr_t>(view_.buf) % alignof(T) != 0) {
            throw InputError("the array is not aligned in memory");
        }
        return {static_cast<T*>(view_.buf), static_cast<std::size_t>(view_.len) / sizeof(T)};
    }

private:
    Py_buffer view_{};
};

/// Python's codes, seen as an array. It keeps them alive.
class Operand {
public:
    Operand(const Arithmetic& arithmetic, const py::object& codes)
        : buffer_(codes), view_(arithmetic, buffer_.as<const std::byte>()) {}

    [[nodiscard]] const ArrayView& view() const { return view_; }

private:
    Buffer buffer_;
    ArrayView view_;
};

inline std::vector<DynamicFloat> to_numbers(const Operand& x) {
    std::vector<DynamicFloat> numbers(x.view().size());
    for (std::size_t i = 0; i < numbers.size(); ++i) {
        numbers[i] = x.view()[i];
    }
    return numbers;
}

template <class T>
py::bytearray to_bytearray(const std::vector<T>& values) {
    return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T)};
}

/// The position of a name in a list. Throws InputError if it is not there.
template <class Choice>
Choice choice_named(std::string_view kind, std::string_view name,
                    const std::vector<std::string_view>& names) {
    const auto found = std::find(names.begin(), names.end(), name);
    return found != names.end() ? static_cast<Choice>(found - names.begin())
                                : throw InputError(unknown_name(kind, name, names));
}

void bind_numbers(py::module_& module);
void bind_functions(py::module_& module);
void bind_arrays(py::module_& module);
void bind_solver(py::module_& module);
void bind_laboratory(py::module_& module);

}  // namespace simfloat::python
