"""Saved and pickled arrays."""

import io
import json
import pickle
import zipfile
from fractions import Fraction

import numpy as np
import simfloat as sf
from harness import SOURCE, CommandTest, main

RECORDS = SOURCE / "tests" / "python" / "version-1"
THIRDS = [[Fraction(n, 3) for n in row] for row in ((0, 1, -2), (4, 5, -7))]


class Files(CommandTest):
    def test_every_arithmetic_and_shape_comes_back(self):
        path = self.directory / "a.sfa"
        for name in [*sf.presets(), "radix=7,digits=90,round=up"]:
            whole = sf.Arithmetic(name).array(THIRDS)
            for a in (whole, whole.T[::-1], whole[:0], whole[0, :1].reshape(())):
                sf.save(path, a)
                for b in (sf.load(path), pickle.loads(pickle.dumps(a))):
                    self.assertEqual(
                        (b.arithmetic, b.shape, b.tolist()), (a.arithmetic, a.shape, a.tolist())
                    )
                    b[...] = 1
        self.assertEqual(list(self.directory.iterdir()), [path])

    def test_what_version_1_stored_still_opens(self):
        """The files are regression records: never write them again."""
        pickled = pickle.loads((RECORDS / "numbers.pickle").read_bytes())
        self.assertEqual(len(pickled), 5)
        for file, (name, number, array) in pickled.items():
            expected = sf.Arithmetic(name).array(THIRDS).tolist()
            self.assertEqual(sf.load(RECORDS / file).tolist(), expected)
            self.assertEqual((number, array.tolist()), (expected[1][2], expected))

    def test_a_damaged_file_is_refused_or_reads_whole(self):
        file = io.BytesIO()
        a = sf.Arithmetic("binary16").array(THIRDS)
        sf.save(file, a)
        data = file.getvalue()
        refused = 0
        for place in range(len(data)):
            for damaged in (
                data[:place],
                data[:place] + bytes([data[place] ^ 0x41]) + data[place + 1 :],
            ):
                try:
                    self.assertEqual(sf.load(self.write("a.sfa", damaged)).tolist(), a.tolist())
                except sf.InputError:
                    refused += 1
        self.assertGreater(refused, len(data))

    def test_another_version_or_kind_of_file_is_named(self):
        header = {"simfloat": "array", "version": 1, "arithmetic": "binary16", "shape": [2]}
        for change, saying in [
            ({"version": 2}, "version 2"),
            ({"shape": [3]}, "damaged"),
            ({"shape": [-1]}, "damaged"),
            ({"simfloat": "x"}, "something else"),
        ]:
            file = io.BytesIO()
            with zipfile.ZipFile(file, "w") as archive:
                archive.writestr("header.json", json.dumps(header | change))
                archive.writestr("codes", bytes(4))
            self.assertRaisesRegex(sf.InputError, saying, sf.load, file)
        np.save(self.directory / "native.npy", np.ones(2))
        self.assertRaisesRegex(
            sf.InputError, "not a saved array", sf.load, self.directory / "native.npy"
        )


if __name__ == "__main__":
    main()
