"""What each thread keeps for itself: the flags, and its place in the random stream."""

from collections.abc import Iterator
from contextlib import contextmanager

from . import _core


def flags() -> frozenset[str]:
    """The flags raised on this thread since they were last cleared, such as {"inexact"}."""
    return frozenset(_core.raised_flags())


def clear_flags() -> None:
    """Lowers all of this thread's flags."""
    _core.clear_flags()


class FlagScope:
    """A `with` block that starts with no flag raised. After it, the earlier flags are up again."""

    def __init__(self) -> None:
        self._at_end: frozenset[str] | None = None

    def __enter__(self) -> "FlagScope":
        _core.enter_flag_scope()
        self._at_end = None
        return self

    def __exit__(self, *error: object) -> None:
        self._at_end = flags()
        _core.leave_flag_scope()

    @property
    def raised(self) -> frozenset[str]:
        """The flags that the block has raised."""
        return flags() if self._at_end is None else self._at_end


@contextmanager
def random_stream(stream: int = 0) -> Iterator[None]:
    """Inside the `with` block, stochastic rounding draws from the start of this numbered stream."""
    _core.enter_stream(stream)
    try:
        yield
    finally:
        _core.leave_stream()
