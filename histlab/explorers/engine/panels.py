"""Panels and sums that several explorers share."""

import math
from fractions import Fraction

import numpy as np

from ...levels import Array
from ...plots.colors import BLACK, BLUE, GRAY, ORANGE, WHITE
from .chart import Chart
from .handles import Handle
from .image_panel import ImagePanel
from .marks import Bars
from .source_image import SourceImage
from .stage import Stage

RAMP = np.arange(256, dtype=np.uint8)
PROBING = "Point at a pixel to follow it; drag a box on the picture, or a range on a histogram."
POINTING = "Point at the picture to move the window, and click to keep it."
HOVER_TEXT = (
    "Count: level {old} holds {old_bar}% of the pixels. The LUT says {old} → {new}. "
    "Look up: it joins level {new}, which now holds {new_bar}%."
)


def level_axis(name: str = "level", levels: int = 256) -> tuple[str, float, float]:
    """An axis over all levels, with room for a bar at either end."""
    return name, -0.03 * levels, 1.03 * levels


def share_axis(shares: Array, headroom: float = 1.6) -> tuple[str, float, float]:
    """An axis in percent that fits the histogram, even if one level towers over the rest."""
    tallest, second = np.sort(shares)[[-1, -2]]
    return "% of pixels", 0, 100 * headroom * (tallest if second == 0 else min(tallest, 2 * second))


def level_chart(
    stage: Stage, title: str, y: tuple[str, float, float], levels: int = 256, name: str = "level"
) -> Chart:
    """A chart over all levels."""
    chart = stage.chart(title, level_axis(name, levels), y, 1)
    chart.set_xticks([0, levels // 2, levels - 1])
    return chart


def table_chart(stage: Stage, title: str = "LUT", levels: int = 256) -> Chart:
    """A chart of output against input level, with the diagonal that changes nothing."""
    chart = level_chart(stage, title, level_axis("output level", levels), levels, "input level")
    chart.weight = 1.5
    chart.set_yticks([0, levels // 2, levels - 1])
    chart.plot([0, levels - 1], [0, levels - 1], ":", color=GRAY)
    return chart


def histogram_of(
    stage: Stage, picture: ImagePanel, y: tuple[str, float, float], color: str = BLUE
) -> tuple[Chart, Bars]:
    """A chart for a picture's histogram, named after it."""
    chart = level_chart(stage, f"histogram, {picture.title}", y, picture.white + 1)
    return chart, stage.bars(chart, color, of=picture)


class TablePanels:
    """Count, build a LUT, look up: two pictures, the LUT between them, and their histograms.

    The new histogram follows from the old one and the LUT, so no frame reads the full image.
    """

    def __init__(
        self,
        stage: Stage,
        photo: SourceImage,
        titles: tuple[str, str] = ("before", "after"),
        headroom: float = 1.6,
    ) -> None:
        self._photo, y = photo, share_axis(photo.shares, headroom)
        self._before, self._after = stage.compare(*titles, photo.pixels.shape)
        self.chart = table_chart(stage)
        self.chart.maps, stage.hover_text = (self._before, self._after), HOVER_TEXT
        self._curve = stage.line(self.chart, linewidth=2)
        self.counted, self._old = histogram_of(stage, self._before, y, GRAY)
        _, self._new = histogram_of(stage, self._after, y)
        self._before.show(photo)
        self._old.show(100 * photo.shares)

    def show(self, table: Array, first: Array | None = None) -> None:
        """Show this LUT. With `first`, the picture before it is the photo through that LUT."""
        shares = self._photo.shares
        if first is not None:
            self._before.show(self._photo, first)
            self._old.show(100 * np.bincount(first, shares, 256))
        both = table if first is None else table[first]
        self._after.show(self._photo, both)
        self._curve.set_data(RAMP, table)
        self._new.show(100 * np.bincount(both, shares, 256))


class Pointer:
    """The window's outline on pictures of one shape, and on each the ring that moves it."""

    def __init__(
        self, stage: Stage, *pictures: ImagePanel, start: tuple[float, float] = (0.5, 0.5)
    ) -> None:
        self._stage, self._shape = stage, pictures[0].shape
        self._start = np.floor(np.multiply(start, self._shape))
        self._outlines = [stage.line(each, "-", ORANGE, linewidth=2) for each in pictures]
        self._ring = Handle("window", lambda x, y: {"window": (y, x)}, step=(4, 4), reach="hover")
        for picture in pictures:
            stage.handle(picture, self._ring)

    def show(self, size: int) -> tuple[int, int]:
        """Returns the row and column of the window's centre."""
        wanted = self._stage.memory.get("window") or self._start
        y, x = (min(max(round(at), 0), n - 1) for at, n in zip(wanted, self._shape))
        across, down = size / 2 * np.array([[-1, 1, 1, -1, -1], [-1, -1, 1, 1, -1]])
        for outline in self._outlines:
            outline.set_data(x + across, y + down)
        self._ring.place(x, y, f"row {y}, column {x}")
        return y, x


def with_codes(photo: SourceImage, codes: Array) -> SourceImage:
    """A photo of 256 * level + code. Whatever depends on those two alone is a LUT over it."""
    return SourceImage(photo.name, photo.pixels * np.uint16(256) + codes, 65536, photo.note)


def decimal(top: int, bottom: int, places: int) -> str:
    """A ratio's first digits. They are cut, not rounded, so that 2.4996 never reads as 2.500."""
    scaled = Fraction(int(top), int(bottom)) * 10**places
    digits = f"{math.floor(scaled) / 10**places:.{places}f}"
    return digits.rstrip("0").rstrip(".") if scaled.denominator == 1 else f"{digits}…"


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


def numbered(stage: Stage, title: str, x: str, y: str, numbers: Array, shades: Array) -> Chart:
    """A table with each number on its shade; or, above 16 by 16, the shades alone."""
    height, width = numbers.shape
    chart = stage.chart(title, (x, -0.5, width - 0.5), (y, height - 0.5, -0.5))
    stage.backdrop(chart, numbers.shape).show(shades)
    if max(height, width) <= 16:
        dark = np.atleast_3d(shades).mean(axis=2) < 140
        for cells, color in [(dark, WHITE), (~dark, BLACK)]:
            rows, columns = np.nonzero(cells)
            stage.words(chart, color).show(columns, rows, numbers[cells].tolist())
    return chart
