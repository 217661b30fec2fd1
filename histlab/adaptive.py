"""Adaptive equalization: a LUT for each tile, blended between centres (lessons 07 and 09)."""

from __future__ import annotations

from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _fast
from ._fast import Tiling
from ._messages import warn
from .display import display_range
from .equalization import RULES, equalization_lut
from .floats import binned
from .histograms import histogram
from .levels import Array, Gray, as_gray, one_of, real_number, round_half_up, whole_pair

Tile: TypeAlias = int | tuple[int, int]


def tile_luts(
    image: ArrayLike,
    tile: Tile,
    *,
    rule: str = "round",
    clip_limit: float | None = None,
    last_tiles: str = "mirror",
    levels: int | None = None,
) -> Array:
    """Build every tile's equalizing LUT, from its histogram, clipped or not.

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
    gray = as_gray(image, levels, flat=True)
    gray, tiling, step = _checked(gray, tile, rule, clip_limit, last_tiles)
    _check_room(tiling, gray.levels)
    T = _tables(tiling)  # the formula is there: hl.adaptive._tables??
    return T if step == 1 else _spread(T, tiling, gray).repeat(step, axis=2)[..., : gray.levels]


def _tables(tiling: Tiling) -> Array:
    if _is_large(tiling):  # fast path, with the same LUTs
        return _fast.all_tables(tiling)

    pixels, L, height, width, mirrored, rule, clip_limit = tiling
    if mirrored:
        missing = [(0, -pixels.shape[0] % height), (0, -pixels.shape[1] % width)]
        pixels = np.pad(pixels, missing, "reflect")
    T = np.empty((*tiling.grid, L), np.int64)
    for i, j in np.ndindex(tiling.grid):
        top, left = i * height, j * width
        n = histogram(pixels[top : top + height, left : left + width], levels=L)
        if clip_limit is not None:  # CLAHE: cut off the tall bars, and redistribute the excess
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
    last_tiles: str = "mirror",
    levels: int | None = None,
) -> Array:
    """Equalize each part of an image by its own histogram.

    Parameters
    ----------
    image : a gray image, with rows and columns
    tile : a tile's size in pixels, n or (height, width). Tiles start at the top left.
    interpolate : blend the LUTs of the four nearest tile centres; if False,
        each pixel uses its own tile's LUT
    border : outside the grid of centres, "blend" along the edge or use the "own" tile's LUT
    rule : see `equalization_lut`
    clip_limit : cut each histogram at this multiple of its mean height first (CLAHE)
    last_tiles : tiles that the edge cuts off are filled up with the image's "mirror" image, or
        stay "short", as in pencil work. A thin short tile paints a false band along the edge.
    levels : L. Without it, a clip limit gives a deep image the first of 8, 10, 12, 14 and 16 bits
        that holds it; with no limit, the result fills the type.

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
    gray = as_gray(image, levels, flat=True)
    if gray.floats is not None:
        black, white = display_range(gray.floats)
        if clip_limit is None:
            gray = binned(gray, 65536, (black, white))
        else:  # a limit is meant for about 256 bars, and only a dim image may gain beyond it
            gray = binned(gray, 256, (0, white if white < 1 / 4 else 1))
    gray, tiling, _ = _checked(gray, tile, rule, clip_limit, last_tiles)
    if _is_large(tiling):  # fast path, with the same result
        s = _fast.adaptive_equalize(tiling, interpolate, border)
        return gray.in_units(_spread(s, tiling, gray))

    r, T = tiling.pixels, _tables(tiling)
    y, x = np.arange(r.shape[0])[:, None], np.arange(r.shape[1])
    own = T[y // tiling.height, x // tiling.width, r]
    if not interpolate:
        return gray.in_units(_spread(own, tiling, gray))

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
    return gray.in_units(_spread(round_half_up(s), tiling, gray))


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
    gray: Gray, tile: Tile, rule: str, clip_limit: float | None, last_tiles: str
) -> tuple[Gray, Tiling, int]:
    """The image with its L, its tiles, and how many of its levels make one bar of a tile's."""
    one_of(rule, "rule", RULES)
    if clip_limit is not None and real_number(clip_limit, "clip_limit") <= 0:
        raise ValueError(f"clip_limit must be above 0, not {clip_limit:g}. None means no clipping.")
    if clip_limit is not None and clip_limit < 1:
        warn(
            f"clip_limit is a multiple of the mean bar's height, so {clip_limit:g} changes almost "
            "nothing. If that is in scikit-image's units, use "
            f"clip_limit={max(256 * clip_limit, 1):g}."
        )
    one_of(last_tiles, "last_tiles", ("short", "mirror"))
    pair = (tile, tile) if np.ndim(tile) == 0 else tile
    height, width = map(
        min, whole_pair(pair, "tile", "(height, width) in pixels", 1), gray.pixels.shape
    )
    gray = gray if clip_limit is None else gray.at_depth()
    step = 1 if clip_limit is None else _spacing(gray)
    bars = (gray.levels - 1) // step + 1
    pixels = (
        gray.pixels if step == 1 else (gray.pixels // step).astype(np.min_scalar_type(bars - 1))
    )
    return gray, Tiling(pixels, bars, height, width, last_tiles == "mirror", rule, clip_limit), step


def _spacing(gray: Gray) -> int:
    """The least distance between a deep image's levels: 257, if 8 bits were spread over 16.

    The empty levels between them would lower the mean bar, until every true bar was cut to nothing.
    """
    if gray.levels <= 256:
        return 1
    gaps = np.diff(np.flatnonzero(histogram(gray)))
    return int(gaps.min(initial=(gray.levels - 1) // 255))


def _spread(s: Array, tiling: Tiling, gray: Gray) -> Array:
    """From the tiles' bars back to the image's levels."""
    if tiling.levels == gray.levels:
        return s
    table = round_half_up(np.linspace(0, gray.levels - 1, tiling.levels))
    return _fast.look_up(table.astype(np.promote_types(s.dtype, gray.pixels.dtype)), s)


def _check_room(tiling: Tiling, levels: int) -> None:
    tiles = tiling.grid[0] * tiling.grid[1]
    if tiles * levels > 2**27:
        raise ValueError(
            f"{tiles:,} tables of {levels:,} levels need over 1 GB. Use larger tiles, "
            "or hl.rescale(image) to quantize it. adaptive_equalize has no limit."
        )
