"""Sums and products along axes, and matrix products."""

import math
import operator
from collections.abc import Callable
from typing import Any

import numpy as np

from . import _core
from ._arithmetic import Arithmetic, arithmetic_of
from ._array import Array, adopted, first_simulated
from ._core import InputError, Number
from ._functions import unless_single

Accumulator = str | Arithmetic | None


def _options(
    order: str, accumulator: Accumulator, fused: bool = False, threads: int = 1
) -> _core.SumOptions:
    handle = None if accumulator is None else arithmetic_of(accumulator)._handle
    return _core.SumOptions(order, handle, fused, threads)


def axes_of(x: Array, axis: Any) -> list[int]:
    """Rising, and counted from the first."""
    if axis is None:
        return list(range(x.ndim))
    given = [operator.index(i) for i in (axis if isinstance(axis, tuple) else (axis,))]
    if not all(-x.ndim <= i < x.ndim for i in given) or len({i % x.ndim for i in given}) < len(given):
        raise InputError(f"axis={axis} does not fit an array of {x.ndim} axes")
    return sorted(i % x.ndim for i in given)


def _reduce(
    x: Array,
    axis: Any,
    keepdims: bool,
    arithmetic: Arithmetic,
    down_columns: Callable[[_core.Operand, int], Any],
) -> Any:
    """Brings the axes to the front, where they make the rows of a matrix."""
    axes = axes_of(x, axis)
    moved = x._with(np.moveaxis(x._codes, axes, range(len(axes))))
    shape = tuple(1 if i in axes else n for i, n in enumerate(x.shape) if keepdims or i not in axes)
    return unless_single(arithmetic._wrap(down_columns(moved._operand(), math.prod(shape)), shape))


def total(x: Array, axis: Any, keepdims: bool, order: str, accumulator: Accumulator) -> Any:
    options = _options(order, accumulator)
    arithmetic = x.arithmetic if accumulator is None else arithmetic_of(accumulator)
    return _reduce(
        x, axis, keepdims, arithmetic, lambda flat, columns: _core.column_sums(flat, columns, options)
    )


def fold(name: str, x: Array, axis: Any = None, keepdims: bool = False) -> Any:
    """Combines the elements along axes from left to right, with a function of two operands."""
    if name == "add":
        return x.sum(axis, keepdims)
    if any(x.shape[i] == 0 for i in axes_of(x, axis)):
        if name != "multiply":
            raise InputError(f"there is no {name} of no elements")
        return x.sum(axis, keepdims) + 1
    return _reduce(
        x, axis, keepdims, x.arithmetic, lambda flat, columns: _core.fold(name, flat, columns, False)
    )


def running(name: str, x: Array, axis: Any = None) -> Any:
    """Every step of `fold`."""
    x, axis = (x.reshape(-1), 0) if axis is None else (x, axis)
    moved = x._with(np.moveaxis(x._codes, axis, 0))
    steps = _core.fold(name, moved._operand(), math.prod(moved.shape[1:]), True)
    return x._with(np.moveaxis(x.arithmetic._wrap(steps, moved.shape)._codes, 0, axis))


def matmul(
    a: Any,
    b: Any,
    *,
    order: str = "sequential",
    accumulator: Accumulator = None,
    fused: bool = False,
    threads: int = 1,
) -> Any:
    """a @ b, in which every product and every sum rounds.

    `order` is "sequential", "pairwise" or "compensated". With an `accumulator`, the operands are
    converted to that arithmetic, and the result has it. If `fused`, a product is rounded only
    together with its sum. `threads` may be 0 for all cores, and does not change the result.
    """
    options = _options(order, accumulator, fused, threads)
    if accumulator is not None and isinstance(a, Array) and isinstance(b, Array):
        left, right = a, b
    else:
        left, right = adopted(a, b)
    if left.ndim == 0 or right.ndim == 0 or left.shape[-1] != right.shape[-min(right.ndim, 2)]:
        raise InputError(
            f"arrays of the shapes {left.shape} and {right.shape} have no matrix product"
        )
    # A vector is a row on the left and a column on the right, and that axis goes afterwards.
    outer = left.shape[-2:-1] + (right.shape[-1:] if right.ndim > 1 else ())
    left, right = (
        left if left.ndim > 1 else left[None, :],
        right if right.ndim > 1 else right[:, None],
    )
    sizes = (left.shape[-2], left.shape[-1], right.shape[-1])
    stack = np.broadcast_shapes(left.shape[:-2], right.shape[:-2])
    left, right = (x._with(np.broadcast_to(x._codes, stack + x.shape[-2:])) for x in (left, right))
    arithmetic = left.arithmetic if accumulator is None else arithmetic_of(accumulator)
    product = arithmetic.zeros(stack + sizes[::2])
    for index in np.ndindex(stack):
        flat = _core.matmul(left[index]._operand(), right[index]._operand(), sizes, options)
        product[index] = arithmetic._wrap(flat, sizes[::2])
    return unless_single(product.reshape(stack + outer))


def dot(a: Any, b: Any, **options: Any) -> Any:
    """As numpy.dot, with the options of `matmul`."""
    left, right = (
        first_simulated([x]) if isinstance(x, (Array, Number)) else first_simulated([a, b])._adopt(x)
        for x in (a, b)
    )
    if left.ndim == 0 or right.ndim == 0:
        return left * right
    if right.ndim <= 2:
        return matmul(left, right, **options)
    columns = right._with(np.moveaxis(right._codes, -2, 0))
    flat = matmul(left, columns.reshape(len(columns), math.prod(columns.shape[1:])), **options)
    return flat.reshape(left.shape[:-1] + columns.shape[1:])
