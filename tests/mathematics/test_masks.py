"""Images with gaps: a mask hides anything, and following a message's advice works."""

import re

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from PIL import Image

import histlab as hl
from tests.support import oracles

CAMERA, PHANTOM = hl.load("camera"), hl.load("phantom")
IMAGE = hl.load("coins")[40:63, 30:61]
MASK = np.random.default_rng(0).random(IMAGE.shape) < 0.7
GAPS = [
    (IMAGE / 255, np.nan),
    (IMAGE / 255, -np.inf),
    (IMAGE * 4e-6, np.nan),
    (np.float32(IMAGE / 255), -9999),
    (IMAGE.astype("i2"), -9999),
    (IMAGE.astype("i4"), 2**31 - 1),
    (IMAGE.astype("i4"), 65535),
    (IMAGE.astype("i2"), 9999),
]


def with_gaps(image, mark):
    return np.where(MASK, image, np.array(mark, image.dtype))


def advice(message, **names):
    """The result of the first call that a message recommends."""
    call = re.search(r"(?:hl|np)\.(?!isfinite)\w+\((?:[^()]|\([^()]*\))*\)", str(message))[0]
    return eval(call, {"hl": hl, "np": np} | names)


def test_otsu_by_hand_around_a_gap():
    for gap in (np.nan, -9999):
        assert hl.otsu([gap, 0.6, 0.8], mask=[0, 1, 1]) == 0.6
    assert hl.otsu([0.601, 0.6, 0.8], mask=[0, 1, 1]) == 0.6


@pytest.mark.parametrize(("image", "mark"), GAPS)
def test_anything_may_lie_outside_a_mask(image, mark):
    gappy, alone = with_gaps(image, mark), image[MASK]
    for source in (gappy, np.ma.masked_array(gappy, ~MASK)):
        for measure in (hl.histogram, hl.otsu, hl.multi_otsu):
            assert_array_equal(measure(source, mask=MASK), measure(alone))
        for change in (hl.equalize, hl.normalize, lambda x, **k: hl.match(x, CAMERA, **k)):
            result = change(source, mask=MASK)
            assert_array_equal(result[MASK], change(alone), strict=True)
            assert_array_equal(result[~MASK], gappy[~MASK])
        assert_array_equal(hl.rescale(source, mask=MASK)[MASK], hl.rescale(alone))
        assert_array_equal(hl.match(CAMERA, source, reference_mask=MASK), hl.match(CAMERA, alone))


@pytest.mark.parametrize("offset", [(0, 1), (-2, 3), (40, 0)])
def test_a_pair_counts_only_if_both_its_pixels_are_under_the_mask(offset):
    gappy = with_gaps(IMAGE.astype(int), -9999)
    expected = np.zeros((256, 256), int)
    for pair, count in oracles.pairs(gappy, *offset).items():
        if min(pair) >= 0:
            expected[pair] = count
    assert_array_equal(hl.cooccurrence(gappy, offset, mask=MASK), expected)


def test_levels_outside_a_mask_still_go_through_the_table():
    assert hl.equalize([1, 2, 3, 9], levels=8, mask=[1, 0, 1, 0]).tolist() == [4, 4, 7, 9]
    assert hl.rescale([np.nan, 1, 2, 3, 99], 3, mask=[0, 1, 1, 1, 0]).tolist() == [0, 0, 1, 2, 2]


def test_a_gap_under_the_mask_is_refused():
    with pytest.raises(ValueError, match="mask & np.isfinite"):
        hl.otsu([np.nan, 0.6, 0.8], mask=[1, 1, 0])
    with pytest.raises(ValueError, match="mask & ~image.mask"):
        hl.otsu(np.ma.masked_equal([1, 2, 3], 2), mask=[1, 1, 0])


@pytest.mark.parametrize(
    "image",
    [
        with_gaps(IMAGE / 255, np.nan),
        with_gaps(IMAGE * 7.5 + 1000, np.nan),
        with_gaps(IMAGE * 7.5, -9999),
        with_gaps(IMAGE.astype("i2") * 30, -9999),
        with_gaps(np.float32(IMAGE), np.finfo("f4").min),
        with_gaps(IMAGE.astype("i4"), 2**31 - 1),
        np.ma.masked_array(with_gaps(IMAGE, 0), ~MASK),
    ],
)
def test_following_the_advice_on_gaps_gives_the_right_levels(image):
    with pytest.raises((ValueError, TypeError)) as refusal:
        hl.otsu(image)
    levels, alone = advice(refusal.value, image=image)[MASK], IMAGE[MASK]
    # The highest level is the one that the refused function assumed.
    expected = (alone - alone.min()) / np.ptp(alone) * levels.max()
    assert levels.max() in (255, 65535) and np.abs(levels - expected).max() < 0.501


def test_advice_keeps_the_mask():
    expected = hl.rescale(IMAGE[MASK])
    with pytest.raises(ValueError) as refusal:
        hl.cooccurrence(deep := with_gaps(IMAGE * np.uint16(64), 65535), mask=MASK)
    assert_array_equal(advice(refusal.value, image=deep, mask=MASK)[MASK], expected)


def test_a_window_keeps_its_own_units():
    image = np.int16([-1000, -160, 40, 240, 900])
    with pytest.raises(ValueError, match="their own units") as refusal:
        hl.stretch(image, -160, 240)
    assert advice(refusal.value, image=image).tolist() == [0, 0, 128, 255, 255]


@pytest.mark.parametrize(
    ("call", "levels"),
    [
        (hl.worked.equalization, 8),
        (lambda image: hl.tile_luts(image, 2), 256),
    ],
)
def test_following_the_advice_on_depth_keeps_the_picture(call, levels):
    with pytest.raises(ValueError) as refusal:
        call(PHANTOM)
    expected = (PHANTOM - 15) / (3918 - 15) * (levels - 1)
    assert np.abs(advice(refusal.value, image=PHANTOM) - expected).max() < 0.501


def test_fractions_given_to_a_stretch_of_levels_are_refused():
    with pytest.raises(ValueError, match="use low=51, high=204"):
        hl.stretch(CAMERA, 0.2, 0.8)
    with pytest.raises(ValueError, match="use low=819, high=3276"):
        hl.stretch(PHANTOM, 0.2, 0.8)
    assert hl.stretch([0, 1, 2], 0.0, 1.0, levels=8).tolist() == [0, 7, 7]


def test_a_pillow_image_is_read_by_its_mode():
    gray, rgb = Image.fromarray(IMAGE), Image.fromarray(hl.load("chelsea", color=True)[:40, :50])
    shuffled = Image.fromarray(255 - IMAGE)
    shuffled.putpalette(np.repeat(np.arange(255, -1, -1), 3).tolist())
    for picture in (shuffled, *map(gray.convert, ["LA", "CMYK", "RGBX", "I"])):
        assert_array_equal(hl.histogram(picture), np.bincount(IMAGE.ravel(), minlength=256))
    for picture in (rgb.quantize(16), *map(rgb.convert, ["CMYK", "YCbCr", "HSV"])):
        assert np.abs(hl.to_gray(picture) / 1 - picture.convert("RGB").convert("L")).max() <= 1
        assert hl.equalize_color(picture).shape == (40, 50, 3)
        with pytest.raises(ValueError, match="to_gray"):
            hl.otsu(picture)
    clear = Image.fromarray(np.uint8([[[0, 0], [0, 51], [10, 255]]]))
    assert hl.to_gray(clear).tolist() == [[255, 204, 10]]
    assert hl.histogram(Image.fromarray(MASK)).tolist() == [(~MASK).sum(), MASK.sum()]
