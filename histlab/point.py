"""Point transforms: a pixel's new level s depends only on its old level r (lesson 02)."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ._cautions import smaller_depth, warn
from .histograms import apply_table, cdf, check_and_count
from .levels import TIE, Array, Gray, as_gray, as_numbers, real_number, round_half_up


def negative(image: ArrayLike, *, levels: int | None = None) -> Array:
    """Swap black and white.

    Parameters
    ----------
    image : a gray image
    levels : L, if the image's type does not tell it

    Returns
    -------
    result : the negative, in the image's own type and units

    Examples
    --------
    >>> negative([0, 2, 7], levels=8)
    array([7, 5, 0])
    """
    gray = as_gray(image, levels)
    L = gray.levels
    r = np.arange(L)
    s = (L - 1) - r
    return apply_table(s, gray)  # s[image]


def gamma(image: ArrayLike, exponent: float, *, levels: int | None = None) -> Array:
    """Raise each level, as a fraction of white, to a power.

    Parameters
    ----------
    image : a gray image
    exponent : γ; below 1 it brightens, and above 1 it darkens
    levels : L, if the image's type does not tell it

    Returns
    -------
    result : an image in the input's own type and units

    Examples
    --------
    >>> gamma([0, 64, 255], 0.5)
    array([  0, 128, 255])
    """
    if real_number(exponent, "exponent") <= 0:
        raise ValueError(f"exponent must be above 0, not {exponent}. Try 0.5 or 2.")
    gray = as_gray(image, levels)
    L = gray.levels
    r = np.arange(L)
    s = (L - 1) * (r / (L - 1)) ** exponent
    return apply_table(round_half_up(s), gray)  # each pixel looks up its s


def piecewise_linear(
    image: ArrayLike, x1: float, y1: float, x2: float, y2: float, *, levels: int | None = None
) -> Array:
    """Apply the straight lines through (0, 0), (x1, y1), (x2, y2) and (1, 1).

    Parameters
    ----------
    image : a gray image
    x1, y1, x2, y2 : the breakpoints, as fractions of white. x1 = x2 makes a step, and a level
        exactly on the step goes to y2. With x1 = 0 black goes to y1, and with x2 = 1 white to y2.
    levels : L, if the image's type does not tell it

    Returns
    -------
    result : an image in the input's own type and units

    Examples
    --------
    >>> piecewise_linear([0, 127, 128, 255], 0.5, 0, 0.5, 1)
    array([  0,   0, 255, 255])
    """
    gray = as_gray(image, levels)
    L = gray.levels
    r = np.arange(L) / (L - 1)
    T = broken_line(r, x1, y1, x2, y2)  # the three formulas are in hl.broken_line
    return apply_table(round_half_up((L - 1) * T), gray)


def broken_line(r: Array, x1: float, y1: float, x2: float, y2: float) -> Array:
    """The curve T(r) of `piecewise_linear`.

    Parameters
    ----------
    r : points in [0, 1]
    x1, y1, x2, y2 : the breakpoints, in [0, 1]

    Returns
    -------
    T : the curve's height at each point, not rounded

    Examples
    --------
    >>> broken_line([0.25, 0.625, 1], 0.5, 0.25, 0.75, 1)
    array([0.125, 0.625, 1.   ])
    """
    _check_breakpoints(x1, y1, x2, y2)
    r = np.asarray(r)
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

    Parameters
    ----------
    image : a gray image
    low, high : the limits l and u, in the image's own units. They default to its darkest and
        brightest pixels. If they are equal there is nothing to spread, and nothing changes.
    levels : L, if the image's type does not tell it

    Returns
    -------
    result : an image in the input's own type and units

    Examples
    --------
    >>> stretch([2, 3, 4], levels=8)
    array([0, 4, 7])
    """
    gray, l, u = _checked_limits(image, low, high, levels)
    L = gray.levels
    r = np.arange(L)
    s = (L - 1) * (r - l) / (u - l) if u > l else r
    return apply_table(round_half_up(s.clip(0, L - 1)), gray)


def tail_limits(
    counts: ArrayLike, low_tail: float = 0.01, high_tail: float = 0.01
) -> tuple[int, int]:
    """Find the levels that are left after giving up a share of the pixels at each end.

    Parameters
    ----------
    counts : a histogram, of counts or of shares
    low_tail, high_tail : ε_l and ε_u, the shares to give up; 0.01 means 1%

    Returns
    -------
    l : the first level whose cumulative share exceeds `low_tail`
    u : the last level whose share at and above it exceeds `high_tail`

    Examples
    --------
    >>> tail_limits([1, 0, 49, 49, 0, 1])
    (2, 3)
    """
    _check_tails(low_tail, high_tail)
    at_or_below, at_or_above = cdf(counts), cdf(np.flip(counts))[::-1]
    l = np.flatnonzero(at_or_below > low_tail * (1 + TIE))[0]  # a tie does not exceed
    u = np.flatnonzero(at_or_above > high_tail * (1 + TIE))[-1]
    return int(l), int(u)


def normalize(
    image: ArrayLike,
    low_tail: float = 0.01,
    high_tail: float = 0.01,
    *,
    levels: int | None = None,
    mask: ArrayLike | None = None,
) -> Array:
    """Stretch between the `tail_limits`, so that a few extreme pixels do not set the range.

    Parameters
    ----------
    image : a gray image
    low_tail, high_tail : the shares of the pixels that may be clipped to black and to white
    levels : L, if the image's type does not tell it
    mask : only the pixels under it set the limits

    Returns
    -------
    result : an image in the input's own type and units

    Examples
    --------
    >>> normalize([3, 3, 4, 4, 7], 0, 0.2, levels=8)
    array([0, 0, 7, 7, 7])
    """
    gray, n = check_and_count(image, levels, mask)
    l, u = tail_limits(n, low_tail, high_tail)
    L = gray.levels
    r = np.arange(L)
    s = (L - 1) * (r - float(l)) / (u - l) if u > l else r
    return apply_table(round_half_up(s.clip(0, L - 1)), gray)


def _check_breakpoints(x1: float, y1: float, x2: float, y2: float) -> None:
    for name, value in {"x1": x1, "y1": y1, "x2": x2, "y2": y2}.items():
        real_number(value, f"{name}, a fraction of white,", 0, 1)
    if x1 > x2:
        raise ValueError(f"x1 = {x1} lies beyond x2 = {x2}. Give the left breakpoint first.")


def _check_tails(low_tail: float, high_tail: float) -> None:
    real_number(low_tail, "low_tail, a share,", 0, 1)
    real_number(high_tail, "high_tail, a share,", 0, 1)
    if low_tail + high_tail >= 1 - 2 * TIE:
        raise ValueError("The two tails leave no pixel. Keep their sum below 1; 0.01 means 1%.")


def _checked_limits(
    image: ArrayLike, low: float | None, high: float | None, levels: int | None
) -> tuple[Gray, float, float]:
    """The checked image, and the limits as levels."""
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
    return gray, float(lower), float(upper)


def _check_units(array: Array, low: float, high: float) -> None:
    """The usual advice, to rescale, would lose the units that the limits are in."""
    floats = array.dtype.kind == "f"
    if array.dtype.kind in "if" and (array.min() < 0 or (floats and array.max() > 1)):
        low, high = real_number(low, "low"), real_number(high, "high")
        raise ValueError(
            f"These values run from {array.min():g} to {array.max():g}, so they are no levels. "
            f"To window them in their own units, use np.interp(image, [{low:g}, {high:g}], [0, 1])."
        )
