"""Adaptive equalization: a table for each tile, blended between centres (lessons 07 and 09)."""

from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .blending import RowOfTables, blend, neighbours
from .cautions import warn
from .histograms import counts_of
from .levels import Array, Gray, as_gray, one_of, real_number, whole_pair
from .speed import chunks
from .tiles import Lookup, row_lookup, row_of_tiles, row_tables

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
    """Return every tile's equalizing table, with shape (rows, columns, L).

    The arguments are those of `adaptive_equalize`.

    >>> tile_luts([[0, 1, 2, 3]], (1, 2), levels=4)
    array([[[2, 3, 3, 3],
            [0, 0, 2, 3]]])
    """
    gray, height, width = _checked(image, tile, clip_limit, levels)
    mirrored = _mirrored(last_tiles, clip_limit)
    tops, lefts = range(0, len(gray.pixels), height), range(0, gray.pixels.shape[1], width)
    if len(tops) * len(lefts) * gray.levels > 2**27:
        raise ValueError(
            f"{len(tops) * len(lefts):,} tables of {gray.levels:,} levels need over 1 GB. Use "
            "larger tiles, or hl.rescale(image) to quantize it. adaptive_equalize has no limit."
        )
    bands = (row_of_tiles(gray.pixels, row, height, width, mirrored) for row in range(len(tops)))
    return np.array([row_tables(band, width, gray.levels, rule, clip_limit) for band in bands])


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
    tile : a tile's size in pixels, n or (height, width). Tiles start at the top left.
    interpolate : blend the tables of the four nearest tile centres; if False,
        each pixel uses its own tile's table
    border : outside the grid of centres, "blend" along the edge or use the "own" tile's table
    rule : see `equalization_lut`
    clip_limit : cut each histogram at this multiple of its mean height first (CLAHE)
    last_tiles : tiles that the edge cuts off stay "short", or are filled up with the image's
        "mirror" image. A thin tile gets a table unlike its neighbours', which paints a band
        along the edge. The default is "mirror" with a clip limit, and "short" without.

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
    gray, height, width = _checked(image, tile, clip_limit, levels)
    mirrored = _mirrored(last_tiles, clip_limit)

    def tables(row: int) -> Lookup:
        band = row_of_tiles(gray.pixels, row, height, width, mirrored)
        return row_lookup(band, width, gray.levels, rule, clip_limit)

    if not interpolate:
        return gray.in_units(_own_tables(gray, height, width, tables))
    down = neighbours(len(gray.pixels), height, mirrored)
    across = neighbours(gray.pixels.shape[1], width, mirrored)
    result = blend(gray, down, across, tables)
    if border == "own":
        own = _own_tables(gray, height, width, tables)
        result[~down.inside], result[:, ~across.inside] = own[~down.inside], own[:, ~across.inside]
    return gray.in_units(result)


def _own_tables(gray: Gray, height: int, width: int, tables: RowOfTables) -> Array:
    result = np.empty_like(gray.pixels)
    tile_code = np.arange(result.shape[1]) // width * gray.levels
    for row, top in enumerate(range(0, len(result), height)):
        own = tables(row)
        for rows in chunks(top, min(top + height, len(result)), result.shape[1]):
            result[rows] = own(tile_code + gray.pixels[rows], 0)
    return result


def _checked(
    image: ArrayLike, tile: Tile, clip_limit: float | None, levels: int | None
) -> tuple[Gray, int, int]:
    gray = as_gray(image, levels, flat=True)
    if clip_limit is not None:
        _check_limit(real_number(clip_limit, "clip_limit"), gray)
    pair = (tile, tile) if np.ndim(tile) == 0 else tile
    height, width = whole_pair(pair, "tile", "(height, width) in pixels", 1)
    return gray, min(height, len(gray.pixels)), min(width, gray.pixels.shape[1])


def _mirrored(last_tiles: str | None, clip_limit: float | None) -> bool:
    if last_tiles is None:
        return clip_limit is not None
    one_of(last_tiles, "last_tiles", ("short", "mirror"))
    return last_tiles == "mirror"


def _check_limit(limit: float, gray: Gray) -> None:
    """A ceiling so low that nearly every pixel is handed back leaves the image as it was."""
    if limit <= 0:
        raise ValueError(f"clip_limit must be above 0, not {limit:g}. None means no clipping.")
    if limit < 1:
        warn(
            f"clip_limit is a multiple of the mean bar's height, so {limit:g} changes almost "
            f"nothing. If that is in scikit-image's units, use clip_limit={max(256 * limit, 1):g}."
        )
    elif gray.levels > 256:
        used = np.count_nonzero(counts_of(gray))
        if max(2 * limit, 4) * used <= gray.levels:
            warn(
                f"The image uses only {used:,} of its {gray.levels:,} levels, so its bars stand "
                f"far above the mean height, and clip_limit={limit:g} changes almost nothing. "
                "Use hl.rescale(image) first."
            )
