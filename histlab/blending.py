"""The bilinear blend of lesson 07, for tiles of any size, in whole numbers so that it is exact."""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple, TypeAlias

import numpy as np

from .levels import Array, Gray
from .speed import chunks, on_all_cores
from .tiles import Lookup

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


def neighbours(length: int, size: int, mirrored: bool = False) -> Neighbours:
    """Place `length` pixels among the centres of tiles. A `mirrored` last tile has full size."""
    starts = np.arange(0, length, size)
    ends = starts + size if mirrored else np.minimum(starts + size, length)
    # Measured in half pixels, every centre is a whole number and the blend is exact.
    centres, position = starts + ends, 2 * np.arange(length)
    last = len(centres) - 1
    before = np.clip(np.searchsorted(centres, position, side="right") - 1, 0, max(last - 1, 0))
    after = np.minimum(before + 1, last)
    span = np.maximum(centres[after] - centres[before], 1)
    part = np.clip(position - centres[before], 0, span)
    inside = (centres[0] <= position) & (position <= centres[-1]) & (last > 0)
    return Neighbours(before, after, part, span, inside)


def blend(gray: Gray, down: Neighbours, across: Neighbours, tables: RowOfTables) -> Array:
    """Blend four tables at each pixel: first down, then across, and divide the weights out last."""
    result, levels, width = np.empty_like(gray.pixels), gray.levels, gray.pixels.shape[1]
    whole = np.int32 if int(down.span.max()) * int(across.span.max()) * levels < 2**31 else np.int64
    a, not_a = across.part.astype(whole), (across.span - across.part).astype(whole)
    sides, entries = (0, across.after[0] - across.before[0]), (across.after[-1] + 1) * levels
    # If a row has more pixels than its tables have entries, it is quicker to blend the entries
    # down, into tables of that row's own, and only then to look the pixels up.
    tables_first = entries <= width
    rows_at_once = next(chunks(0, len(result), width)).stop if tables_first else 1
    table_start = across.before * levels + entries * np.arange(rows_at_once)[:, None]
    # Only the last gap between centres can differ, and dividing by one number is much quicker.
    last_gap = np.searchsorted(across.before, across.before[-1])

    def fill_rows(rows: slice, above: Lookup, below: Lookup) -> None:
        b, span = down.part[rows, None].astype(whole), int(down.span[rows.start])
        codes = gray.pixels[rows].astype(np.intp)
        codes += table_start[: len(b)]
        if tables_first:
            upper, lower = above(np.arange(entries), 0), below(np.arange(entries), 0)
            own = (lower - upper) * b
            own += upper.astype(whole) * span
            left, right = (own.ravel()[n * levels :].take(codes, mode="wrap") for n in sides)
        else:
            left, right = (_mix(above(codes, n), span - b, below(codes, n), b) for n in sides)
        total = _mix(left, not_a, right, a)
        for columns, gap in [(np.s_[:last_gap], 0), (np.s_[last_gap:], -1)]:
            divisor, part = span * int(across.span[gap]), total[:, columns]
            part += divisor // 2  # so that the division rounds half up
            np.floor_divide(part, divisor, out=result[rows, columns], casting="unsafe")

    def fill(start: int, stop: int) -> None:
        kept = lru_cache(maxsize=2)(tables)  # only the tiles above and below are ever needed
        for row in np.unique(down.before[start:stop]).tolist():  # the cache tells int from int64
            top, bottom = np.searchsorted(down.before, [row, row + 1]).clip(start, stop)
            for rows in chunks(top, bottom, width):
                fill_rows(rows, kept(row), kept(int(down.after[top])))

    on_all_cores(fill, *result.shape)
    return result


def _mix(x: Array, x_weight: Array, y: Array, y_weight: Array) -> Array:
    """x * x_weight + y * y_weight, in place where the type allows: x and y are used up."""
    x, y = x.astype(x_weight.dtype, copy=False), y.astype(y_weight.dtype, copy=False)
    x *= x_weight
    y *= y_weight
    x += y
    return x
