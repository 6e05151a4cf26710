#include "python/slots/number_type.hpp"

#include <simfloat/arithmetic/functions.hpp>

#include <array>

namespace simfloat::python {
namespace {

struct NumberObject {
    PyObject head;
    DynamicFloat value;
};

PyTypeObject* number_type = nullptr;

void destroy(PyObject* self) {
    reinterpret_cast<NumberObject*>(self)->value.~DynamicFloat();
    PyObject_Free(self);
    Py_DECREF(number_type);
}

template <class Compute>
PyObject* guarded(const Compute& compute) {
    try {
        return compute();
    } catch (...) {
        set_python_error();
        return nullptr;
    }
}

PyObject* call_package(const char* method, PyObject* a, PyObject* b, int operation) {
    return PyObject_CallMethod(reinterpret_cast<PyObject*>(number_type), method, "OOi", a, b,
                               operation);
}

/// A native operand, rounded once to the arithmetic of `like`.
std::optional<DynamicFloat> native_operand(PyObject* object, const DynamicFloat& like) {
    if (PyFloat_CheckExact(object)) {
        return like.arithmetic()(PyFloat_AS_DOUBLE(object));
    }
    int overflow = 0;
    const long n = PyLong_CheckExact(object) ? PyLong_AsLongAndOverflow(object, &overflow) : 0;
    return PyLong_CheckExact(object) && overflow == 0 ? std::optional(like.arithmetic()(n))
                                                      : std::nullopt;
}

/// `Index` tells `_operate` which of + − × ÷ this is.
template <class Operation, int Index>
PyObject* operate(PyObject* a, PyObject* b) {
    return guarded([&] {
        const DynamicFloat* const x = number_in(a);
        const DynamicFloat* const y = number_in(b);
        if (x != nullptr && y != nullptr) [[likely]] {
            return to_object(Operation{}(*x, *y));
        }
        if (const auto other = x != nullptr ? native_operand(b, *x) : native_operand(a, *y)) {
            return to_object(x != nullptr ? Operation{}(*x, *other) : Operation{}(*other, *y));
        }
        return call_package("_operate", a, b, Index);
    });
}

template <class Other>
PyObject* truth_of(const DynamicFloat& x, const Other& y, int relation) {
    Py_RETURN_RICHCOMPARE(x, y, relation);  // NOLINT(readability-simplify-boolean-expr)
}

PyObject* compare(PyObject* self, PyObject* other, int relation) {
    return guarded([&] {
        const DynamicFloat& x = *number_in(self);
        const DynamicFloat* const y = number_in(other);
        if (y != nullptr && y->arithmetic() == x.arithmetic()) {
            return truth_of(x, *y, relation);
        }
        return PyFloat_CheckExact(other) ? truth_of(x, PyFloat_AS_DOUBLE(other), relation)
                                         : call_package("_compare", self, other, relation);
    });
}

PyObject* negated(PyObject* self) {
    return to_object(-*number_in(self));
}

PyObject* magnitude(PyObject* self) {
    return to_object(abs(*number_in(self)));
}

PyObject* as_float(PyObject* self) {
    return PyFloat_FromDouble(static_cast<double>(*number_in(self)));
}

int is_nonzero(PyObject* self) {
    return static_cast<bool>(*number_in(self)) ? 1 : 0;
}

template <class Function>
PyType_Slot slot(int id, Function* function) {
    return {id, reinterpret_cast<void*>(function)};
}

}  // namespace

PyObject* make_number_type() {
    std::array slots{slot(Py_tp_dealloc, destroy),
                     slot(Py_tp_richcompare, compare),
                     slot(Py_nb_add, operate<std::plus<>, 0>),
                     slot(Py_nb_subtract, operate<std::minus<>, 1>),
                     slot(Py_nb_multiply, operate<std::multiplies<>, 2>),
                     slot(Py_nb_true_divide, operate<std::divides<>, 3>),
                     slot(Py_nb_negative, negated),
                     slot(Py_nb_absolute, magnitude),
                     slot(Py_nb_float, as_float),
                     slot(Py_nb_bool, is_nonzero),
                     PyType_Slot{0, nullptr}};
    PyType_Spec spec{"simfloat.Number", sizeof(NumberObject), 0,
                     Py_TPFLAGS_DEFAULT | Py_TPFLAGS_DISALLOW_INSTANTIATION, slots.data()};
    number_type = reinterpret_cast<PyTypeObject*>(PyType_FromSpec(&spec));
    return reinterpret_cast<PyObject*>(number_type);
}

PyObject* to_object(DynamicFloat value) {
    NumberObject* const object = PyObject_New(NumberObject, number_type);
    if (object != nullptr) {
        new (&object->value) DynamicFloat(std::move(value));
    }
    return reinterpret_cast<PyObject*>(object);
}

const DynamicFloat* number_in(PyObject* object) {
    return Py_IS_TYPE(object, number_type) != 0 ? &reinterpret_cast<NumberObject*>(object)->value
                                                : nullptr;
}

}  // namespace simfloat::python
