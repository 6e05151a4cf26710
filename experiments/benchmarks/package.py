"""The rows of the benchmark that time the Python package. They continue its table."""

import decimal
import re
import sys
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


def main() -> None:
    filters = [word.partition("=")[2] for word in sys.argv if word.startswith("--benchmark_filter=")]
    for work, peer, items, target, *sides in contests():
        if all(re.search(pattern, f"{work}/{peer}") for pattern in filters):
            runs = [[timeit.timeit(side, number=10) for side in sides] for _ in range(7)]
            ours, theirs = (min(times) * 1e8 / items for times in zip(*runs))
            verdict = "met" if theirs / ours >= target else "MISSED"
            speed = f"{theirs / ours:.3g}× | {target:.3g}× {verdict}"
            print(f"| {work} | {peer} | {ours:.3g} | {theirs:.3g} | {speed} | |")


if __name__ == "__main__":
    main()
