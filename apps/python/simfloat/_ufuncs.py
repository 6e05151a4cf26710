"""NumPy's ufuncs on simulated numbers and arrays."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ._array import Array, adopted, first_simulated, not_simulated
from ._core import InputError, Number
from ._functions import ARITIES, apply, compare, unless_single
from ._reductions import fold, matmul, running


def _is_negative(x: Any) -> Any:
    """The sign is the top bit of a code's last byte. A format without −0 keeps its NaN there."""
    array = first_simulated([x])
    last_bytes = np.ascontiguousarray(array._codes).reshape(-1, 1).view(np.uint8)[:, -1]
    return (last_bytes >= 128).reshape(array.shape) & (array == array)


def _is_infinite(x: Any) -> Any:
    return compare("equal", apply("absolute", x), np.inf)


def _copy(x: Any) -> Any:
    return unless_single(first_simulated([x]).copy())


_RELATIONS = ("less", "less_equal", "equal", "not_equal", "greater_equal", "greater")

_UFUNCS: dict[str, Callable[..., Any]] = {
    **{name: partial(apply, name) for name in ARITIES},
    **{name: partial(compare, name) for name in _RELATIONS},
    "true_divide": partial(apply, "divide"),
    "fabs": partial(apply, "absolute"),
    "positive": _copy,
    "conjugate": _copy,
    "square": lambda x: apply("multiply", x, x),
    "reciprocal": lambda x: apply("divide", 1, x),
    "divmod": lambda x, y: (apply("floor_divide", x, y), apply("remainder", x, y)),
    "spacing": lambda x: apply("copysign", apply("ulp", x), x),
    "matmul": matmul,
    "signbit": _is_negative,
    "isnan": lambda x: compare("not_equal", x, x),
    "isinf": _is_infinite,
    "isfinite": lambda x: compare("equal", x, x) & ~_is_infinite(x),
}


def _stored(result: Any, out: Any) -> Any:
    """The result is complete before this, so `out` may overlap an operand."""
    if isinstance(result, (Array, Number)) != isinstance(out, Array):
        raise TypeError("simulated results and NumPy's own need outputs of their own kind")
    shape = getattr(result, "shape", ())
    if np.broadcast_shapes(shape, out.shape) != out.shape:
        raise InputError(f"a result of the shape {shape} does not fit one of {out.shape}")
    out[...] = result
    return out


def call_ufunc(ufunc: Any, method: str, inputs: tuple[Any, ...], options: dict[str, Any]) -> Any:
    name = ufunc.__name__
    outputs = options.pop("out", None)
    # SciPy's gamma and its like are ufuncs too, and must not be taken for ours by their names.
    is_known = name in _UFUNCS and getattr(np, name, None) is ufunc
    allowed = {"reduce": {"axis", "keepdims"}, "accumulate": {"axis"}}.get(method, set())
    unknown = [key for key, value in options.items() if key not in allowed and value is not None]
    if not is_known or unknown or (outputs and len(outputs) > 1):
        raise not_simulated(name + "".join(f" with {key}" for key in unknown))
    if method == "__call__":
        result = _UFUNCS[name](*inputs)
    elif method == "outer":
        a, b = adopted(*inputs)
        result = _UFUNCS[name](a.reshape(a.shape + (1,) * b.ndim), b)
    elif method == "reduce" and ARITIES.get(name) == 2:
        result = fold(
            name, first_simulated(inputs), options.get("axis", 0), options.get("keepdims", False)
        )
    elif method == "accumulate" and ARITIES.get(name) == 2:
        result = running(name, first_simulated(inputs), options.get("axis", 0))
    else:
        raise not_simulated(f"{name}.{method}")
    return _stored(result, outputs[0]) if outputs else result
