import io
import json
import resource
from fractions import Fraction

import numpy
from harness import SIMFLOAT, CommandTest, main

SOLVE = ("solve", "--diag=4", "--off=1")
CLEAN = "1.5 -20\n-0.25 3\n1000.125 4e-3\n"


def dense(n, a=4, b=1, c=None):
    return a * numpy.eye(n) + b * numpy.eye(n, k=-1) + (b if c is None else c) * numpy.eye(n, k=1)


def npy(array, **options):
    stream = io.BytesIO()
    numpy.lib.format.write_array(stream, array, **options)
    return stream.getvalue()


class Solve(CommandTest):
    def solve(self, content, *words):
        return self.simfloat(*SOLVE, self.write("d", content), *words)

    def assert_solves(self, matrix, d, *words):
        out = self.simfloat("solve", *words, self.write("d", npy(d))).stdout
        expected = numpy.linalg.solve(matrix, d)
        numpy.testing.assert_allclose(numpy.loadtxt(io.StringIO(out), expected.dtype), expected,
                                      rtol=1e-11)

    def test_solutions_agree_with_numpy(self):
        d = numpy.random.default_rng(1).normal(size=(60, 2))
        self.assert_solves(dense(60), d, "--diag=4", "--off=1")
        self.assert_solves(dense(60, 2, -1), d, "--diag", "2", "--off", "-1", "-a", "decimal64")
        corners = numpy.eye(60, k=59) + numpy.eye(60, k=-59)
        self.assert_solves(dense(60) + corners, d, "--diag=4", "--off=1", "--periodic")
        ends = dense(60)
        ends[0, 0], ends[-1, -2] = 2, 3
        self.assert_solves(ends, d, "--diag=4", "--off=1", "--first-diag=2", "--last-off=3")

    def test_unequal_and_complex_diagonals_with_their_reports(self):
        d = numpy.random.default_rng(2).normal(size=(40, 2))
        for a, b, c in [(2, -1.5, -0.4), (0.3, 1, -2), (1 + 2j, -1j, -1j), (0.5j, 1, 0.9 + 0.1j)]:
            words = [f"--diag={a}", f"--lower={b}", f"--upper={c}".replace("j", "i")]
            plain, ends, ring = (dense(40, a, b, c) for _ in range(3))
            ends[0, 0], ends[-1, -2] = 3, 0.25
            ring[0, -1], ring[-1, 0] = b, c
            for matrix, more in [(plain, []), (ends, ["--first-diag=3", "--last-off=1/4"]),
                                 (ring, ["--periodic", "-a", "binary128"])]:
                with self.subTest(words=words + more):
                    self.assert_solves(matrix, d + 1j * d[::-1], *words, *more)
                    self.assert_solves(matrix, d, *words, *more)
                    report = self.json("solve", *words, *more, "--report", "d")["report"]
                    self.assertTrue(report["condition_is_estimate"])
                    self.assertLess(report["backward_error"], 16 * 2**-53)
                    share = report["condition_number"] / numpy.linalg.cond(matrix)
                    self.assertTrue(0.6 < share < 1.001, share)
        self.refuses(*SOLVE, "--lower=1", "d", saying="either --off")
        self.refuses("solve", "--diag=4", "--upper=1", "d", saying="both --lower and --upper")

    def test_rows_can_be_the_right_hand_sides(self):
        d = numpy.arange(8.0).reshape(2, 4)
        self.assertIn("--transpose", self.solve(npy(d[:1])).stderr)
        out = self.solve(npy(d), "--transpose", "--report")
        numpy.testing.assert_allclose(numpy.loadtxt(io.StringIO(out.stdout)),
                                      numpy.linalg.solve(dense(4), d.T).T)
        self.assertRegex(out.stderr, r"n +4\n")

    def test_the_output_keeps_names_and_what_a_log_held(self):
        self.solve('"a,""b""",=1+c,é\n1.5,2,3\n'.encode("latin-1"), "-o", "x.csv")
        self.assertEqual(self.read("x.csv"), '"a,""b""",\'=1+c,é\n0.375,0.5,0.75\n')
        self.write("log", "before\n")
        self.call("bash", "-c", 'echo 2 | "$@" -o /dev/stdout - >>log', "-", SIMFLOAT, *SOLVE)
        self.assertEqual(self.read("log"), "before\n0.5\n")
        for name in ("x.xlsx", "x.npz", "x.MAT"):
            self.refuses(*SOLVE, "-o", name, "d", saying=".npy, .csv")
        for source in ('"$@" - </dev/zero', 'head -c 999999 /dev/zero | "$@" -'):
            done = self.call("bash", "-c", source, "-", SIMFLOAT, *SOLVE, status=2)
            self.assertIn("zero bytes", done.stderr)

    def test_every_saved_form_gives_the_clean_result(self):
        commas = CLEAN.replace(" ", ",")
        european = CLEAN.replace(" ", ";").replace(".", ",")
        forms = [
            commas, CLEAN.replace(" ", "\t"), CLEAN.replace(" ", ", "), european, CLEAN.rstrip(),
            european.replace(";", "\t"), "sep=;\n" + european, commas.replace("\n", ",\n"),
            *(commas.encode(name) for name in ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"]),
            commas.replace("\n", "\r\n"), commas.replace("\n", "\r"), CLEAN + "\x1a",
            "Loads of run 7, 2024\nleft,right\n" + commas, "Température;b\n".encode("latin-1")
            + european.encode(), "# a\n\n% b\n" + CLEAN.replace("\n", "  # c\n\n"),
            '"1.5","-20"\n"-0.25","3"\n"1000.125","4e-3"\n', CLEAN.replace("-", "\u2212"),
            '"1,5","-20"\n"-0,25","3"\n"1000,125","4e-3"\n', european + ";\n;\n",
            "  1.5D+00  -2.0D+01\n -2.5d-1  +3.\n  1.000125D3  .4E-2\n"]
        expected = self.solve(CLEAN).stdout
        for form in forms:
            with self.subTest(form):
                self.assertEqual(self.solve(form).stdout, expected)

    def test_nothing_is_dropped_or_guessed_silently(self):
        self.assertIn("line 1 is taken as a header: 'load'", self.solve("load\n1\n").stderr)
        self.assertIn("could be decimal marks", self.solve("1,5\n2,5\n").stderr)
        self.assertEqual(self.solve("1,5\n2,05\n", "--decimal=comma").stdout,
                         self.solve("1.5\n2.05\n").stdout)
        for content, place in [
            ("1 2\n3\n", "line 2, column 2"), ("1\n2 3\n", "line 2, column 2"),
            ("1\nabc\n3\n", "line 2, column 1"), ("1.5,,3\n", "line 1, column 2"),
            ("1\n#N/A\n", "line 2, column 1"), ("#DIV/0!\n1\n", "line 1, column 1"),
            ("NaN\n1\n", "line 1, column 1"), ("NA\n1\n", "line 1, column 1"),
            ("1.O\n2\n", "line 1, column 1"), ("x,1.5\n2,3.5\n", "line 1, column 1"),
            ('1\n""\n', "line 2, column 1"), ("1\t\t3\n1\t2\t\n", "line 1, column 2"),
            (",2.5\n1,2.5\n", "line 1, column 1"), ("O.5\n2\n", "line 1, column 1"),
            ("1,5\n2,05\n", "ambiguous"), ("x\n1,5\n2,5\n", "ambiguous"),
            ('"1,234"\n"5,678"\n', "thousands"), ("1,5;1.234\n", "line 1, column 2"),
            ("1,5\n2\n", "--decimal comma"), ("1\n1e999\n", "line 2, column 1"),
            ("", "no numbers"), ("a\nb\n", "no numbers"), (b"PK\3\4", "workbook"),
            ("1\n2\n".encode("utf-16")[:-1], "UTF-16"),
        ]:
            with self.subTest(content):
                self.refuses(*SOLVE, self.write("d", content), saying=place)

    def test_text_enters_with_one_rounding_and_leaves_with_digits_enough(self):
        words = ("solve", "--diag=1", "--off=0", "-")
        self.assertEqual(self.simfloat(*words, "-a", "binary32",
                                       stdin="1.00000005960464477539062500001").stdout, "1.0000001\n")
        third = self.simfloat("solve", "--diag=3", "--off=0", "-a", "decimal128", "--format=json",
                              "-", stdin="1").stdout
        self.assertEqual(json.loads(third, parse_float=Fraction)["x"], [Fraction("0." + "3" * 34)])

    def test_npy_in_every_layout_and_out(self):
        d = numpy.arange(-4, 8).reshape(4, 3)
        expected = self.solve("\n".join(" ".join(map(str, row)) for row in d)).stdout
        for kind in ["<f8", ">f8", "<f4", "<f2", "|i1", ">i4", "<i8"]:
            self.assertEqual(self.solve(npy(d.astype(kind))).stdout, expected)
        self.assertEqual(self.solve(npy(numpy.asfortranarray(d), version=(2, 0))).stdout, expected)
        for array in [d, d[:, 0], d[:, :1]]:
            self.solve(npy(array), "-o", "x.npy")
            numpy.testing.assert_allclose(numpy.load(self.directory / "x.npy"),
                                          numpy.linalg.solve(dense(4), array))
        for content, cause in [(npy(d)[:-1], "promises"), (npy(d)[:20], "header"),
                               (npy(d.astype("U")), "not supported"), (npy(d[None]), "3 dimensions"),
                               (npy(numpy.array([1, numpy.nan])), "row 2")]:
            self.refuses(*SOLVE, self.write("d", content), saying=cause)

    def test_an_output_file_is_complete_or_untouched(self):
        def limit_files():
            resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

        self.write("x", "before")
        self.refuses("solve", "--diag=0", "--off=1", "-o", "x", "-", stdin="1", saying="singular")
        self.refuses(*SOLVE, "-o", "x", "-", stdin="1\n" * 999, saying="too large",
                     preexec_fn=limit_files)
        self.assertEqual([(path.name, path.read_text()) for path in self.directory.iterdir()],
                         [("x", "before")])

    def test_the_report(self):
        report = self.json(*SOLVE, "-a", "ibm360-short", "--report", "-", stdin="1\n" * 100)["report"]
        self.assertEqual([report[key] for key in ("method", "k", "operations", "lu_operations")],
                         ["paper", 7, 4 * 100 + 2 * 7 - 3, 793])
        self.assertAlmostEqual(report["condition_number"], numpy.linalg.cond(dense(100)))
        self.assertTrue(0 < report["backward_error"] < report["forward_error"] < 3 * 16**-5)
        cut = self.json(*SOLVE, "-k", "3", "--report", "-", stdin="1\n" * 100)["report"]
        self.assertGreater(cut["forward_error"], 1e-4)


if __name__ == "__main__":
    main()
