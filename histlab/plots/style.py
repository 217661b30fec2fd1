"""The course's look: colours, sizes, and a figure that shows itself with its alt text."""

import io
from functools import cache
from typing import Any

import matplotlib.figure
import numpy as np
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image

from ..levels import Array
from .colors import COLORS, DASHES
from .outputs import picture_output

# A small figure shown large: matplotlib's ordinary 10-point text becomes 17 pixels high.
INCHES = 8


class Figure(matplotlib.figure.Figure):
    """A matplotlib figure that a notebook shows sharp, small on disk, and with alt text."""

    alt = ""

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, str], dict[str, Any]]:
        canvas = FigureCanvasAgg(self)
        canvas.draw()
        image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
        kind, content = "image/png", encoded(image, "PNG")
        # Photographs are several times smaller as JPEG; drawings are cleaner as PNG.
        if len(content) > 110_000 and any(axes.images for axes in self.axes):
            kind, content = "image/jpeg", encoded(image, "JPEG", quality=72, optimize=True)
        return picture_output(kind, content, self.alt)


def encoded(image: Image.Image, kind: str, **options: Any) -> bytes:
    """The bytes of an image file."""
    content = io.BytesIO()
    image.save(content, kind, **options)
    return content.getvalue()


def style_axes(ax: Axes) -> None:
    """Two spines, and curves that differ in dashes as well as in colour."""
    ax.spines[["top", "right"]].set_visible(False)
    ax.set_prop_cycle(color=COLORS, linestyle=DASHES)
    ax.tick_params(labelsize=9)


def thicken_spikes(ax: Axes, ends: Array, heights: Array, color: str) -> None:
    """Clipped pixels pile up in the first or the last bar, which would be a hairline."""
    for x, (height, neighbour) in zip(ends, [heights[:2], heights[:-3:-1]]):
        if height > max(2 * neighbour, heights.max() / 2):
            ax.vlines(x, 0, height, color=color, linewidth=2.5)


def set_title(ax: Axes, title: str) -> None:
    """A panel's title, as plain text even if it holds dollar signs."""
    ax.set_title(title, fontsize=10, parse_math=False)


@cache
def fonts() -> list[str]:
    """matplotlib's font, then any that are installed for a file name in another script."""
    wide = [
        "Noto Sans CJK JP",
        "Microsoft YaHei",
        "Malgun Gothic",
        "Nirmala UI",
        "Arial Unicode MS",
    ]
    return ["DejaVu Sans", *sorted(set(wide) & set(font_manager.get_font_names()))]
