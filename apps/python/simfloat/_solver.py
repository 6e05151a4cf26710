"""Tridiagonal Toeplitz systems."""

import math
from typing import Any

import numpy as np

from . import _core
from ._arithmetic import Arithmetic, arithmetic_of
from ._array import Array
from ._core import InputError

EndRow = tuple[Any, Any] | None


def solve(
    d: Any,
    diag: Any,
    off: Any = None,
    *,
    lower: Any = None,
    upper: Any = None,
    axis: int = 0,
    first_row: EndRow = None,
    last_row: EndRow = None,
    periodic: bool = False,
    method: str = "automatic",
    arithmetic: str | Arithmetic | None = None,
) -> Any:
    """Solves A x = d along an axis of d, where A has `diag` on its diagonal and `off` beside it.

    `lower` and `upper` may stand for `off`, if they are equal. An end row that differs is a pair of
    its diagonal and its other entry. It computes in float64, unless d is a simulated array or there
    is an `arithmetic`. `method` is "automatic", "scan", "paper" or "pivoting".
    """
    if (off is None) == (lower is None) or (lower is None) != (upper is None):
        raise InputError("give either off, or both lower and upper")
    if off is None and lower != upper:
        raise InputError("lower and upper must be equal")
    if arithmetic is not None:
        d = arithmetic_of(arithmetic).array(d)
    if not isinstance(d, Array) and np.iscomplexobj(d):
        raise TypeError("the right-hand side must be real")
    number: Any = d.arithmetic if isinstance(d, Array) else float
    ends = (None if row is None else tuple(map(number, row)) for row in (first_row, last_row))
    entries = (number(diag), number(lower if off is None else off), *ends, periodic)
    given: Any = d if isinstance(d, Array) else np.asarray(d, np.float64)
    rows: Any = np.moveaxis(given, axis, -1)
    count = max(math.prod(rows.shape[:-1]), 1)
    if isinstance(d, Array):
        x: Any = d.arithmetic._wrap(
            _core.solve_numbers(entries, method, rows._operand(), count), rows.shape
        )
    else:
        x = np.array(rows, order="C")
        _core.solve_doubles(entries, method, x, count)
    return np.moveaxis(x, -1, axis)
