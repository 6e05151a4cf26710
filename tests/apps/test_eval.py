import json
import resource
from fractions import Fraction

from harness import CommandTest, main


def value_of(number, radix):
    return number["sign"] * int(number["significand"]) * Fraction(radix) ** number["exponent"]


class Eval(CommandTest):
    def test_a_number_has_the_promised_fields(self):
        number = self.json("eval", "1 - bits(3FFFFFFF)")
        self.assertEqual(number, {**number, "class": "normal", "sign": 1, "exponent": -6,
                                  "significand": str(0xF00001), "bits": "40F00001",
                                  "flags": ["inexact"]})
        for text, name in [("-0", "zero"), ("num(1,-24)", "subnormal"), ("-inf", "infinite"),
                           ("nan", "nan")]:
            self.assertEqual(self.json("eval", "-a", "binary16", text)["class"], name)

    def test_the_language(self):
        for text, value in [("2+3*4-6/3", 12), ("-sqrt(16)", -4), ("2*-3", -6), ("1 -2", -1),
                            ("--3", 3), ("0x1.8p1", 3), ("num(-25, -1)", Fraction(-5, 2)),
                            ("info = 3; info * info # nine", 9), ("fma(2, 3, 4)", 10),
                            ("6 ÷ 2 × 3 − 1", 8), ("scalbn(2, ilogb(500))", 200)]:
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
        self.refuses("eval", "2^3", saying="pow(x, y)")
        self.refuses("eval", "", saying="empty")

    def test_extreme_input_is_answered_or_meets_a_stated_limit(self):
        def line(text, arithmetic="binary64", status=0):
            return self.json("eval", "-a", arithmetic, stdin=text, status=status)

        self.assertEqual(line("1e999999999999")["class"], "infinite")
        self.assertEqual(line("0." + "3" * 10**6)["bits"], "3FD5555555555555")
        self.assertEqual(line("1e999999", "radix=3,digits=9,emax=99999999")["class"], "normal")
        self.assertIn("limit of 500", line("(" * 10**5 + "1" + ")" * 10**5, status=2)["message"])
        self.assertLess(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss, 256 * 1024)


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
                self.assertEqual(self.facts(arithmetic, text)["result"]["value"],
                                 self.json("eval", "-a", arithmetic, text)["value"])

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
        for text, remark in [("sqrt(2) * sqrt(2) - 2", "zero to within"), ("1/0", "by zero"),
                             ("ulp(1)", "format's own"), ("atan(1/sin(4*atan(1)))", "cannot")]:
            self.assertIn(remark, self.json("compare", text)["remark"])


class FormatsAndProbe(CommandTest):
    def test_formats_lists_parameters_and_limits(self):
        listed = {row["name"]: row for row in self.json("formats")["formats"]}
        self.assertEqual(len(listed), 22)
        self.assertEqual([listed["e4m3"][key] for key in ("digits", "emax", "bits")], [4, 8, 8])
        self.assertEqual((listed["e4m3"]["max"], listed["binary16"]["max"]), ("448", "65504"))

    def test_probe_shows_its_steps(self):
        found = self.json("probe")
        self.assertEqual([found[key] for key in ("radix", "digits", "roundings", "guard_digits")],
                         [16, 6, ["toward-zero"], 1])
        self.assertIn("After 53 doublings", self.simfloat("probe", "-a", "double").stdout)


if __name__ == "__main__":
    main()
