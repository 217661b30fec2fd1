"""Turn other arrays into images of levels: colour to gray, many levels to few, any range to L."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _fast
from ._cautions import bulk, rescale_advice, warn
from .levels import (
    MAX_LEVELS,
    Array,
    as_gray,
    as_mask,
    as_numbers,
    is_color,
    round_half_up,
    under_mask,
    whole_number,
    with_gaps,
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
    array = as_numbers(image)
    if array.ndim <= 2:
        return array.copy()
    if not is_color(array):
        raise ValueError(
            f"A colour image has shape (rows, columns, 3 or 4), not {array.shape}. "
            "Pick one channel with image[..., 0]."
        )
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
    levels : L, if the image's type does not tell it

    Returns
    -------
    result : levels 0..to-1, as uint8 if they fit. Pass `levels=to` along with it from then on.

    Examples
    --------
    >>> quantize([0, 63, 64, 255], 4)
    array([0, 0, 1, 3], dtype=uint8)
    """
    gray = as_gray(image, levels)
    L = gray.levels
    to = whole_number(to, "to", 1, L)
    k = np.arange(L, dtype=np.int64)
    table = k * to // L
    if levels is None and to > 1:
        _check_range_used(gray.pixels, table, to)
    return _fast.look_up(table.astype(np.min_scalar_type(to - 1)), gray.pixels)


def _check_range_used(pixels: Array, table: Array, to: int) -> None:
    """A type's L can be far more than the image uses, as with 12 bits in a 16-bit file."""
    deep_picture = len(table) > 256 and pixels.size > 64  # in a short list, no value is a stray
    low, high = map(int, bulk(pixels) if deep_picture else (pixels.min(), pixels.max()))
    kept = table[high] - table[low] + 1
    if low < high and (kept == 1 or (len(table) > 256 and 4 * kept <= min(to, high - low))):
        warn(
            f"The image uses only {low}..{high} of its type's {len(table):,} levels, so at most "
            f"{kept} of the {to} are used. {rescale_advice(pixels, False, to)}, or give its true "
            "levels=."
        )


def rescale(array: ArrayLike, levels: int = 256, *, mask: ArrayLike | None = None) -> Array:
    """Map any real array's minimum..maximum onto 0..levels-1.

    Parameters
    ----------
    array : any real numbers, such as heights or temperatures
    levels : L, how many levels the result has
    mask : only the values under it set the range. The others are clipped to that range,
        and NaN becomes 0.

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
        values = with_gaps(array, "array")
        region = under_mask(array, values, as_mask(mask, values.shape))
    low, high = region.min(), region.max()
    if bulk(region) != (low, high):
        warn(f"A stray value sets the range. {rescale_advice(region, mask is not None, levels)}.")
    return onto_levels(values, low, high, levels)


def onto_levels(values: Array, low: Any, high: Any, levels: int) -> Array:
    """Map low..high, given in the array's own type, onto 0..levels-1, and clip the rest."""
    values = np.fmin(np.fmax(values, low), high)  # unlike clip, this takes NaN to `low`
    if values.dtype.kind == "f":
        above = values.astype(np.float64) / 2 - float(low) / 2  # halves cannot overflow
    else:
        # Unsigned subtraction wraps round to the true distance, even across int64's whole range.
        above = values.astype(np.uint64) - low.astype(np.uint64)
    scaled = above / (above.max() or 1) * (levels - 1)
    return round_half_up(scaled).astype(np.min_scalar_type(levels - 1))
