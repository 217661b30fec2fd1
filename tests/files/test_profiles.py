"""A colour profile is applied where light or CIELAB is computed, and nowhere else."""

import io
from pathlib import Path

import numpy as np
import pillow_heif
import pytest
import skimage
import tifffile
from numpy.testing import assert_array_equal
from PIL import Image

import histlab as hl
from histlab import explorers
from tests.support.frames import sent, shown, upload

with Image.open(Path(skimage.__path__[0], "data/rocket.jpg")) as rocket:
    ADOBE = rocket.info["icc_profile"]
STORED = hl.load("coffee", color=True)[100:164, 100:196]


def from_adobe(levels):
    """By the published gamma, and the matrix between the two sets of primaries."""
    matrix = [[1.39835, -0.39835, 0], [0, 1, 0], [0, -0.04293, 1.04293]]
    light = ((levels / 255) ** (563 / 256) @ np.transpose(matrix)).clip(0, 1)
    return 255 * np.where(light > 0.0031308, 1.055 * light ** (1 / 2.4) - 0.055, 12.92 * light)


def with_profile(kind, profile=ADOBE, **options):
    stream, image = io.BytesIO(), Image.fromarray(STORED)
    if kind == "HEIC":
        pillow_heif.from_pillow(image).save(stream, icc_profile=profile)
    elif kind == "deep TIFF":
        tifffile.imwrite(stream, STORED * np.uint16(257), iccprofile=profile)
    else:
        image.save(stream, kind, icc_profile=profile, **options)
    return stream.getvalue()


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP", "TIFF", "deep TIFF", "AVIF", "HEIC"])
def test_a_profile_is_applied_when_asked_for(kind):
    file = with_profile(kind)
    stored = hl.load(file, color=True) // (257 if "deep" in kind else 1)
    assert np.abs(stored - STORED.astype(int)).mean() < 5
    converted = hl.load_photo(file, color=True, srgb=True)
    assert (
        np.abs(converted - from_adobe(stored)).max() < 2 < np.abs(converted - 1.0 * stored).mean()
    )
    assert_array_equal(hl.load_photo(file, srgb=True), hl.to_gray(converted))


@pytest.mark.parametrize("profile", [None, b"damaged", ADOBE[:200]], ids=["none", "junk", "cut"])
def test_a_missing_or_damaged_profile_changes_nothing(profile):
    assert_array_equal(hl.load_photo(with_profile("PNG", profile), color=True, srgb=True), STORED)


def test_only_the_explorers_of_light_and_cielab_convert():
    stored = hl.load("rocket", color=True)
    assert_array_equal(stored, skimage.data.rocket())
    assert_array_equal(hl.load_photo("rocket", color=True), stored)
    assert (
        np.abs(shown(explorers.color_strength("rocket"), "before") - from_adobe(stored)).max() < 2
    )
    assert "profile" not in sent(explorers.exposure("chelsea"))["note"]  # which is sRGB already
    for explorer, converts in [(explorers.exposure(), True), (explorers.gamma(), False)]:
        upload(explorer, "wide.png", with_profile("PNG"))
        assert ("converted from its colour profile" in sent(explorer)["note"]) == converts
        assert np.array_equal(shown(explorer, "before"), hl.to_gray(STORED)) != converts
