"""Functions of each element, with broadcasting."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from . import _core
from ._arithmetic import Arithmetic, _fits_doubles, _unrounded, arithmetic_of
from ._array import Array, adopted, first_simulated
from ._core import InputError, Number

ARITIES = {**dict.fromkeys(_core.unary_names, 1), **dict.fromkeys(_core.binary_names, 2), "fma": 3}


def _broadcast(arrays: Sequence[Array]) -> tuple[tuple[int, ...], list[_core.Operand]]:
    """The common shape, and each operand in it. The library itself repeats a single element."""
    shape = np.broadcast_shapes(*(x.shape for x in arrays))
    spread = [
        x if x.size == 1 or x.shape == shape else x._with(np.broadcast_to(x._codes, shape))
        for x in arrays
    ]
    return shape, [x._operand() for x in spread]


def apply(name: str, *operands: Any) -> Any:
    """A correctly rounded function by its name, such as apply("erf", x) or apply("hypot", x, 3).

    It has the functions that NumPy's ufuncs reach, and erf, erfc, tgamma, lgamma, exp10, logb, fdim,
    ieee_remainder, next_up, next_down and ulp. A native operand is first rounded to the arithmetic.
    """
    if name not in ARITIES:
        raise InputError(f"no function is called {name!r}; there are {', '.join(sorted(ARITIES))}")
    if len(operands) != ARITIES[name]:
        raise TypeError(f"{name} takes {ARITIES[name]} operands, not {len(operands)}")
    if (
        name == "power"
        and isinstance(operands[1], (int, np.integer))
        and abs(int(operands[1])) < 2**63
    ):
        return _whole_power(first_simulated(operands), int(operands[1]))
    if all(isinstance(x, (Number, int, float, Fraction, Decimal)) for x in operands):
        arithmetic = first_simulated(operands).arithmetic
        return _core.apply(name, *(x if isinstance(x, Number) else arithmetic(x) for x in operands))
    arrays = adopted(*operands)
    shape, flat = _broadcast(arrays)
    return unless_single(arrays[0].arithmetic._wrap(_core.apply_to_arrays(name, flat), shape))


def _whole_power(x: Array, n: int) -> Any:
    """The exponent counts exactly, even if the format cannot hold it."""
    return unless_single(x.arithmetic._wrap(_core.whole_power(x._operand(), n), x.shape))


def unless_single(x: Array) -> Any:
    """As in NumPy, a result with no axes is a number."""
    return x if x.ndim > 0 else x.item()


def fma(a: Any, b: Any, c: Any) -> Any:
    """a × b + c with one rounding."""
    return apply("fma", a, b, c)


def compare(relation: str, a: Any, b: Any) -> Any:
    """Exact, whatever the two sides are: a native one is not rounded."""
    sides = []
    for x in (a, b):
        if isinstance(x, (Array, Number)):
            sides.append(first_simulated([x]))
        else:
            native = _unrounded(x)
            if not _fits_doubles(native):
                return _compare_one_by_one(relation, a, b)
            sides.append(arithmetic_of("binary64").array(native))
    shape, (left, right) = _broadcast(sides)
    return np.frombuffer(_core.compare(left, relation, right), bool).reshape(shape)[()]


def _compare_one_by_one(relation: str, a: Any, b: Any) -> Any:
    """Long integers, fractions and decimals fit no one format, so Python compares each pair."""

    def objects(x: Any) -> Any:
        values = np.array(first_simulated([x]) if isinstance(x, Number) else x, dtype=object)
        is_long_double = getattr(x, "dtype", None) == np.longdouble
        return (
            np.array(arithmetic_of("binary128").array(x), dtype=object) if is_long_double else values
        )

    return getattr(np, relation)(objects(a), objects(b))


def round(values: Any, arithmetic: str | Arithmetic) -> Any:
    """Rounds each value once to the arithmetic, and gives the results as float64.

    If float64 cannot hold a result, as with decimal formats, it gives the nearest float64 to it.
    """
    target = arithmetic_of(arithmetic)
    if type(values) is np.ndarray and _fits_doubles(values):
        rounded = np.empty(values.shape)
        _core.round_doubles(target._handle, np.require(values, np.float64, ["C", "A"]), rounded)
        return rounded[()]
    return np.asarray(target.array(values))[()]
