"""Numbers against Python's own: float, Fraction and Decimal."""

import copy
import decimal
import math
import numbers
import operator
import pickle
import struct
import threading
import unittest
from decimal import Decimal
from fractions import Fraction

import numpy as np
import properties  # noqa: F401 (it seeds the cases)
import simfloat as sf
from exact_oracle import MODES, rounded
from hypothesis import example, given
from hypothesis import strategies as st

BASIC = [operator.add, operator.sub, operator.mul, operator.truediv]
RELATIONS = [operator.lt, operator.le, operator.eq, operator.ne, operator.gt, operator.ge]
binary16, binary64 = sf.Arithmetic("binary16"), sf.Arithmetic("binary64")
ibm = sf.Arithmetic("ibm360-short")
finite = st.floats(allow_nan=False, allow_infinity=False)


class Values(unittest.TestCase):
    @given(
        st.sampled_from([2, 3, 10, 16, 1000]),
        st.integers(2, 40),
        st.sampled_from(MODES),
        st.fractions(),
        st.fractions().filter(bool),
    )
    def test_each_operation_rounds_the_exact_result(self, radix, digits, mode, p, q):
        arithmetic = sf.Arithmetic(f"radix={radix},digits={digits},round={mode}")
        x, y = arithmetic(p), arithmetic(q)
        self.assertEqual(x.to_fraction(), rounded(p, radix, digits, mode))
        for operation in BASIC:
            exact = rounded(operation(x.to_fraction(), y.to_fraction()), radix, digits, mode)
            self.assertEqual(operation(x, y).to_fraction(), exact)
            self.assertEqual(operation(x, q).to_fraction(), exact)
            self.assertEqual(operation(arithmetic.array([p] * 3), y)[2].to_fraction(), exact)

    @given(st.decimals(allow_nan=False), st.decimals(allow_nan=False))
    def test_decimal64_is_pythons_decimal(self, p, q):
        context = decimal.Context(16, Emin=-383, Emax=384, traps=[])
        arithmetic = sf.Arithmetic("decimal64")
        for name, operation in zip(("add", "subtract", "multiply", "divide"), BASIC):
            theirs = getattr(context, name)(context.create_decimal(p), context.create_decimal(q))
            ours = operation(arithmetic(p), arithmetic(q)).to_decimal()
            self.assertTrue(ours == theirs or (ours.is_nan() and theirs.is_nan()), (ours, theirs))

    @given(finite, finite.filter(bool))
    def test_binary64_is_pythons_float(self, p, q):
        x, y = binary64(p), binary64(q)
        for operation in [*BASIC, operator.mod, *RELATIONS]:
            self.assertEqual(repr(float(operation(x, y))), repr(float(operation(p, q))))
        if abs(p) < abs(q) * 2**50:
            self.assertEqual(divmod(x, y), divmod(p, q))
        for function in (int, round, math.floor, math.ceil, hash, bool, abs):
            self.assertEqual(function(x), function(p))
        self.assertEqual(x.as_integer_ratio(), p.as_integer_ratio())
        self.assertEqual(x.to_decimal(), Decimal(p))
        self.assertEqual(x.to_bits(), struct.unpack("Q", struct.pack("d", p))[0])
        self.assertEqual(x.is_integer(), p.is_integer())
        self.assertEqual(round(x, 2), round(p, 2))

    @given(
        st.floats(),
        st.from_regex(r"\A([*0]?[<>=^])?[-+ ]?z?#?0?([1-9]\d?)?[,_]?(\.(\d|1\d))?[eEfFgG]?\Z").filter(
            str.isascii
        ),
    )
    @example(1e16, "")
    @example(0.0001, "")
    @example(123456.0, ".6")
    @example(math.inf, "010,")
    def test_formatting_is_pythons(self, p, spec):
        self.assertEqual(format(binary64(p), spec), format(p, spec))

    def test_equal_numbers_of_any_kind_have_one_hash(self):
        same = [sf.Arithmetic(name)("-2.5") for name in ("binary16", "decimal32", "ibm360-long")]
        self.assertEqual(len({*same, -2.5, Fraction(-5, 2), Decimal("-2.50")}), 1)
        self.assertEqual(
            hash(sf.Arithmetic("radix=3,digits=2")(Fraction(1, 3))), hash(Fraction(1, 3))
        )

    def test_a_comparison_rounds_neither_side(self):
        for other in (2049, 2049.0, Fraction(2049), Decimal(2049), binary64(2049), 10**30):
            self.assertEqual(
                [relation(binary16(2048), other) for relation in RELATIONS],
                [relation(2048, 2049) for relation in RELATIONS],
            )
        self.assertNotEqual(binary16(1), "1")

    def test_the_ibm_tenth_has_the_manuals_bits(self):
        self.assertEqual(ibm("0.1").to_bits(), 0x40199999)
        self.assertEqual(ibm.from_bits(0x40199999).as_integer_ratio(), (0x199999, 16**6))
        self.assertEqual(f"{ibm('0.25'):.1%}", "25.0%")
        self.assertIsInstance(ibm(1), numbers.Real)

    def test_copies_and_pickles_keep_the_value_and_the_arithmetic(self):
        for name in [*sf.presets(), "radix=7,digits=90,round=stochastic,seed=5"]:
            x = sf.Arithmetic(name)(Fraction(-4, 3))
            for y in (pickle.loads(pickle.dumps(x)), copy.deepcopy(x), eval(repr(x), vars(sf))):
                self.assertEqual(y.arithmetic, x.arithmetic)
                self.assertEqual(y, x, name)

    def test_numpys_scalars_are_operands(self):
        for result in (np.float32(2) * ibm(3), ibm(3) * np.int64(2), np.sqrt(ibm(36))):
            self.assertIsInstance(result, sf.Number)
            self.assertEqual(result, 6)


class State(unittest.TestCase):
    def test_flags_belong_to_a_thread_and_to_a_scope(self):
        sf.clear_flags()
        binary16(1) / 3
        with sf.FlagScope() as scope:
            binary16(1) / 0
        self.assertEqual(scope.raised, {"divide-by-zero"})
        self.assertEqual(sf.flags(), {"inexact", "divide-by-zero"})
        seen = []
        thread = threading.Thread(target=lambda: seen.append(sf.flags()))
        thread.start()
        thread.join()
        self.assertEqual(seen, [frozenset()])

    def test_a_numbered_stream_repeats(self):
        arithmetic = sf.Arithmetic("e4m3,round=stochastic")

        def thirds(stream):
            with sf.random_stream(stream):
                return [arithmetic(1) / 3 for _ in range(64)]

        self.assertEqual(thirds(1), thirds(1))
        self.assertNotEqual(thirds(1), thirds(2))

    def test_mistakes_are_exceptions(self):
        for error, saying, mistake in [
            (sf.InputError, "binary64", lambda: sf.Arithmetic("binary61")),
            (TypeError, "string", lambda: sf.Arithmetic(16)),
            (sf.InputError, "one", lambda: ibm("one")),
            (TypeError, "complex", lambda: ibm(1j)),
            (TypeError, "unsupported", lambda: ibm(1) + "1"),
            (sf.InputError, "ibm360-short", lambda: ibm(1) + binary16(1)),
            (sf.Trap, "zero", lambda: ibm(1) / 0),
            (sf.Trap, "invalid", lambda: ibm(math.nan)),
            (OverflowError, "finite", lambda: int(binary16("inf"))),
            (
                sf.InputError,
                "never end",
                lambda: (sf.Arithmetic("radix=3,digits=2")(1) / 3).to_decimal(),
            ),
            (sf.InputError, "encoding", lambda: sf.Arithmetic("radix=3,digits=2")(1).to_bits()),
            (sf.InputError, "16 bits", lambda: binary16.from_bits(1 << 16)),
            (sf.InputError, "format", lambda: format(ibm(1), "d")),
            (TypeError, "Number", sf.Number),
        ]:
            with self.subTest(saying), self.assertRaisesRegex(error, saying):
                mistake()

    def test_a_number_too_long_to_write_out_is_refused_or_compared_at_once(self):
        huge = sf.Arithmetic("radix=10,digits=3,emax=999999999")("1e90000000")
        self.assertGreater(huge, 10**30)
        self.assertGreater(ibm(1), Decimal("1e-90000000"))
        self.assertEqual(round(huge, 2), huge)
        self.assertEqual(round(ibm(5), -(10**9)), 0)
        self.assertRaises(sf.LimitError, int, huge)


if __name__ == "__main__":
    unittest.main()
