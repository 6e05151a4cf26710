"""Files as NumPy, SciPy, pandas, R and Octave save them. With a = 1 and b = 0, x is what was read."""

import io

import numpy
import pandas
import scipy.io
import scipy.sparse
from harness import CommandTest, main

ECHO = ("solve", "--diag=1", "--off=0")
D = numpy.array([[1.5, 3], [-2.25, 0], [3, 7], [4, -1e-3]])
OCTAVE = "# Created by Octave 7.3.0\n# name: d\n# type: {}\n{}\n\n\n"


def saved(write, value, **options):
    stream = io.BytesIO()
    write(stream, value, **options)
    return stream.getvalue()


class Files(CommandTest):
    def assert_reads(self, content, expected, *words, noting=""):
        done = self.simfloat(*ECHO, self.write("d", content), *words, "-o", "x.npy")
        x = numpy.load(self.directory / "x.npy")
        self.assertEqual(
            x.reshape(len(x), -1).tolist(), numpy.reshape(expected, (len(x), -1)).tolist(), content
        )
        self.assertIn(noting, done.stderr)
        return done.stderr

    def refuses_file(self, content, saying, *words):
        self.refuses(*ECHO, self.write("d", content), *words, saying=saying)

    def test_what_numpy_and_scipy_write_is_read(self):
        square = D[:2] + 1j * D[2:]
        for d in (
            D,
            D[:, :1],
            D * (1 - 2j),
            D.astype(int),
            square + square.T,
            square - square.T,
            square + square.conj().T,
        ):
            for write in (numpy.save, numpy.savetxt, scipy.io.mmwrite):
                self.assert_reads(saved(write, d), d)
            self.assertEqual(
                self.assert_reads(saved(scipy.io.mmwrite, scipy.sparse.coo_matrix(d)), d), ""
            )
        for kind in (numpy.longdouble, numpy.clongdouble, numpy.complex64, ">c16", bool):
            self.assert_reads(saved(numpy.save, D[:3].astype(kind)), D[:3].astype(kind))
        self.assert_reads(saved(numpy.save, D), D[:, ::-1], "--columns=2,1")

    def test_a_long_double_keeps_its_last_bit(self):
        file = self.write("d", saved(numpy.save, numpy.array([1], numpy.longdouble) + 2.0**-63))
        self.assertEqual(self.simfloat(*ECHO, "-a", "x87", file).stdout, "1.0000000000000000001\n")

    def test_what_pandas_writes_is_read_without_its_index(self):
        indexes = [
            None,
            list("abcd"),
            [7, 5, 3, 1],
            pandas.date_range("2024-01-01", periods=4),
            pandas.MultiIndex.from_product([[1, 2], ["a", "b"]]),
        ]
        for index in indexes:
            for names in (None, ["left", "right"]):
                frame = pandas.DataFrame(D, index, names)
                for options in ({}, {"sep": "\t"}, {"sep": ";", "decimal": ","}):
                    self.assert_reads(frame.to_csv(**options), D, noting="row label")
            self.assert_reads(pandas.Series(D[:, 0] * 1j + 2, index).to_csv(), D[:, 0] * 1j + 2)
        again = pandas.read_csv(io.StringIO(pandas.DataFrame({"d": D[:, 0]}).to_csv()))
        self.assert_reads(again.to_csv(), D[:, 0])

    def test_a_column_of_text_is_passed_over_and_columns_can_be_chosen(self):
        frame = pandas.DataFrame(
            {"who": list("abcd"), "p": D[:, 0], "note": ["x", "", "y z", ""], "q": D[:, 1]}
        )
        text = frame.to_csv(index=False)
        self.assert_reads(text, D, noting="line 2, column 3: 'x' is taken as text")
        self.assert_reads(frame.to_csv(index=False, header=False), D)
        self.assert_reads(text, D[:, ::-1], "--columns", "q,2")
        self.assert_reads(frame[1:][["p", "note"]].to_csv(index=False), D[1:, 0], "--columns", "p")
        self.refuses_file(text, "unknown column 'r'", "--columns=r")
        self.refuses_file(text, "from 1 to 4", "--columns=3-5")
        self.refuses_file(text, "'a' is not a number", "--columns=who")
        self.refuses_file('"a\nb",1.5\nc,2.5\n', "line break")
        self.refuses_file(",d\n0,\n1,\n", "line 2, column 2: the cell is empty")
        self.refuses_file("1,x\n2,3\n", "line 2 has one in this column")
        self.refuses_file("1.5,12%\n2.5,13%\n", "line 1, column 2")

    def test_each_guess_is_named_with_its_line(self):
        for content, expected, noting in [
            (pandas.Series(D[:, 0]).to_csv(index=False), [0, *D[:, 0]], "--skip 1"),
            (pandas.DataFrame([[5, 6]]).to_csv(index=False), [[0, 1], [5, 6]], "--skip 1"),
            ("2020,2021\n1.5,2.0\n", [[2020, 2021], [1.5, 2]], "--skip 1"),
            ("i,d\n0,1.5\n1,2.5\n", [[0, 1.5], [1, 2.5]], "line 2, column 1: this column counts"),
            ("a,1.5\nb,2.5\nTotal,4.0\n", [1.5, 2.5, 4], "line 3 starts with 'Total'"),
            ("1.5\n\n3\n4\n", [1.5, 3, 4], "line 2 is blank"),
            ('"x"\n"1" 1.5\n"2" -2.25\n', [1.5, -2.25], "line 2, column 1"),
            ('"","x"\n"1",1.5\n"2",-2.25\n', [1.5, -2.25], "line 2, column 1"),
        ]:
            self.assert_reads(content, expected, noting=noting)
        for clean in ("–2.25\n2.0\n\n", "–2.25\n2.0".encode("cp1252")):
            self.assertEqual(self.assert_reads(clean, [-2.25, 2]), "")

    def test_complex_numbers_in_text(self):
        self.assert_reads(
            "1+2i\n(1-2j)\n3\n-1e-3j\n1e+2+1e+2I\n2-i\n",
            [1 + 2j, 1 - 2j, 3, -1e-3j, 100 + 100j, 2 - 1j],
        )
        self.assert_reads("i,j\n1 + 2i,3\n", [[1 + 2j, 3]])
        for bad in ("1+2", "1++2i", "1+nanj", "2i+1", "(1+2i"):
            self.refuses_file(f"1\n{bad}\n", "line 2, column 1")
        self.assertEqual(self.json(*ECHO, "-", stdin="1-2i")["x"], [{"real": 1, "imag": -2}])

    def test_octaves_text(self):
        for kind, body, expected in [
            ("matrix", "# rows: 2\n# columns: 2\n 1 2\n 3 4", [[1, 2], [3, 4]]),
            ("complex matrix", "# rows: 2\n# columns: 1\n (1,2)\n (3,-4)", [1 + 2j, 3 - 4j]),
            ("int32 matrix", "# ndims: 2\n 2 2\n  1\n  2\n  3\n  4", [[1, 3], [2, 4]]),
            ("sparse matrix", "# nnz: 1\n# rows: 3\n# columns: 1\n2 1 5", [0, 5, 0]),
            ("scalar", "7", [7]),
        ]:
            self.assert_reads(OCTAVE.format(kind, body), expected)
        both = OCTAVE.format("scalar", "7") + "# name: e\n# type: scalar\n8\n"
        self.refuses_file(both, "the variables d, e")
        self.assert_reads(both, [8], "--variable=e")
        self.refuses_file(
            OCTAVE.format("double_range", "# base, limit, increment\n1 5 1"), "double_range"
        )
        self.refuses_file(OCTAVE.format("matrix", "# rows: 2\n# columns: 1\n 1"), "the data ends")

    def test_other_kinds_and_broken_files_are_refused_by_name(self):
        market = "%%MatrixMarket matrix coordinate real general\n"
        for content, saying in [
            (saved(scipy.io.savemat, {"d": D}), "MATLAB"),
            (saved(numpy.savez, D), ".npz"),
            (saved(scipy.sparse.save_npz, scipy.sparse.coo_matrix(D)), ".npz"),
            (pandas.DataFrame(D).to_json(), "JSON"),
            (pandas.DataFrame(D).to_html(), "HTML"),
            (saved(lambda file, frame: frame.to_pickle(file), pandas.DataFrame(D)), "pickle"),
            (pandas.Series([1, None, 2]).to_csv(), "line 3, column 2"),
            (market.replace("real", "pattern") + "2 1 1\n1 1\n", "Matrix Market"),
            (market + "2 1 1\n3 1 5\n", "line 3: a matrix of 2 by 1"),
            (market + "2 1 2\n1 1 5\n1 1 6\n", "already has a value"),
            (market + "2 1 1\n1 1 5\n2 1 6\n", "more values"),
            (market + "2 1 1\n1 1 nan\n", "line 3: 'nan'"),
            (market + "99999999999 99999999999 0\n", "limit"),
        ]:
            with self.subTest(saying):
                self.refuses_file(content, saying)


if __name__ == "__main__":
    main()
