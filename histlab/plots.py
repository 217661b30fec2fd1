"""The lessons' figures. Gray images are always drawn on the fixed range 0..L-1.

Each function that takes a dict draws one lettered panel for each entry, titled by its key, and
returns a figure that shows when it is the last line of a cell. A single array gives one panel.
`alt` says what the figure shows.
"""

from collections.abc import Mapping, Sequence
from string import ascii_lowercase
from typing import Any, TypeAlias

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import PowerNorm
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.ticker import EngFormatter, MaxNLocator
from numpy.typing import ArrayLike

from .histograms import histogram
from .levels import Array, as_gray, as_numbers, is_color
from .style import BLUE, GRAY, GREEN, INCHES, INK, ORANGE, RED, Figure, set_title, style_axes

__all__ = [
    "BLUE", "GRAY", "GREEN", "INK", "ORANGE", "RED", "compare", "curves", "draw_curves",
    "draw_histogram", "draw_image", "draw_matrix", "draw_shares", "histograms", "images",
    "matrices", "panels", "shares", "tile_curves",
]  # fmt: skip
Named: TypeAlias = Mapping[str, ArrayLike] | Array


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
    """Draw a gray or colour image, with 0 as black and L - 1 as white."""
    array = as_numbers(image)
    color = is_color(array)
    gray = as_gray(array.reshape(-1) if color else array, levels, flat=not color)
    fractions = gray.pixels.reshape(array.shape).astype(np.float32) / (gray.levels - 1)
    ax.imshow(fractions, cmap="gray", vmin=0, vmax=1)
    ax.set(xticks=[], yticks=[])
    ax.spines[:].set(visible=True, color=GRAY)


def draw_histogram(ax: Axes, counts: ArrayLike, xlabel: str = "level", **style: Any) -> None:
    """Draw one bar for each level, with its count on top if there are only a few.

    Over 512 levels are pooled into about 256 bars, since a bar thinner than a dot shows as nothing.
    """
    n = as_numbers(counts, "list of counts")
    whole, style = n.dtype.kind != "f", {"color": BLUE} | style
    levels, width = len(n), -(-len(n) // 256) if len(n) > 512 else 1
    if levels <= 16:
        bars = ax.bar(np.arange(len(n)), n, **style)
        if len(n) <= 8 and whole:
            ax.bar_label(bars, fontsize=8)
            ax.margins(y=0.12)
        ax.xaxis.set_major_locator(MaxNLocator(9, integer=True))
    else:
        edges = np.append(np.arange(0, levels, width), levels)
        n = np.add.reduceat(n, edges[:-1], dtype=np.float64)
        ax.stairs(n, edges - 0.5, fill=True, **style)
        ax.set(xlim=(-0.03 * levels, 1.02 * levels), xticks=[0, levels // 2, levels - 1])
    if whole:
        ax.yaxis.set_major_locator(MaxNLocator(4, integer=True, steps=[1, 2, 5, 10]))
    if n.max() >= 3000:
        ax.yaxis.set_major_formatter(EngFormatter(sep=""))
    xlabel += f" ({width} to a bar)" * (width > 1)
    ax.set(xlabel=xlabel, ylabel="pixels" if whole else "share of pixels")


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
    """Draw wanted and achieved shares side by side, at their output values."""
    v = np.asarray(values, np.float64)
    width = 0.42 * (np.diff(v).min() if len(v) > 1 else 1)
    ax.bar(v - width / 2, wanted, width, color=GRAY, label="wanted")
    ax.bar(v + width / 2, achieved, width, color=BLUE, label="achieved")
    ax.set(xlabel="output value", ylabel="share of pixels")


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


def images(
    named: Named,
    *,
    alt: str = "",
    levels: int | None = None,
    columns: int | None = None,
) -> Figure:
    """Images side by side."""
    named = _titled(named)
    height = _row_height(named, columns or len(named))
    figure, axes = panels(list(named), alt=alt, height=height, columns=columns)
    for ax, image in zip(axes, named.values()):
        draw_image(ax, image, levels)
    return figure


def compare(named: Named, *, alt: str = "", levels: int | None = None) -> Figure:
    """Gray images side by side, each above its histogram, all on one vertical scale."""
    named = _titled(named)
    count = len(named)
    if count == 1:
        ((title, image),) = named.items()
        figure, (left, right) = panels([title, "its histogram"], alt=alt)
        draw_image(left, image, levels)
        draw_histogram(right, histogram(image, levels=levels))
        return figure
    heights = [min(_row_height(named, count), 2.3) - 0.4, 1.0]
    titles = [*named, *[""] * count]
    figure, axes = panels(titles, alt=alt, height=(sum(heights) + 0.85) / 2, columns=count)
    grid = figure.add_gridspec(2, count, height_ratios=heights)
    for i, image in enumerate(named.values()):
        axes[i].set_subplotspec(grid[0, i])
        axes[count + i].set_subplotspec(grid[1, i])
        draw_image(axes[i], image, levels)
        draw_histogram(axes[count + i], histogram(image, levels=levels))
    _share_scale(axes[count:])
    return figure


def histograms(named: Named, *, alt: str = "", xlabel: str = "level") -> Figure:
    """Histograms side by side, on one vertical scale."""
    named = _titled(named)
    figure, axes = panels(list(named), alt=alt, height=2.3)
    for ax, counts in zip(axes, named.values()):
        draw_histogram(ax, counts, xlabel)
    _share_scale(axes)
    return figure


def curves(
    lines: Named,
    xlabel: str,
    ylabel: str,
    *,
    x: ArrayLike | None = None,
    steps: bool = False,
    alt: str = "",
) -> Figure:
    """Several curves in one panel. With `steps`, each holds its value until the next point."""
    lines = _titled(lines)
    figure, (ax,) = panels([""], alt=alt or f"{ylabel} against {xlabel}")
    draw_curves(ax, lines, xlabel, ylabel, x)
    for line in ax.lines if steps else ():
        line.set_drawstyle("steps-post")
    if len(lines) > 1:
        ax.legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
    return figure


def shares(named: Mapping[str, tuple[ArrayLike, ArrayLike, ArrayLike]], *, alt: str = "") -> Figure:
    """Wanted against achieved shares. Each entry is (values, wanted, achieved)."""
    figure, axes = panels(list(named), alt=alt)
    for ax, case in zip(axes, named.values()):
        draw_shares(ax, *case)
    _share_scale(axes)
    handles = axes[0].get_legend_handles_labels()
    figure.legend(*handles, loc="outside lower center", ncols=2, frameon=False, fontsize=9)
    return figure


def matrices(
    named: Named,
    xlabel: str,
    ylabel: str,
    *,
    alt: str = "",
    levels: int | None = None,
) -> Figure:
    """Tables of counts side by side or, with `levels`, tiny images with their numbers."""
    named = _titled(named)
    figure, axes = panels(list(named), alt=alt, height=2.5)
    for ax, matrix in zip(axes, named.values()):
        draw_matrix(ax, matrix, xlabel, ylabel, levels=levels)
    return figure


def tile_curves(image: ArrayLike, tile: int, tables: Array, *, alt: str = "") -> Figure:
    """An image under its grid of square tiles, beside each tile's table drawn in its place."""
    figure, (left, right) = panels(["tiles", "each tile's table"], alt=alt, height=3.3)
    draw_image(left, image)
    height, width = np.shape(image)
    ramp = np.linspace(0.05, 0.95, tables.shape[2])
    for row, column in np.ndindex(tables.shape[:2]):
        rise = 0.05 + 0.9 * tables[row, column] / (tables.shape[2] - 1)
        right.plot((column + ramp) * tile, (row + 1 - rise) * tile, "-", color=BLUE)
    for ax, color in [(left, ORANGE), (right, GRAY)]:
        ax.hlines(range(0, height, tile), 0, width, color=color, linewidth=1)
        ax.vlines(range(0, width, tile), 0, height, color=color, linewidth=1)
        ax.set(xlim=(0, width), ylim=(height, 0), aspect=1, xticks=[], yticks=[])
        ax.spines[:].set(visible=True, color=GRAY)
    right.set(xlabel="in each tile: input level", ylabel="output level")
    return figure


def _titled(named: Named) -> Mapping[str, ArrayLike]:
    return named if isinstance(named, Mapping) else {"": named}


def _row_height(named: Mapping[str, ArrayLike], columns: int) -> float:
    aspect = max(np.shape(image)[0] / np.shape(image)[:2][-1] for image in named.values())
    return float(np.clip((INCHES / columns - 0.1) * aspect + 0.42, 1, 2.9))


def _share_scale(axes: Sequence[Axes]) -> None:
    tallest = max(axes, key=lambda ax: ax.get_ylim()[1])
    formatter, top = tallest.yaxis.get_major_formatter(), tallest.get_ylim()[1]
    axes[0].yaxis.set_major_formatter(formatter)
    for ax in axes:
        ax.set_ylim(0, top)
    for ax in axes[1:]:
        ax.set_ylabel("")
        ax.tick_params(labelleft=False)
