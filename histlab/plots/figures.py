"""Whole figures, with a panel for each entry of a dict."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TypeAlias

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from ..levels import Array
from .colors import BLUE, GRAY, ORANGE
from .drawing import (
    draw_curves,
    draw_histogram,
    draw_image,
    draw_its_histogram,
    draw_matrix,
    draw_shares,
    panels,
)
from .style import INCHES, Figure

Named: TypeAlias = Mapping[str, ArrayLike] | Array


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
        draw_its_histogram(right, image, levels)
        return figure
    heights = [min(_row_height(named, count), 2.3) - 0.4, 1.0]
    titles = [*named, *[""] * count]
    figure, axes = panels(titles, alt=alt, height=(sum(heights) + 0.85) / 2, columns=count)
    grid = figure.add_gridspec(2, count, height_ratios=heights)
    for i, image in enumerate(named.values()):
        axes[i].set_subplotspec(grid[0, i])
        axes[count + i].set_subplotspec(grid[1, i])
        draw_image(axes[i], image, levels)
        draw_its_histogram(axes[count + i], image, levels)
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
    if steps:
        for line in ax.lines:
            line.set_drawstyle("steps-post")
    if len(lines) > 1:
        ax.legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
    return figure


def shares(named: Mapping[str, tuple[ArrayLike, ArrayLike, ArrayLike]], *, alt: str = "") -> Figure:
    """Wanted against achieved probabilities. Each entry is (values, wanted, achieved)."""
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
    """An image under its grid of square tiles, beside each tile's LUT drawn in its place."""
    figure, (left, right) = panels(["tiles", "each tile's LUT"], alt=alt, height=3.3)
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
