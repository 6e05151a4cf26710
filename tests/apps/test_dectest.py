"""Mike Cowlishaw's decTest cases, as Debian's Python test suite installs them. Values only."""

import collections
import decimal
import json
import re
from pathlib import Path

from harness import CommandTest, main

MODES = {"half_even": "nearest-even", "half_up": "nearest-away", "half_down": "nearest-zero",
         "down": "toward-zero", "up": "away-from-zero", "ceiling": "up", "floor": "down"}

EXPRESSIONS = {
    "add": "({}) + ({})", "subtract": "({}) - ({})", "multiply": "({}) * ({})",
    "divide": "({}) / ({})", "fma": "fma({}, {}, {})", "squareroot": "sqrt({})", "abs": "abs({})",
    "remainder": "fmod({}, {})", "remaindernear": "remainder({}, {})", "min": "min({}, {})",
    "max": "max({}, {})", "nextplus": "next_up({})", "nextminus": "next_down({})",
    "copysign": "copysign({}, {})", "exp": "exp({})", "ln": "log({})", "power": "pow({}, {})",
    "apply": "{}", "tosci": "{}"}

LITERAL = re.compile(r"[+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d{1,12})?|inf|infinity|nan)", re.IGNORECASE)


def fits(operand, context):
    limits = decimal.Context(context["precision"], Emin=context["minexponent"],
                             Emax=context["maxexponent"], traps=[])
    limits.create_decimal(operand)
    return not limits.flags[decimal.Inexact]


def reason_to_skip(operation, operands, result, conditions, context):
    if operation not in EXPRESSIONS or EXPRESSIONS[operation].count("{}") != len(operands):
        return "an operation that SimFloat lacks, mostly one on cohorts or digits"
    if context["rounding"] not in MODES or context["precision"] > 10_000:
        return "the 05up mode, or over 10,000 digits"
    if not all(LITERAL.fullmatch(text) for text in [*operands, result]):
        return "a signalling NaN, a payload, an encoding or a syntax error"
    if operation == "copysign" and operands[1].lower() == "-nan":
        return "the sign of a NaN"
    if {"division_impossible", "invalid_context"} & conditions or (
            operation == "power" and "invalid_operation" in conditions):
        return "a restriction of decNumber, or a pow that IEEE 754 defines"
    if operation not in ("apply", "tosci") and not all(fits(text, context) for text in operands):
        return "an operand that the format cannot hold"
    if operation == "power" and any("inf" in text.lower() or "nan" in text.lower()
                                    for text in operands):
        return "a restriction of decNumber, or a pow that IEEE 754 defines"
    return None


def arithmetic_of(operation, context):
    always_nearest = operation in ("squareroot", "exp", "ln")
    mode = MODES["half_even" if always_nearest else context["rounding"]]
    return ("radix=10,digits={precision},emin={minexponent},emax={maxexponent},round="
            .format(**context) + mode)


def read_cases(path, cases, skipped):
    context = {}
    for line in path.read_text(encoding="latin-1").splitlines():
        line = line.split("--")[0].strip()
        if "->" in line:
            words = [word.strip("'\"") for word in line.split()]
            arrow = words.index("->")
            name, operation, operands = words[0], words[1].lower(), words[2:arrow]
            result, conditions = words[arrow + 1], {word.lower() for word in words[arrow + 2:]}
            if reason := reason_to_skip(operation, operands, result, conditions, context):
                skipped[reason] += 1
            else:
                expression = EXPRESSIONS[operation].format(*operands)
                cases[arithmetic_of(operation, context)].append((name, expression, result))
        elif ":" in line:
            key, value = (part.strip().lower() for part in line.split(":"))
            context[key] = int(value) if re.fullmatch(r"[+-]?\d+", value) else value


def agrees(number, text):
    expected = decimal.Decimal(text)
    if expected.is_nan():
        return number["class"] == "nan"
    size = "inf" if number["class"] == "infinite" else "{significand}e{exponent}".format(**number)
    return (number["class"] != "nan" and decimal.Decimal(size) == expected.copy_abs()
            and (number["sign"] < 0) == expected.is_signed())


class DecTest(CommandTest):
    def test_every_applicable_case(self):
        cases, skipped, wrong = collections.defaultdict(list), collections.Counter(), []
        for path in sorted(Path("/usr/lib").glob("python3*/test/decimaltestdata/*.decTest")):
            read_cases(path, cases, skipped)
        for arithmetic, group in cases.items():
            lines = self.simfloat("eval", "-a", arithmetic, "--format", "json",
                                  stdin="\n".join(case[1] for case in group)).stdout.splitlines()
            wrong += [(arithmetic, *case, line) for case, line in zip(group, lines, strict=True)
                      if not agrees(json.loads(line), case[2])]
        ran = sum(map(len, cases.values()))
        print(f"{ran} cases ran. Skipped:", *(f"{n} for {why}" for why, n in skipped.items()),
              sep="\n  ")
        self.assertGreater(ran, 25_000, "the cases come with libpython3.11-testsuite")
        self.assertEqual(wrong, [])


if __name__ == "__main__":
    main()
