"""The figures, as a student calls them."""

import numpy as np
import pytest

import histlab as hl
from histlab import plots

DIM = np.array([[100, 120], [120, 110]], np.uint8)


@pytest.mark.parametrize("draw", [plots.images, plots.compare])
@pytest.mark.parametrize("given", [DIM, DIM.tolist(), {"dim": DIM}])
def test_an_image_is_drawn_on_the_fixed_range(draw, given):
    (picture,) = draw(given).axes[0].images
    assert np.allclose(picture.to_rgba(picture.get_array())[..., 0], DIM / 255, atol=0.005)


def test_a_bare_array_gives_one_panel():
    assert [bar.get_height() for bar in plots.histograms([3, 5]).axes[0].patches] == [3, 5]
    assert plots.curves([3, 5], "x", "y").axes[0].lines[0].get_ydata().tolist() == [3, 5]
    assert [text.get_text() for text in plots.matrices([[3, 5]], "v", "u").axes[0].texts] == [
        "3",
        "5",
    ]


@pytest.mark.parametrize(
    ("image", "levels"), [(hl.load("phantom"), 4096), (hl.load("camera") * np.uint16(257), 65536)]
)
def test_a_deep_images_histogram_can_be_seen(image, levels):
    figure = plots.compare({"deep": image, "equalized": hl.equalize(image)})
    heights, edges, _ = figure.axes[2].patches[0].get_data()
    assert heights.tolist() == np.bincount(image.ravel() // (levels // 256), minlength=256).tolist()
    assert (edges[0], edges[-1]) == (-0.5, levels - 0.5)
    assert 0.9 < heights.max() / figure.axes[2].get_ylim()[1] <= 1
