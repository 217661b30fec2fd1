"""Count, and look up: the two steps that every method of the course shares (lesson 01).

An image has N pixels and L levels, 0..L-1. n_k of its pixels have level k.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from . import _fast
from ._blocks import in_blocks
from .counts import as_counts
from .levels import Array, Gray, as_gray, as_numbers, round_half_up, whole_number


def histogram(
    image: ArrayLike | Gray,
    *,
    levels: int | None = None,
    bins: int | None = None,
    mask: ArrayLike | None = None,
) -> Array:
    """Count the pixels at each level.

    Parameters
    ----------
    image : levels 0..L-1, or floats in [0, 1], with any number of dimensions
    levels : L, if the image's type does not tell it
    bins : pool the levels into this many bins; level k falls in bin floor(k * bins / L).
        A deep image's L is then the first of 8, 10, 12, 14 and 16 bits that holds it.
    mask : count only where this array is not 0; anything may lie elsewhere, NaN too

    Returns
    -------
    n : the count n_k for each level k, or the count in each bin

    Examples
    --------
    >>> histogram([[0, 1, 1], [3, 3, 3]], levels=4)
    array([1, 2, 0, 3])
    """
    gray = as_gray(image, levels, mask=mask)
    if bins is not None:
        gray = gray.at_depth(whole_number(bins, "bins"))
    pixels, L = gray.counted, gray.levels
    if pixels.size <= _fast.SMALL:
        n = np.bincount(pixels.ravel().astype(np.intp), minlength=L).astype(np.int64)
    else:  # fast path, with the same counts
        n = _fast.count(pixels, L)
    return n if bins is None else pool(n, bins)


def cdf(counts: ArrayLike) -> Array:
    """Return the cumulative probabilities, c_k = (n_0 + ... + n_k) / N.

    Parameters
    ----------
    counts : a histogram, of counts or of shares

    Returns
    -------
    c : for each level k, the fraction of the pixels at k or below

    Examples
    --------
    >>> cdf([1, 2, 0, 1])
    array([0.25, 0.75, 0.75, 1.  ])
    """
    at_or_below = np.cumsum(as_counts(counts))
    N = at_or_below[-1]
    c: Array = at_or_below / N
    return c


def apply_lut(image: ArrayLike | Gray, lut: ArrayLike) -> Array:
    """Replace every level k by lut[k].

    Parameters
    ----------
    image : a gray image
    lut : one entry for each level, so its length is the image's L

    Returns
    -------
    result : for a LUT of levels 0..L-1, an image in the input's own type and units.
        The entries of any other LUT, floats say, come back as they are.

    Examples
    --------
    >>> apply_lut([[0, 1], [2, 3]], [3, 2, 1, 0])
    array([[3, 2],
           [1, 0]])
    """
    gray, table = _checked_lut(image, lut)
    if table.dtype.kind in "ui" and table.min() >= 0 and table.max() < table.size:
        table = gray.in_units(table)
    if gray.pixels.size <= _fast.SMALL:
        result = table[gray.pixels]
    else:  # fast path
        result = _fast.look_up(table, gray.pixels)
    return gray.restore_missing(result)


def pool(counts: Array, bins: int) -> Array:
    """Add neighbouring levels' counts together, into `bins` bins."""
    bins = whole_number(bins, "bins", 1, len(counts))
    first_levels = -(-np.arange(bins) * len(counts) // bins)  # ceil(i * L / bins)
    return np.add.reduceat(counts, first_levels)


def apply_curve(T: Callable[[Array], Array], gray: Gray) -> Array:
    """`T(image)`, for a curve on 0..white. Floats that keep their precision need no LUT."""
    if gray.floats is None:
        return apply_lut(gray, round_half_up(T(np.arange(gray.levels))))
    return gray.restore_missing(in_blocks(lambda r: T(r.astype(float)), gray.floats, gray.dtype))


def _checked_lut(image: ArrayLike | Gray, lut: ArrayLike) -> tuple[Gray, Array]:
    table = as_numbers(lut, "lookup table")
    if table.ndim != 1 or table.size < 2:
        raise ValueError(f"A lookup table needs one entry per level, not shape {table.shape}.")
    if not isinstance(image, Gray):
        image = as_numbers(image)
        if image.dtype.kind != "f" and table.size < 65536 and image.max() >= table.size:
            raise ValueError(
                f"The lookup table has {table.size} entries, but the image holds level "
                f"{image.max()}. Give the table one entry for each level."
            )
    return as_gray(image, table.size), table
