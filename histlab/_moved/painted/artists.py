"""The parts of a figure that change with every frame, drawn more quickly than matplotlib would."""

from functools import cache
from typing import Any

import numpy as np
from matplotlib import font_manager
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon
from numpy.typing import ArrayLike
from PIL import Image, ImageDraw, ImageFont

from ...levels import Array


class Picture(Artist):
    """An 8-bit image pasted over its axes. Pillow resizes it far faster than `imshow` would."""

    def __init__(self, ax: Axes) -> None:
        super().__init__()
        self.ax = ax
        self.pixels: Array = np.zeros((1, 1), np.uint8)

    def show(self, pixels: Array) -> None:
        self.pixels = pixels * np.uint8(255) if pixels.dtype == bool else pixels

    def draw(self, renderer: Any) -> None:
        inside_frame = np.rint(self.ax.bbox.extents) + [1, 0, 0, -1]
        left, bottom, right, top = inside_frame.astype(int).tolist()
        size = max(right - left, 1), max(top - bottom, 1)
        image = Image.fromarray(self.pixels.astype(np.uint8, copy=False))
        # Averaging avoids moire when shrinking; enlarged pixels should stay visibly square.
        how = Image.Resampling.BOX if size[0] < image.width else Image.Resampling.NEAREST
        frame, row = np.asarray(renderer.buffer_rgba()), int(renderer.height) - top
        frame[row : row + size[1], left : left + size[0]] = image.resize(size, how).convert("RGBA")


class Bars:
    """A live histogram: one polygon, with a mark above any bar that is cut short."""

    def __init__(self, shape: Polygon, marks: Line2D, top: float) -> None:
        self.shape, self.marks, self.top = shape, marks, top

    def show(self, heights: ArrayLike, centres: ArrayLike | None = None, width: Any = 1) -> None:
        y = np.asarray(heights, np.float64)
        x = np.arange(len(y)) if centres is None else np.asarray(centres)
        xs = np.column_stack([x - width / 2, x + width / 2]).repeat(2, axis=1).ravel()
        ys = np.outer(np.minimum(y, self.top), [0, 1, 1, 0]).ravel()
        # Where bars touch, skip the trip to the axis and back: it costs time and leaves hairlines.
        joints = 4 * np.flatnonzero(np.isclose(xs[3:-1:4], xs[4::4])) + 3
        self.shape.set_xy(np.delete(np.column_stack([xs, ys]), np.r_[joints, joints + 1], axis=0))
        self.marks.set_data(x[y > self.top], np.full((y > self.top).sum(), 0.97 * self.top))


class Readout(Artist):
    """One line of 10-point text, centred at the figure's foot and set from ready-made letters."""

    _text = ""

    def set_text(self, text: str) -> None:
        self._text = text

    def get_text(self) -> str:
        return self._text

    def draw(self, renderer: Any) -> None:
        frame, size = np.asarray(renderer.buffer_rgba()), round(renderer.points_to_pixels(10))
        line = np.hstack([_letter(letter, size) for letter in self._text or " "])
        height, width = line[:, : frame.shape[1]].shape
        left = (frame.shape[1] - width) // 2
        frame[-height:, left : left + width, :3] = line[:, :width, None]


@cache
def _letter(letter: str, size: int) -> Array:
    font = ImageFont.truetype(font_manager.findfont("DejaVu Sans"), size)
    tile = Image.new("L", (round(font.getlength(letter)), round(1.4 * size)), "white")
    ImageDraw.Draw(tile).text((0, 0), letter, "black", font)
    return np.asarray(tile)
