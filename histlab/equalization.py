"""Equalization: the cumulative histogram, scaled to 0..L-1, is the LUT (lesson 03)."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from .counts import as_counts
from .floats import count_values, interpolate
from .histograms import apply_curve, apply_lut, histogram
from .levels import Array, Gray, as_gray, one_of, round_half_up

RULES = ("round", "floor", "shift", "first")


def equalization_lut(counts: ArrayLike, *, rule: str = "round") -> Array:
    """Build the equalizing LUT, s_k = round((L - 1) c_k).

    Parameters
    ----------
    counts : a histogram, of counts or of shares
    rule : how the cumulative probability c_k becomes a level; "round" is half up

        - "round": round((L-1) c_k), the textbook's
        - "floor": floor((L-1) c_k)
        - "shift": round((L-1) (c_k - c_0) / (1 - c_0)), which keeps black black
        - "first": as "shift", from the first occupied level; OpenCV's

    Returns
    -------
    s : the new level for each level k. Where a rule would divide by zero, nothing changes.

    References
    ----------
    Gonzalez and Woods, Digital Image Processing, section 3.3.

    Examples
    --------
    >>> equalization_lut([790, 1023, 850, 656, 329, 245, 122, 81])
    array([1, 3, 5, 6, 6, 7, 7, 7])
    """
    n = as_counts(counts)
    one_of(rule, "rule", RULES)
    L = len(n)
    if rule == "shift":  # to leave out the pixels of level 0 is to take (c_k - c_0) / (1 - c_0)
        n[0] = 0
    elif rule == "first":
        n[np.flatnonzero(n)[0]] = 0
    at_or_below = np.cumsum(n)
    N = at_or_below[-1]
    if N == 0:
        return np.arange(L)
    # s_k = floor((L - 1) c_k + 1/2), with c_k = at_or_below / N. Multiplying top and bottom by 2N
    # leaves one division, so that whole counts never meet a float.
    top = 2 * (L - 1) * at_or_below + (0 if rule == "floor" else N)
    if n.dtype.kind == "f":  # shares are inexact, and a tie must still go up
        top += 2e-9 * N
    s: Array = top // (2 * N)
    return s.astype(np.int64, copy=False)


def equalize(
    image: ArrayLike,
    *,
    rule: str = "round",
    levels: int | None = None,
    mask: ArrayLike | None = None,
) -> Array:
    """Equalize an image: count, build the LUT, look up.

    Parameters
    ----------
    image : a gray image
    rule : "round", "floor", "shift" or "first"; see `equalization_lut`
    levels : L, if the image's type does not tell it
    mask : count only the pixels under it. The LUT is applied to the whole image,
        and what is no level, such as NaN, stays.

    Returns
    -------
    result : an image in the input's own type and units. A 16-bit type is filled, to 65535.

    Examples
    --------
    >>> equalize([[0, 0], [1, 2]], levels=8)
    array([[4, 4],
           [5, 7]])
    """
    gray = as_gray(image, levels, mask=mask)
    if gray.floats is not None and not _can_be_rounded(gray.counted_floats):
        return _equalize_floats(gray, rule)
    n = histogram(gray)
    s = equalization_lut(n, rule=rule)  # s_k = round((L - 1) c_k); see hl.equalization_lut??
    return apply_lut(gray, s)  # s[image]


def _can_be_rounded(floats: Array) -> bool:
    """Whether they are a continuum so well spread that rounding moves no pixel's CDF by over 2%.

    Those get the LUT that `histogram` and `equalize_color` lead to, which is many times quicker.
    """
    step = floats.size // 2**16 | 1  # odd, so that the sample is not one column of the image
    sample = np.sort(floats.flat[::step])
    levels = round_half_up(255 * sample)
    exact, rounded = sample.searchsorted(sample, "right"), levels.searchsorted(levels, "right")
    return len(np.unique(exact)) > 4096 and (rounded - exact).max() <= len(sample) / 50


def _equalize_floats(gray: Gray, rule: str) -> Array:
    """Floats become their own CDF, however close together they lie."""
    one_of(rule, "rule", RULES)
    r, n = count_values(gray)
    if rule == "first" or (rule == "shift" and r[0] == 0):
        n[0] = 0
    if not n.any():  # the rule would divide by zero
        return apply_curve(np.copy, gray)
    return interpolate(r, np.cumsum(n) / n.sum(), gray)
