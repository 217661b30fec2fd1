"""Turn other arrays into images of levels: colour to gray, many levels to few, any range to L."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _fast
from ._blocks import in_blocks
from .display import inlier_range
from .levels import (
    HALF,
    MAX_LEVELS,
    Array,
    allowing_missing,
    as_gray,
    as_mask,
    as_numbers,
    is_color,
    real_number,
    under_mask,
    whole_number,
)


def to_gray(image: ArrayLike) -> Array:
    """Turn colour to gray: 0.299 R + 0.587 G + 0.114 B.

    Parameters
    ----------
    image : rows by columns by RGB. Alpha is ignored, and a gray image comes back as a copy.

    Returns
    -------
    gray : rows by columns, in the image's own type

    Examples
    --------
    >>> to_gray(np.array([[[255, 0, 0], [255, 255, 255]]], np.uint8))
    array([[ 76, 255]], dtype=uint8)
    """
    array = as_numbers(image)  # the sum itself is in hl.convert.weighted_gray??
    if array.ndim <= 2:
        return array.copy()
    if not is_color(array):
        raise ValueError(
            f"A colour image has shape (rows, columns, 3 or 4), not {array.shape}. "
            "Pick one channel with image[..., 0]."
        )
    return weighted_gray(array)


@np.errstate(invalid="ignore")
def weighted_gray(array: Array) -> Array:
    """The formula of `to_gray`, with no checks: a file's NaN stays NaN."""
    gray = np.empty(array.shape[:2], array.dtype)
    for rows in _fast.chunks(0, len(array), array.shape[1]):
        # Whole weights, divided last, keep white exactly white and a half exactly a half.
        R, G, B = (array[rows, :, c].astype(np.float64) for c in range(3))
        mixed = (299 * R + 587 * G + 114 * B) / 1000
        gray[rows] = mixed if array.dtype.kind == "f" else np.floor(mixed + 0.5)
    return gray


def quantize(image: ArrayLike, to: int, *, levels: int | None = None) -> Array:
    """Reduce L levels to fewer: level k becomes floor(k * to / L).

    Parameters
    ----------
    image : a gray image
    to : how many levels to keep
    levels : L. Without it, a deep image has the first of 8, 10, 12, 14 and 16 bits that holds it.

    Returns
    -------
    result : levels 0..to-1, as uint8 if they fit. Pass `levels=to` along with it from then on.

    Examples
    --------
    >>> quantize([0, 63, 64, 255], 4)
    array([0, 0, 1, 3], dtype=uint8)
    """
    gray = as_gray(image, levels).at_depth(whole_number(to, "to"))
    L = gray.levels
    to = whole_number(to, "to", 1, L)
    k = np.arange(L, dtype=np.int64)
    table = k * to // L
    return _fast.look_up(table.astype(np.min_scalar_type(to - 1)), gray.pixels)


def rescale(
    array: ArrayLike,
    levels: int = 256,
    *,
    mask: ArrayLike | None = None,
    low: float | None = None,
    high: float | None = None,
) -> Array:
    """Map any real array's range onto 0..levels-1.

    The range runs from its minimum to its maximum, but hot pixels and no-data marks such as -9999
    do not set it. They are clipped.

    Parameters
    ----------
    array : any real numbers, such as heights or temperatures
    levels : L, how many levels the result has
    mask : only the values under it set the range. The others are clipped to that range,
        and NaN becomes 0.
    low, high : the values that become black and white, if you would rather choose them

    Returns
    -------
    image : whole levels, in the smallest type that holds them. A constant array gives zeros.

    Examples
    --------
    >>> rescale(np.array([-1, 127], np.int8))
    array([  0, 255], dtype=uint8)
    >>> rescale([-9999, 20, 30, 70], 6, mask=[0, 1, 1, 1])
    array([0, 0, 1, 5], dtype=uint8)
    """
    levels = whole_number(levels, "levels", 2, MAX_LEVELS)
    if mask is None:
        values = region = as_numbers(array, "array")
    else:
        values = allowing_missing(array, "array")
        region = under_mask(array, values, as_mask(mask, values.shape))
    black, white = inlier_range(region)
    black = black if low is None else real_number(low, "low")
    white = white if high is None else real_number(high, "high")
    if black > white:
        raise ValueError(
            f"low ({black:g}) is above high ({white:g}). Give both, the smaller first."
        )
    return onto_levels(values, black, white, levels)


def onto_levels(values: Array, low: Any, high: Any, levels: int) -> Array:
    """Map low..high onto 0..levels-1, and clip the rest."""
    exact = values.dtype.kind in "iu" and isinstance(low, int) and isinstance(high, int)

    def fractions(block: Array) -> Array:
        if exact and values.itemsize == 8:  # unsigned subtraction wraps round to the true distance
            above = block.clip(low, high).astype(np.uint64) - np.uint64(low % 2**64)
            return np.asarray(above / float(high - low or 1))
        black, white = float(low) / 2, float(high) / 2  # halves cannot overflow
        # Unlike clip, fmax takes NaN to black.
        halves = np.fmin(np.fmax(block.astype(np.float64) / 2, black), white)
        return np.asarray((halves - black) / (white - black or 1))

    kind = np.min_scalar_type(levels - 1)
    return in_blocks(lambda block: fractions(block) * (levels - 1) + HALF, values, kind)
