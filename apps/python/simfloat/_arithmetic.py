"""An arithmetic, and the ways to make its numbers and arrays."""

from __future__ import annotations

import functools
import math
import numbers
from decimal import Decimal
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _core
from ._core import InputError, Number

if TYPE_CHECKING:
    from ._array import Array


def presets() -> list[str]:
    """The names of the built-in arithmetics."""
    return _core.presets()


class Arithmetic:
    """A format with its rounding, such as "binary16" or "radix=10,digits=4,round=chop".

    Call it to make a number. Whatever it is given is rounded once.
    """

    def __init__(self, description: str | Arithmetic) -> None:
        if not isinstance(description, (str, Arithmetic)):
            raise TypeError(f"an arithmetic is described by a string, not by {description!r}")
        self._handle = _core.Handle(str(description))
        self._name = self._handle.name()
        (
            self.radix,
            self.digits,
            self.emin,
            self.emax,
            self.rounding,
            self._width,
            self._item_size,
        ) = self._handle.parameters()
        self.max, self.min, self.denorm_min = self._handle.limits()

    def __str__(self) -> str:
        return self._name

    def __repr__(self) -> str:
        return f"Arithmetic({self._name!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Arithmetic) and self._name == other._name

    def __hash__(self) -> int:
        return hash(self._name)

    def __reduce__(self) -> tuple[Any, ...]:
        return Arithmetic, (self._name,)

    def __call__(self, value: Any) -> Number:
        """Takes a number of any arithmetic, an int, float, Fraction or Decimal, or a literal."""
        if isinstance(value, Number):
            return self._handle.from_number(value)
        if isinstance(value, (str, Decimal)):
            is_nan = isinstance(value, Decimal) and value.is_nan()
            return self._handle.from_text("nan" if is_nan else str(value))
        if isinstance(value, (float, np.float16, np.float32)):
            return self._handle.from_float(float(value))
        if isinstance(value, np.floating):
            is_regular = np.isfinite(value) and value != 0
            return (
                self._handle.from_ratio(*value.as_integer_ratio())
                if is_regular
                else self(float(value))
            )
        if isinstance(value, (numbers.Integral, np.bool_)):
            return self._handle.from_ratio(int(value), 1)
        if isinstance(value, numbers.Rational):
            return self._handle.from_ratio(int(value.numerator), int(value.denominator))
        if (
            getattr(value, "shape", None) == ()
            and hasattr(value, "ndim")
            and not isinstance(value, np.generic)
        ):
            return self(value[()])
        raise TypeError(f"a {type(value).__name__} cannot become a number of {self}")

    def array(self, values: Any) -> Array:
        """A new array from a NumPy array, an Array, or nested lists of what a call takes."""
        from ._array import Array

        if isinstance(values, Array):
            return self._wrap(_core.convert(self._handle, values._operand()), values.shape)
        if isinstance(values, np.ma.MaskedArray):
            raise TypeError("a masked array would lose its mask; fill it first")
        native = _unrounded(values)
        if _fits_doubles(native):
            doubles = np.require(native, np.float64, ["C", "A"])
            return self._wrap(_core.from_doubles(self._handle, doubles), native.shape)
        if any(isinstance(x, (list, tuple)) for x in native.flat):
            raise InputError("the rows of an array must have one length")
        return self._wrap(
            _core.from_numbers(self._handle, [self(x) for x in native.flat]), native.shape
        )

    def zeros(self, shape: int | tuple[int, ...]) -> Array:
        """A new array of zeros."""
        from ._array import Array

        return Array._of(self, np.zeros(shape, self._code_type))

    def from_bits(self, bits: Any, source: str | Arithmetic | None = None) -> Any:
        """The number, or the array, with this encoding.

        With a `source`, the words are those of that arithmetic, and each is rounded once to this.
        """
        origin = self if source is None else arithmetic_of(source)
        size = origin._word_size()
        words = bits if isinstance(bits, np.ndarray) else np.array(bits, dtype=object)
        if words.dtype.kind not in "iu" and not all(
            isinstance(n, numbers.Integral) for n in words.flat
        ):
            raise TypeError("bits must be integers")
        if words.size > 0 and not 0 <= int(words.min()) <= int(words.max()) < 1 << origin._width:
            raise InputError(f"a word of {origin} is an unsigned integer of {origin._width} bits")
        if size <= 8:
            data = words.astype("<u8").reshape(-1, 1).view(np.uint8)[:, :size].tobytes()
        else:
            data = b"".join(int(n).to_bytes(size, "little") for n in words.flat)
        return self.from_bytes(data, "little", origin).reshape(words.shape)[()]

    def from_bytes(self, data: Any, order: str, source: str | Arithmetic | None = None) -> Array:
        """As `from_bits`, for bytes whose `order` is "big", "little" or "vax"."""
        origin = self if source is None else arithmetic_of(source)
        return self._wrap(_core.decode(self._handle, data, order, origin._handle), (-1,))

    def _word_size(self) -> int:
        if self._width == 0:
            raise InputError(f"{self} has no bit encoding")
        return math.ceil(self._width / 8)

    @property
    def _code_type(self) -> np.dtype[Any]:
        """NumPy moves the codes of an array about, and never looks into them."""
        return np.dtype(f"{'u' if self._item_size <= 8 else 'V'}{self._item_size}")

    def _wrap(self, storage: Any, shape: tuple[int, ...]) -> Array:
        from ._array import Array

        return Array._of(self, np.frombuffer(storage, self._code_type).reshape(shape))


def _unrounded(values: Any) -> np.ndarray[Any, Any]:
    """NumPy would round a list's long integers to float64, so it may only find the shape."""
    return np.asarray(values) if hasattr(values, "__array__") else np.array(values, dtype=object)


def _fits_doubles(values: np.ndarray[Any, Any]) -> bool:
    """Whether float64 holds every element exactly."""
    largest_exact = 2**53
    if values.dtype.kind in "iu":
        return (
            values.size == 0
            or -largest_exact <= int(values.min()) <= int(values.max()) <= largest_exact
        )
    if values.dtype.kind == "O":
        return all(
            type(x) is float or (type(x) is int and abs(x) <= largest_exact) for x in values.flat
        )
    return values.dtype.kind in "bf" and values.dtype.itemsize <= 8


_cached = functools.lru_cache(maxsize=256)(Arithmetic)


def arithmetic_of(description: str | Arithmetic) -> Arithmetic:
    """Wherever an arithmetic is expected, its description will do."""
    if isinstance(description, Arithmetic):
        return description
    return _cached(description) if isinstance(description, str) else Arithmetic(description)
