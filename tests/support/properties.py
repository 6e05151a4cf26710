"""What the tests of the Python package share. Each property sees the same cases on every run."""

import unittest

import numpy as np
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.extra import numpy as arrays

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=120,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
np.seterr(all="ignore")

NATIVE = {"binary16": np.float16, "binary32": np.float32, "binary64": np.float64}


def values(shape, native):
    """Any numbers of a native type, with zeros, infinities, NaN and subnormals among them."""
    return arrays.arrays(native, shape, elements=st.floats(width=8 * np.dtype(native).itemsize))


def shapes(least_axes=0):
    return arrays.array_shapes(min_dims=least_axes, max_dims=3, min_side=0, max_side=9)


class ArrayTest(unittest.TestCase):
    def assert_same(self, ours, theirs):
        """The shapes, the values and the signs of zeros are equal, and NaN equals NaN."""
        ours, theirs = np.asarray(ours, np.float64), np.asarray(theirs, np.float64)
        np.testing.assert_array_equal(ours, theirs, strict=True)
        np.testing.assert_array_equal(np.signbit(ours[ours == 0]), np.signbit(theirs[ours == 0]))
