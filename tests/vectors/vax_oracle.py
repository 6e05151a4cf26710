"""Writes vax.txt: seeded VAX instructions, with the results that SIMH's VAX-11/780 gives.

Usage: python3 vax_oracle.py >vax.txt. It needs Debian's `simh`.
"""

import random
import re
import subprocess
import tempfile
from collections.abc import Iterator

# For each format: its 16-bit words, its exponent bits, and the opcode of its ADDx3 instruction.
FORMATS = {
    "vax-f": (2, 8, [0x41]),
    "vax-d": (4, 8, [0x61]),
    "vax-g": (4, 11, [0xFD, 0x41]),
    "vax-h": (8, 15, [0xFD, 0x61]),
}
OPERATIONS = "+-*/"  # their opcodes are 2 apart
CASES = 100  # of each operation in each format

PROGRAM, HANDLER, FIRST, SECOND, RESULT, STACK = 0x1000, 0x2000, 0x3000, 0x3100, 0x3200, 0x4000
RESERVED_OPERAND_VECTOR, ARITHMETIC_VECTOR = 0x18, 0x34
ABSOLUTE_ADDRESS, HALT = 0x9F, 0x00

Case = tuple[str, str, int, int]


def seeded_word(generator: random.Random, words: int, exponent_bits: int) -> int:
    """Mostly of moderate size, but also near the ends of the range, zero or reserved."""
    fraction_bits = 16 * words - 1 - exponent_bits
    middle = 1 << (exponent_bits - 1)
    code = generator.choice(
        [middle + generator.randint(-spread, spread) for spread in (1, 1, 3, 30, 60, middle - 1)] * 3
        + [0, 1, 2 * middle - 1]
    )
    fraction = generator.getrandbits(fraction_bits)
    fraction &= -1 << generator.choice([0, 0, generator.randrange(fraction_bits)])
    return (generator.getrandbits(1) << exponent_bits | code) << fraction_bits | fraction


def commands_for(case: Case) -> Iterator[str]:
    name, operation, a, b = case
    words, _, opcode = FORMATS[name]
    # The word with the sign lies at the lowest address.
    for address, value in [(FIRST, a), (SECOND, b)]:
        for i in range(words):
            yield f"deposit -w {address + 2 * i:x} {value >> 16 * (words - 1 - i) & 0xFFFF:x}"
    code = [*opcode[:-1], opcode[-1] + 2 * OPERATIONS.index(operation)]
    for address in (SECOND, FIRST, RESULT):  # the subtrahend or the divisor comes first
        code += [ABSOLUTE_ADDRESS, *address.to_bytes(4, "little")]
    for i, byte in enumerate([*code, HALT]):
        yield f"deposit -b {PROGRAM + i:x} {byte:x}"
    yield from [
        f"deposit sp {STACK:x}",
        f"go {PROGRAM:x}",
        f"examine -w {RESULT:x}-{RESULT + 2 * words - 2:x}",
    ]


def main() -> None:
    generator = random.Random(1977)
    cases = [
        (name, operation, seeded_word(generator, words, bits), seeded_word(generator, words, bits))
        for name, (words, bits, _) in FORMATS.items()
        for operation in OPERATIONS
        for _ in range(CASES)
    ]
    lines = [
        f"deposit -l {vector:x} {HANDLER:x}"
        for vector in (RESERVED_OPERAND_VECTOR, ARITHMETIC_VECTOR)
    ]
    lines += [line for case in cases for line in commands_for(case)]
    with tempfile.NamedTemporaryFile("w") as script:
        script.write("\n".join([*lines, "quit", ""]))
        script.flush()
        output = subprocess.run(
            ["vax780", script.name],
            stdin=subprocess.DEVNULL,
            check=True,
            capture_output=True,
            text=True,
        ).stdout
    print("# Made by vax_oracle.py with SIMH 3.8. Each line: format, operation, a, b, result.")
    for (name, operation, a, b), report in zip(
        cases, output.split("HALT instruction")[1:], strict=True
    ):
        digits = 4 * FORMATS[name][0]
        trapped = f"PC: {HANDLER + 1:08X}" in report
        result = "trap" if trapped else "".join(re.findall(r":\t([0-9A-F]{4})", report))
        print(f"{name} {operation} {a:0{digits}X} {b:0{digits}X} {result}")


if __name__ == "__main__":
    main()
