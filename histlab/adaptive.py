"""Adaptive equalization: a table for each tile, blended between centres (lessons 07 and 09)."""

from __future__ import annotations

from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _fast
from ._cautions import warn
from ._fast import Tiling
from .equalization import RULES, equalization_lut
from .histograms import histogram
from .levels import Array, Gray, as_gray, one_of, real_number, round_half_up, whole_pair

Tile: TypeAlias = int | tuple[int, int]


def tile_luts(
    image: ArrayLike,
    tile: Tile,
    *,
    rule: str = "round",
    clip_limit: float | None = None,
    last_tiles: str | None = None,
    levels: int | None = None,
) -> Array:
    """Build every tile's equalizing table, from its histogram, clipped or not.

    Parameters
    ----------
    image, tile, rule, clip_limit, last_tiles, levels : as for `adaptive_equalize`

    Returns
    -------
    T : with shape (rows, columns, L). T[i, j, r] is what tile (i, j) makes of level r.

    Examples
    --------
    >>> tile_luts([[0, 1, 2, 3]], (1, 2), levels=4)
    array([[[2, 3, 3, 3],
            [0, 0, 2, 3]]])
    """
    gray, tiling = _checked(image, tile, rule, clip_limit, last_tiles, levels)
    _check_room(tiling)
    _check_clipping(tiling)
    if _is_large(tiling):  # the same tables, sooner
        return _fast.all_tables(tiling)

    pixels, L, height, width = gray.pixels, gray.levels, tiling.height, tiling.width
    if tiling.mirrored:
        missing = [(0, -pixels.shape[0] % height), (0, -pixels.shape[1] % width)]
        pixels = np.pad(pixels, missing, "reflect")
    T = np.empty((*tiling.grid, L), np.int64)
    for i, j in np.ndindex(tiling.grid):
        top, left = i * height, j * width
        n = histogram(pixels[top : top + height, left : left + width], levels=L)
        if clip_limit is not None:  # CLAHE: cut off the tall bars, and hand the excess back
            ceiling = max(int(min(clip_limit, L) * n.sum() / L), 1)
            each, rest = divmod(np.maximum(n - ceiling, 0).sum(), L)
            n = np.minimum(n, ceiling) + each
            if rest:  # one pixel each, to evenly spaced levels from 0, as in OpenCV
                n[:: L // rest][:rest] += 1
        T[i, j] = equalization_lut(n, rule=rule)
    return T


def adaptive_equalize(
    image: ArrayLike,
    tile: Tile,
    *,
    interpolate: bool = True,
    border: str = "blend",
    rule: str = "round",
    clip_limit: float | None = None,
    last_tiles: str | None = None,
    levels: int | None = None,
) -> Array:
    """Equalize each part of an image by its own histogram.

    Parameters
    ----------
    image : a gray image, with rows and columns
    tile : a tile's size in pixels, n or (height, width). Tiles start at the top left.
    interpolate : blend the tables of the four nearest tile centres; if False,
        each pixel uses its own tile's table
    border : outside the grid of centres, "blend" along the edge or use the "own" tile's table
    rule : see `equalization_lut`
    clip_limit : cut each histogram at this multiple of its mean height first (CLAHE)
    last_tiles : tiles that the edge cuts off stay "short", or are filled up with the image's
        "mirror" image. A thin tile gets a table unlike its neighbours', which paints a band
        along the edge. The default is "mirror" with a clip limit, and "short" without.
    levels : L, if the image's type does not tell it

    Returns
    -------
    result : an image in the input's own type and units

    References
    ----------
    Pizer and others, "Adaptive histogram equalization and its variations",
    Computer Vision, Graphics, and Image Processing 39(3), 1987.

    Examples
    --------
    >>> adaptive_equalize([[0, 1, 2, 3]], (1, 2), interpolate=False, levels=4)
    array([[2, 3, 2, 3]])
    """
    one_of(border, "border", ("blend", "own"))
    gray, tiling = _checked(image, tile, rule, clip_limit, last_tiles, levels)
    if _is_large(tiling):  # the same result as below, sooner and in less memory
        _check_clipping(tiling)
        return gray.in_units(_fast.adaptive_equalize(tiling, interpolate, border))

    r, L = gray.pixels, gray.levels
    T = tile_luts(r, tile, rule=rule, clip_limit=clip_limit, last_tiles=last_tiles, levels=L)
    y, x = np.arange(r.shape[0])[:, None], np.arange(r.shape[1])
    own = T[y // tiling.height, x // tiling.width, r]
    if not interpolate:
        return gray.in_units(own)

    # A pixel lies the fraction a from one centre to the next on its right, and b to the next below.
    top, bottom, b, amid_rows = _between_centres(y, tiling.height, tiling.mirrored)
    left, right, a, amid_columns = _between_centres(x, tiling.width, tiling.mirrored)
    s = (
        (1 - a) * (1 - b) * T[top, left, r]
        + a * (1 - b) * T[top, right, r]
        + (1 - a) * b * T[bottom, left, r]
        + a * b * T[bottom, right, r]
    )
    if border == "own":
        s = np.where(amid_rows & amid_columns, s, own)
    return gray.in_units(round_half_up(s))


def _between_centres(x: Array, size: int, mirrored: bool) -> tuple[Array, Array, Array, Array]:
    """The tiles whose centres lie on either side, how far along x is, and if it is between two."""
    length = x.max() + 1
    starts = np.arange(0, length, size)
    centres = starts + (size if mirrored else np.minimum(size, length - starts)) / 2
    place = np.interp(x, centres, np.arange(len(centres)))  # 2.25 is a quarter from 2 to 3
    before, after = np.floor(place).astype(int), np.ceil(place).astype(int)
    return before, after, place - before, (centres[0] <= x) & (x <= centres[-1]) & (len(starts) > 1)


def _is_large(tiling: Tiling) -> bool:
    rows, columns = tiling.grid
    return max(tiling.pixels.size, rows * columns * max(tiling.levels, 256)) > _fast.SMALL


def _checked(
    image: ArrayLike,
    tile: Tile,
    rule: str,
    clip_limit: float | None,
    last_tiles: str | None,
    levels: int | None,
) -> tuple[Gray, Tiling]:
    gray = as_gray(image, levels, flat=True)
    one_of(rule, "rule", RULES)
    if clip_limit is not None and real_number(clip_limit, "clip_limit") <= 0:
        raise ValueError(f"clip_limit must be above 0, not {clip_limit:g}. None means no clipping.")
    if last_tiles is None:
        last_tiles = "short" if clip_limit is None else "mirror"
    one_of(last_tiles, "last_tiles", ("short", "mirror"))
    pair = (tile, tile) if np.ndim(tile) == 0 else tile
    height, width = map(
        min, whole_pair(pair, "tile", "(height, width) in pixels", 1), gray.pixels.shape
    )
    mirrored = last_tiles == "mirror"
    return gray, Tiling(gray.pixels, gray.levels, height, width, mirrored, rule, clip_limit)


def _check_room(tiling: Tiling) -> None:
    tiles = tiling.grid[0] * tiling.grid[1]
    if tiles * tiling.levels > 2**27:
        raise ValueError(
            f"{tiles:,} tables of {tiling.levels:,} levels need over 1 GB. Use larger tiles, "
            "or hl.rescale(image) to quantize it. adaptive_equalize has no limit."
        )


def _check_clipping(tiling: Tiling) -> None:
    """A ceiling so low that nearly every pixel is handed back leaves the image as it was."""
    limit, levels = tiling.clip_limit, tiling.levels
    if limit is not None and limit < 1:
        warn(
            f"clip_limit is a multiple of the mean bar's height, so {limit:g} changes almost "
            f"nothing. If that is in scikit-image's units, use clip_limit={max(256 * limit, 1):g}."
        )
    elif limit is not None and levels > 256:
        for step in (tiling.pixels.size // 2**16 + 1, 1):  # a sample clears most images at once
            used = np.count_nonzero(_fast.count(tiling.pixels[::step], levels))
            if max(2 * limit, 4) * used > levels:
                return
        warn(
            f"The image uses only {used:,} of its {levels:,} levels, so its bars stand far above "
            f"the mean height, and clip_limit={limit:g} changes almost nothing. "
            "Use hl.rescale(image) first."
        )
