"""Released panels, which work on either stage."""

from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes

from ..._fast import look_up
from ...explorers.engine.panels import level_axis, share_axis
from ...explorers.engine.photo import Photo
from ...levels import Array
from ...plots.colors import BLUE, GRAY
from .artists import Bars
from .stage import Stage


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
