"""Lesson 12."""

from functools import lru_cache, partial
from typing import Any

import numpy as np

from .._fast import count
from ..color import _as_rgb, _planes, _recolor
from ..equalization import equalization_lut
from ..levels import Array
from ..point import tail_limits
from .engine import Explorer, Handle, Photo, Stage, Update, Window
from .engine.controls import slider
from .engine.panels import PROBING, to_bytes

ORGAN = {"level": 1060, "width": 160}  # the window on the phantom's central organ


def color_strength(image: Any = "coffee") -> Explorer:
    """Equalizing a colour photograph by channel and by lightness, to a chosen strength."""

    def scene(stage: Stage, photo: Photo) -> Update:
        shape, ways = photo.pixels.shape, ("channel", "lightness")
        stage.picture("before", shape, photo)
        pictures = stage.compare("by channel", "by lightness", shape)
        stage.hint = "Point at a pixel to read its R, G and B, or zoom in."
        # The steps of `equalize_color`, with all that does not depend on the strength done once.
        rgb = _as_rgb(photo.pixels, 256)[1]
        tables = {by: [equalization_lut(count(p, 256)) for p in _planes(rgb, by)] for by in ways}

        @lru_cache(4)
        def prepared(by: str, view: Window) -> tuple[Array, Any, list[Array]]:
            array, rgb = _as_rgb(photo.seen(view), 256)
            return array, rgb, _planes(rgb, by)

        def recolored(by: str, strength: float, view: Window) -> Array:
            return _recolor(*prepared(by, view), tables[by], strength)

        def update(strength: float) -> None:
            for picture, by in zip(pictures, ways):
                picture.show(partial(recolored, by, strength))
            stage.readout.set_text(f"strength {strength:.2f}")

        return update

    return Explorer(
        "A colour photograph, then equalized channel by channel, then in lightness alone.",
        scene,
        {"strength": slider("strength", 0, 1, 1, 0.05)},
        image=image,
        kind="color",
    )


def _shown(photo: Photo) -> tuple[int, int]:
    """The levels that the sliders and the chart span: all, unless the image uses a small part."""
    low, high = map(int, photo.bulk)
    if 4 * (high - low) >= photo.levels:
        return 0, photo.levels - 1
    margin = max((high - low) // 4, 8)
    return max(low - margin, 0), min(high + margin, photo.levels - 1)


def _fitted(photo: Photo) -> dict[str, int]:
    """A window on the middle 98% of the pixels; on the lesson's own image, on its central organ."""
    if photo.name == "phantom":
        return ORGAN
    first, last = map(int, photo.bulk)
    low, high = (first + limit for limit in tail_limits(photo.counts[first : last + 1]))
    return {"level": (low + high + 1) // 2, "width": max(high - low, 1)}


def window(image: Any = "phantom") -> Explorer:
    """Show a window of a deep image's levels on an 8-bit screen."""

    def scene(stage: Stage, photo: Photo) -> Update:
        top, levels = photo.levels - 1, np.arange(photo.levels)
        before, after = stage.compare(f"all of 0..{top}", "through the window", photo.pixels.shape)
        before.white, stage.divider = top, 0.1  # what the window finds may lie anywhere
        before.show(photo)
        first, last = _shown(photo)
        step, margin = -(-(last + 1 - first) // 256), 0.03 * (last - first)
        starts = levels[first : last + 1 : step]

        def heights(counts: Array) -> Array:
            return np.asarray(np.log10(1 + np.add.reduceat(counts[: last + 1], starts)))

        x = ("level", first - margin, last + margin)
        y = ("log₁₀(1 + pixels)", 0, 1.15 * heights(photo.counts).max())
        chart, table = stage.chart("histogram", x, y), stage.chart("table", x, ("gray", -8, 264), 1)
        bars = stage.bars(chart, of=before, measure=heights)
        bars.show(heights(photo.counts), starts + (step - 1) / 2, step)
        table.set_yticks([0, 128, 255])
        marker, curve, table.maps = stage.marker(chart), stage.line(table), (before, after)
        centre = Handle("window's centre", lambda x, _: {"level": x}, "x", ("level", "level"))

        def widened(x: float, _: float) -> dict[str, float]:
            return {"width": 2 * abs(x - centre.x)}

        edges = [
            Handle(f"window's {end} edge", widened, "x", ("width", "width"), (way, way))
            for end, way in [("black", -2), ("white", 2)]
        ]
        chart.handles += [centre, *edges]
        stage.hint = f"Drag the window by its centre or an edge. {PROBING}"

        def update(level: int, width: int) -> None:
            low, high = level - width / 2, level + width / 2
            after.show(photo, to_bytes(255 * (levels - low) / width))
            marker.at(low, high)
            curve.set_data([min(first, low), low, high, max(last, high)], [0, 0, 255, 255])
            centre.place(level, 0.95 * y[2], f"level {level}")
            for edge, at, height in zip(edges, (low, high), (0.65, 0.8)):
                edge.place(chart.x.within(at), height * y[2], f"level {at:g}")
            stage.readout.set_text(f"black at {low:g} and below, white at {high:g} and above")

        return update

    def limits(photo: Photo) -> dict[str, tuple[int, int]]:
        first, last = _shown(photo)
        return {"level": (first, last), "width": (1, last + 1 - first)}

    return Explorer(
        "A deep image on its whole range and through a window, with the window on its histogram.",
        scene,
        {
            "level": slider("level (centre)", 0, 4095, ORGAN["level"]),
            "width": slider("window (width)", 1, 4096, ORGAN["width"]),
        },
        image=image,
        kind="deep",
        presets={"Lungs": {"level": 250, "width": 300}, "Bone": {"level": 2800, "width": 2600}},
        limits=limits,
        fit=_fitted,
    )
