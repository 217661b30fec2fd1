"""What counts as a histogram: counts, probabilities or percentages, which all tie alike."""

from __future__ import annotations

from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from .levels import Array, as_numbers


def as_counts(counts: ArrayLike, name: str = "list of counts", *, ndim: int = 1) -> Array:
    """Check and copy counts or probabilities. They become int64 if they can, for exact ties."""
    array = as_numbers(counts, name)
    if array.ndim != ndim:
        raise ValueError(
            f"The {name} must have {ndim} dimension(s), not shape {array.shape}. To count an "
            f"image first, use hl.{'histogram' if ndim == 1 else 'cooccurrence'}(image)."
        )
    lowest, highest = float(array.min()), float(array.max())
    if lowest < 0:
        raise ValueError(f"The {name} has a negative entry, {lowest:g}. Use 0 or more.")
    if highest == 0:
        raise ValueError(f"The {name} is all zero. At least one entry must be above 0.")
    whole = highest < 2**53 and (array.dtype.kind != "f" or (array % 1 == 0).all())
    if not whole and array.dtype.kind == "f" and (behind := _counts_behind(array)) is not None:
        array, whole = behind, True
    # The bound leaves room to multiply a total by 2L without overflow.
    if whole and array.sum(dtype=np.float64) * len(array) < 2**61:
        return array.astype(np.int64)
    return array.astype(np.float64) / highest


def as_values(values: ArrayLike, shares: Array) -> Array:
    """Check that there is one output value for each probability, in ascending order."""
    array = as_numbers(values, "list of values").astype(np.float64)
    if array.shape != shares.shape:
        raise ValueError(
            f"There are {shares.size} shares but {array.size} values. Give one value per share."
        )
    if (np.diff(array) < 0).any():
        raise ValueError("The values must be in ascending order. Sort them, with their shares.")
    return array


def _counts_behind(probabilities: Array) -> Array | None:
    """Whole counts in the same ratios, to within float error, if any small enough have them."""
    error = max(2 * float(np.finfo(probabilities.dtype).eps), 1e-13)
    p = probabilities.astype(np.float64)
    least, greatest, count = float(p[p > 0].min()), float(p.max()), 1  # the count behind `least`
    while count * greatest < least * min(1 / (2 * error), 2**32):
        scaled = p / least * count
        broken = scaled[np.abs(scaled - scaled.round()) > error * scaled]
        if not broken.size:
            return scaled.round()
        smallest = float(broken.min())
        nearest = (Fraction(smallest).limit_denominator(2**bits) for bits in range(1, 34))
        count *= next(
            (f.denominator for f in nearest if abs(f - smallest) <= error * smallest), 2**32
        )
    return None
