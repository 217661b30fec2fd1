import tracemalloc
import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from skimage import color, exposure

import histlab as hl

CAT, CUP = hl.load("chelsea", color=True), hl.load("coffee", color=True)


@pytest.mark.usefixtures("either_path")
def test_by_channel_agrees_with_scikit_image():
    theirs = np.dstack([exposure.equalize_hist(CAT[..., c]) for c in range(3)])
    assert_array_equal(hl.equalize_color(CAT, by="channel"), np.floor(255 * theirs + 0.5))
    theirs = exposure.match_histograms(CAT / 1, CUP / 1, channel_axis=2)
    assert np.abs(hl.match_color(CAT, CUP) - theirs).mean() < 0.5


def test_by_lightness_changes_lightness_and_keeps_the_colour():
    before = color.rgb2lab(CAT)
    equalized = 100 * exposure.equalize_hist(before[..., 0])
    matched = exposure.match_histograms(before[..., 0], color.rgb2lab(CUP)[..., 0])
    for result, lightness in [
        (hl.equalize_color(CAT), equalized),
        (hl.match_color(CAT, CUP, by="lightness"), matched),
    ]:
        after = color.rgb2lab(result)
        assert np.median(np.abs(after[..., 0] - lightness)) < 1
        assert np.median(np.abs(after[..., 1:] - before[..., 1:])) < 0.5


@pytest.mark.parametrize("by", ["channel", "lightness"])
@pytest.mark.parametrize("image", [CAT, CAT * np.uint16(257), np.float32(CAT / 255)])
@pytest.mark.usefixtures("either_path")
def test_no_strength_changes_nothing(image, by):
    assert_array_equal(hl.equalize_color(image, by=by, strength=0), image, strict=True)


@pytest.mark.usefixtures("either_path")
def test_alpha_is_kept():
    image = np.dstack([CAT, CAT[..., 0]])
    assert_array_equal(hl.equalize_color(image)[..., 3], CAT[..., 0])


@pytest.mark.parametrize("strength", [0.5, 1])
@pytest.mark.usefixtures("either_path")
def test_lightness_is_scikit_images_on_any_colours(strength):
    image = np.random.default_rng(0).integers(0, 256, (200, 301, 3), "u1") >> np.uint8([0, 1, 2])
    lab = color.rgb2lab(image)
    lab[..., 0] += strength * (100 * hl.equalize(lab[..., 0] / 100) - lab[..., 0])
    with warnings.catch_warnings(action="ignore"):
        theirs = 255 * color.lab2rgb(lab)
    assert np.abs(hl.equalize_color(image, strength=strength) - theirs).max() < 0.501


@pytest.mark.parametrize("by", ["channel", "lightness"])
def test_a_large_photograph_takes_under_four_times_its_size(by):
    image = np.tile(CUP, (4, 4, 1))
    tracemalloc.start()
    equalized, matched = (
        hl.equalize_color(image, by=by)[:400, :600].copy(),
        hl.match_color(image, image, by=by),
    )
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 4 * image.nbytes
    assert_array_equal(equalized, hl.equalize_color(CUP, by=by))
    assert np.abs(matched.astype(int) - image).mean() < 0.5


def test_a_reference_has_its_own_levels():
    deep = hl.round_half_up(CUP * (4095 / 255)).astype("u2")
    assert_array_equal(hl.match_color(CAT, deep, reference_levels=4096), hl.match_color(CAT, CUP))
    assert_array_equal(hl.match_color(CAT, deep), hl.match_color(CAT, CUP))


def test_cielab_is_scikit_images_there_and_back():
    rng = np.random.default_rng(0)
    rgb = rng.random((50, 40, 3)) ** 3
    assert_allclose(hl.to_lab(rgb), color.rgb2lab(rgb), atol=1e-9)
    lab = rng.uniform([0, -128, -128], [100, 128, 128], (50, 40, 3))  # mostly beyond a screen
    with warnings.catch_warnings(action="ignore"):
        assert_allclose(hl.from_lab(lab), color.lab2rgb(lab), atol=1e-9)
    with pytest.raises(ValueError, match="Divide an 8-bit image by 255"):
        hl.to_lab(CAT)
