"""The bilinear blend of `adaptive_equalize`, exactly, and in little memory."""

from collections.abc import Callable
from functools import cache, lru_cache, partial
from typing import NamedTuple, TypeAlias

import numpy as np

from ..levels import Array
from .cores import chunks, on_all_cores
from .tiles import Lookup, Tiling, row_lookup

RowOfTables: TypeAlias = Callable[[int], Lookup]


class Neighbours(NamedTuple):
    """For each pixel along one axis, the tile centres on either side of it.

    The pixel lies `part / span` of the way from centre `before` to centre `after`.
    """

    before: Array
    after: Array
    part: Array
    span: Array
    inside: Array


def adaptive_equalize(tiling: Tiling, interpolate: bool, border: str) -> Array:
    """The new level of every pixel."""
    rows, columns = map(np.arange, tiling.pixels.shape)
    return adaptive_at(tiling, interpolate, border)(tiling.pixels, rows, columns)


def adaptive_at(
    tiling: Tiling, interpolate: bool, border: str
) -> Callable[[Array, Array, Array], Array]:
    """A function that gives the new levels of some pixels, from them and their rows and columns."""
    image, levels, height, width, mirrored, rule, clip_limit = tiling

    def build(row: int) -> Lookup:
        return row_lookup(tiling.band(row), width, levels, rule, clip_limit)

    tables: RowOfTables = build
    if levels <= height * width / 2:  # all fit in half an image, so no core need repeat another's
        bands, band = tiling.grid[0], height * image.shape[1]
        parts = on_all_cores(lambda start, stop: list(map(build, range(start, stop))), bands, band)
        tables = sum(parts, []).__getitem__

    def at(pixels: Array, rows: Array, columns: Array) -> Array:
        by_own = partial(_by_own_tables, pixels, rows // height, columns // width * levels, tables)
        if not interpolate:
            return by_own()
        down = Neighbours(*(each[rows] for each in neighbours(len(image), height, mirrored)))
        across = neighbours(image.shape[1], width, mirrored)
        across = Neighbours(*(each[columns] for each in across))
        result = blend(pixels, levels, down, across, tables)
        if border == "own":
            own = by_own()
            result[~down.inside] = own[~down.inside]
            result[:, ~across.inside] = own[:, ~across.inside]
        return result

    return at


def neighbours(length: int, size: int, mirrored: bool = False) -> Neighbours:
    """Place `length` pixels among the centres of tiles. A `mirrored` last tile has full size."""
    starts = np.arange(0, length, size)
    ends = starts + size if mirrored else np.minimum(starts + size, length)
    # Measured in half pixels, every centre is a whole number and the blend is exact.
    centres, position = starts + ends, 2 * np.arange(length)
    last = len(centres) - 1
    before = np.searchsorted(centres[1:last], position, side="right")
    after = np.minimum(before + 1, last)
    span = np.maximum(centres[after] - centres[before], 1)
    part = np.minimum(np.maximum(position - centres[before], 0), span)
    inside = (centres[0] <= position) & (position <= centres[-1]) & (last > 0)
    return Neighbours(before, after, part, span, inside)


def blend(
    pixels: Array, levels: int, down: Neighbours, across: Neighbours, tables: RowOfTables
) -> Array:
    """Blend four LUTs at each pixel: first down, then across, and divide the weights out last."""
    result, width = np.empty(pixels.shape, pixels.dtype), pixels.shape[1]
    kind = np.int32 if 2 * int(down.span.max()) * levels < 2**31 else np.int64
    right, entries = int(across.after[0] - across.before[0]), int(across.after[-1] + 1) * levels
    # If a row has more pixels than its LUTs have entries, it is quicker to blend the entries
    # down, into LUTs of that row's own, and only then to look the pixels up.
    tables_first = entries <= width
    step = min(next(chunks(0, len(result), 2 * width)).stop, int(down.span[0]))
    table_start = across.before * levels + entries * tables_first * np.arange(step)[:, None]
    table_start = table_start.astype(np.min_scalar_type(-entries * (step if tables_first else 1)))
    across_for = cache(partial(_across, across, levels, step))

    def fill_between(top: int, bottom: int, above: Lookup, below: Lookup) -> None:
        # Twice the span, so that the half that rounds up is whole, and can be added early.
        span, parts = 2 * int(down.span[top]), 2 * down.part[:, None].astype(kind)

        def line(codes: Array, right: int) -> tuple[Array, Array]:
            """The entries above times the span, and their rise with each part of it."""
            start: Array = above(codes, right).astype(kind)
            slope: Array = below(codes, right).astype(kind)
            slope -= start
            start *= span
            start += span // 2
            return start, slope

        whole_line = line(np.arange(entries), 0) if tables_first else None
        for first in range(top, bottom, step):
            rows = slice(first, min(first + step, bottom))
            b = parts[rows]
            codes = (table_start[: len(b)] + pixels[rows]).astype(np.intp)
            if whole_line:
                own = whole_line[1] * b
                own += whole_line[0]
                sides = [own.ravel()[n * levels :].take(codes, mode="clip") for n in (0, right)]
            else:
                sides = []
                for start, slope in (line(codes, n) for n in (0, right)):
                    slope *= b
                    sides.append(np.add(start, slope, out=start))
            result[rows] = across_for(span)(*sides)

    def fill(start: int, stop: int) -> None:
        kept = lru_cache(maxsize=2)(tables)  # only the tiles above and below are ever needed
        for row in sorted(set(down.before[start:stop].tolist())):
            top, bottom = np.searchsorted(down.before, [row, row + 1]).tolist()
            fill_between(max(top, start), min(bottom, stop), kept(row), kept(int(down.after[top])))

    on_all_cores(fill, len(result), width)
    return result


def _across(across: Neighbours, levels: int, rows: int, span: int) -> Callable[..., Array]:
    """A function that blends chunks of left and right entries, and divides by both spans."""
    gap, weights = int(across.span[0]), np.array([across.span - across.part, across.part])
    # Dividing by one whole number is quickest, but the last gap may differ, or the sums overflow.
    whole = gap == across.span[-1] and span * gap * levels < 2**31
    weights = weights.astype(np.int32) if whole else weights / (across.span * float(span))
    not_a, a = weights[:, None].repeat(rows, axis=1)  # NumPy is quicker on equal shapes

    def blended(left: Array, right: Array) -> Array:
        left, right = left.astype(a.dtype, copy=False), right.astype(a.dtype, copy=False)
        left *= not_a[: len(left)]
        right *= a[: len(left)]
        left += right
        if whole:
            left //= span * gap
        else:  # far above the float error, and far below the least step, 1 / (span * gap)
            left += levels * 2.0**-50
        return left

    return blended


def _by_own_tables(pixels: Array, bands: Array, table_start: Array, tables: RowOfTables) -> Array:
    result = np.empty_like(pixels)
    for band in sorted(set(bands.tolist())):
        own, (top, bottom) = tables(band), np.searchsorted(bands, [band, band + 1]).tolist()
        for rows in chunks(top, bottom, result.shape[1]):
            result[rows] = own(table_start + pixels[rows], 0)
    return result
