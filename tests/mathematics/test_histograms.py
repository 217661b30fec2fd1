import cv2
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

import histlab as hl
from tests.support.strategies import images


@given(images(256), st.integers(1, 256))
def test_bins_follow_their_definition_and_keep_the_count(image, bins):
    expected = [sum(int(k) * bins // 256 == i for k in image.flat) for i in range(bins)]
    assert hl.histogram(image, bins=bins).tolist() == expected
    assert hl.histogram(image).sum() == image.size


@pytest.mark.parametrize("size", [1, 5, 2**15 + 3, 2**18 + 1, 2**22 + 2])
@pytest.mark.parametrize(("dtype", "levels"), [("u1", 8), ("u1", 256), ("u2", 65536)])
def test_counting_and_looking_up_equal_numpys_at_any_size(size, dtype, levels):
    rng = np.random.default_rng(size)
    pixels = rng.integers(0, levels, size + 1).astype(dtype)[1:]  # starts at an odd address
    assert_array_equal(hl.histogram(pixels, levels=levels), np.bincount(pixels, minlength=levels))
    for kind in ["u1", "i1", "?", "u2", "f4"]:
        table = rng.integers(0, 100, levels).astype(kind)
        assert_array_equal(hl.apply_lut(pixels, table), table[pixels])


@pytest.mark.parametrize(
    ("image", "levels"),
    [
        (np.array([1], "u1"), 256),
        (np.array([1], "u2"), 65536),
        ([True], 2),
        ([255], 256),
        ([256], 65536),
        ([0.5], 256),
        (np.zeros((2, 2, 5), int), 256),
    ],
)
def test_the_number_of_levels_follows_the_type(image, levels):
    assert len(hl.histogram(image)) == levels


def test_floats_round_half_up():
    assert hl.histogram([0.0, 0.25, 0.75, 1.0], levels=3).tolist() == [1, 1, 2]


def test_to_gray_agrees_with_opencv():
    rgb = hl.load("astronaut", color=True)
    difference = hl.to_gray(rgb).astype(int) - cv2.cvtColor(rgb, cv2.COLOR_RGB2GRAY)
    assert np.abs(difference).max() <= 1
    assert np.mean(difference != 0) < 0.01


@pytest.mark.parametrize("white", [np.uint16(65535), np.float32(1), 1.0, True])
def test_to_gray_keeps_white(white):
    assert_array_equal(hl.to_gray(np.full((1, 1, 3), white)), np.full((1, 1), white), strict=True)


@pytest.mark.parametrize(
    "values",
    [
        np.array([-1, 63, 127], "i1"),
        np.array([-(2**63), 0, 2**63 - 1]),
        np.array([2**62, 2**62 + 1, 2**62 + 2]),
        np.array([-1.7e308, 0, 1.7e308]),
        np.array([-60000, 0, 60000], "f2"),
    ],
)
def test_rescale_survives_the_widest_ranges(values):
    assert hl.rescale(values).tolist() == [0, 128, 255]


def test_quantize_16_bits():
    assert hl.quantize(np.array([0, 255, 256, 65535], "u2"), 256).tolist() == [0, 0, 1, 255]


def test_apply_lut_keeps_units_for_levels_and_other_entries_as_they_are():
    assert hl.apply_lut([0.0, 1.0], [2, 1, 1]).tolist() == [1.0, 0.5]
    assert hl.apply_lut(np.array([0, 1], "u1"), [1, 0]).dtype == np.uint8
    assert hl.apply_lut(np.array([0, 1], "u1"), [-3, 1000]).tolist() == [-3, 1000]
    assert hl.apply_lut([0, 1], [0.25, 0.5]).tolist() == [0.25, 0.5]
