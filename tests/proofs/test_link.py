"""The model of the proofs, computed inside Coq, gives exactly the values that the command gives."""

import json
import os
import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from itertools import product

from coq import CoqTest
from harness import SOURCE, main

# Each choice as the command spells it, and as Coq does.
MODES = {"nearest-even": "NearestEven", "nearest-away": "NearestAway", "nearest-zero": "NearestZero",
         "toward-zero": "TowardZero", "away-from-zero": "AwayFromZero", "up": "Up", "down": "Down",
         "odd": "Odd", "nearest-odd": "NearestOdd"}
GUARDS = {"exact": "Exact", "0": "Guard 0", "1": "Guard 1"}
UNDERFLOWS = {"subnormals=yes": "Gradual", "subnormals=no,tininess=before": "FlushBefore",
              "subnormals=no,tininess=after": "FlushAfter"}
OVERFLOWS = {"infinity": "ToInfinity", "nan": "ToNan", "saturate": "Saturate", "trap": "Trap"}
TOP_CODES = {"number": "false", "nan": "true"}

NOT_FINITE = {1: "+infinity", -1: "-infinity", 0: "failed"}


@cache
def scaled(n, radix, exponent):
    return n * Fraction(radix) ** exponent


@dataclass(frozen=True)
class Format:
    radix: int
    digits: int
    emin: int
    emax: int
    mode: str = "nearest-even"
    guard: str = "exact"
    underflow: str = "subnormals=yes"
    overflow: str = "infinity"
    top_code: str = "number"

    def for_command(self):
        return (f"radix={self.radix},digits={self.digits},emin={self.emin},emax={self.emax},"
                f"round={self.mode},guard={self.guard},{self.underflow},overflow={self.overflow},"
                f"top-code={self.top_code}")

    def for_coq(self):
        return (f"{{| base := Build_radix {self.radix} eq_refl; digits := {self.digits}; "
                f"emin := {self.emin}; emax := {self.emax}; rounding := {MODES[self.mode]}; "
                f"guard := {GUARDS[self.guard]}; underflow := {UNDERFLOWS[self.underflow]}; "
                f"overflow := {OVERFLOWS[self.overflow]}; "
                f"top_code_is_nan := {TOP_CODES[self.top_code]} |}}")

    def numbers(self):
        """Every finite number, in order, with the expression that gives it to the command."""
        least, limit = self.radix ** (self.digits - 1), self.radix ** self.digits
        lowest, highest = self.emin - self.digits + 1, self.emax - self.digits + 1
        pairs = [(n, lowest) for n in range(1, least) if self.underflow == "subnormals=yes"]
        pairs += [(n, e) for e in range(lowest, highest + 1) for n in range(least, limit)]
        if self.top_code == "nan":
            pairs.pop()
        pairs = [(-n, e) for n, e in reversed(pairs)] + [(0, 0)] + pairs
        return {scaled(n, self.radix, e): f"num({n},{e})" for n, e in pairs}


def variants(shapes, **choices):
    """Each shape with every combination of the choices."""
    return [replace(shape, **dict(zip(choices, chosen)))
            for shape in shapes for chosen in product(*choices.values())]


# Each has over two exponents, so that one guard digit is not always enough. Each is so narrow that
# some reciprocals underflow, and some differences overflow.
TINY = [Format(2, 3, -1, 2), Format(3, 2, -1, 1), Format(10, 1, -1, 1), Format(2, 1, -2, 3)]
# Here the largest number is smaller than some reciprocals.
LOW = [Format(2, 3, -3, 1), Format(3, 2, -2, 0)]
# These have enough digits for traces of several steps.
LONGER = [Format(2, 6, -2, 2), Format(3, 3, -1, 1), Format(10, 2, -1, 0)]


def coq_list(fractions):
    return "[" + "; ".join(f"Qmake ({x.numerator}) {x.denominator}" for x in fractions) + "]"


def signed(word):
    """Coq prints a negative machine integer in two's complement."""
    return word - 2**63 if word >= 2**62 else word


def value(number, radix):
    """The meaning of a number in the command's JSON. The model has only one zero."""
    if number["class"] == "infinite":
        return NOT_FINITE[number["sign"]]
    if number["class"] in ("nan", "error"):
        return NOT_FINITE[0]
    return scaled(number["sign"] * int(number["significand"]), radix, number["exponent"])


def ibm_value(digits):
    """The meaning of a term in the trace of `converge`, such as -2.0CCCC×16^0."""
    whole, fraction, exponent = re.fullmatch(r"(-?\w)\.(\w+)×16\^(-?\d+)", digits).groups()
    return scaled(int(whole + fraction, 16), 16, int(exponent) - len(fraction))


class Link(CoqTest):
    def model(self, queries):
        """A query is a function of Link.v, an arithmetic and fractions. Gives a list for each."""
        # Coq reads numerals slowly, so queries with the same fractions share one definition.
        names = {xs: f"inputs_{i}" for i, (_, _, xs) in enumerate(queries)}
        output = self.coq(
            (SOURCE / "tests/proofs/Link.v").read_text(encoding="utf-8"),
            *(f"Definition {name} := {coq_list(xs)}." for xs, name in names.items()),
            *(f"Eval vm_compute in {function} {arithmetic} {names[xs]}."
              for function, arithmetic, xs in queries))
        answers = []
        for listing in re.findall(r"= \[(.*?)\]", output.replace("%uint63", ""), re.DOTALL):
            integers = [signed(int(word)) for word in listing.split(";")]
            answers.append([Fraction(n, d) if d else NOT_FINITE[n]
                            for n, d in zip(integers[::2], integers[1::2])])
        self.assertEqual(len(answers), len(queries))
        return answers

    def compare(self, what, function, formats, cases):
        """`cases` takes a format to the fractions for `function`, and to the lines of `eval` that
        must give the same values. Returns those values."""
        def compare_share(share):
            inputs, scripts = zip(*map(cases, share))
            answers = self.model([(function, format.for_coq(), tuple(xs))
                                  for format, xs in zip(share, inputs)])
            for format, lines, expected in zip(share, scripts, answers):
                name = format.for_command()
                output = self.simfloat("eval", "-a", name, "--format", "json",
                                       stdin="\n".join(lines), status=None).stdout
                found = [value(json.loads(line), format.radix) for line in output.splitlines()]
                for line, by_command, by_model in zip(lines, found, expected, strict=True):
                    self.assertEqual(by_command, by_model, f"{line} in {name}")
            return [x for answer in answers for x in answer]

        workers = min(os.cpu_count(), 8)
        with ThreadPoolExecutor(workers) as pool:
            shares = pool.map(compare_share, (formats[i::workers] for i in range(workers)))
            values = [x for share in shares for x in share]
        print(f"\n{len(values):,} {what} agree, in {len(formats)} arithmetics.", flush=True)
        return values

    def test_every_rounding_of_one_more_digit(self):
        """Only this tells the two flushes apart: no reciprocal or difference depends on which."""
        def cases(format):
            wider = Format(format.radix, format.digits + 1, format.emin - 1, format.emax + 1)
            numbers = wider.numbers()
            return numbers, list(numbers.values())

        formats = variants(TINY, mode=MODES, underflow=UNDERFLOWS)
        formats += variants(TINY[:1], mode=MODES, overflow=OVERFLOWS, top_code=["nan"])
        self.compare("roundings", "roundings", formats, cases)

    def test_every_reciprocal(self):
        def cases(format):
            numbers = format.numbers()
            del numbers[0]
            return numbers, [f"1/{x}" for x in numbers.values()]

        formats = variants(TINY + LONGER, mode=MODES, underflow=UNDERFLOWS)
        formats += variants(LOW, mode=MODES, overflow=OVERFLOWS)
        self.compare("reciprocals", "reciprocals", formats, cases)

    def test_every_difference(self):
        def cases(format):
            numbers = format.numbers()
            return numbers, [f"{a} - {b}" for a, b in product(numbers.values(), repeat=2)]

        formats = variants(TINY, mode=MODES, guard=GUARDS, underflow=UNDERFLOWS)
        formats += variants(TINY[-1:], mode=MODES, overflow=["nan", "saturate", "trap"])
        self.compare("differences", "differences", formats, cases)

    def test_the_trace_of_every_alpha(self):
        length = 8

        def cases(format):
            alphas = {x: text for x, text in format.numbers().items() if abs(x) > 2}
            return alphas, [line for alpha in alphas.values()
                            for line in [alpha] + [f"{alpha} - 1/ans"] * (length - 1)]

        formats = variants(LONGER, mode=MODES, guard=GUARDS, underflow=UNDERFLOWS)
        terms = self.compare("terms", f"traces {length}", formats, cases)
        last_two = zip(terms[length - 2::length], terms[length - 1::length])
        self.assertTrue(all(x == y for x, y in last_two), "a trace was cut before its limit")

    def test_the_traces_of_the_papers_table(self):
        rows = self.json("table")["rows"]
        self.assertEqual(len(rows), 22)
        runs = [(row["arithmetic"], sign + row["alpha"]) for row in rows for sign in ("", "-")]
        traces = [[ibm_value(step["digits"])
                   for step in self.json("converge", "-a", name, f"--alpha={alpha}")["steps"]]
                  for name, alpha in runs]
        # The command stops at the term that repeats, so the model goes one step further.
        queries = [(f"traces {len(trace) + 1}", name.replace("-", "_"), (Fraction(alpha),))
                   for (name, alpha), trace in zip(runs, traces)]
        for run, trace, expected in zip(runs, traces, self.model(queries)):
            self.assertEqual(trace + trace[-1:], expected, run)
        print(f"\n{len(runs)} IBM traces agree, with {sum(map(len, traces)):,} terms.", flush=True)

    def test_the_instances_are_the_presets(self):
        ieee = ["binary16", "binary32", "binary64", "binary128", "decimal32", "decimal64",
                "decimal128"]
        instances = {name: f"{name} NearestEven" for name in ieee}
        instances |= {f"ibm360-{size}": f"ibm360_{size}" for size in ("short", "long", "extended")}
        presets = {preset["name"]: preset for preset in self.json("formats")["formats"]}
        goals = []
        for name, instance in instances.items():
            preset = presets[name]
            underflow = ("subnormals=yes" if preset["subnormals"]
                         else f"subnormals=no,tininess={preset['tininess']}")
            format = Format(preset["radix"], preset["digits"], preset["emin"], preset["emax"],
                            preset["round"], str(preset["guard"]), underflow, preset["overflow"])
            goals.append(f"Goal {instance} = {format.for_coq()}. reflexivity. Qed.")
        self.coq("From SimFloat Require Import Model Formats.", *goals)


if __name__ == "__main__":
    main()
