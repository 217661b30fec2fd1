"""Empty panels, and what to draw in one of them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from string import ascii_lowercase
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import PowerNorm
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.patches import Rectangle
from matplotlib.ticker import EngFormatter, MaxNLocator
from numpy.typing import ArrayLike

from ..levels import as_numbers
from .colors import BLUE, GRAY, INK, ORANGE
from .contents import bars_of, counts_of, histogram_of, picture_of
from .style import INCHES, Figure, set_title, style_axes, thicken_spikes


def panels(
    titles: Sequence[str], *, alt: str = "", height: float = 2.6, columns: int | None = None
) -> tuple[Figure, list[Axes]]:
    """An empty figure with one lettered panel for each title. `height` is a row's, in inches."""
    columns = columns or len(titles)
    rows = -(-len(titles) // columns)
    layout = ConstrainedLayoutEngine(h_pad=0.07, w_pad=0.05)
    figure = Figure(figsize=(INCHES, height * rows), dpi=200, layout=layout)
    figure.alt = alt or "; ".join(filter(None, titles))
    axes = [figure.add_subplot(rows, columns, i + 1) for i in range(len(titles))]
    for i, (ax, title) in enumerate(zip(axes, titles)):
        style_axes(ax)
        lettered = title and len(titles) > 1
        set_title(ax, f"({ascii_lowercase[i % 26]}) {title}" if lettered else title)
    return figure, axes


def draw_image(ax: Axes, image: ArrayLike, levels: int | None = None) -> None:
    """Draw a gray or colour image, with 0 as black and L - 1 as white.

    What has no levels, such as a CT in its own units, is drawn over its display range.
    A range that the image's type does not tell is written under it.
    """
    pixels, L, ends = picture_of(image, levels)
    if ends:
        ax.set_xlabel("black {:g}, white {:g}".format(*ends), fontsize=9)
    ax.imshow(pixels.astype(np.float32) / (L - 1), cmap="gray", vmin=0, vmax=1)
    ax.set(xticks=[], yticks=[])
    ax.spines[:].set(visible=True, color=GRAY)


def draw_its_histogram(ax: Axes, image: ArrayLike, levels: int | None = None) -> None:
    """Draw a gray image's histogram, over the range on which `draw_image` draws it."""
    counts, ends = histogram_of(image, levels)
    draw_histogram(ax, counts, "value" if ends else "level")
    if ends:
        ax.set_xticks([0, 255], [f"{end:.4g}" for end in ends])


def draw_histogram(ax: Axes, counts: ArrayLike, xlabel: str = "level", **style: Any) -> None:
    """Draw one bar for each level, with its count on top if there are only a few.

    Over 512 levels are pooled into about 256 bars.
    """
    n = counts_of(counts)
    whole, style = n.dtype.kind != "f", {"color": BLUE} | style
    levels = len(n)
    if levels <= 16:
        bars = ax.bar(np.arange(len(n)), n, **style)
        if len(n) <= 8 and whole:
            ax.bar_label(bars, fontsize=8)
            ax.margins(y=0.12)
        ax.xaxis.set_major_locator(MaxNLocator(9, integer=True))
    else:
        n, edges, xlabel = bars_of(n, xlabel)
        ax.stairs(n, edges, fill=True, **style)
        if levels > 64:
            thicken_spikes(ax, edges[[0, -1]], n, style["color"])
        ax.set(xlim=(-0.03 * levels, 1.02 * levels), xticks=[0, levels // 2, levels - 1])
    if whole:
        ax.yaxis.set_major_locator(MaxNLocator(4, integer=True, steps=[1, 2, 5, 10]))
    if n.max() >= 3000:
        ax.yaxis.set_major_formatter(EngFormatter(sep=""))
    ax.set(xlabel=xlabel, ylabel="pixels" if whole else "fraction of pixels")


def draw_curves(
    ax: Axes, lines: Mapping[str, ArrayLike], xlabel: str, ylabel: str, x: ArrayLike | None = None
) -> None:
    """Draw named curves against x, or against their index."""
    for label, values in lines.items():
        y = np.asarray(values)
        marker = "o" if len(y) <= 24 else ""
        ax.plot(np.arange(len(y)) if x is None else x, y, label=label, marker=marker, markersize=4)
    ax.set(xlabel=xlabel, ylabel=ylabel)
    if len(lines) > 1:
        ax.legend(fontsize=9, framealpha=0.85, edgecolor="none")


def draw_shares(ax: Axes, values: ArrayLike, wanted: ArrayLike, achieved: ArrayLike) -> None:
    """Draw wanted and achieved probabilities side by side, at their output values."""
    v = np.asarray(values, np.float64)
    width = 0.42 * (np.diff(v).min() if len(v) > 1 else 1)
    ax.bar(v - width / 2, wanted, width, color=GRAY, label="wanted")
    ax.bar(v + width / 2, achieved, width, color=BLUE, label="achieved")
    ax.set(xlabel="output value", ylabel="fraction of pixels")


def draw_matrix(
    ax: Axes, matrix: ArrayLike, xlabel: str, ylabel: str, *, levels: int | None = None
) -> None:
    """Draw a table of counts or, with `levels`, a tiny image. Small ones show their numbers."""
    m = as_numbers(matrix, "matrix")
    if levels:
        picture = ax.imshow(m, cmap="gray", vmin=0, vmax=levels - 1)
    else:  # a square-root scale keeps rare pairs visible beside common ones
        picture = ax.imshow(m, cmap="Blues", norm=PowerNorm(0.5, 0, m.max() or 1))
    ax.set(xlabel=xlabel, ylabel=ylabel)
    ax.spines[:].set_visible(True)
    if max(m.shape) <= 10:
        ax.set(xticks=range(m.shape[1]), yticks=range(m.shape[0]))
        for (row, column), value in np.ndenumerate(m):
            dark = np.mean(picture.to_rgba(np.array([value]))[0, :3]) < 0.55
            ax.text(column, row, f"{value:g}", ha="center", va="center", c="w" if dark else INK)
    elif not levels:
        bar = ax.figure.colorbar(picture, ax.inset_axes((1.04, 0, 0.05, 1)), ticks=[0, m.max()])
        bar.ax.set_ylabel("pairs", labelpad=-14, fontsize=9)
        bar.ax.yaxis.set_major_formatter(EngFormatter(places=0, sep=""))
        bar.ax.tick_params(labelsize=8)


def draw_box(ax: Axes, top: int, bottom: int, left: int, right: int, color: str = ORANGE) -> None:
    """Outline the pixels `[top:bottom, left:right]` of an image or a matrix that is drawn there."""
    corner, size = (left - 0.5, top - 0.5), (right - left, bottom - top)
    ax.add_patch(Rectangle(corner, *size, fill=False, color=color, lw=2, clip_on=False, zorder=3))
