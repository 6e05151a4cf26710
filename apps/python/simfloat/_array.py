"""An array of numbers of one arithmetic.

The library packs each number into a code. A NumPy array holds those codes, so shapes, slices and
views are NumPy's own.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from . import _core
from ._arithmetic import Arithmetic, arithmetic_of
from ._core import InputError, Number

#: The version of the codes in a pickle or a file.
STORED_VERSION = 1

#: What stands in for each of NumPy's functions. `_numpy_functions.py` fills it.
IMPLEMENTATIONS: dict[Callable[..., Any], Callable[..., Any]] = {}


def _as_method(function: Any) -> Callable[..., Any]:
    def method(self: Array, *arguments: Any, **options: Any) -> Any:
        return IMPLEMENTATIONS[function](self, *arguments, **options)

    method.__doc__ = f"As numpy.{function.__name__}."
    return method


class Array(NDArrayOperatorsMixin):
    """Make one with `Arithmetic.array`. Every operation on it rounds in its arithmetic.

    NumPy's ufuncs and common functions take it. Those that are not simulated raise TypeError.
    `numpy.asarray` gives its values as float64.
    """

    arithmetic: Arithmetic
    _codes: np.ndarray[Any, Any]

    def __init__(self) -> None:
        raise TypeError("make an array with Arithmetic.array")

    @staticmethod
    def _of(arithmetic: Arithmetic, codes: Any) -> Array:
        array: Array = object.__new__(Array)
        array.arithmetic, array._codes = arithmetic, np.asarray(codes)
        return array

    def _with(self, codes: Any) -> Any:
        """Other codes of the same arithmetic. As in NumPy, a single one makes a number."""
        array = Array._of(self.arithmetic, codes)
        return array if isinstance(codes, np.ndarray) else array.item()

    def _operand(self) -> _core.Operand:
        return _core.Operand(self.arithmetic._handle, np.ascontiguousarray(self._codes))

    def _adopt(self, values: Any) -> Array:
        """Anything as an array of this arithmetic. Another simulated one is refused."""
        if isinstance(values, (Array, Number)) and values.arithmetic != self.arithmetic:
            raise InputError(
                f"cannot mix numbers of {self.arithmetic} with those of "
                f"{values.arithmetic}; convert one side"
            )
        return values if isinstance(values, Array) else self.arithmetic.array(values)

    @property
    def shape(self) -> tuple[int, ...]:
        """The length of each axis."""
        return self._codes.shape

    @property
    def ndim(self) -> int:
        """The number of axes."""
        return self._codes.ndim

    @property
    def size(self) -> int:
        """The number of elements."""
        return self._codes.size

    @property
    def nbytes(self) -> int:
        """The memory that the elements take."""
        return self._codes.nbytes

    @property
    def T(self) -> Any:
        """A view with the axes reversed."""
        return self._with(self._codes.T)

    def __len__(self) -> int:
        return len(self._codes)

    def __iter__(self) -> Iterator[Any]:
        return iter(self.tolist()) if self.ndim == 1 else map(self._with, self._codes)

    def __getitem__(self, index: Any) -> Any:
        return self._with(self._codes[_checked(index)])

    def __setitem__(self, index: Any, values: Any) -> None:
        self._codes[_checked(index)] = self._adopt(values)._codes

    def reshape(self, *shape: Any, order: Any = "C") -> Any:
        """The same elements in another shape: a view if that is possible."""
        return self._with(self._codes.reshape(*shape, order=order))

    def transpose(self, *axes: Any) -> Any:
        """A view with the axes in another order."""
        return self._with(self._codes.transpose(*axes))

    def flatten(self) -> Any:
        """A copy with one axis."""
        return self._with(self._codes.flatten())

    def copy(self) -> Array:
        """A copy that shares no memory."""
        return Array._of(self.arithmetic, self._codes.copy())

    def astype(self, arithmetic: str | Arithmetic) -> Array:
        """A copy in another arithmetic, with each element rounded once."""
        return arithmetic_of(arithmetic).array(self)

    def item(self) -> Number:
        """The only element."""
        if self.size != 1:
            raise InputError(f"an array of {self.size} elements is not one number")
        return _core.to_numbers(self._operand())[0]

    def tolist(self) -> Any:
        """Nested lists of numbers."""
        return self.__array__(object).tolist()

    def to_bytes(self, order: str) -> bytes:
        """The encodings, one after another, in the byte order "big", "little" or "vax"."""
        return bytes(_core.encode(self._operand(), order))

    def to_bits(self) -> np.ndarray[Any, Any]:
        """The encodings as unsigned integers, which are Python's own if they have over 64 bits."""
        size = self.arithmetic._word_size()
        words = np.frombuffer(self.to_bytes("little"), np.uint8).reshape(-1, size)
        if size > 8:
            return np.array([int.from_bytes(w.tobytes(), "little") for w in words], object).reshape(
                self.shape
            )
        padded = np.zeros((self.size, 1 << (size - 1).bit_length()), np.uint8)
        padded[:, :size] = words
        return padded.view(f"<u{padded.shape[1]}").reshape(self.shape)

    def sum(
        self,
        axis: Any = None,
        keepdims: bool = False,
        *,
        order: str = "sequential",
        accumulator: str | Arithmetic | None = None,
    ) -> Any:
        """Adds from left to right, unless `order` is "pairwise" or "compensated".

        With an `accumulator`, the elements are converted to that arithmetic and added in it.
        """
        from ._reductions import total

        return total(self, axis, keepdims, order, accumulator)

    all, any, argmax, argmin = map(_as_method, (np.all, np.any, np.argmax, np.argmin))
    argsort, clip, cumsum, dot = map(_as_method, (np.argsort, np.clip, np.cumsum, np.dot))
    max, mean, min, prod = map(_as_method, (np.max, np.mean, np.min, np.prod))
    ravel, squeeze, std, var = map(_as_method, (np.ravel, np.squeeze, np.std, np.var))

    def __bool__(self) -> bool:
        return bool(self.item())

    def __float__(self) -> float:
        return float(self.item())

    def __int__(self) -> int:
        return int(self.item())

    def __str__(self) -> str:
        return self._text(" ", "")

    def __repr__(self) -> str:
        start = f"{self.arithmetic!r}.array("
        return f"{start}{self._text(', ', start, lambda x: repr(str(x)))})"

    def _text(self, separator: str, prefix: str, show: Callable[[Number], str] = str) -> str:
        # NumPy lays out the places, and asks only for those that it shows.
        flat = self.reshape(-1)
        return np.array2string(
            np.arange(self.size).reshape(self.shape),
            separator=separator,
            prefix=prefix,
            formatter={"int": lambda i: show(flat[i])},
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return restore, (STORED_VERSION, str(self.arithmetic), self.shape, self._codes.tobytes())

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> np.ndarray[Any, Any]:
        if copy is False:
            raise ValueError("NumPy cannot see simulated numbers without a copy")
        if dtype is not None and np.dtype(dtype) == object:
            numbers = np.empty(self.size, object)
            numbers[:] = _core.to_numbers(self._operand())
            return numbers.reshape(self.shape)
        # Going by way of float64 would round twice.
        narrow = {2: "binary16", 4: "binary32"}.get(np.dtype(dtype).itemsize)
        source = self.astype(narrow) if narrow and np.dtype(dtype).kind == "f" else self
        doubles = np.empty(self.shape)
        _core.to_doubles(source._operand(), doubles)
        return doubles.astype(dtype, copy=False)

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        from ._ufuncs import call_ufunc

        return call_ufunc(ufunc, method, inputs, options)

    def __array_function__(self, function: Any, types: Any, arguments: Any, options: Any) -> Any:
        if function not in IMPLEMENTATIONS:
            raise not_simulated(f"{function.__module__}.{function.__name__}".removeprefix("numpy."))
        return IMPLEMENTATIONS[function](*arguments, **options)


def not_simulated(name: str) -> TypeError:
    return TypeError(
        f"numpy.{name} is not simulated; to compute it in float64, use numpy.asarray first"
    )


def _checked(index: Any) -> Any:
    if any(
        isinstance(part, (Array, Number))
        for part in (index if isinstance(index, tuple) else (index,))
    ):
        raise IndexError("an index must be an integer or a truth value, not a simulated number")
    return index


def restore(version: int, description: str, shape: tuple[int, ...], codes: bytes) -> Array:
    """Makes an array from what was stored. Pickles name this function, so it must stay here."""
    if version != STORED_VERSION:
        raise InputError(
            f"the array has version {version}, and this release reads version {STORED_VERSION}"
        )
    return arithmetic_of(description)._wrap(bytearray(codes), tuple(shape))


def first_simulated(operands: Any) -> Array:
    """The first operand that has an arithmetic, as an array."""
    for x in operands:
        if isinstance(x, (Array, Number)):
            return x if isinstance(x, Array) else x.arithmetic.array(x)
    raise TypeError("at least one operand must be a simulated number or array")


def adopted(*operands: Any) -> list[Array]:
    """The operands as arrays of one arithmetic."""
    like = first_simulated(operands)
    return [like._adopt(x) for x in operands]
