"""Rounding by its definition, on fractions. It shares no code with the library."""

import math
from fractions import Fraction

MODES = ["nearest-even", "nearest-away", "toward-zero", "away-from-zero", "up", "down"]


def rounded(x, radix, digits, mode):
    """The number of `digits` digits that x rounds to, where exponents have no limit."""
    if x == 0:
        return Fraction(0)
    unit = Fraction(1)
    while abs(x) >= unit * radix**digits:
        unit *= radix
    while abs(x) < unit * radix ** (digits - 1):
        unit /= radix
    whole = math.floor(abs(x) / unit)
    rest = abs(x) / unit - whole
    half = Fraction(1, 2)
    grows = {
        "nearest-even": rest > half or (rest == half and whole % 2 == 1),
        "nearest-away": rest >= half,
        "toward-zero": False,
        "away-from-zero": True,
        "up": x > 0,
        "down": x < 0,
    }[mode]
    return (whole + (rest > 0 and grows)) * unit * (1 if x > 0 else -1)
