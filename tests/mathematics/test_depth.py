"""One rule for where white is: the first of 8, 10, 12, 14 and 16 bits that holds a deep image."""

from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import histlab as hl
from tests.support.frames import panel, shown

CAMERA, PHANTOM = hl.load("camera"), hl.load("phantom")
CAT = hl.load("chelsea", color=True)[::4, ::4]
NEED_WHITE = {
    "negative": hl.negative,
    "gamma": partial(hl.gamma, exponent=2.5),
    "piecewise_linear": partial(hl.piecewise_linear, x1=0.3, y1=0, x2=0.7, y2=1),
    "quantize": partial(hl.quantize, to=8),
    "bins": partial(hl.histogram, bins=16),
    "clahe": partial(hl.adaptive_equalize, tile=64, clip_limit=3),
    "its tables": partial(hl.tile_luts, tile=128, clip_limit=3),
    "match": lambda image, levels=None: hl.match(image, CAMERA, levels=levels),
    "reference": lambda image, levels=None: hl.match(CAMERA, image, reference_levels=levels),
}


@pytest.mark.parametrize(
    ("highest", "white"),
    [(9, 255), (255, 255), (256, 1023), (1024, 4095), (4095, 4095), (4096, 16383), (16384, 65535)],
)
@pytest.mark.parametrize("kind", ["u2", "i2", "i8"])
def test_white_by_hand(highest, white, kind):
    assert hl.negative(np.array([0, highest], kind)).tolist() == [white, white - highest]


@pytest.mark.parametrize("name", NEED_WHITE)
@pytest.mark.parametrize("bits", [10, 12, 14])
def test_a_deep_image_gives_what_its_true_depth_gives(name, bits):
    image, method = PHANTOM * np.uint16(4) >> 14 - bits, NEED_WHITE[name]
    assert_array_equal(method(image), method(image, levels=2**bits), strict=True)
    assert not np.array_equal(method(image), method(image, levels=65536))


def test_the_phantom_against_plain_numpy():
    assert_array_equal(hl.quantize(PHANTOM, 8), PHANTOM // 512)
    assert_array_equal(hl.histogram(PHANTOM, bins=16), np.histogram(PHANTOM, 16, (0, 4096))[0])
    assert_array_equal(hl.gamma(PHANTOM, 2.5), np.floor(4095 * (PHANTOM / 4095) ** 2.5 + 0.5))
    assert_array_equal(hl.classic.pointtransform(PHANTOM, 0.5, 0.5, 0.5, 0.5), PHANTOM / 4095)
    at = [20, 50, 80, 100]
    ours, wanted = np.percentile(hl.match(CAMERA, PHANTOM), at), np.percentile(PHANTOM, at)
    assert np.abs(ours - wanted * 255 / 4095).max() < 3
    ours, wanted = np.percentile(hl.match(PHANTOM, CAMERA), at), np.percentile(CAMERA, at)
    assert np.abs(ours * 255 / 4095 - wanted).max() < 3


def test_what_needs_no_white_fills_the_type():
    assert len(hl.histogram(PHANTOM)) == 65536
    assert len(hl.histogram(PHANTOM, bins=8192)) == 8192
    for method in (hl.equalize, hl.stretch, hl.normalize, partial(hl.adaptive_equalize, tile=64)):
        assert method(PHANTOM).max() == 65535


def test_two_deep_images_keep_their_common_units():
    dim = PHANTOM // 8  # 10 bits hold it
    assert_array_equal(hl.match(PHANTOM, PHANTOM), PHANTOM)
    assert hl.match(dim, PHANTOM).max() == PHANTOM.max()
    assert hl.match(PHANTOM, dim).max() == dim.max()


def test_a_mask_neither_hides_the_depth_nor_lets_a_mark_set_it():
    marked, dark = PHANTOM.copy(), PHANTOM < 900
    marked[:40], dark[:40] = 65535, False
    expected = np.histogram(PHANTOM[dark], 16, (0, 4096))[0]
    assert_array_equal(hl.histogram(marked, bins=16, mask=dark), expected)
    matched = hl.match(marked, CAMERA, mask=marked < 65535)
    assert (matched[:40] == 65535).all() and matched[40:].max() == 4095


def test_pairs_of_levels_need_no_levels_argument():
    ten_bits = PHANTOM // 4
    assert hl.cooccurrence(ten_bits).shape == hl.joint_histogram(ten_bits, ten_bits).shape
    assert_array_equal(hl.cooccurrence(ten_bits), hl.cooccurrence(ten_bits, levels=1024))
    assert hl.otsu_2d(ten_bits) == hl.otsu_2d(ten_bits, levels=1024)
    p = np.unique(PHANTOM, return_counts=True)[1] / PHANTOM.size
    assert hl.mutual_information(PHANTOM, PHANTOM) == pytest.approx(-p @ np.log2(p))


@pytest.mark.usefixtures("either_path")
@pytest.mark.parametrize(("factor", "white"), [(257, 65535), (256, 65535), (16, 4095), (4, 1023)])
def test_eight_bits_that_were_spread_get_the_clahe_of_eight_bits(factor, white):
    small = CAMERA[::4, ::4]
    deep, eight_bits = small * np.uint16(factor), hl.adaptive_equalize(small, 32, clip_limit=2)
    result = hl.adaptive_equalize(deep, 32, clip_limit=2)
    assert_array_equal(result, np.floor(eight_bits * (white / 255) + 0.5))
    own = hl.adaptive_equalize(deep, 32, clip_limit=2, interpolate=False)[:32, :32]
    assert_array_equal(hl.tile_luts(deep, 32, clip_limit=2)[0, 0, deep[:32, :32]], own)


@pytest.mark.parametrize("how", [{}, {"by": "channel", "strength": 0.5}])
def test_twelve_bit_colour_keeps_its_colours(how):
    deep = hl.equalize_color(CAT * np.uint16(16), **how)
    assert np.abs(deep / 16 - hl.equalize_color(CAT, **how)).mean() < 2


def test_exploring_ones_own_function_on_twelve_bits():
    explorer = hl.explore(hl.gamma, PHANTOM, exponent=(1, 3))
    assert panel(explorer, "before")["whole"]["white"] == 4095
    assert_array_equal(shown(explorer, "after"), np.floor(PHANTOM**2.0 / 4095 + 0.5))
    hot = np.where(PHANTOM.max() == PHANTOM, 65535, PHANTOM)
    assert_array_equal(shown(hl.explore(hl.negative, hot), "after"), 4095 - hot.clip(0, 4095))
    explorer = hl.explore(hl.equalize, PHANTOM)
    assert np.abs(shown(explorer, "after") / 1 - hl.equalize(PHANTOM, levels=4096)).max() <= 1
