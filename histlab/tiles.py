"""One row of tiles at a time: their histograms, clipped or not, and their tables."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from .equalization import apply_rule, equalizing_tables
from .levels import Array
from .speed import count, count_pairs

Lookup: TypeAlias = Callable[[Array, int], Array]


def row_of_tiles(pixels: Array, row: int, height: int, width: int, mirrored: bool) -> Array:
    """The band of pixels that these tiles count: cut short by the edge, or mirrored in it."""
    top, last = row * height, len(pixels) - 1
    band = pixels[top : top + height]
    if mirrored and len(band) < height:
        band = pixels[last - np.abs(last - np.arange(top, top + height))]
    missing = -pixels.shape[1] % width
    return np.pad(band, [(0, 0), (0, missing)], "reflect") if mirrored and missing else band


def row_tables(band: Array, width: int, levels: int, rule: str, clip_limit: float | None) -> Array:
    """The tables of the tiles in a band of rows, with shape (tiles, L)."""
    if len(band) * width >= 2**15:  # large tiles are few, and quicker one by one
        lefts = range(0, band.shape[1], width)
        counts = np.array([count(band[:, left : left + width], levels) for left in lefts])
    else:
        tile = np.arange(band.shape[1]) // width
        counts = count_pairs(np.broadcast_to(tile, band.shape), band, (int(tile[-1]) + 1, levels))
    if clip_limit is not None:
        counts = clip(counts, clip_limit)
    return equalizing_tables(counts, rule)


def clip(counts: Array, clip_limit: float) -> Array:
    """Cut each histogram at `clip_limit` times its mean height and hand the excess back evenly.

    >>> clip(np.array([0, 14, 2, 0]), 1.5)
    array([2, 8, 4, 2])
    """
    levels = counts.shape[-1]
    kept = np.minimum(counts, _ceiling(counts.sum(axis=-1, keepdims=True), clip_limit, levels))
    excess = (counts - kept).sum(axis=-1, keepdims=True)
    return np.asarray(kept + np.diff(_handed_back(excess, np.arange(levels), levels), prepend=0))


def _ceiling(pixels: Array, clip_limit: float, levels: int) -> Array:
    return np.maximum((min(clip_limit, levels) * pixels / levels).astype(np.int64), 1)


def _handed_back(excess: Array, k: Array | int, levels: int) -> Array:
    """How much of the excess the levels 0..k get.

    Every level gets an equal whole part. What is left goes one pixel at a time
    to evenly spaced levels, from level 0, which is how OpenCV does it.
    """
    each, left = np.divmod(excess, levels)
    spacing = levels // np.maximum(left, 1)
    return np.asarray(each * (k + 1) + np.minimum(k // spacing + 1, left))


def row_lookup(band: Array, width: int, levels: int, rule: str, clip_limit: float | None) -> Lookup:
    """A function that reads `row_tables` at codes, tile * L + level, some tiles further right."""
    if levels <= 8 * len(band) * width:
        tables = row_tables(band, width, levels, rule, clip_limit).astype(np.int32).ravel()
        return lambda codes, right: tables[right * levels :].take(codes, mode="wrap")

    # A small tile of a deep image uses few of its L entries. So keep only the occupied
    # levels, and work out an entry when it is asked for.
    tile_of_column = np.arange(band.shape[1]) // width
    occupied, counts = np.unique(tile_of_column * levels + band, return_counts=True)
    starts = np.searchsorted(occupied, np.arange(tile_of_column[-1] + 1) * levels)
    total = np.add.reduceat(counts, starts)
    if clip_limit is not None:
        counts = np.minimum(counts, _ceiling(total, clip_limit, levels)[occupied // levels])
    excess = total - np.add.reduceat(counts, starts)
    below = np.append(0, np.cumsum(counts))
    black = np.where(occupied[starts] % levels == 0, counts[starts], 0)
    black += _handed_back(excess, 0, levels)
    first = np.where(black > 0, black, counts[starts])

    def entries(codes: Array, right: int) -> Array:
        codes = codes + right * levels
        tile, k = np.divmod(codes, levels)
        running = below[np.searchsorted(occupied, codes, side="right")] - below[starts[tile]]
        if clip_limit is not None:
            running += _handed_back(excess[tile], k, levels)
        return apply_rule(rule, k, running, total[tile], black[tile], first[tile], levels)

    return entries
