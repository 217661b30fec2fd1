"""Floats that are no 8-bit levels keep their precision. These are the ways of counting them."""

from __future__ import annotations

import numpy as np

from .convert import onto_levels
from .histograms import apply_curve, histogram
from .levels import Array, Gray

KNOTS = 2**15


def count_values(gray: Gray) -> tuple[Array, Array]:
    """Rising values, as fractions of white, and how many pixels each adds to the CDF.

    Of many floats, evenly spaced ranks are kept, so that the LUTs stay small.
    """
    if gray.floats is None:
        return np.arange(gray.levels) / (gray.levels - 1), histogram(gray)
    ordered = np.sort(gray.counted_floats, axis=None)
    values = np.append(ordered[:: ordered.size // KNOTS + 1], ordered[-1])
    # With the value just below each, a tall bar stays a step and does not become a slope.
    values = np.union1d(values, ordered[np.maximum(np.searchsorted(ordered, values) - 1, 0)])
    at_or_below = np.searchsorted(ordered, values, "right").astype(np.int64)
    return values.astype(np.float64), np.diff(at_or_below, prepend=0)


def interpolate(r: Array, s: Array, gray: Gray) -> Array:
    """Look floats up in the LUT that sends each r to its s, by straight lines between them."""
    if gray.floats is None:  # they are 8-bit levels, but the LUT's entries need not be
        gray = gray._replace(floats=gray.in_units(gray.pixels))
    return apply_curve(lambda x: np.interp(x, r, s), gray)


def binned(gray: Gray, levels: int, ends: tuple[float, float] | None = None) -> Gray:
    """Floats on so many levels, from their lowest to their highest, or between these ends."""
    if gray.floats is None:
        return gray
    low, high = ends or (gray.counted_floats.min(), gray.counted_floats.max())
    pixels = onto_levels(gray.floats, low, high, levels)
    return gray._replace(pixels=pixels, levels=levels, floats=None)
