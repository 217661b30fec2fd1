"""Floats keep their precision, unless they are 8-bit levels over 255."""

from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage, stats
from skimage import color, exposure

import histlab as hl
from tests.support.frames import shown

CAMERA, COINS = hl.load("camera"), hl.load("coins")
LIGHT = hl.to_linear(CAMERA / 255)
WIDE = np.random.default_rng(0).lognormal(0, 4, (400, 300))  # a continuum over 15 decades
WIDE /= WIDE.max()
BLIND_TO_SCALE = {
    "equalize": hl.equalize,
    "first": partial(hl.equalize, rule="first"),
    "stretch": hl.stretch,
    "normalize": hl.normalize,
    "match": partial(hl.match, reference=CAMERA),
    "specify": partial(hl.specify, shares=[1, 2, 3]),
    "optimal": partial(hl.specify, shares=[1, 2, 3], method="optimal"),
}


@pytest.mark.parametrize("name", BLIND_TO_SCALE)
@pytest.mark.parametrize("scale", [4e-6, 1e-12, 0.9 / 255])
@pytest.mark.parametrize("kind", [np.float64, np.float32])
def test_dim_floats_look_like_the_levels_that_they_came_from(name, scale, kind):
    result = BLIND_TO_SCALE[name](kind(COINS * scale))
    assert result.dtype == kind
    assert_allclose(255 * result, BLIND_TO_SCALE[name](COINS), atol=0.51)


@pytest.mark.parametrize("offset", [0, 0.5])
def test_thresholds_split_dim_floats_as_they_split_the_levels(offset):
    dim = offset + COINS * 4e-6
    assert_array_equal(dim > hl.otsu(dim), COINS > 107)
    assert_array_equal(
        np.digitize(dim, hl.multi_otsu(dim), True), np.digitize(COINS, [77, 139], True)
    )
    s, t = hl.otsu_2d(dim)
    assert_allclose(np.subtract([s, t], offset) / 4e-6, hl.otsu_2d(COINS), atol=2)
    assert hl.mutual_information(dim, COINS) == pytest.approx(hl.mutual_information(COINS, COINS))


def test_point_transforms_are_their_formulas():
    assert_allclose(hl.gamma(LIGHT, 1 / 2.2), LIGHT ** (1 / 2.2))
    assert_allclose(hl.negative(LIGHT), 1 - LIGHT)
    expected = np.interp(LIGHT, [0, 0.01, 0.5, 1], [0, 0.3, 0.9, 1])
    assert_allclose(hl.piecewise_linear(LIGHT, 0.01, 0.3, 0.5, 0.9), expected)
    assert_allclose(hl.stretch(LIGHT, 0.001, 0.002), np.interp(LIGHT, [0.001, 0.002], [0, 1]))


@pytest.mark.parametrize("image", [WIDE, LIGHT, np.where(WIDE > 1e-7, 1, WIDE)])
def test_equalizing_gives_each_float_its_rank(image):
    ranks = stats.rankdata(image, "max").reshape(image.shape) / image.size
    assert_allclose(hl.equalize(image), ranks, atol=1e-4)


def test_a_well_spread_continuum_is_equalized_on_256_levels_to_within_2_percent():
    image = np.random.default_rng(0).beta(3, 3, (200, 200))
    assert_array_equal(hl.equalize(image), hl.equalize(image, levels=256))
    assert_allclose(hl.equalize(image).ravel(), stats.rankdata(image) / image.size, atol=0.022)


def test_matching_gives_the_references_own_values():
    assert_allclose(hl.match(WIDE, WIDE), WIDE, rtol=1e-9)
    assert_allclose(hl.match(CAMERA / 255, LIGHT), LIGHT, atol=1e-12)
    assert_allclose(hl.match(LIGHT, CAMERA), CAMERA / 255, atol=1e-12)
    assert_array_equal(hl.match(CAMERA, LIGHT), np.floor(255 * LIGHT + 0.5))
    assert_array_equal(hl.match(COINS, CAMERA * 4e-6), hl.match(COINS, CAMERA))


def test_a_narrow_range_of_floats_is_not_stretched_by_a_reference_or_past_a_clip_limit():
    matched = hl.match(COINS, LIGHT * 0.02 + 0.9)
    assert (matched.min(), matched.max()) == (230, 235)
    clahe, dull = partial(hl.adaptive_equalize, tile=64, clip_limit=2), LIGHT * 0.2 + 0.4
    assert_array_equal(clahe(dull), clahe(dull, levels=256))


def test_half_floats_can_be_explored():
    explorer = hl.explore(hl.negative, np.float16(LIGHT))
    assert_allclose(shown(explorer, "after") / 65535, 1 - LIGHT, atol=1e-3)


def test_local_means_are_not_rounded():
    flat = np.full((40, 50), 0.201)
    assert (hl.local_mean(flat) == 0.201).all()
    mean, deviation = hl.local_statistics(flat)
    assert (mean == 0.201).all() and not deviation.any()
    dim = COINS * 4e-6
    assert_allclose(hl.local_mean(dim, 7), ndimage.uniform_filter(dim, 7, mode="nearest"))
    for ours, levels in zip(hl.local_statistics(dim + 0.5), hl.local_statistics(COINS)):
        assert_allclose(ours % 0.5, levels * 4e-6, rtol=1e-5)


@pytest.mark.parametrize("clip_limit", [None, 3])
def test_adaptive_equalization_of_dim_floats(clip_limit):
    method = partial(hl.adaptive_equalize, tile=64, clip_limit=clip_limit)
    assert_allclose(255 * method(CAMERA * 4e-6), method(CAMERA), atol=1)


def test_dim_colours():
    cat, cup = (hl.load(name, color=True)[::3, ::3] for name in ("chelsea", "coffee"))
    by_channel = partial(hl.equalize_color, by="channel")
    assert_allclose(255 * by_channel(cat * 4e-6), by_channel(cat), atol=0.51)
    assert_allclose(255 * hl.match_color(cat * 4e-6, cup), hl.match_color(cat, cup), atol=1e-6)
    lightness = color.rgb2lab(hl.equalize_color(cat * 4e-6))[..., 0]
    assert (
        np.abs(lightness - 100 * exposure.equalize_hist(color.rgb2lab(cat * 4e-6)[..., 0])).max()
        < 2
    )


def test_a_rule_that_would_divide_by_zero_leaves_floats_alone():
    assert hl.equalize([0.201, 0.201], rule="first").tolist() == [0.201, 0.201]
    assert hl.equalize([0, 0.0001, 0.0002], rule="shift").tolist() == [0, 0.5, 1]


def test_stated_levels_round_floats():
    assert hl.negative([0.201], levels=256).tolist() == [0.8]
