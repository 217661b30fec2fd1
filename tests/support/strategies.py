"""Small random inputs for the property tests."""

import numpy as np
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays


def images(levels=8, side=8):
    shapes = array_shapes(min_dims=2, max_dims=2, max_side=side)
    return arrays(np.uint8, shapes, elements=st.integers(0, levels - 1), fill=st.nothing())


def counts(min_size=2, max_size=8, most=12):
    return st.lists(st.integers(0, most), min_size=min_size, max_size=max_size).filter(any)
