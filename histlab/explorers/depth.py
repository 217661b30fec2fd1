"""Lesson 12: deep images."""

import math
from typing import Any

import numpy as np

from ..display import shows
from ..levels import Array
from ..point import tail_limits
from .engine import Explorer, Handle, SourceImage, Stage, Update
from .engine.controls import slider
from .engine.panels import PROBING, to_bytes

# Windows, as level and width: on the phantom's parts, and the usual ones in Hounsfield units.
ORGAN = {"level": 1060, "width": 160}
PHANTOM = {"Lungs": (250, 300), "Bone": (2800, 2600)}
CT = {"Lungs": (-600, 1500), "Soft tissue": (40, 400), "Bone": (400, 1800)}
AIR = range(-1100, -800)


def _spanned(photo: SourceImage) -> tuple[int, int]:
    """The levels that the sliders and the chart span: all, unless the image uses a small part."""
    low, high = photo.inliers
    if 4 * (high - low) >= photo.levels:
        return 0, photo.levels - 1
    margin = max((high - low) // 4, 8)
    return max(low - margin, 0), min(high + margin, photo.levels - 1)


def _presets(photo: SourceImage) -> dict[str, dict[str, int]]:
    """An array has no tag to call it a CT, but no other image starts at the value of air."""
    low, high = (end + (photo.origin or 0) for end in photo.inliers)
    is_ct = photo.origin is not None and (photo.hounsfield or low in AIR)
    windows = PHANTOM if photo.name == "phantom" else CT if is_ct else {}
    return {name: {"level": c, "width": w} for name, (c, w) in windows.items() if low < c < high}


def _fitted(photo: SourceImage) -> dict[str, int]:
    """The file's own window, or one on the middle 98% of the pixels. The lesson's has its organ."""
    if photo.name == "phantom":
        return ORGAN
    (first, last), origin = photo.inliers, photo.origin or 0
    low, high = (origin + first + k for k in tail_limits(photo.counts[first : last + 1]))
    if photo.window and shows(photo.window, origin + first, origin + last):
        low, high = round(photo.window[0]), math.floor(photo.window[1]) + 1
    return {"level": (low + high + 1) // 2, "width": max(high - low, 1)}


def _limits(photo: SourceImage) -> dict[str, tuple[int, int]]:
    first, last = (end + (photo.origin or 0) for end in _spanned(photo))
    offered = [_fitted(photo), *_presets(photo).values()]
    centres = [first, last, *(each["level"] for each in offered)]
    widest = max(last + 1 - first, *(each["width"] for each in offered))
    return {"level": (min(centres), max(centres)), "width": (1, widest)}


def window(image: Any = "phantom") -> Explorer:
    """Show a window of a deep image's levels on an 8-bit screen."""

    def scene(stage: Stage, photo: SourceImage) -> Update:
        values = np.arange(photo.levels) + (origin := photo.origin or 0)
        whole = f"all of {values[0]}..{values[-1]}"
        before, after = stage.compare(whole, "through the window", photo.pixels.shape)
        before.white, before.origin = photo.levels - 1, origin
        stage.divider = 0.1  # what the window finds may lie anywhere
        before.show(photo)
        first, last = _spanned(photo)
        step, margin = -(-(last + 1 - first) // 256), 0.03 * (last - first)
        starts = np.arange(first, last + 1, step)

        def heights(counts: Array) -> Array:
            return np.asarray(np.log10(1 + np.add.reduceat(counts[: last + 1], starts)))

        unit = "Hounsfield units" if "Soft tissue" in _presets(photo) else "level"
        x = (unit, origin + first - margin, origin + last + margin)
        y = ("log₁₀(1 + pixels)", 0, 1.15 * heights(photo.counts).max())
        chart, table = stage.chart("histogram", x, y), stage.chart("LUT", x, ("gray", -8, 264), 1)
        bars = stage.bars(chart, of=before, measure=heights)
        bars.show(heights(photo.counts), values[starts] + (step - 1) / 2, step)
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
            after.show(photo, to_bytes(255 * (values - low) / width))
            marker.at(low, high)
            curve.set_data(
                [min(values[first], low), low, high, max(values[last], high)], [0, 0, 255, 255]
            )
            centre.place(chart.x.within(level), 0.95 * y[2], f"level {level}")
            for edge, at, height in zip(edges, (low, high), (0.65, 0.8)):
                edge.place(chart.x.within(at), height * y[2], f"level {at:g}")
            stage.readout.set_text(f"black at {low:g} and below, white at {high:g} and above")

        return update

    return Explorer(
        "A deep image on its whole range and through a window, with the window on its histogram.",
        scene,
        {
            "level": slider("level (centre)", 0, 4095, ORGAN["level"]),
            "width": slider("window (width)", 1, 4096, ORGAN["width"]),
        },
        image=image,
        kind="deep",
        presets=_presets,
        limits=_limits,
        fit=_fitted,
    )
