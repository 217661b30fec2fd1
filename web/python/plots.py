"""The whole-figure functions of `histlab.plots`, as frames for the explorers' view.

The build puts this where the package has its matplotlib code.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import cycle
from string import ascii_lowercase
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from histlab.convert import onto_levels
from histlab.explorers.engine import Chart, Stage, Window
from histlab.explorers.engine.axes import Axis, Panel
from histlab.explorers.engine.image_panel import ImagePanel
from histlab.explorers.engine.marks import Bars, Data
from histlab.explorers.engine.panels import heat, level_axis, numbered
from histlab.explorers.engine.stage import BAR_ROOM
from histlab.levels import Array, as_numbers
from histlab.plots.colors import BLUE, COLORS, DASHES, GRAY, INK, ORANGE, WHITE
from histlab.plots.contents import bars_of, counts_of, histogram_of, picture_of

__all__ = ["compare", "curves", "draw_box", "histograms", "images", "matrices", "shares"]
MOST_PIXELS = 1_000_000  # of one picture; all of a lesson's photograph
MOST_PANELS = 64


def __getattr__(name: str) -> NoReturn:
    if name.startswith("_"):
        raise AttributeError(name)
    raise ModuleNotFoundError(f"{name} needs matplotlib", name="matplotlib")


@dataclass
class Axes:
    """A panel, with the two methods of matplotlib's that the lessons' figures use most."""

    _stage: Stage
    _panel: Panel

    def axvline(self, x: float, color: str = BLUE, **_: Any) -> None:
        self._stage.marker(self._panel, _hex(color)).at(x)

    def set_ylim(self, low: float, high: float) -> None:
        chart = self._panel
        chart.y = Axis(chart.y.name, low, high / BAR_ROOM)
        if isinstance(chart, Chart):
            chart.set_yticks(chart.y.ticks())
        for bars in (mark for mark in chart.marks if isinstance(mark, Bars)):
            bars.top = high

    def __getattr__(self, name: str) -> NoReturn:
        __getattr__(name)


@dataclass
class Figure:
    """Its panels go in `stacks`, which stand side by side in at most so many `columns`."""

    _stage: Stage
    alt: str
    _stacks: list[list[int]]
    _columns: int | None = None
    pictures: dict[str, ArrayLike] = field(default_factory=dict)  # as they were given, to be saved

    @property
    def axes(self) -> list[Axes]:
        return [Axes(self._stage, panel) for panel in self._stage.panels]

    def frame(self) -> Data:
        layout = {"stacks": self._stacks, "columns": self._columns or len(self._stacks)}
        alt = self.alt or "; ".join(panel.title for panel in self._stage.panels)
        return self._stage.describe() | {"layout": layout, "alt": alt}

    def __getattr__(self, name: str) -> NoReturn:
        __getattr__(name)


def images(
    named: Any, *, alt: str = "", levels: int | None = None, columns: int | None = None
) -> Figure:
    stage, named = Stage(), _lettered(named)
    stacks = [[_picture(stage, title, image, levels).index] for title, image in named.items()]
    return Figure(stage, alt, stacks, columns, named)


def compare(named: Any, *, alt: str = "", levels: int | None = None) -> Figure:
    stage, named = Stage(), _lettered(named)
    pictures = [_picture(stage, title, image, levels) for title, image in named.items()]
    found = [histogram_of(image, levels) for image in named.values()]
    top = max(bars_of(counts, "")[0].max() for counts, _ in found)
    for picture, (counts, ends) in zip(pictures, found):
        counted = picture if picture.white + 1 == len(counts) else None
        chart = _histogram(stage, "", counts, "value" if ends else "level", top, counted)
        if ends:
            chart.set_xticks([0, 255], [f"{end:.4g}" for end in ends])
    count = len(pictures)
    stacks = [[i, count + i] for i in range(count)] if count > 1 else [[0], [1]]
    return Figure(stage, alt, stacks, pictures=named)


def histograms(named: Any, *, alt: str = "", xlabel: str = "level") -> Figure:
    stage = Stage()
    named = {title: counts_of(n) for title, n in _lettered(named).items()}
    top = max(bars_of(counts, "")[0].max() for counts in named.values())
    charts = [_histogram(stage, title, counts, xlabel, top) for title, counts in named.items()]
    return Figure(stage, alt, [[chart.index] for chart in charts])


def curves(
    lines: Any,
    xlabel: str,
    ylabel: str,
    *,
    x: ArrayLike | None = None,
    steps: bool = False,
    alt: str = "",
) -> Figure:
    stage, lines = Stage(), lines if isinstance(lines, Mapping) else {"": lines}
    ys = [np.asarray(y, float) for y in lines.values()]
    xs = [np.arange(len(y)) if x is None else np.asarray(x, float) for y in ys]
    if any(y.ndim != 1 or y.shape != across.shape for across, y in zip(xs, ys)):
        raise ValueError("Each curve must be one list of numbers, as long as x.")
    headroom = 0.25 if len(lines) > 1 else 0.05  # for the legend
    chart = stage.chart("", _spanning(xlabel, xs, 0.04), _spanning(ylabel, ys, headroom))
    for label, across, y, color, dash in zip(lines, xs, ys, cycle(COLORS), cycle(DASHES)):
        y = np.where(np.isfinite(y), y, np.nan)
        joined = (across.repeat(2)[1:], y.repeat(2)[:-1]) if steps else (across, y)
        chart.plot(*joined, dash, color=color, label=str(label))
        if len(y) <= 24:
            chart.plot(across, y, "o", color=color, markersize=4)
    chart.has_legend = len(lines) > 1
    return Figure(stage, alt or f"{ylabel} against {xlabel}", [[0]])


def shares(named: Mapping[str, Sequence[ArrayLike]], *, alt: str = "") -> Figure:
    stage = Stage()
    cases = {title: np.asarray(case, float) for title, case in _lettered(named).items()}
    y = "fraction of pixels", 0, 1.25 * max(case[1:].max() for case in cases.values()) or 1
    for title, (v, wanted, achieved) in cases.items():
        width = 0.42 * (np.diff(v).min() if len(v) > 1 else 1)
        chart = stage.chart(title, _spanning("output value", [v - width, v + width], 0.04), y)
        stage.bars(chart, GRAY, label="wanted").show(wanted, v - width / 2, width)
        stage.bars(chart, label="achieved").show(achieved, v + width / 2, width)
        stage.legend(chart)
    return Figure(stage, alt, [[i] for i in range(len(cases))])


def matrices(
    named: Any, xlabel: str, ylabel: str, *, alt: str = "", levels: int | None = None
) -> Figure:
    stage = Stage()
    for title, matrix in _lettered(named).items():
        m = as_numbers(matrix, "matrix")
        shades = onto_levels(m, 0, levels - 1, 256) if levels else heat(m.clip(0) / (m.max() or 1))
        small = max(m.shape) <= 16
        chart = numbered(stage, title, xlabel, ylabel, np.char.mod("%g", m) if small else m, shades)
        if max(m.shape) <= 10:
            chart.set_xticks(range(m.shape[1]))
            chart.set_yticks(range(m.shape[0]))
        elif not levels:
            stage.remark.set_text("Darker is more.")
    return Figure(stage, alt, [[panel.index] for panel in stage.panels])


def draw_box(ax: Axes, top: int, bottom: int, left: int, right: int, color: str = ORANGE) -> None:
    x, y = np.array([[left, right, right, left, left], [top, top, bottom, bottom, top]]) - 0.5
    ax._panel.plot(x, y, color=_hex(color), linewidth=2)


def _hex(color: str) -> str:
    """Any other name of a colour is known only to matplotlib."""
    known = {"white": WHITE, "w": WHITE, "black": INK, "k": INK}.get(color, color)
    return known if known.startswith("#") else ORANGE


def _lettered(named: Any) -> dict[str, Any]:
    if isinstance(named, list | tuple) and any(np.ndim(each) > 1 for each in named):
        raise TypeError('Give several images by name, as in {"before": a, "after": b}.')
    if not isinstance(named, Mapping):
        return {"": named}
    if not 1 <= len(named) <= MOST_PANELS:
        raise ValueError(f"A figure has 1 to {MOST_PANELS} panels, not {len(named)}.")
    letters = cycle(f"({letter}) " if len(named) > 1 else "" for letter in ascii_lowercase)
    return {f"{letter}{title}": value for letter, (title, value) in zip(letters, named.items())}


def _picture(stage: Stage, title: str, image: ArrayLike, levels: int | None) -> ImagePanel:
    pixels, L, ends = picture_of(image, levels)
    picture = stage.picture(title, pixels.shape)
    picture.whole = Window(0, 0, *picture.shape, *picture.shape).thinned(MOST_PIXELS)
    if pixels.ndim == 3:
        picture.show(onto_levels(pixels[..., :3], 0, L - 1, 256))
    else:
        picture.white = L - 1
        picture.show(pixels)
    if ends:
        told = f"{title or 'The image'}: {ends[0]:g} is shown as level 0, and {ends[1]:g} as 255."
        stage.remark.set_text(f"{stage.remark.get_text()} {told}".strip())
    return picture


def _histogram(
    stage: Stage, title: str, n: Array, xlabel: str, top: float, of: ImagePanel | None = None
) -> Chart:
    heights, edges, xlabel = bars_of(n, xlabel)
    whole, few = n.dtype.kind != "f", len(n) <= 16
    x = (xlabel, -0.7, len(n) - 0.3) if few else level_axis(xlabel, len(n))
    y = "pixels" if whole else "fraction of pixels", 0, 1.01 * (top or 1) / BAR_ROOM
    chart = stage.chart(title, x, y)
    chart.set_xticks(range(len(n)) if few else [0, len(n) // 2, len(n) - 1])
    if whole:
        ticks = [tick for tick in chart.y.ticks() if tick == int(tick)]
        chart.set_yticks(ticks, [f"{t / 1000:g}k" if t >= 1000 else f"{t:g}" for t in ticks])
    centres, widths = (edges[:-1] + edges[1:]) / 2, np.diff(edges) * (0.8 if few else 1)
    stage.bars(chart, of=of).show(heights, centres, widths)
    if len(n) <= 8 and whole:
        stage.words(chart).show(centres, heights + 0.08 * top, n.tolist())
    return chart


def _spanning(name: str, lists: Sequence[Array], above: float) -> tuple[str, float, float]:
    values = np.concatenate(lists)
    values = values[np.isfinite(values)]
    low, high = (float(values.min()), float(values.max())) if values.size else (0, 1)
    span = high - low or abs(high) or 1
    return name, low - 0.04 * span, high + above * span
