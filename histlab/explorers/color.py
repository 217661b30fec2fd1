"""Lesson 12."""

from typing import Any

import numpy as np

from .._fast import look_up
from ..color import from_lab, to_lab
from ..equalization import equalize
from ..point import tail_limits
from .engine import Explorer, Photo, Stage, Update
from .engine.controls import slider
from .engine.panels import to_bytes
from .engine.stage import mark

ORGAN = {"level": 1060, "width": 160}  # the window on the phantom's central organ


def color_strength(image: Any = "coffee") -> Explorer:
    """Equalizing a colour photograph by channel and by lightness, to a chosen strength."""

    def scene(stage: Stage, photo: Photo) -> Update:
        rgb = photo.reduced(320)
        stage.remark.set_text(photo.remark(rgb))
        stage.picture("before", rgb.shape, rgb)
        by_channel, by_lightness = (
            stage.picture(t, rgb.shape) for t in ["by channel", "by lightness"]
        )
        # The steps of `equalize_color`, with all that does not depend on the strength done once.
        channel_change = np.dstack([equalize(rgb[..., c]) for c in range(3)]) - rgb.astype(
            np.float32
        )
        lab = to_lab(rgb.astype(np.float32) / 255)
        lightness_change = np.zeros_like(lab)
        lightness_change[..., 0] = equalize(to_bytes(2.55 * lab[..., 0])) / 2.55 - lab[..., 0]

        def update(strength: float) -> None:
            by_channel.show(to_bytes(rgb + strength * channel_change))
            by_lightness.show(to_bytes(255 * from_lab(lab + strength * lightness_change)))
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
        stage.picture(f"all of 0..{top}", photo.small.shape, to_bytes(photo.small * (255 / top)))
        after = stage.picture("through the window", photo.small.shape)
        first, last = _shown(photo)
        step, margin = -(-(last + 1 - first) // 256), 0.03 * (last - first)
        starts = levels[first : last + 1 : step]
        heights = np.log10(1 + np.add.reduceat(photo.counts[: last + 1], starts))
        x = ("level", first - margin, last + margin)
        y = ("log₁₀(1 + pixels)", 0, 1.15 * heights.max())
        chart = stage.chart("histogram and window", x, y, 1.6)
        stage.bars(chart, live=False).show(heights, starts + (step - 1) / 2, step)
        marker = stage.marker(chart)

        def update(level: int, width: int) -> None:
            low, high = level - width / 2, level + width / 2
            after.show(look_up(to_bytes(255 * (levels - low) / width), photo.small))
            mark(marker, low, high)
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
