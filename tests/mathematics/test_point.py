import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from skimage import exposure

import histlab as hl

RAMP = np.arange(256, dtype=np.uint8)
STRETCH = (0.1961, 0.0392, 0.8039, 0.9608)


def test_the_stretch_preset_passes_through_its_breakpoints():
    assert hl.piecewise_linear([0, 50, 205, 255], *STRETCH).tolist() == [0, 10, 245, 255]


def test_a_level_on_the_step_goes_up():
    assert hl.piecewise_linear([50, 51], 0.2, 0, 0.2, 1).tolist() == [0, 255]
    assert hl.classic.pointtransform([0.499, 0.5], 0.5, 0, 0.5, 1).tolist() == [0, 1]


def test_breakpoints_on_the_ends():
    assert hl.piecewise_linear([0, 255], 0, 0.2, 1, 0.8).tolist() == [51, 204]


def test_pointtransform_does_not_round():
    x = np.random.default_rng(0).random(99)
    expected = np.interp(x, [0, STRETCH[0], STRETCH[2], 1], [0, STRETCH[1], STRETCH[3], 1])
    assert_allclose(hl.classic.pointtransform(x, *STRETCH), expected)


@given(st.lists(st.floats(0, 1, allow_subnormal=False, width=32), min_size=4, max_size=4))
def test_rising_breakpoints_give_a_monotone_table(numbers):
    (x1, x2), (y1, y2) = sorted(numbers[:2]), sorted(numbers[2:])
    assert (np.diff(hl.piecewise_linear(RAMP, x1, y1, x2, y2).astype(int)) >= 0).all()


@pytest.mark.parametrize("exponent", [0.3, 1, 2.2])
def test_gamma_agrees_with_scikit_image(exponent):
    assert_array_equal(hl.gamma(RAMP, exponent), exposure.adjust_gamma(RAMP, exponent))


def test_stretch_takes_limits_in_the_images_units():
    assert hl.stretch([10, 20, 30, 40], 20, 30).tolist() == [0, 0, 255, 255]
    assert_allclose(hl.stretch([0.2, 0.4, 0.6], 0.2, 0.6), [0, 128 / 255, 1])


@pytest.mark.parametrize(("name", "limits"), [("camera", (4, 230)), ("coins", (23, 216))])
def test_tail_limits_are_octaves(name, limits):
    assert hl.tail_limits(hl.histogram(hl.load(name))) == limits


def test_a_tail_that_is_met_exactly_is_not_exceeded():
    assert hl.tail_limits([0.1] * 10, 0.3, 0.3) == (3, 6)


def test_one_hot_pixel_defeats_min_max_but_not_the_tails():
    image = np.array([10] * 100 + [20] * 100 + [255])
    assert hl.stretch(image)[100] == 10
    assert hl.normalize(image)[100] == 255
