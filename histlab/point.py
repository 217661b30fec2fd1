"""Point transforms: a pixel's new level s depends only on its old level r (lesson 02)."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from .floats import count_values
from .histograms import apply_curve, cdf
from .levels import TIE, Array, Gray, as_gray, as_numbers, real_number


def negative(image: ArrayLike, *, levels: int | None = None) -> Array:
    """Swap black and white.

    Parameters
    ----------
    image : a gray image
    levels : L. Without it, a deep image has the first of 8, 10, 12, 14 and 16 bits that holds it.

    Returns
    -------
    result : the negative, in the image's own type and units

    Examples
    --------
    >>> negative([0, 2, 7], levels=8)
    array([7, 5, 0])
    """
    gray = as_gray(image, levels).at_depth()
    white = gray.white  # L - 1
    return apply_curve(lambda r: white - r, gray)  # as a LUT of the L levels


def gamma(image: ArrayLike, exponent: float, *, levels: int | None = None) -> Array:
    """Raise each level, as a fraction of white, to a power.

    Parameters
    ----------
    image : a gray image
    exponent : γ; below 1 it brightens, and above 1 it darkens
    levels : L. Without it, a deep image has the first of 8, 10, 12, 14 and 16 bits that holds it.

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
    gray = as_gray(image, levels).at_depth()
    white = gray.white  # L - 1
    return apply_curve(lambda r: white * (r / white) ** exponent, gray)  # as a rounded LUT


def piecewise_linear(
    image: ArrayLike, x1: float, y1: float, x2: float, y2: float, *, levels: int | None = None
) -> Array:
    """Apply the straight lines through (0, 0), (x1, y1), (x2, y2) and (1, 1).

    Parameters
    ----------
    image : a gray image
    x1, y1, x2, y2 : the breakpoints, as fractions of white. x1 = x2 makes a step, and a level
        exactly on the step goes to y2. With x1 = 0 black goes to y1, and with x2 = 1 white to y2.
    levels : L. Without it, a deep image has the first of 8, 10, 12, 14 and 16 bits that holds it.

    Returns
    -------
    result : an image in the input's own type and units

    Examples
    --------
    >>> piecewise_linear([0, 127, 128, 255], 0.5, 0, 0.5, 1)
    array([  0,   0, 255, 255])
    """
    gray = as_gray(image, levels).at_depth()
    white = gray.white  # L - 1; the three formulas are in hl.broken_line
    return apply_curve(lambda r: white * broken_line(r / white, x1, y1, x2, y2), gray)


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
    white = gray.white  # L - 1
    return apply_curve(lambda r: white * (r.clip(l, u) - l) / (u - l) if u > l else r, gray)


def tail_limits(
    counts: ArrayLike, low_tail: float = 0.01, high_tail: float = 0.01
) -> tuple[int, int]:
    """Find the levels that are left after giving up a fraction of the pixels at each end.

    Parameters
    ----------
    counts : a histogram, of counts or of shares
    low_tail, high_tail : ε_l and ε_u, the fractions to give up; 0.01 means 1%

    Returns
    -------
    l : the first level whose cumulative probability exceeds `low_tail`
    u : the last level whose fraction at and above it exceeds `high_tail`

    Examples
    --------
    >>> tail_limits([1, 0, 49, 49, 0, 1])
    (2, 3)
    """
    low_tail, high_tail = _checked_tails(low_tail, high_tail)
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
    low_tail, high_tail : the fractions of the pixels that may be clipped to black and to white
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
    gray = as_gray(image, levels, mask=mask)
    values, n = count_values(gray)
    white = gray.white  # L - 1
    l, u = (
        float(k if gray.floats is None else values[k]) for k in tail_limits(n, low_tail, high_tail)
    )
    return apply_curve(lambda r: white * (r.clip(l, u) - l) / (u - l) if u > l else r, gray)


def _check_breakpoints(x1: float, y1: float, x2: float, y2: float) -> None:
    for name, value in {"x1": x1, "y1": y1, "x2": x2, "y2": y2}.items():
        real_number(value, f"{name}, a fraction of white,", 0, 1)
    if x1 > x2:
        raise ValueError(f"x1 = {x1} lies beyond x2 = {x2}. Give the left breakpoint first.")


def _checked_tails(low_tail: float, high_tail: float) -> tuple[float, float]:
    low_tail = real_number(low_tail, "low_tail, a share,", 0, 1)
    high_tail = real_number(high_tail, "high_tail, a share,", 0, 1)
    if low_tail + high_tail >= 1 - 2 * TIE:
        raise ValueError("The two tails leave no pixel. Keep their sum below 1; 0.01 means 1%.")
    return low_tail, high_tail


def _checked_limits(
    image: ArrayLike, low: float | None, high: float | None, levels: int | None
) -> tuple[Gray, float, float]:
    """The checked image, and the limits as levels."""
    array = as_numbers(image)
    if low is not None and high is not None:
        _check_units(array, low, high)
    gray = as_gray(array, levels)
    top, values = gray.white, gray.pixels if gray.floats is None else gray.floats
    white = 1 if gray.dtype.kind == "f" else top
    lower = values.min() if low is None else real_number(low, "low", 0, white) * top / white
    upper = values.max() if high is None else real_number(high, "high", 0, white) * top / white
    limits = {name: x for name, x in {"low": low, "high": high}.items() if x is not None}
    if white > 1 and any(x % 1 for x in limits.values()) and max(limits.values()) <= 1:
        full = gray.at_depth().white
        meant = ", ".join(f"{name}={x * full:g}" for name, x in limits.items())
        raise ValueError(
            f"This image's limits are levels. For fractions of 0..{full}, use {meant}."
        )
    if lower > upper:
        raise ValueError(
            f"low ({lower / top * white:g}) is above high ({upper / top * white:g}). "
            "Give both, the smaller first."
        )
    return gray, float(lower), float(upper)


def _check_units(array: Array, low: float, high: float) -> None:
    """The usual advice would lose the units that the limits are in."""
    floats = array.dtype.kind == "f"
    if array.dtype.kind in "if" and (array.min() < 0 or (floats and array.max() > 1)):
        low, high = real_number(low, "low"), real_number(high, "high")
        raise ValueError(
            f"These values run from {array.min():g} to {array.max():g}, so they are no levels. "
            f"To window them in their own units, use hl.rescale(image, low={low:g}, high={high:g})."
        )
