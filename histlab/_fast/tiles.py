"""The LUTs of `tile_luts`, for a whole row of tiles at once.

A code, tile * L + level, names one entry among the LUTs of a row.
"""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from ..levels import Array
from .counting import count

# Reads the entries at some codes, or at those that many tiles further right.
Lookup: TypeAlias = Callable[[Array, int], Array]


class Tiling(NamedTuple):
    """The checked arguments of adaptive equalization."""

    pixels: Array
    levels: int
    height: int
    width: int
    mirrored: bool
    rule: str
    clip_limit: float | None

    @property
    def grid(self) -> tuple[int, int]:
        """How many rows and columns of tiles there are."""
        return -(-len(self.pixels) // self.height), -(-self.pixels.shape[1] // self.width)

    def band(self, row: int) -> Array:
        """The pixels that a row of tiles counts: cut short by the edge, or mirrored in it."""
        top, last = row * self.height, len(self.pixels) - 1
        band = self.pixels[top : top + self.height]
        if self.mirrored and len(band) < self.height:
            band = self.pixels[last - np.abs(last - np.arange(top, top + self.height))]
        missing = -band.shape[1] % self.width if self.mirrored else 0
        return np.pad(band, [(0, 0), (0, missing)], "reflect") if missing else band


def all_tables(tiling: Tiling) -> Array:
    """Every tile's LUT, with shape (rows, columns, L)."""
    how = tiling.width, tiling.levels, tiling.rule, tiling.clip_limit
    return np.array([row_tables(tiling.band(row), *how) for row in range(tiling.grid[0])])


def row_tables(band: Array, width: int, levels: int, rule: str, clip_limit: float | None) -> Array:
    """The LUTs of the tiles in a band of rows, with shape (tiles, L)."""
    if len(band) * width >= 2**15:  # large tiles are few, and quicker one by one
        lefts = range(0, band.shape[1], width)
        counts = np.array([count(band[:, left : left + width], levels) for left in lefts])
    else:
        entries = -(-band.shape[1] // width) * levels
        table_start = np.arange(band.shape[1]) // width * levels
        counts = count(table_start.astype(np.min_scalar_type(entries)) + band, entries)
        counts = counts.reshape(-1, levels)
    return equalizing_tables(counts if clip_limit is None else clip(counts, clip_limit), rule)


def clip(counts: Array, clip_limit: float) -> Array:
    """Clip each histogram along the last axis."""
    levels, pixels = counts.shape[-1], counts.sum(axis=-1, keepdims=True)
    kept = np.minimum(counts, _ceiling(pixels, clip_limit, levels), order="C")
    each, left = np.divmod(pixels - kept.sum(axis=-1, keepdims=True), levels)
    kept += each
    for row, extra in zip(kept.reshape(-1, levels), left.ravel().tolist()):
        if extra:
            row[:: levels // extra][:extra] += 1
    return np.asarray(kept)


def equalizing_tables(counts: Array, rule: str) -> Array:
    """One LUT for each histogram along the last axis."""
    levels, running = counts.shape[-1], np.cumsum(counts, axis=-1)
    left_out = counts[..., :1] * (rule == "shift")
    if rule == "first":
        left_out = np.take_along_axis(counts, (counts > 0).argmax(axis=-1, keepdims=True), axis=-1)
    among = running[..., -1:] - left_out
    tables = _scaled(running, left_out, among, levels, rule)
    tables[among[..., 0] == 0] = np.arange(levels)
    return tables


def row_lookup(band: Array, width: int, levels: int, rule: str, clip_limit: float | None) -> Lookup:
    """A function that reads `row_tables` at codes."""
    area, narrow = len(band) * width, np.min_scalar_type(levels - 1)
    if levels <= 4 * area:
        tables = row_tables(band, width, levels, rule, clip_limit).astype(narrow).ravel()
    else:
        edges, values, unchanged = _steps(band, width, levels, rule, clip_limit)
        if levels > 256 * area:  # most entries would never be read, so search for those that are

            def entries(codes: Array, right: int) -> Array:
                codes = codes + right * levels
                found = values[np.searchsorted(edges, codes, side="right") - 1]
                return np.where(unchanged[codes // levels], codes % levels, found)

            return entries
        tables = np.repeat(values.astype(narrow), np.diff(edges, append=len(unchanged) * levels))
        if unchanged.any():
            tables.reshape(-1, levels)[unchanged] = np.arange(levels)
    return lambda codes, right: tables[right * levels :].take(codes, mode="clip")


def _steps(
    band: Array, width: int, levels: int, rule: str, clip_limit: float | None
) -> tuple[Array, Array, Array]:
    """The LUTs of tiles with fewer pixels than levels: the code and the value of each step.

    With a tile's pixels sorted, the running count at a pixel is just its place in the line.
    The third array marks the tiles on which the rule would divide by zero.
    """
    tile_of_column = np.arange(band.shape[1]) // width
    pixels = np.bincount(tile_of_column).astype(np.int64) * len(band)
    tiles, starts = np.arange(len(pixels)), np.cumsum(pixels) - pixels
    kind = np.int32 if len(tiles) * levels < 2**31 else np.int64
    zeros = tiles.astype(kind) * levels  # the code of each tile's level 0
    codes = np.sort((zeros[tile_of_column] + band).astype(kind, copy=False), axis=None)
    if clip_limit is not None:
        # A pixel is above the ceiling if the one that many places before it is its equal.
        earlier = np.arange(len(codes)) - _ceiling(pixels, clip_limit, levels).repeat(pixels)
        excess = (codes.take(earlier, mode="clip") == codes) & (earlier >= 0)
        # They are fewer than L, so each goes to a level of its own, evenly spaced.
        left = np.add.reduceat(excess, starts.astype(np.intp), dtype=np.intp)
        place = np.arange(left.sum()) - (np.cumsum(left) - left).repeat(left)
        codes[excess] = zeros.repeat(left) + place * (levels // np.maximum(left, 1)).repeat(left)
        codes.sort()
    left_out = np.zeros_like(pixels)
    if rule in ("shift", "first"):
        lowest = zeros if rule == "shift" else codes[starts]
        left_out = np.searchsorted(codes, lowest, side="right") - starts
    # Each LUT also has a step at level 0, where the count starts. Only the last can be shorter.
    running = np.tile(np.arange(pixels[0] + 1), (len(tiles), 1))
    values = _scaled(running, left_out[:, None], (pixels - left_out)[:, None], levels, rule)
    edges = np.insert(codes, starts, zeros)
    return edges, values.ravel()[: len(edges)], left_out == pixels


def _ceiling(pixels: Array, clip_limit: float, levels: int) -> Array:
    return np.maximum((min(clip_limit, levels) * pixels / levels).astype(np.int64), 1)


def _scaled(running: Array, left_out: Array, among: Array, levels: int, rule: str) -> Array:
    """The rule of `equalization_lut`, on running counts, which are used up."""
    if rule in ("shift", "first"):
        running = np.maximum(running - left_out, 0)
    running *= levels - 1
    if rule != "floor":
        running += among // 2
    running //= np.maximum(among, 1)
    return running
