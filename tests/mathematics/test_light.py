"""Levels and light, and lesson 16's explorers."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from skimage import color

import histlab as hl
from tests.support.frames import bars, drag, shown

RAMP = np.arange(256, dtype=np.uint8).reshape(16, 16)


def test_light_is_scikit_images_luminance_and_every_level_comes_back():
    light = hl.to_linear(RAMP / 255)
    assert_allclose(light, color.rgb2xyz(color.gray2rgb(RAMP))[..., 1], atol=1e-6)
    assert_array_equal(np.round(255 * hl.from_linear(light)), RAMP)


def test_levels_and_too_much_light_get_the_fix():
    with pytest.raises(ValueError, match="image / 255"):
        hl.to_linear(RAMP)
    with pytest.raises(ValueError, match="np.clip"):
        hl.from_linear([0.5, 2])


def test_a_stop_doubles_the_light_and_the_curve_can_be_dragged():
    explorer = hl.explorers.exposure(RAMP)
    doubled = color.xyz2rgb(2 * color.rgb2xyz(color.gray2rgb(RAMP)))[..., 1]
    assert_array_equal(shown(explorer, "after"), np.round(255 * doubled))
    assert f"{np.mean(doubled > 254.5 / 255):.1%} white" in explorer.frame["readout"]
    drag(explorer, "exposure", (188, 99))  # a half of white's light, down to an eighth
    assert explorer.values["stops"] == -2


@pytest.mark.parametrize(("frames", "deviation"), [(1, 24), (16, 6), (64, 3)])
def test_averaging_narrows_the_picture_and_the_card_alike(frames, deviation):
    explorer = hl.explorers.averaging(np.full((300, 200), 120, np.uint8))
    explorer.set(frames=frames)
    p = bars(explorer, "a gray card of level 128") / 100
    assert shown(explorer, "the mean of the frames").std() == pytest.approx(deviation, rel=0.03)
    assert np.sqrt(p @ (np.arange(256) - 128) ** 2) == pytest.approx(deviation, rel=0.03)


@pytest.mark.parametrize("bit", range(8))
def test_bit_planes(bit):
    explorer = hl.explorers.bit_planes(RAMP)
    explorer.set(bit=bit)
    digits = np.unpackbits(RAMP[..., None], axis=2, bitorder="little")
    assert_array_equal(shown(explorer, "after"), 255 * digits[..., bit])
    explorer.set(show="this bit and above")
    digits[..., :bit] = 0
    assert_array_equal(shown(explorer, "after"), np.packbits(digits, 2, "little")[..., 0])
