"""No-data, dim and deep images: a mask hides anything, and following a message's advice works."""

import re

import numpy as np
import oracles
import pytest
from numpy.testing import assert_array_equal
from PIL import Image
from skimage import filters

import histlab as hl

CAMERA, PHANTOM = hl.load("camera"), hl.load("phantom")
IMAGE = hl.load("coins")[40:63, 30:61]
MASK = np.random.default_rng(0).random(IMAGE.shape) < 0.7
GAPS = [
    (IMAGE / 255, np.nan),
    (IMAGE / 255, -np.inf),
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


def test_rescale_warns_of_a_no_data_mark():
    image = with_gaps(IMAGE * 7.5, -9999)
    with pytest.warns(UserWarning, match="-9999") as caught:
        hl.rescale(image)
    assert caught[0].filename == __file__
    assert_array_equal(advice(caught[0].message, image=image)[MASK], hl.rescale(IMAGE[MASK]))


@pytest.mark.parametrize(
    ("image", "strays"),
    [
        (CAMERA * 7.5 + 200, [-9999, -8888, np.nan]),
        (np.float32(CAMERA * 7.5), [-9999.9] * 400),
        (CAMERA * np.uint16(4) + 29004, [0, 65535]),
        (CAMERA.astype("u2"), [41000, 50000, 65535]),
    ],
)
def test_the_advice_leaves_out_several_stray_values_at_once(image, strays):
    image = image.copy()
    image[0, : len(strays)] = strays
    mask = np.isfinite(image)
    with pytest.warns(UserWarning, match="stray") as caught:
        hl.rescale(image, mask=mask)
    assert_array_equal(advice(caught[0].message, image=image, mask=mask)[1:], CAMERA[1:])


def test_a_hot_pixel_does_not_hide_the_true_depth():
    hot = PHANTOM.copy()
    hot[0, 0] = 65535
    with pytest.warns(UserWarning, match="reference_levels=4096, and leave out"):
        hl.match(CAMERA, hot)
    with pytest.warns(UserWarning, match=r"reference_levels=4096\."):
        hl.match(CAMERA, hot, reference_mask=hot < 65535)
    with pytest.warns(UserWarning, match="uses only") as caught:
        hl.quantize(hot, 8)
    expected = np.floor((PHANTOM - 15) / (3918 - 15) * 7 + 0.5)
    assert_array_equal(advice(caught[0].message, image=hot)[1:], expected[1:])


def test_advice_keeps_the_mask():
    expected = hl.rescale(IMAGE[MASK])
    with pytest.raises(ValueError) as refusal:
        hl.cooccurrence(deep := with_gaps(IMAGE * np.uint16(16), 65535), mask=MASK)
    assert_array_equal(advice(refusal.value, image=deep, mask=MASK)[MASK], expected)
    with pytest.warns(UserWarning) as caught:
        hl.otsu(dim := with_gaps(IMAGE / 2**14, 1), mask=MASK)
    assert_array_equal(advice(caught[0].message, image=dim, mask=MASK)[MASK], expected)


def test_a_window_keeps_its_own_units():
    image = np.int16([-1000, -160, 40, 240, 900])
    with pytest.raises(ValueError, match="their own units") as refusal:
        hl.stretch(image, -160, 240)
    assert advice(refusal.value, image=image).tolist() == [0, 0, 0.5, 1, 1]


def test_twelve_bit_colour_is_not_silently_turned_gray():
    deep = hl.load("chelsea", color=True)[::4, ::4] * np.uint16(16)
    with pytest.warns(UserWarning, match="give levels=4096"):
        hl.equalize_color(deep)
    eight_bits = hl.equalize_color((deep // 16).astype("u1"))
    assert np.abs(hl.equalize_color(deep, levels=4096) / 16 - eight_bits).mean() < 2


@pytest.mark.parametrize(
    ("call", "levels"),
    [
        (hl.cooccurrence, 256),
        (hl.worked.equalization, 8),
        (lambda image: hl.tile_luts(image, 2), 256),
    ],
)
def test_following_the_advice_on_depth_keeps_the_picture(call, levels):
    with pytest.raises(ValueError) as refusal:
        call(PHANTOM)
    expected = (PHANTOM - 15) / (3918 - 15) * (levels - 1)
    assert np.abs(advice(refusal.value, image=PHANTOM) - expected).max() < 0.501


@pytest.mark.parametrize(("image", "to"), [(PHANTOM, 8), (PHANTOM, 256), (hl.load("three-bit"), 4)])
def test_quantizing_a_range_that_is_not_used_warns(image, to):
    with pytest.warns(UserWarning, match="uses only") as caught:
        hl.quantize(image, to)
    assert advice(caught[0].message, image=image).max() == to - 1
    assert_array_equal(hl.quantize(PHANTOM, 8, levels=4096), PHANTOM // 512)


def test_floats_that_collapse_get_both_fixes():
    image = np.array([0.0002, 0.0003, 0.0015, 0.0016])
    with pytest.warns(UserWarning, match="only 1.*or levels=65536") as caught:
        hl.otsu(image)
    assert hl.otsu(image, levels=65536) == 0.0003
    assert advice(caught[0].message, image=image).tolist() == [0, 18, 237, 255]
    hot = CAMERA / 10**4
    hot[0, 0] = 1
    with pytest.warns(UserWarning, match=r"Use levels=65536\."):
        hl.equalize(hot)


def test_few_float_values_or_few_levels_on_purpose_get_no_warning():
    assert hl.otsu(np.float32(CAMERA > 99) * 0.1 * 3) == 0
    assert hl.histogram(CAMERA / 255, levels=4).sum() == CAMERA.size


def test_fractions_given_to_a_stretch_of_levels_warn():
    with pytest.warns(UserWarning, match="use low=51, high=204"):
        hl.stretch(CAMERA, 0.2, 0.8)
    with pytest.warns(UserWarning, match="use low=819, high=3276"):
        hl.stretch(PHANTOM, 0.2, 0.8)
    assert hl.stretch([0, 1, 2], 0, 1, levels=8).tolist() == [0, 7, 7]


COUNTS = hl.histogram(CAMERA)


@pytest.mark.parametrize(
    "counts", [COUNTS, COUNTS / CAMERA.size, hl.histogram(IMAGE), oracles.TEXTBOOK]
)
def test_a_histogram_given_as_an_image_warns(counts):
    for function in (hl.otsu, hl.equalize, hl.multi_otsu, lambda x: hl.match(CAMERA / 255, x)):
        with pytest.warns(UserWarning) as caught:
            function(counts)
        assert any("look like a histogram" in str(each.message) for each in caught)
    assert hl.otsu_curves(COUNTS).between.argmax() == filters.threshold_otsu(CAMERA)
    assert hl.otsu(oracles.TEXTBOOK, levels=1024) == 329
    column = CAMERA[:256, 3]
    assert hl.otsu(column.astype(int)) == filters.threshold_otsu(column)  # and no warning


def test_eight_bits_are_matched_with_twelve_in_both_directions():
    with pytest.warns(UserWarning, match="reference_levels=4096"):
        hl.match(CAMERA, PHANTOM)
    with pytest.warns(UserWarning, match="reference_levels=256"):
        hl.match(PHANTOM, CAMERA, levels=4096)
    shares = [20, 50, 80, 100]
    ours = np.percentile(hl.match(CAMERA, PHANTOM, reference_levels=4096), shares)
    assert np.abs(ours - np.percentile(PHANTOM, shares) * 255 / 4095).max() < 3
    ours = np.percentile(hl.match(PHANTOM, CAMERA, levels=4096, reference_levels=256), shares)
    assert np.abs(ours * 255 / 4095 - np.percentile(CAMERA, shares)).max() < 3


@pytest.mark.parametrize("deep", [CAMERA * np.uint16(257), CAMERA * np.uint16(16)])
def test_a_clip_limit_that_does_nothing_says_so(deep):
    expected = hl.adaptive_equalize(CAMERA, 64, clip_limit=2)
    with pytest.warns(UserWarning, match="almost nothing") as caught:
        hl.adaptive_equalize(deep, 64, clip_limit=2)
    fixed = advice(caught[0].message, image=deep)
    assert_array_equal(hl.adaptive_equalize(fixed, 64, clip_limit=2), expected)
    with pytest.warns(UserWarning, match="use clip_limit=2.56"):
        hl.adaptive_equalize(CAMERA, 64, clip_limit=0.01)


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
