"""Sliding windows and their two explorers, against SciPy and scikit-image."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage
from skimage import feature, filters

import histlab as hl
from tests.support.frames import bars, send_event, shown, snapshot

TEXT = hl.load("text")


@pytest.mark.parametrize("window", [1, 3, 9, 31])
@pytest.mark.parametrize("scale", [np.uint8(1), np.uint16(257), 1 / 255])
def test_local_statistics_against_a_filter_that_visits_each_window(window, scale):
    image = TEXT[60:83, 100:117] * scale
    for ours, statistic in zip(hl.local_statistics(image, window), (np.mean, np.std)):
        theirs = ndimage.generic_filter(image.astype(float), statistic, window, mode="mirror")
        assert_allclose(ours, theirs, atol=1e-7 * float(scale))


def test_a_flat_image_has_no_deviation_and_an_even_window_is_refused():
    assert not hl.local_statistics(np.full((400, 300), 65535, np.uint16), 301)[1].any()
    with pytest.raises(ValueError, match="Try 5"):
        hl.local_statistics(TEXT, 4)


def test_the_sliding_window_shows_scikit_images_thresholds_and_one_windows_counts():
    explorer = hl.explorers.sliding_window()
    explorer.set(size=15, k=0.3)
    send_event(explorer, "hover", "window", path=[(200.3, 49.8)])
    niblack = filters.threshold_niblack(TEXT, 15, 0.3)
    sauvola = filters.threshold_sauvola(TEXT, 15, 0.3, 128)
    assert_array_equal(shown(explorer, "Niblack"), 255 * (niblack < TEXT))
    assert_array_equal(shown(explorer, "Sauvola"), 255 * (sauvola < TEXT))
    counts = np.bincount(TEXT[43:58, 193:208].ravel(), minlength=256)
    assert_allclose(bars(explorer, "the window's histogram"), 100 * counts / counts.max(), 1e-6)
    assert f"{niblack[50, 200]:.1f}, Sauvola's {sauvola[50, 200]:.1f}" in explorer.frame["readout"]


@pytest.mark.parametrize(
    ("name", "white"), [("contrast", 16), ("dissimilarity", 4), ("homogeneity", 1)]
)
@pytest.mark.parametrize(
    ("direction", "down", "right"), [("0°", 0, 3), ("45°", -3, 3), ("135°", -3, -3)]
)
def test_the_texture_map_holds_the_feature_of_each_windows_pairs(
    name, white, direction, down, right
):
    explorer, pairs = hl.explorers.texture_map(TEXT), np.zeros((32, 32, 1, 1))
    explorer.set(feature=name, direction=direction, size=9, distance=3)
    send_event(explorer, "hover", "window", path=[(300, 140)])
    for y, x in np.ndindex(9, 9):
        pairs[TEXT[136 + y, 296 + x] // 8, TEXT[136 + y + down, 296 + x + right] // 8] += 1
    value = feature.graycoprops(pairs, name).item()
    assert shown(explorer, "map")[140, 300] == pytest.approx(255 * value / white, abs=0.51)
    assert explorer.frame["readout"].startswith(f"{name} {value:.2f} ")


@pytest.mark.parametrize("make", [hl.explorers.sliding_window, hl.explorers.texture_map])
def test_the_window_goes_back_when_the_pointer_leaves(make):
    explorer = make(TEXT)
    before = snapshot(explorer)
    send_event(explorer, "hover", "window", path=[(30, 20)])
    assert snapshot(explorer) != before
    send_event(explorer, "leave", "window")
    assert snapshot(explorer) == before


def test_the_texture_map_covers_a_large_photograph_with_its_true_neighbours():
    large = np.tile(hl.load("coins"), (5, 5))  # 1515 by 1920, so every third pixel
    explorer = hl.explorers.texture_map(large)
    explorer.set(feature="homogeneity", direction="45°", size=5, distance=2)
    assert (
        shown(explorer, "map").shape == (505, 640) and "one pixel in 3" in explorer.frame["remark"]
    )
    steps = [
        abs(int(large[y, x] // 8) - int(large[y - 2, x + 2] // 8))
        for y in range(3 * 448, 3 * 453, 3)
        for x in range(3 * 598, 3 * 603, 3)
    ]
    expected = 255 * np.mean(1 / (1 + np.square(steps)))
    assert shown(explorer, "map")[450, 600] == pytest.approx(expected, abs=0.51)


@pytest.mark.parametrize(
    "make", [hl.explorers.sliding_window, hl.explorers.texture_map, hl.explorers.back_projection]
)
def test_every_picture_takes_the_pointer(make):
    explorer, readouts = make(), set()
    for index, each in enumerate(explorer.frame["panels"]):
        if each["kind"] == "picture":
            event = {"type": "hover", "panel": index, "handle": 0, "path": [(90 + 60 * index, 99)]}
            explorer.receive(event)
            assert explorer.frame["readout"] not in readouts
            readouts.add(explorer.frame["readout"])
    assert len(readouts) > 1
