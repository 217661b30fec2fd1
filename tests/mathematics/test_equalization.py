import cv2
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from skimage import exposure

import histlab as hl
from tests.support import oracles
from tests.support.oracles import TEXTBOOK
from tests.support.strategies import counts, images

RULES = st.sampled_from(["round", "floor", "shift", "first"])


@pytest.mark.parametrize(
    ("rule", "table"),
    [
        ("round", [1, 3, 5, 6, 6, 7, 7, 7]),
        ("floor", [1, 3, 4, 5, 6, 6, 6, 7]),
        ("shift", [0, 2, 4, 5, 6, 7, 7, 7]),
    ],
)
def test_the_textbook_tables(rule, table):
    assert hl.equalization_lut(TEXTBOOK, rule=rule).tolist() == table


def test_the_textbook_image():
    image = hl.load("three-bit")
    assert image.shape == (64, 64)
    assert hl.histogram(image, levels=8).tolist() == TEXTBOOK
    exact = [1.350, 3.098, 4.551, 5.672, 6.234, 6.653, 6.862, 7]
    assert_allclose(7 * hl.cdf(TEXTBOOK), exact, atol=5e-4)
    after = hl.histogram(hl.equalize(image, levels=8), levels=8)
    assert after.tolist() == [0, 790, 0, 1023, 0, 850, 985, 448]


@given(images(), RULES)
def test_equalize_equals_the_loop(image, rule):
    pixels = image.ravel().tolist()
    expected = [oracles.equalizing_entry(pixels, k, 8, rule) for k in pixels]
    assert hl.equalize(image, rule=rule, levels=8).ravel().tolist() == expected


@given(counts(), RULES)
def test_tables_are_monotone_and_the_same_for_counts_shares_and_huge_counts(n, rule):
    table = hl.equalization_lut(n, rule=rule)
    assert (np.diff(table) >= 0).all() and table[0] >= 0 and table[-1] == len(n) - 1
    for scaled in (np.divide(n, sum(n)), np.multiply(n, 2**58), np.multiply(n, 2**48)):
        assert_array_equal(hl.equalization_lut(scaled, rule=rule), table)


@given(images())
def test_equalizing_twice_changes_nothing(image):
    once = hl.equalize(image, levels=8)
    assert_array_equal(hl.equalize(once, levels=8), once)


@pytest.mark.parametrize("name", ["camera", "coins", "text", "moon", "page"])
def test_photographs_agree_with_the_libraries(name):
    image = hl.load(name)
    assert_array_equal(hl.equalize(image, rule="first"), cv2.equalizeHist(image))
    floored = np.floor(255 * exposure.equalize_hist(image) + 1e-9)
    assert_array_equal(hl.equalize(image, rule="floor"), floored)


def test_a_mask_picks_the_pixels_that_count():
    image, mask = [[0, 2, 4, 6]], [[0, 255, 255, 0]]
    assert hl.equalize(image, levels=8, mask=mask).tolist() == [[0, 4, 7, 7]]
    assert hl.equalize(image, levels=8, mask=mask, rule="first").tolist() == [[0, 0, 7, 7]]


def test_the_classic_signatures_use_the_shift_rule():
    image = np.array([[0, 0], [5, 9]], np.uint8)
    table = hl.classic.get_equalization_transform_of_img(image)
    assert table.dtype == np.uint8 and table[[0, 5, 9, 255]].tolist() == [0, 128, 255, 255]
    assert hl.classic.perform_global_hist_equalization(image).tolist() == [[0, 0], [128, 255]]
