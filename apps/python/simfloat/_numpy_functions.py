"""NumPy's other functions on simulated arrays. Any that is not listed here raises TypeError."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from . import _core
from ._array import IMPLEMENTATIONS, Array, adopted, not_simulated
from ._core import Number
from ._functions import apply
from ._reductions import axes_of, dot, fold, running

Function = Callable[..., Any]


def _wrapped(like: Array, result: Any) -> Any:
    return [like._with(part) for part in result] if isinstance(result, list) else like._with(result)


def _refuse_conversions(function: Function, options: dict[str, Any]) -> None:
    for key in ("dtype", "out"):
        if options.get(key) is not None:
            raise not_simulated(f"{function.__name__} with {key}")


def _rearranging(function: Function) -> Function:
    """It only moves elements about, or adds zeros, and zero's code is 0."""

    def on_codes(x: Any, *arguments: Any, **options: Any) -> Any:
        _refuse_conversions(function, options)
        if not isinstance(x, Array) or any(
            isinstance(y, Array) for y in (*arguments, *options.values())
        ):
            raise not_simulated(f"{function.__name__} with such arguments")
        result = function(x._codes, *arguments, **options)
        if any(
            part.dtype != x._codes.dtype
            for part in (result if isinstance(result, list) else [result])
        ):
            raise not_simulated(f"{function.__name__} with dtype")
        return _wrapped(x, result)

    return on_codes


def _joining(function: Function) -> Function:
    def on_codes(parts: Any, axis: Any = 0, **options: Any) -> Any:
        _refuse_conversions(function, options)
        arrays = adopted(*parts)
        along = {"axis": axis} if function in (np.concatenate, np.stack) else {}
        return arrays[0]._with(function([x._codes for x in arrays], **along, **options))

    return on_codes


def _truths(x: Any) -> Any:
    return x != 0 if isinstance(x, (Array, Number)) else x


def _on_truths(function: Function) -> Function:
    return lambda x, *arguments, **options: function(_truths(x), *arguments, **options)


def _where(condition: Any, *choices: Any) -> Any:
    if not any(isinstance(x, (Array, Number)) for x in choices):
        return np.where(_truths(condition), *choices)
    a, b = adopted(*choices)
    return a._with(np.where(_truths(condition), a._codes, b._codes))


def _full_like(x: Array, fill_value: Any, shape: Any = None) -> Array:
    filled = x.arithmetic.zeros(x.shape if shape is None else shape)
    filled[...] = fill_value
    return filled


def _count(x: Array, axis: Any) -> int:
    return math.prod(x.shape[i] for i in axes_of(x, axis))


def _mean(x: Array, axis: Any = None, *, keepdims: bool = False, **options: Any) -> Any:
    return x.sum(axis, keepdims, **options) / _count(x, axis)


def _variance(x: Array, axis: Any = None, *, ddof: int = 0, keepdims: bool = False) -> Any:
    deviations = x - _mean(x, axis, keepdims=True)
    return (deviations * deviations).sum(axis, keepdims) / (_count(x, axis) - ddof)


def _norm(x: Array, ord: Any = None, axis: Any = None, keepdims: bool = False) -> Any:
    is_of_vectors = len(axes_of(x, axis)) == 1
    if ord is None or ord == (2 if is_of_vectors else "fro"):
        return apply("sqrt", (x * x).sum(axis, keepdims))
    if is_of_vectors and ord in (1, np.inf):
        return fold("add" if ord == 1 else "maximum", abs(x), axis, keepdims)
    raise not_simulated(f"linalg.norm with ord={ord}")


def _place_of(name: str, x: Array, axis: Any = None) -> Any:
    return np.argmax((x == fold(name, x, axis, keepdims=True)) | (x != x), axis)


def _argsort(x: Array, axis: Any = -1, kind: Any = None) -> Any:
    """It is always stable, so `kind` does not matter."""
    x, axis = (x.reshape(-1), 0) if axis is None else (x, axis)
    rows = x._with(np.moveaxis(x._codes, axis, -1))
    order = np.frombuffer(_core.sorting_order(rows._operand(), rows.shape[-1]), np.int64)
    return np.moveaxis(order.reshape(rows.shape), -1, axis)


def _sort(x: Array, axis: Any = -1, kind: Any = None) -> Any:
    return x._with(np.take_along_axis(x._codes, _argsort(x, axis), axis))


def _clip(x: Any, a_min: Any = None, a_max: Any = None) -> Any:
    x = +x if a_min is None else apply("maximum", x, a_min)
    return x if a_max is None else apply("minimum", x, a_max)


def _diff(x: Any, n: int = 1, axis: int = -1) -> Any:
    x = np.moveaxis(x, axis, 0)
    for _ in range(n):
        x = x[1:] - x[:-1]
    return np.moveaxis(x, 0, axis)


def _round(x: Array, decimals: int = 0) -> Any:
    return x.arithmetic.array([round(y, decimals) for y in x.reshape(-1)]).reshape(x.shape)


def _inner(a: Any, b: Any) -> Any:
    a, b = adopted(a, b)
    return dot(a, np.swapaxes(b, -1, -2) if b.ndim > 1 else b)


def _flat_pair(a: Any, b: Any) -> list[Any]:
    return [x.reshape(-1) for x in adopted(a, b)]


def _append(x: Any, values: Any, axis: Any = None) -> Any:
    return np.concatenate(adopted(x, values), axis)


def _array_equal(a: Any, b: Any, equal_nan: bool = False) -> bool:
    return np.shape(a) == np.shape(b) and bool(np.all((a == b) | (equal_nan & (a != a) & (b != b))))


def _folding(name: str) -> Function:
    return lambda x, axis=None, *, keepdims=False: fold(name, x, axis, keepdims)


def _each(simulate: Callable[[Function], Function], names: str) -> dict[Any, Any]:
    return {getattr(np, name): simulate(getattr(np, name)) for name in names.split()}


_REARRANGING = """atleast_1d atleast_2d array_split broadcast_to copy delete diag diagonal
    expand_dims flip fliplr flipud moveaxis ravel repeat reshape roll split squeeze swapaxes take
    take_along_axis tile transpose tril triu"""

IMPLEMENTATIONS.update(
    {
        **_each(_rearranging, _REARRANGING),
        **_each(_joining, "concatenate stack vstack hstack column_stack"),
        **_each(_on_truths, "all any nonzero count_nonzero"),
        **dict.fromkeys((np.max, np.amax), _folding("maximum")),
        **dict.fromkeys((np.min, np.amin), _folding("minimum")),
        **dict.fromkeys((np.round, np.around), _round),
        **dict.fromkeys(
            (np.zeros_like, np.empty_like), lambda x, *, shape=None: _full_like(x, 0, shape)
        ),
        np.ones_like: lambda x, *, shape=None: _full_like(x, 1, shape),
        np.full_like: lambda x, fill_value, *, shape=None: _full_like(x, fill_value, shape),
        np.shape: lambda x: x.shape,
        np.ndim: lambda x: x.ndim,
        np.size: lambda x, axis=None: np.size(x._codes, axis),
        np.where: _where,
        np.append: _append,
        np.array_equal: _array_equal,
        np.sum: lambda x, axis=None, *, keepdims=False: x.sum(axis, keepdims),
        np.prod: _folding("multiply"),
        np.cumsum: partial(running, "add"),
        np.cumprod: partial(running, "multiply"),
        np.mean: _mean,
        np.var: _variance,
        np.std: lambda *arguments, **options: apply("sqrt", _variance(*arguments, **options)),
        np.linalg.norm: _norm,
        np.argmax: partial(_place_of, "maximum"),
        np.argmin: partial(_place_of, "minimum"),
        np.argsort: _argsort,
        np.sort: _sort,
        np.clip: _clip,
        np.diff: _diff,
        np.dot: dot,
        np.inner: _inner,
        np.vdot: lambda a, b: dot(*_flat_pair(a, b)),
        np.outer: lambda a, b: np.multiply.outer(*_flat_pair(a, b)),
        np.trace: lambda x, offset=0: np.diagonal(x, offset).sum(-1),
    }
)
