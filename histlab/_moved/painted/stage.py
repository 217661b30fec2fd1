"""An explorer's figure: a row of panels, drawn once, of which only the live parts are redrawn."""

import warnings
from collections.abc import Sequence
from typing import Any, TypeVar

import imagecodecs
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon
from PIL import Image

from ...levels import Array
from ...plots.colors import BLUE, GRAY, INK, RED
from ...plots.outputs import PIXELS
from ...plots.style import INCHES, encoded, fonts, set_title, style_axes
from .artists import Bars, Picture, Readout

HEIGHT = 3.0  # inches
REST = 0.3  # seconds, after which a frame was sent again, sharper
BAR_ROOM = 0.88  # of a chart's height; the rest is kept for its legend
LiveArtist = TypeVar("LiveArtist", bound=Artist)


class Stage:
    """Panels are added left to right. `readout` is a live line of text under them."""

    def __init__(self, heading: str = "") -> None:
        self.figure = Figure(figsize=(INCHES, HEIGHT), dpi=PIXELS / INCHES)
        self._panels: list[tuple[Axes, float]] = []
        self._live: list[Artist] = []
        self._backdrops: dict[int, tuple[RendererAgg, Any]] = {}
        plain: dict[str, Any] = {"parse_math": False, "fontsize": 9}
        shown = heading if len(heading) <= 50 else f"{heading[:34]}…{heading[-15:]}"
        self.figure.suptitle(shown, x=0.008, ha="left", family=fonts(), weight="bold", **plain)
        self.remark = self.figure.text(0.992, 0.98, "", ha="right", va="top", c="#555", **plain)
        self.readout = self.live(Readout())

    def live(self, artist: LiveArtist) -> LiveArtist:
        """Mark an artist as one that changes from frame to frame."""
        artist.set_animated(True)
        self._live.append(artist)
        return artist

    def picture(self, title: str, shape: Sequence[int], pixels: Array | None = None) -> Picture:
        """A panel for an image of this shape. Given its pixels now, it never changes."""
        ax = self._add(title, 1)
        # A strip of an image is thickened, or nothing of it would show.
        ax.set_box_aspect(float(np.clip(shape[0] / shape[1], 0.08, 12)))
        ax.set_anchor("N")
        ax.set(xticks=[], yticks=[], xlim=(-0.5, shape[1] - 0.5), ylim=(shape[0] - 0.5, -0.5))
        ax.spines[:].set(visible=True, color=GRAY)
        picture = Picture(ax)
        ax.add_artist(picture)
        if pixels is None:
            return self.live(picture)
        picture.show(pixels)
        return picture

    def chart(
        self,
        title: str,
        x: tuple[str, float, float],
        y: tuple[str, float, float],
        width: float = 1.3,
    ) -> Axes:
        """A panel with fixed axes, each given as (name, lowest, highest)."""
        ax = self._add(title, width)
        ax.set(xlabel=x[0], xlim=x[1:], ylabel=y[0], ylim=y[1:])
        ax.locator_params(nbins=4, steps=[1, 2, 5, 10])
        ax.yaxis.labelpad = ax.xaxis.labelpad = 2
        return ax

    def matrix(self, title: str, xlabel: str, ylabel: str) -> Picture:
        """A square panel for a live table of counts, on a scale from black to white."""
        ax = self.chart(title, (xlabel, 0, 1), (ylabel, 1, 0))
        ax.set(box_aspect=1, anchor="N")
        ax.set_xticks([0.14, 0.86], ["black", "white"])
        ax.set_yticks([0.14, 0.86], ["black", "white"], rotation=90, va="center")
        ax.tick_params(length=0)
        picture = self.live(Picture(ax))
        for spine in ax.spines.values():
            self.live(spine).set_visible(True)
        return picture

    def line(self, ax: Axes, style: str = "-", color: str = BLUE, **options: Any) -> Line2D:
        """A live line; set it with `set_data`."""
        return self.live(ax.plot([], [], style, color=color, **options)[0])

    def marker(self, ax: Axes, color: str = RED) -> Line2D:
        """Live vertical lines across a chart; set them with `mark`."""
        return self.line(ax, "-", color, transform=ax.get_xaxis_transform())

    def bars(self, ax: Axes, color: str = BLUE, *, live: bool = True, **options: Any) -> Bars:
        """Bars on a chart; set them with `show`."""
        shape = Polygon([[0, 0]], facecolor=color, linewidth=0, snap=False, **options)
        ax.add_artist(shape)
        (marks,) = ax.plot([], [], "^", color=INK, markersize=4)
        if live:
            self.live(shape), self.live(marks)
        return Bars(shape, marks, BAR_ROOM * ax.get_ylim()[1])

    def legend(self, ax: Axes, **options: Any) -> None:
        """A legend of the chart's labelled lines and bars. Leave it room: live parts cover it."""
        small = {"fontsize": 8, "handlelength": 1.2, "handletextpad": 0.4, "columnspacing": 0.8}
        placed = {"loc": "upper center", "ncols": 2, "borderaxespad": 0, "borderpad": 0.1}
        settings: dict[str, Any] = small | placed | options
        ax.legend(frameon=False, **settings)

    def png(self, scale: int = 1, *, small: bool = False) -> bytes:
        """The present frame, at `scale` times the shown size. `small` trades time for bytes."""
        frame = self._frame(scale)
        if small:
            return bytes(imagecodecs.png_encode(np.ascontiguousarray(frame[..., :3]), level=9))
        return bytes(imagecodecs.png_encode(frame, level=1, filter=imagecodecs.PNG.FILTER.NONE))

    def jpeg(self) -> bytes:
        """The present frame for a moving slider, where a PNG would take most of the time."""
        frame = self._frame(1)
        image = Image.frombuffer("RGBX", frame.shape[1::-1], frame, "raw", "RGBX", 0, 1)
        return encoded(image, "JPEG", quality=95, subsampling=0)

    def _frame(self, scale: int) -> Array:
        self.figure.set_dpi(scale * PIXELS / INCHES)
        if scale not in self._backdrops:
            self._backdrops[scale] = self._draw_backdrop()
        renderer, backdrop = self._backdrops[scale]
        renderer.restore_region(backdrop)
        for artist in self._live:
            artist.draw(renderer)
        return np.asarray(renderer.buffer_rgba())

    def _add(self, title: str, width: float) -> Axes:
        ax = self.figure.add_axes((0, 0, 1, 1))
        style_axes(ax)
        set_title(ax, title)
        self._panels.append((ax, width))
        return ax

    def _draw_backdrop(self) -> tuple[RendererAgg, Any]:
        # Fixed places, in inches, so that nothing shifts between frames or between scales.
        left, unit = 0.04, (INCHES - 0.06) / sum(width for _, width in self._panels)
        for ax, width in self._panels:
            before, after, bottom = (0.58, 0.12, 0.76) if ax.get_xlabel() else (0.04, 0.04, 0.32)
            box = [left + before, bottom, unit * width - before - after, HEIGHT - 0.52 - bottom]
            ax.set_position(tuple(np.divide(box, [INCHES, HEIGHT] * 2)))
            left += unit * width
        width, height = np.rint(self.figure.bbox.size).astype(int).tolist()
        renderer = RendererAgg(width, height, self.figure.dpi)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
            self.figure.draw(renderer)
        return renderer, renderer.copy_from_bbox(self.figure.bbox)


def mark(marker: Line2D, *positions: float) -> None:
    """Put a `Stage.marker` at these positions."""
    marker.set_data(np.repeat(positions, 3), [0, 1, np.nan] * len(positions))
