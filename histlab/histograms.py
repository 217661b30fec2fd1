"""Count, and look up: the two steps that every method of the course shares (lesson 01)."""

import numpy as np
from numpy.typing import ArrayLike

from .cautions import check_not_counts
from .levels import Array, Gray, as_counts, as_gray, as_mask, as_numbers, whole_number
from .speed import count, look_up


def histogram(
    image: ArrayLike,
    *,
    levels: int | None = None,
    bins: int | None = None,
    mask: ArrayLike | None = None,
) -> Array:
    """Count the pixels at each level.

    Parameters
    ----------
    image : array of levels 0..L-1, or of floats in [0, 1], with any number of dimensions
    levels : L, if the image's type does not tell it
    bins : pool the levels into this many bins; level k falls in bin floor(k * bins / L)
    mask : count only where this array is not 0; anything may lie elsewhere, NaN too

    Examples
    --------
    >>> histogram([[0, 1, 1], [3, 3, 3]], levels=4)
    array([1, 2, 0, 3])
    """
    counts = counts_of(as_gray(image, levels, mask=mask))
    return counts if bins is None else pool(counts, bins)


def cdf(counts: ArrayLike) -> Array:
    """Return c_k, the share of the pixels at level k or below.

    >>> cdf([1, 2, 0, 1])
    array([0.25, 0.75, 0.75, 1.  ])
    """
    running = np.cumsum(as_counts(counts))
    return np.asarray(running / running[-1])


def apply_lut(image: ArrayLike, lut: ArrayLike) -> Array:
    """Replace every level k by lut[k]. The table's length is the image's L.

    A table of levels 0..L-1 gives a result in the image's own type and units.
    The entries of any other table, floats say, come back as they are.

    >>> apply_lut([[0, 1], [2, 3]], [3, 2, 1, 0])
    array([[3, 2],
           [1, 0]])
    """
    table = as_numbers(lut, "lookup table")
    if table.ndim != 1 or table.size < 2:
        raise ValueError(f"A lookup table needs one entry per level, not shape {table.shape}.")
    array = as_numbers(image)
    if array.dtype.kind != "f" and table.size < 65536 and array.max() >= table.size:
        raise ValueError(
            f"The lookup table has {table.size} entries, but the image holds level {array.max()}. "
            "Give the table one entry for each level."
        )
    gray = as_gray(array, table.size)
    if table.dtype.kind in "ui" and table.min() >= 0 and table.max() < table.size:
        return through(table, gray)
    return look_up(table, gray.pixels)


def counts_of(gray: Gray, mask: ArrayLike | None = None) -> Array:
    """The histogram of a checked image, under its own mask or this one."""
    pixels = gray.counted if mask is None else gray.pixels[as_mask(mask, gray.pixels.shape)]
    return count(pixels, gray.levels)


def counted(
    image: ArrayLike, levels: int | None, mask: ArrayLike | None = None, name: str = "image"
) -> tuple[Gray, Array]:
    """Check an image and count it: the first step of every method that builds a table."""
    gray = as_gray(image, levels, mask=mask, name=name)
    if levels is None and mask is None:
        check_not_counts(gray.given)
    return gray, counts_of(gray)


def through(table: Array, gray: Gray) -> Array:
    """Send a checked image through a table of levels, back into the caller's units."""
    result = look_up(gray.in_units(table), gray.pixels)
    if gray.holes is not None:
        np.copyto(result, gray.given, where=gray.holes)
    return result


def pool(counts: Array, bins: int) -> Array:
    """Add neighbouring levels' counts together, into `bins` bins."""
    bins = whole_number(bins, "bins", 1, len(counts))
    first_levels = -(-np.arange(bins) * len(counts) // bins)  # ceil(i * L / bins)
    return np.add.reduceat(counts, first_levels)
