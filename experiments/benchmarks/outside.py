"""The rows of the benchmark that time the Python package and the command."""

import decimal
import re
import subprocess
import sys
import tempfile
import timeit
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import simfloat as sf

Work = Callable[[], object]


def summing(terms: list[Any]) -> Work:
    def work() -> object:
        total = terms[0]
        for term in terms:
            total = total + term
        return total

    return work


def solving(file: str, arithmetic: str) -> Work:
    command = ["build/bin/simfloat", "solve", "--diag=4", "--off=1", "-a", arithmetic, file]
    return lambda: subprocess.run(command, stdout=subprocess.DEVNULL, check=True)


def contests() -> Iterator[tuple[str, str, int, float, Work, Work]]:
    """The work, the peer, the number of items, the target, our side and the peer's."""
    doubles = np.random.default_rng(1).normal(size=10**6)
    terms = doubles[:65536].tolist()
    context = decimal.getcontext()
    context.prec = 16
    decimals = summing([context.create_decimal(x) for x in terms])
    for name in ("decimal64", "binary16"):
        ours = summing(list(map(sf.Arithmetic(name), terms)))
        yield f"Python: a scalar sum in {name}", "Decimal, 16 digits", len(terms), 0.5, ours, decimals
    has_avx512 = "avx512dq" in Path("/proc/cpuinfo").read_text(encoding="utf-8")
    yield (
        "Python: 10⁶ doubles to binary16",
        "astype(float16)",
        doubles.size,
        2 if has_avx512 else 1,
        lambda: sf.round(doubles, "binary16"),
        lambda: doubles.astype(np.float16),
    )
    with tempfile.NamedTemporaryFile() as file:
        np.savetxt(file.name, doubles)
        sides = solving(file.name, "ibm360-long"), solving(file.name, "double")
        yield ("`solve -a ibm360-long` on 10⁶ rows", "the same in double", doubles.size, 0.3, *sides)


def main() -> None:
    filters = [word.partition("=")[2] for word in sys.argv if word.startswith("--benchmark_filter=")]
    for work, peer, items, target, *sides in contests():
        if all(re.search(pattern, f"{work}/{peer}") for pattern in filters):
            runs = [[timeit.timeit(side, number=1) for side in sides] for _ in range(15)]
            ours, theirs = (min(times) * 1e9 / items for times in zip(*runs))
            verdict = "met" if theirs / ours >= target else "MISSED"
            speed = f"{theirs / ours:.3g}× | {target:.3g}× {verdict}"
            print(f"| {work} | {peer} | {ours:.3g} | {theirs:.3g} | {speed} | |")


if __name__ == "__main__":
    main()
