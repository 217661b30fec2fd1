"""Where a scene puts its panels. A stage holds numbers, and leaves the drawing to others."""

from collections.abc import Sequence
from typing import Any, TypeVar

from ...plots.colors import BLUE, INK, RED
from .axes import Axis, Panel
from .chart import Chart
from .handles import Handle
from .image_panel import ImagePanel, Source
from .layout import layout
from .marks import Bars, Data, Line, Marker, Text, Words
from .source_image import SourceImage

BAR_ROOM = 0.88  # of a chart's height; the rest is kept for its legend
AnyPanel = TypeVar("AnyPanel", bound=Panel)
AnyHandle = TypeVar("AnyHandle", bound=Handle)


class Stage:
    """An explorer's figure: its panels, and the lines of text under them.

    The first two images that are compared, or else the first image, get the most room.

    Attributes
    ----------
    readout, remark : a line of numbers under the panels, and a note on how they were found
    hint : what can be dragged or pointed at
    divider : where it starts, from 0 at the left to 1
    hover_text : a template, with {old} and {new} for a hovered pixel's levels on the chart that
        `maps` them, and {old_bar} and {new_bar} for their bars' heights
    memory : what handles changed that is no control. It lasts until Reset.
    """

    def __init__(self, heading: str = "") -> None:
        self.heading, self.hint, self.hover_text = heading, "", ""
        self.readout, self.remark = Text(), Text()
        self.memory: Data = {}
        self.panels: list[Panel] = []
        self.played: tuple[str, Bars, Bars] | None = None
        self.divider, self.settings = 0.5, ""

    def picture(self, title: str, shape: Sequence[int], pixels: Source | None = None) -> ImagePanel:
        """A panel for an image of this shape."""
        picture = self._add(ImagePanel(title, shape))
        if pixels is not None:
            picture.show(pixels)
        return picture

    def compare(self, left: str, right: str, shape: Sequence[int]) -> tuple[ImagePanel, ImagePanel]:
        """Two pictures under a divider, or side by side where there is room."""
        first, second = self.picture(left, shape), self.picture(right, shape)
        first.under = True
        return first, second

    def chart(
        self,
        title: str,
        x: tuple[str, float, float],
        y: tuple[str, float, float],
        width: float = 1.3,
    ) -> Chart:
        """A panel with fixed axes, each (name, lowest, highest). `width` is its relative size."""
        return self._add(Chart(title, Axis(*x), Axis(*y), width))

    def matrix(self, title: str, xlabel: str, ylabel: str) -> ImagePanel:
        """A square chart of counts, from black at 0 to white at 1. Its `ax` takes marks."""
        chart = self.chart(title, (xlabel, 0, 1), (ylabel, 1, 0), 2)
        chart.set_xticks([0.14, 0.86], ["dark", "light"])
        chart.set_yticks([0.14, 0.86], ["dark", "light"])
        return self.backdrop(chart, (1, 1))

    def backdrop(self, chart: Chart, shape: Sequence[int]) -> ImagePanel:
        """A picture that fills a chart, which becomes square."""
        chart.square, chart.backdrop = True, ImagePanel(chart.title, shape)
        chart.backdrop.ax = chart
        return chart.backdrop

    def line(self, ax: Panel, style: str = "-", color: str = BLUE, **options: Any) -> Line:
        """A line or points; set it with `set_data`."""
        ax.marks.append(line := Line(style, color, **options))
        return line

    def marker(self, ax: Panel, color: str = RED) -> Marker:
        """Upright lines across a chart; set them with `at`."""
        ax.marks.append(marker := Marker(color, ax.y.low, ax.y.high))
        return marker

    def bars(self, ax: Panel, color: str = BLUE, **options: Any) -> Bars:
        """Bars on a chart; set them with `show`."""
        ax.marks.append(bars := Bars(color, BAR_ROOM * ax.y.high, **options))
        return bars

    def words(self, ax: Panel, color: str = INK) -> Words:
        """Numbers or names on a chart; set them with `show`."""
        ax.marks.append(words := Words(color))
        return words

    def legend(self, ax: Chart) -> None:
        """A legend of the chart's labelled lines and bars. The view chooses its place."""
        ax.has_legend = True

    def handle(self, ax: Panel, handle: AnyHandle) -> AnyHandle:
        """Put a `Handle` or a `Pen` on a panel."""
        ax.handles.append(handle)
        return handle

    def play(self, control: str, start: Bars, end: Bars) -> None:
        """Offer to play a slider. At each step, one bar travels from `start` to `end`."""
        self.played = control, start, end

    def describe(self) -> Data:
        """The frame: all that a painter needs, as lists, dicts and arrays."""
        pictures = [panel for panel in self.panels if isinstance(panel, ImagePanel)]
        recomputed = not all(isinstance(picture.source, SourceImage) for picture in pictures)
        for picture in pictures:  # all alike, so that a hovered pixel can be read in each
            picture.recomputed = recomputed
        return {
            "panels": [panel.describe() for panel in self.panels],
            "layout": layout(self.panels),
            "heading": self.heading,
            "settings": self.settings,
            "readout": self.readout.get_text(),
            "remark": self.remark.get_text(),
            "hint": self.hint,
            "hoverText": self.hover_text,
            "divider": self.divider,
            "animation": self.played and [self._place(bars) for bars in self.played[1:]],
        }

    def png(self, scale: int = 1) -> bytes:
        """The present frame, at `scale` times the shown size."""
        from .still import still

        return still(self.describe(), "PNG", scale, compress_level=1)

    def _add(self, panel: AnyPanel) -> AnyPanel:
        panel.index = len(self.panels)
        self.panels.append(panel)
        return panel

    def _place(self, bars: Bars) -> list[int]:
        return next([p.index, p.marks.index(bars)] for p in self.panels if bars in p.marks)
