"""A worked solution's charts, as a frame for the explorers' view."""

from typing import Any

import numpy as np

from histlab.explorers.engine import Stage
from histlab.explorers.engine.chart import Chart
from histlab.explorers.engine.panels import heat, numbered
from histlab.explorers.engine.wire import Wire
from histlab.levels import Array
from histlab.plots.colors import BLUE, GRAY, RED
from histlab.worked import Worked


def charts(solution: Worked) -> dict[str, Any]:
    """The same panels as `solution.figure`."""
    stage, drawn = Stage(), solution.drawn
    if "pairs" in drawn:
        image, pairs = drawn["image"], drawn["pairs"]
        grays = np.dstack([image * 255 // (len(pairs) - 1)] * 3)
        _matrix(stage, "image", ("column", "row"), image, grays)
        _matrix(stage, "pairs", ("neighbour's level v", "level u"), pairs, heat(pairs))
    elif "table" in drawn:
        top, tallest = len(drawn["after"]) - 1, drawn["after"].max()
        table = _over(stage, "table", "input level", len(drawn["table"]), "output level", top)
        _curve(stage, table, drawn["table"])
        _histogram(stage, "before", drawn["before"], tallest)
        _histogram(stage, "after", drawn["after"], tallest)
    elif "wanted" in drawn:
        _histogram(stage, "input", drawn["before"])
        wanted, achieved = (np.array(drawn[name], float) for name in ("wanted", "achieved"))
        top, x = max(wanted.max(), achieved.max()), np.arange(len(wanted))
        chart = _over(stage, "outputs", "output", len(x), "fraction of pixels", top)
        stage.bars(chart, GRAY, label="wanted").show(wanted, x - 0.2, 0.4)
        stage.bars(chart, label="achieved").show(achieved, x + 0.2, 0.4)
        stage.legend(chart)
    else:
        t, levels = solution.answer, len(drawn["before"])
        stage.marker(_histogram(stage, f"cut above t = {t}", drawn["before"])).at(t + 0.5)
        total = float(drawn["between"][0] + drawn["within"][0])
        chart = _over(stage, "variances", "threshold t", levels, "variance", total)
        _curve(stage, chart, drawn["between"], label="between")
        _curve(stage, chart, drawn["within"], RED, "--", label="within")
        stage.legend(chart)
    alt = f"Charts: {', '.join(panel.title for panel in stage.panels)}."
    idle = {"scene": 0, "alt": alt, "note": "", "error": "", "answers": "", "upload": 0}
    return Wire().pack(stage.describe() | idle)


def _over(stage: Stage, title: str, x: str, levels: int, y: str, top: float) -> Chart:
    """A chart over whole levels, with room above `top` for a legend or a number."""
    margin = max(0.7, 0.03 * levels)
    chart = stage.chart(title, (x, -margin, levels - 1 + margin), (y, 0, 1.2 * float(top) or 1))
    chart.set_xticks(np.arange(levels) if levels <= 16 else [0, levels // 2, levels - 1])
    if y in ("pixels", "output level"):
        chart.set_yticks([tick for tick in chart.y.ticks() if tick % 1 == 0 and tick <= top])
    return chart


def _histogram(stage: Stage, title: str, heights: Array, tallest: float = 0) -> Chart:
    whole, top = heights.dtype.kind != "f", tallest or heights.max()
    chart = _over(
        stage, title, "level", len(heights), "pixels" if whole else "fraction of pixels", top
    )
    stage.bars(chart).show(heights, None, 0.8 if len(heights) <= 32 else 1)
    if whole and len(heights) <= 8:
        stage.words(chart).show(np.arange(len(heights)), heights + 0.08 * top, heights.tolist())
    return chart


def _curve(
    stage: Stage, chart: Chart, y: Any, color: str = BLUE, dash: str = "-", **look: Any
) -> None:
    line = stage.line(chart, "o" * (len(y) <= 24) + dash, color, **look)
    line.set_data(np.arange(len(y)), np.array(y, float))


def _matrix(stage: Stage, title: str, names: tuple[str, str], numbers: Array, rgb: Array) -> None:
    chart = numbered(stage, title, *names, numbers, rgb)
    chart.set_xticks(np.arange(numbers.shape[1]))
    chart.set_yticks(np.arange(numbers.shape[0]))
