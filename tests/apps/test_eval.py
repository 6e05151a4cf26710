import json
import resource
from decimal import Decimal, localcontext
from fractions import Fraction

from harness import SIMFLOAT, CommandTest, main


def value_of(number, radix):
    return number["sign"] * int(number["significand"]) * Fraction(radix) ** number["exponent"]


class Eval(CommandTest):
    def test_a_number_has_the_promised_fields(self):
        number = self.json("eval", "1 - bits(3FFFFFFF)")
        self.assertEqual(
            number,
            {
                **number,
                "class": "normal",
                "sign": 1,
                "exponent": -6,
                "significand": str(0xF00001),
                "bits": "40F00001",
                "flags": ["inexact"],
            },
        )
        for text, name in [
            ("-0", "zero"),
            ("num(1,-24)", "subnormal"),
            ("-inf", "infinite"),
            ("nan", "nan"),
        ]:
            self.assertEqual(self.json("eval", "-a", "binary16", text)["class"], name)

    def test_the_language(self):
        for text, value in [
            ("2+3*4-6/3", 12),
            ("-sqrt(16)", -4),
            ("2*-3", -6),
            ("1 -2", -1),
            ("--3", 3),
            ("0x1.8p1", 3),
            ("num(-25, -1)", Fraction(-5, 2)),
            ("info = 3; info * info # nine", 9),
            ("fma(2, 3, 4)", 10),
            ("6 ÷ 2 × 3 − 1", 8),
            ("scalbn(2, ilogb(500))", 200),
        ]:
            self.assertEqual(value_of(self.json("eval", "-a", "decimal32", text), 10), value, text)

    def test_a_sign_against_a_literal_belongs_to_it(self):
        arithmetic = "radix=10,digits=1,round=up"
        self.assertEqual(self.json("eval", "-a", arithmetic, "-1.5")["significand"], "1")
        self.assertEqual(self.json("eval", "-a", arithmetic, "- 1.5")["significand"], "2")

    def test_each_line_in_gets_one_line_out(self):
        def classes(lines, status):
            out = self.simfloat("eval", "--format", "json", stdin=lines, status=status).stdout
            return [number and number["class"] for number in map(json.loads, out.splitlines())]

        self.assertEqual(classes("1/0\r\n\n2", 1), ["error", None, "normal"])
        self.assertEqual(classes("1+\n0\n", 2), ["error", "zero"])

    def test_an_error_points_at_its_place(self):
        self.refuses("eval", "1 + * 2", saying="column 5\n  1 + * 2\n      ^")
        self.refuses("eval", "sqr(2)", saying="did you mean 'sqrt'")
        self.refuses("eval", "fma(1, 2)", saying="takes 3 arguments")
        self.refuses("eval", "", saying="empty")

    def test_extreme_input_is_answered_or_meets_a_stated_limit(self):
        def line(text, arithmetic="binary64", status=0):
            return self.json("eval", "-a", arithmetic, stdin=text, status=status)

        self.assertEqual(line("1e999999999999")["class"], "infinite")
        self.assertEqual(line("0." + "3" * 10**6)["bits"], "3FD5555555555555")
        self.assertEqual(line("1e999999", "radix=3,digits=9,emax=99999999")["class"], "normal")
        self.assertIn("limit of 500", line("(" * 10**5 + "1" + ")" * 10**5, status=2)["message"])
        self.assertLess(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss, 256 * 1024)

    def test_an_endless_line_is_refused_quickly(self):
        for source in ["cat /dev/zero", "yes 1 | tr -d '\\n'"]:
            done = self.call("sh", "-c", source + ' | "$0" eval', SIMFLOAT, status=2)
            self.assertIn("limit of 2097152 bytes", done.stderr)

    def test_lines_in_any_encoding_read_as_plain_ones(self):
        for encoding in ["utf-16", "utf-16-be", "utf-32", "utf-8-sig", "cp1252"]:
            self.write("lines.txt", "x = 0.1\r\nx·4 – x\r\n".encode(encoding))
            done = self.call("sh", "-c", '"$0" eval -a decimal32 <lines.txt', SIMFLOAT)
            self.assertEqual([line.split()[0] for line in done.stdout.splitlines()], ["0.1", "0.3"])

    def test_a_block_may_span_lines_of_input(self):
        out = self.simfloat("eval", stdin="s = 0\nfor n in 1..3 {\ns = s + n\n}\nprint s, 1\n").stdout
        self.assertEqual([line[:1] for line in out.splitlines()], ["0", "", "", "6", "6", "1"])
        self.assertIn("never closed", self.simfloat("eval", stdin="if 1 < 2 {\n", status=2).stderr)


class Explain(CommandTest):
    def facts(self, arithmetic, text, **options):
        return self.json("explain", "-a", arithmetic, text, **options)["operations"][-1]

    def test_the_guard_digit_of_the_360(self):
        step = self.facts("ibm360-short", "1 - bits(3FFFFFFF)")
        for row in ["1.00000|0|0", "0.0FFFF|F|F", "0.0FFFF|F|0", "0.F0000|1|0"]:
            self.assertIn(row, step["columns"])
        self.assertEqual(step["explanation"]["exact"], "F.00000|1×16^-1")
        self.assertEqual(step["explanation"]["error"], "0.9375 ulp")

    def test_a_tie_goes_to_even_and_a_near_tie_is_no_tie(self):
        facts = self.facts("radix=10,digits=3", "1.24 + 0.005")["explanation"]
        self.assertIn("a tie", facts["position"])
        self.assertIn("even", facts["choice"])
        self.assertEqual(facts["toward zero"], "1.24×10^0  ← chosen")
        near = self.facts("radix=10,digits=3", "1.24500000000000000000000000001")["explanation"]
        self.assertEqual(near["position"], "just past halfway")

    def test_explaining_does_not_change_the_result(self):
        for arithmetic in ["binary16,round=stochastic", "radix=60,digits=2,guard=0", "e4m3"]:
            for text in ["1/3 + 1/7 - sqrt(0.2)", "0.001 * 0.0001", "400 * 400", "exp(1e-30) + 0"]:
                self.assertEqual(
                    self.facts(arithmetic, text)["result"]["value"],
                    self.json("eval", "-a", arithmetic, text)["value"],
                )

    def test_each_surprise_has_its_reason(self):
        for arithmetic, text, label, reason in [
            ("binary16", "0.001 * 0.01", "subnormal", "fewer digits"),
            ("binary16", "65504 + 16", "position", "a tie"),
            ("binary16", "65504 + 16", "overflow", "to infinity"),
            ("binary16,round=chop", "65504 * 2", "overflow", "stops at the largest"),
            ("binary16,round=down", "1 - 1", "reason", "rounding down such a zero is -0"),
            ("binary16", "inf - inf", "reason", "two infinities"),
            ("radix=3,digits=2", "1.5", "parity", "4, which is even"),
            ("binary32", "0.5 * 0.0009765625", "result", " = 0.00048828125"),
            ("decimal64", "1e100 * 3", "result", " = 3e+100"),
            ("binary32", "0.1", "result", " ≈ 0.1"),
        ]:
            self.assertIn(reason, self.facts(arithmetic, text)["explanation"][label])

    def test_a_long_working_is_refused(self):
        self.refuses("explain", "1" + "+1" * 30_000, saying="limited to 2000 operations")

    def test_a_trap_is_explained(self):
        self.assertIn("exceeds", self.facts("vax-f", "1e30*1e30", status=1)["explanation"]["choice"])


class Compare(CommandTest):
    def test_correct_digits_are_counted_and_marked(self):
        words = ("compare", "-a", "radix=10,digits=4", "-a", "binary32", "4 * atan(1)")
        result = self.json(*words)
        self.assertEqual(result["reference"], "3.14159265359e+00")
        self.assertEqual([row["correct_digits"] for row in result["results"]], [4, 7])
        self.assertIn("3.141592|741e+00", self.simfloat(*words).stdout)

    def test_the_reference_is_exact_or_says_why_not(self):
        self.assertEqual(float(self.json("compare", "0.1 + 0.2 - 0.3")["reference"]), 0)
        self.assertEqual(float(self.json("compare", "floor(-2.5) + round(0.5)")["reference"]), -2)
        self.assertEqual(float(self.json("compare", "exp(1e-200) - 1")["reference"]), 1e-200)
        for text, remark in [
            ("sqrt(2) * sqrt(2) - 2", "zero to within"),
            ("1/0", "by zero"),
            ("ulp(1)", "format's own"),
            ("atan(1/sin(4*atan(1)))", "cannot"),
        ]:
            self.assertIn(remark, self.json("compare", text)["remark"])

    def test_the_reference_of_a_chaotic_map_is_found(self):
        x = Decimal("0.1")
        with localcontext() as context:
            context.prec = 200
            for _ in range(200):
                x = 4 * x * (1 - x)
        result = self.json("compare", "x = 0.1; " + "x = 4*x*(1-x); " * 200)
        self.assertAlmostEqual(Decimal(result["reference"]), x, places=19)

    def test_each_arithmetic_has_the_reference_of_its_own_branches(self):
        result = self.json(
            "compare", "-a", "decimal32", "-a", "double", "if 0.1 + 0.2 == 0.3 { 1 } else { 2 }"
        )
        self.assertEqual([float(row["reference"]) for row in result["results"]], [1, 2])


class FormatsAndProbe(CommandTest):
    def test_formats_lists_parameters_and_limits(self):
        listed = {row["name"]: row for row in self.json("formats")["formats"]}
        self.assertEqual(len(listed), 26)
        self.assertEqual([listed["e4m3"][key] for key in ("digits", "emax", "bits")], [4, 8, 8])
        self.assertEqual((listed["e4m3"]["max"], listed["binary16"]["max"]), ("448", "65504"))

    def test_a_limit_is_given_in_full(self):
        toy, single = self.json("formats", "-a", "radix=2,digits=3,emin=-1,emax=2", "-a", "single")[
            "formats"
        ]
        self.assertEqual((toy["denorm_min"], toy["epsilon"]), ("0.125", "0.25"))
        self.assertEqual(float(single["denorm_min"]), 2.0**-149)

    def test_a_textbook_system_is_counted_listed_and_plotted(self):
        book = ("formats", "-a", "F(10,2,-1,1)")
        self.assertEqual(self.json(*book)["formats"][0]["numbers"], 541)
        numbers = self.json(*book, "--list", "--plot", "line.svg")["numbers"]
        self.assertEqual(
            [len(numbers), numbers[1]["value"], numbers[-1]["value"]], [271, "0.01", "9.9"]
        )
        points = self.read("line.data.csv").splitlines()
        self.assertEqual(len(points), 272)
        self.assertAlmostEqual(float(points[1].split(",")[-1]), 0.001)  # from 0.010 to 0.011
        self.refuses("formats", "-a", "binary32", "--list", saying="limit of 100,000")

    def test_probe_shows_its_steps(self):
        found = self.json("probe")
        self.assertEqual(
            [found[key] for key in ("radix", "digits", "roundings", "guard_digits")],
            [16, 6, ["toward-zero"], 1],
        )
        self.assertIn("After 53 doublings", self.simfloat("probe", "-a", "double").stdout)

    def test_a_short_word_gets_a_note_and_a_word_may_name_its_format(self):
        for command in ["eval", "explain", "compare"]:
            done = self.simfloat(command, "-a", "ibm360-long", "bits(418000)")
            self.assertIn("has 6 of the 16 digits", done.stderr)
        advice = self.simfloat("eval", "-a", "ibm360-long", stdin="bits(418000)").stderr.split(
            "write "
        )[1]
        done = self.simfloat("eval", "-a", "binary64", advice)
        self.assertEqual((done.stdout.split()[0], done.stderr), ("8", ""))
        tiny = self.json("eval", "-a", "binary64", "bits(00000001, ibm360-short) / 2^-280")
        self.assertEqual(tiny["value"], "1")
        self.assertIn(
            "nearer", self.simfloat("explain", "-a", "e4m3", "bits(3DCCCCCD, float32)").stdout
        )
        self.refuses("eval", "bits(41, ibm)", saying="unknown preset")

    def test_the_newer_roundings_are_explained(self):
        for arithmetic, text, words in [
            ("radix=10,digits=2,round=nearest-odd", "2.45", "significand is odd"),
            ("e4m3,round=stochastic,random-bits=2", "1.1", "2 binary places"),
            ("e4m3,subnormals=no,underflow=round", "0.0078125", "away from zero"),
        ]:
            steps = self.json("explain", "-a", arithmetic, text)["operations"]
            self.assertIn(words, " ".join(steps[0]["explanation"].values()))


if __name__ == "__main__":
    main()
