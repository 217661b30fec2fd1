"""Point transforms: a pixel's new level depends only on its old one (lesson 02)."""

import numpy as np
from numpy.typing import ArrayLike

from .cautions import smaller_depth, warn
from .histograms import cdf, counted, through
from .levels import TIE, Array, Gray, as_gray, as_numbers, real_number, round_half_up


def negative(image: ArrayLike, *, levels: int | None = None) -> Array:
    """Return L - 1 - r for every level r.

    >>> negative([0, 2, 7], levels=8)
    array([7, 5, 0])
    """
    gray = as_gray(image, levels)
    return through(gray.levels - 1 - np.arange(gray.levels), gray)


def gamma(image: ArrayLike, exponent: float, *, levels: int | None = None) -> Array:
    """Raise each level, as a fraction of white, to a power. Below 1 brightens; above 1 darkens.

    >>> gamma([0, 64, 255], 0.5)
    array([  0, 128, 255])
    """
    if real_number(exponent, "exponent") <= 0:
        raise ValueError(f"exponent must be above 0, not {exponent}. Try 0.5 or 2.")
    gray = as_gray(image, levels)
    top = gray.levels - 1
    return through(round_half_up(top * (np.arange(top + 1) / top) ** exponent), gray)


def piecewise_linear(
    image: ArrayLike, x1: float, y1: float, x2: float, y2: float, *, levels: int | None = None
) -> Array:
    """Apply the straight lines through (0, 0), (x1, y1), (x2, y2) and (1, 1).

    The breakpoints are fractions of white. x1 = x2 makes a step, and a level
    exactly on the step goes to y2.

    >>> piecewise_linear([0, 127, 128, 255], 0.5, 0, 0.5, 1)
    array([  0,   0, 255, 255])
    """
    gray = as_gray(image, levels)
    top = gray.levels - 1
    return through(round_half_up(top * broken_line(np.arange(top + 1) / top, x1, y1, x2, y2)), gray)


def broken_line(r: Array, x1: float, y1: float, x2: float, y2: float) -> Array:
    """The curve of `piecewise_linear` at the points r in [0, 1], not rounded."""
    for name, value in {"x1": x1, "y1": y1, "x2": x2, "y2": y2}.items():
        real_number(value, f"{name}, a fraction of white,", 0, 1)
    if x1 > x2:
        raise ValueError(f"x1 = {x1} lies beyond x2 = {x2}. Give the left breakpoint first.")
    # A piece of no width is never chosen, so any divisor but 0 will do for it.
    left = y1 * r / (x1 or 1)
    middle = y1 + (y2 - y1) * (r - x1) / (x2 - x1 or 1)
    right = y2 + (1 - y2) * (r - x2) / (1 - x2 or 1)
    return np.select([r < x1, r < x2], [left, middle], right)


def stretch(
    image: ArrayLike,
    low: float | None = None,
    high: float | None = None,
    *,
    levels: int | None = None,
) -> Array:
    """Spread low..high over the full range, and clip what lies outside.

    The limits are in the image's own units and default to its darkest and brightest
    pixels. If they are equal there is nothing to spread, and the image is unchanged.

    >>> stretch([2, 3, 4], levels=8)
    array([0, 4, 7])
    """
    array = as_numbers(image)
    if low is not None and high is not None:
        _check_units(array, low, high)
    gray = as_gray(array, levels)
    top = gray.levels - 1
    white = 1 if gray.dtype.kind == "f" else top
    lower = gray.pixels.min() if low is None else real_number(low, "low", 0, white) * top / white
    upper = gray.pixels.max() if high is None else real_number(high, "high", 0, white) * top / white
    limits = {name: x for name, x in {"low": low, "high": high}.items() if x is not None}
    fractions = any(0 < x <= 1 and isinstance(x, float | np.floating) for x in limits.values())
    if white > 1 and fractions and max(limits.values()) <= 1:
        full = (None if levels else smaller_depth(gray.pixels, gray.levels)) or gray.levels
        meant = ", ".join(f"{name}={x * (full - 1):g}" for name, x in limits.items())
        warn(f"This image's limits are levels. For fractions of 0..{full - 1}, use {meant}.")
    if lower > upper:
        raise ValueError(
            f"low ({lower / top * white:g}) is above high ({upper / top * white:g}). "
            "Give both, the smaller first."
        )
    return _spread(gray, float(lower), float(upper))


def _check_units(array: Array, low: float, high: float) -> None:
    """The usual advice, to rescale, would lose the units that the limits are in."""
    floats = array.dtype.kind == "f"
    if array.dtype.kind in "if" and (array.min() < 0 or (floats and array.max() > 1)):
        low, high = real_number(low, "low"), real_number(high, "high")
        raise ValueError(
            f"These values run from {array.min():g} to {array.max():g}, so they are no levels. "
            f"To window them in their own units, use np.interp(image, [{low:g}, {high:g}], [0, 1])."
        )


def tail_limits(
    counts: ArrayLike, low_tail: float = 0.01, high_tail: float = 0.01
) -> tuple[int, int]:
    """Return the levels (low, high) left after giving up a share of the pixels at each end.

    low is the first level whose cumulative share exceeds `low_tail`, and
    high the last whose share at and above it exceeds `high_tail`.

    >>> tail_limits([1, 0, 49, 49, 0, 1])
    (2, 3)
    """
    real_number(low_tail, "low_tail, a share,", 0, 1)
    real_number(high_tail, "high_tail, a share,", 0, 1)
    if low_tail + high_tail >= 1 - 2 * TIE:
        raise ValueError("The two tails leave no pixel. Keep their sum below 1; 0.01 means 1%.")
    from_below, from_above = cdf(counts), cdf(np.flip(counts))
    low = np.argmax(from_below > low_tail * (1 + TIE))
    high = len(from_above) - 1 - np.argmax(from_above > high_tail * (1 + TIE))
    return int(low), int(high)


def normalize(
    image: ArrayLike,
    low_tail: float = 0.01,
    high_tail: float = 0.01,
    *,
    levels: int | None = None,
    mask: ArrayLike | None = None,
) -> Array:
    """Stretch between the `tail_limits`, so that a few extreme pixels do not set the range.

    With a `mask`, only the pixels under it set the limits.

    >>> normalize([3, 3, 4, 4, 7], 0, 0.2, levels=8)
    array([0, 0, 7, 7, 7])
    """
    gray, counts = counted(image, levels, mask)
    return _spread(gray, *tail_limits(counts, low_tail, high_tail))


def _spread(gray: Gray, low: float, high: float) -> Array:
    r = np.arange(gray.levels)
    if low == high:
        return through(r, gray)
    fraction = np.clip((r - low) / (high - low), 0, 1)
    return through(round_half_up((gray.levels - 1) * fraction), gray)
