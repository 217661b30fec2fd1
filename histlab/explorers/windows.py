"""Lessons 15 and 17: a window that follows the pointer."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np

from ..convert import quantize
from ..histograms import histogram
from ..levels import Array
from ..plots.colors import GREEN, RED
from ..texture import joint_histogram
from ..windows import box_sums, local_statistics
from .engine import Explorer, SourceImage, Stage, Update
from .engine.controls import choice, slider
from .engine.panels import POINTING, Pointer, heat, level_chart, to_bytes

DIRECTIONS = {"0°": (0, 1), "45°": (-1, 1), "90°": (-1, 0), "135°": (-1, -1)}
LEVELS, FURTHEST = 32, 8
# Each feature is the mean of a term, which depends on a pair's step u - v. Then its value at white.
FEATURES: dict[str, tuple[Callable[[Array], Array], int]] = {
    "dissimilarity": (np.abs, 4),
    "contrast": (np.square, 16),
    "homogeneity": (lambda step: 1 / (1 + step**2), 1),
}


def sliding_window(image: Any = "text") -> Explorer:
    """Niblack's and Sauvola's thresholds, and the window from which one pixel gets them."""

    def scene(stage: Stage, photo: SourceImage) -> Update:
        pixels = photo.reduced(660)
        stage.remark.set_text(photo.remark(pixels))
        picture = stage.picture("image", pixels.shape, pixels)
        results = stage.compare("Niblack", "Sauvola", pixels.shape)
        chart = level_chart(stage, "the window's histogram", ("% of its tallest bar", 0, 135))
        bars, pointer, stage.hint = stage.bars(chart), Pointer(stage, picture, *results), POINTING
        cuts = [
            stage.line(chart, "--", RED, label="Niblack"),
            stage.line(chart, "-", GREEN, label="Sauvola"),
        ]
        stage.legend(chart)

        @lru_cache(1)
        def statistics(size: int) -> tuple[Array, Array, Array]:
            return *local_statistics(pixels, size), np.pad(pixels, size // 2, "reflect")

        @lru_cache(1)  # so that a move of the pointer sends no picture
        def show_results(size: int, k: float) -> list[Array]:
            m, s, _ = statistics(size)
            thresholds = [m - k * s, m * (1 + k * (s / 128 - 1))]
            for result, t in zip(results, thresholds):
                result.show(pixels > t)
            return thresholds

        def update(size: int, k: float) -> None:
            (m, s, padded), (y, x) = statistics(size), pointer.show(size)
            found = [t[y, x] for t in show_results(size, k)]
            counts = histogram(padded[y : y + size, x : x + size])
            bars.show(100 * counts / counts.max())
            for cut, t in zip(cuts, found):
                cut.set_data([t, t], [0, 100])
            stage.readout.set_text(
                f"level {pixels[y, x]}; m = {m[y, x]:.1f}, s = {s[y, x]:.1f}; "
                f"Niblack's t = {found[0]:.1f}, Sauvola's {found[1]:.1f}"
            )

        return update

    return Explorer(
        "Handwriting with a window on it, two local thresholds of it, and the window's histogram.",
        scene,
        {"size": slider("window (pixels)", 3, 101, 25, 2), "k": slider("k", 0, 1, 0.2, 0.02)},
        image=image,
    )


def texture_map(image: Any = "coffee") -> Explorer:
    """A texture feature in a sliding window, and the matrix from which one pixel gets it."""

    def scene(stage: Stage, photo: SourceImage) -> Update:
        # Of a large image, every so many pixels count, each with its true neighbour.
        every = -(-max(photo.pixels.shape) // 660)
        part = photo.pixels[::every, ::every]
        sampled = f"one pixel in {every} each way, with its true neighbour; the window is in those"
        stage.remark.set_text(sampled if every > 1 else "")
        mapped, picture = stage.picture("map", part.shape), stage.picture("image", part.shape, part)
        matrix = stage.matrix("the window's GLCM", "neighbour's level v", "level u")
        pointer, stage.hint = Pointer(stage, mapped, picture), POINTING

        def moved(size: int, *offset: int) -> Array:
            """The level at an offset from each pixel of the part, with half a window's margin."""
            margin, pixels = size // 2 * every + FURTHEST, photo.pixels
            for axis, (length, by) in enumerate(zip(pixels.shape, offset)):
                mirrored = np.pad(np.arange(length), margin, "reflect")[FURTHEST + by :: every]
                pixels = pixels.take(mirrored[: part.shape[axis] + size - 1], axis)
            return quantize(pixels, LEVELS, levels=256)

        @lru_cache(1)  # so that a move of the pointer sends no picture
        def show_map(size: int, down: int, right: int, feature: str) -> tuple[Array, Array, Array]:
            """Each pixel's level and its neighbour's, and the map."""
            u, v = moved(size, 0, 0), moved(size, down, right)
            term, white = FEATURES[feature]
            values = box_sums(term(u - v.astype(np.float64)), size) / size**2
            mapped.show(to_bytes(255 / white * values))
            return u, v, values

        def update(feature: str, direction: str, size: int, distance: int) -> None:
            down, right = (distance * each for each in DIRECTIONS[direction])
            (u, v, values), (y, x) = show_map(size, down, right, feature), pointer.show(size)
            window = np.s_[y : y + size, x : x + size]
            counts = joint_histogram(u[window], v[window], levels=LEVELS)
            matrix.show(heat(counts + counts.T))
            stage.readout.set_text(
                f"{feature} {abs(values[y, x]):.2f} in the window, on {LEVELS} levels; "
                f"the map is black at 0 and white at {FEATURES[feature][1]}"
            )

        return update

    return Explorer(
        "A photograph with a window on it, a map of a texture feature, and the window's matrix.",
        scene,
        {
            "feature": choice("feature", FEATURES),
            "direction": choice("direction", DIRECTIONS),
            "size": slider("window (pixels)", 3, 63, 21, 2),
            "distance": slider("distance (px)", 1, FURTHEST, 2),
        },
        image=image,
    )
