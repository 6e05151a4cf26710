"""The functions of scripts in radix 10 and 3, against mpmath, which shares no code with MPFR."""

import json
import os
import random
from fractions import Fraction

from harness import CommandTest, main

os.environ["MPMATH_NOGMPY"] = "1"
import mpmath  # noqa: E402

mpmath.mp.prec = 1200

FUNCTIONS = (
    {
        name: getattr(mpmath, name)
        for name in """exp expm1 log log10 log1p sin cos tan asin acos
             atan sinh cosh tanh asinh acosh atanh erf erfc atan2 hypot""".split()
    }
    | {
        "exp2": lambda x: 2**x,
        "exp10": lambda x: 10**x,
        "log2": lambda x: mpmath.log(x, 2),
        "cbrt": lambda x: mpmath.sign(x) * mpmath.cbrt(abs(x)),
        "pow": mpmath.power,
        "tgamma": mpmath.gamma,
        "lgamma": lambda x: mpmath.log(abs(mpmath.gamma(x))),
    }
)
BINARY = {"atan2", "hypot", "pow"}
MODES = ["nearest-even", "up", "toward-zero", "odd"]


def real_value(name, operands):
    """The value to 1200 bits, or None if it is not real, or too large to be worth a fraction."""
    try:
        y = FUNCTIONS[name](*(mpmath.mpf(x.numerator) / x.denominator for x in operands))
    except (ValueError, ZeroDivisionError):
        return None
    if not isinstance(y, mpmath.mpf) or not mpmath.isfinite(y) or abs(y.exp) > 5000:
        return None
    return int(mpmath.sign(y)) * int(y.man) * Fraction(2) ** int(y.exp)


def in_units(y, radix, digits):
    """|y| over its ulp, and that ulp."""
    unit = Fraction(radix) ** (
        int(mpmath.log(abs(y.numerator), radix) - mpmath.log(y.denominator, radix)) - digits - 1
    )
    while abs(y) / unit >= radix**digits:
        unit *= radix
    return abs(y) / unit, unit


def closeness(units):
    """How near it is to a number of the format, or to a point halfway between two."""
    return abs(2 * units - round(2 * units))


def rounded(y, units, unit, mode):
    """The result, and whether it is exact. A value within 2^-1100 of a boundary is on it."""
    if closeness(units) < Fraction(1, 2**1100):
        units = Fraction(round(2 * units), 2)
    low = int(units)
    outward = {
        "nearest-even": round(units) > low,
        "up": y > 0,
        "toward-zero": False,
        "odd": low % 2 == 0,
    }[mode]
    return (1 if y > 0 else -1) * (low + (outward and units != low)) * unit, units == low


class Functions(CommandTest):
    def cases(self, radix, digits, generator):
        """Whole and plain arguments, tiny and large ones, and the hardest of many ordinary ones."""

        def number(exponent):
            size = generator.randrange(radix ** (digits - 1), radix**digits)
            return generator.choice([1, 1, -1]) * size, exponent - digits + 1

        plain = [(n, e) for n in (1, 2, 3, 4, 5, 8, 27, -1, -2, -8) for e in (0, 1, -1, -3, -40, -80)]
        plain += [
            (radix**digits - 1, -digits),
            (radix ** (digits - 1) + 1, 1 - digits),
            (-22, 0),
            (22, 0),
        ]
        for name in FUNCTIONS:

            def valued(pairs):
                for pair in pairs:
                    operands = pair if name in BINARY else pair[:1]
                    y = real_value(name, [n * Fraction(radix) ** e for n, e in operands])
                    if y:
                        text = ", ".join(f"num({n}, {e})" for n, e in operands)
                        yield f"{name}({text})", y, *in_units(y, radix, digits)

            yield from valued(
                (x, generator.choice([(4, 0), (3, 0), generator.choice(plain)])) for x in plain
            )
            ordinary = valued((number(generator.randrange(-4, 2)), number(0)) for _ in range(60))
            yield from sorted(ordinary, key=lambda case: closeness(case[2]))[:20]

    def test_each_is_correctly_rounded(self):
        for radix, digits in [(10, 3), (10, 16), (3, 9)]:
            cases = list(self.cases(radix, digits, random.Random(radix + digits)))
            self.assertGreater(len(cases), 1500)
            for mode in MODES:
                lines = self.simfloat(
                    "eval",
                    "-a",
                    f"radix={radix},digits={digits},round={mode}",
                    "--format=json",
                    stdin="\n".join(case[0] for case in cases),
                )
                for (text, y, units, unit), line in zip(
                    cases, lines.stdout.splitlines(), strict=True
                ):
                    x = json.loads(line)
                    value = x["sign"] * int(x["significand"]) * Fraction(radix) ** x["exponent"]
                    expected, seems_exact = rounded(y, units, unit, mode)
                    # Even 1200 bits cannot tell erf(80) from 1, so that says nothing about it.
                    if (
                        not seems_exact
                        or not x["flags"]
                        or not text.startswith(("erf", "tanh", "expm1"))
                    ):
                        self.assertEqual(
                            (value, not x["flags"]), (expected, seems_exact), (text, mode)
                        )

    def test_each_has_a_real_meaning_too(self):
        calls = [
            (
                name,
                [
                    Fraction(3 if name == "acosh" else -3, 8)
                    + (name in ("acosh", "log", "log2", "log10", "pow")),
                    Fraction(-5, 4),
                ][: 1 + (name in BINARY)],
            )
            for name in FUNCTIONS
        ]
        script = "\n".join(
            f"print {name}({', '.join(str(float(x)) for x in operands)})" for name, operands in calls
        )
        rows = self.json("run", self.write("all.sf", script), "-a", "decimal32")["runs"][0]["rows"]
        for (name, operands), row in zip(calls, rows, strict=True):
            self.assertAlmostEqual(
                Fraction(row[0]["reference"]) / real_value(name, operands), 1, 9, name
            )

    def test_exact_values_are_decided_inside_exact(self):
        for equation in [
            "log10(1000) == 3",
            "log10(0.001) == -3",
            "log2(0.25) == -2",
            "tgamma(6) == 120",
            "hypot(0.3, 0.4) == 0.5",
            "cbrt(-0.008) == -0.2",
            "exp10(-2) == 0.01",
            "frexp(48) == 0.75",
            "ldexp(3, -1) == 1.5",
            "modf(-2.5) == -0.5",
            "tanh(inf) == 1",
            "fdim(1, 2) == 0",
            "rint(pi) == 3",
            "atan2(0, 2) == 0",
            "acos(1) == 0",
            "atan2(-1, 0) < atan2(1, -1) - 3.9",
            "nextafter(1, 2) == 1 + eps",
            "not lgamma(-2) < inf",
            "not atanh(1) > 0",
            "not asin(2) > 0",
            "exp(inf) == inf",
        ]:
            for arithmetic in ["decimal32", "binary32"]:
                result = self.json(
                    "eval", "-a", arithmetic, f"x = 0; if exact({equation}) {{ x = 1 }}; x"
                )
                self.assertEqual(result["value"], "1", equation)

    def test_the_other_names_of_c_work(self):
        script = (
            "print fabs(-2), fmin(1, 2), fmax(1, 2), logb(1000), scalbln(1, 2), lround(2.5), "
            "lrint(2.5), nearbyint(3.5), remquo(8, 3), nexttoward(1, 0), hypot(2, 3, 6)"
        )
        printed = self.simfloat("eval", "-a", "radix=10,digits=3", script).stdout.splitlines()
        self.assertEqual(
            [line.split()[0] for line in printed], "2 1 2 3 100 3 2 4 -1 0.999 7".split()
        )

    def test_a_script_may_still_define_a_function_of_such_a_name(self):
        self.assertEqual(self.json("eval", "hypot(a) = a + 1; sinh = 2; hypot(sinh)")["value"], "3")


if __name__ == "__main__":
    main()
