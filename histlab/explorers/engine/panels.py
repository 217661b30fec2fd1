"""Panels that several explorers share."""

from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes

from ..._fast import look_up
from ...levels import Array
from ...plots.style import BLUE, GRAY
from .artists import Bars
from .photo import Photo
from .stage import Stage


def level_axis(name: str = "level", levels: int = 256) -> tuple[str, float, float]:
    """An axis over all levels, with room for a bar at either end."""
    return name, -0.03 * levels, 1.03 * levels


def share_axis(shares: Array, headroom: float = 1.6) -> tuple[str, float, float]:
    """An axis in percent that fits the histogram, even if one level towers over the rest."""
    tallest, second = np.sort(shares)[[-1, -2]]
    return "% of pixels", 0, 100 * headroom * (tallest if second == 0 else min(tallest, 2 * second))


def before_and_after_bars(
    stage: Stage, shares: Array, levels: int = 256, width: float = 1.2
) -> Bars:
    """A chart with this 256-bin histogram in gray. Returns the bars to draw over it."""
    ax = stage.chart("histogram", level_axis(levels=levels), share_axis(shares), width)
    before = stage.bars(ax, GRAY, live=False, label="before")
    before.show(100 * shares, np.arange(256) * levels / 256, levels / 256)
    after = stage.bars(ax, BLUE, alpha=0.8, label="after")
    stage.legend(ax)
    return after


def curve_chart(stage: Stage, levels: int = 256, width: float = 1.0) -> Axes:
    """A chart of output against input level, with the diagonal that changes nothing."""
    ax = stage.chart(
        "table", level_axis("input level", levels), level_axis("output level", levels), width
    )
    ax.plot([0, levels - 1], [0, levels - 1], ":", color=GRAY)
    return ax


def table_view(stage: Stage, photo: Photo) -> tuple[Callable[[Array], None], Axes]:
    """Before, after, table and histogram. Returns a function to show a table, and its chart.

    The new histogram follows from the old one and the table, so no frame reads the full image.
    """
    stage.picture("before", photo.small.shape, photo.small)
    after = stage.picture("after", photo.small.shape)
    chart = curve_chart(stage)
    curve, bars = stage.line(chart), before_and_after_bars(stage, photo.shares)

    def show(table: Array) -> None:
        after.show(look_up(table, photo.small))
        curve.set_data(np.arange(256), table)
        bars.show(100 * np.bincount(table, photo.shares, 256))

    return show, chart


def heat(counts: Array) -> Array:
    """Counts as 8-bit RGB, white for none to dark blue for the most, on a square-root scale."""
    strength = np.sqrt(counts / max(counts.max(), 1))[..., None]
    return np.asarray(255 - strength * [247, 207, 148], np.uint8)


def normal_noise(shape: tuple[int, ...]) -> Array:
    """The same standard normal noise every time, so that a slider only scales it."""
    return np.random.default_rng(0).standard_normal(shape, np.float32)


def to_bytes(values: Array) -> Array:
    """Round and clip real numbers to 8-bit levels."""
    return np.asarray((values + 0.5).clip(0, 255), np.uint8)


RAMP = np.arange(256, dtype=np.uint8)
