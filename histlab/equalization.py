"""Equalization: the cumulative histogram, scaled to 0..L-1, is the lookup table (lesson 03)."""

import numpy as np
from numpy.typing import ArrayLike

from .histograms import counted, through
from .levels import Array, as_counts, one_of

RULES = ("round", "floor", "shift", "first")


def equalization_lut(counts: ArrayLike, *, rule: str = "round") -> Array:
    """Build the equalizing table from a histogram of counts or shares.

    Parameters
    ----------
    counts : one entry per level
    rule : how the cumulative share c_k becomes a level; "round" is half up

        - "round": round((L-1) c_k), the textbook's
        - "floor": floor((L-1) c_k)
        - "shift": round((L-1) (c_k - c_0) / (1 - c_0)), which keeps black black
        - "first": as "shift", from the first occupied level; OpenCV's

        Where a rule would divide by zero, the table changes nothing.

    References
    ----------
    Gonzalez and Woods, Digital Image Processing, section 3.3.

    Examples
    --------
    >>> equalization_lut([790, 1023, 850, 656, 329, 245, 122, 81])
    array([1, 3, 5, 6, 6, 7, 7, 7])
    """
    return equalizing_tables(as_counts(counts), rule)


def equalize(
    image: ArrayLike,
    *,
    rule: str = "round",
    levels: int | None = None,
    mask: ArrayLike | None = None,
) -> Array:
    """Equalize an image: count, build the table, look up.

    With a `mask`, only the pixels under it are counted, and the table is applied
    to the whole image; what is no level, such as NaN, stays.
    See `equalization_lut` for the rules.

    >>> equalize([[0, 0], [1, 2]], levels=8)
    array([[4, 4],
           [5, 7]])
    """
    gray, counts = counted(image, levels, mask)
    table = equalization_lut(counts, rule=rule)
    return through(table, gray)


def equalizing_tables(counts: Array, rule: str) -> Array:
    """One table for each histogram along the last axis, so that many tiles take one call."""
    levels = counts.shape[-1]
    running = np.cumsum(counts, axis=-1)
    first = np.take_along_axis(counts, np.argmax(counts > 0, axis=-1, keepdims=True), axis=-1)
    return apply_rule(
        rule, np.arange(levels), running, running[..., -1:], counts[..., :1], first, levels
    )


def apply_rule(
    rule: str, k: Array, running: Array, total: Array, black: Array, first: Array, levels: int
) -> Array:
    """The new level for level k, when `running` of `total` pixels are at k or below.

    `black` pixels are at level 0, and `first` at the first occupied level.
    """
    one_of(rule, "rule", RULES)
    left_out = {"shift": black, "first": first}.get(rule, 0)
    above, among = (levels - 1) * np.maximum(running - left_out, 0), total - left_out
    if running.dtype.kind == "f":
        above = above + 1e-9 * among  # shares are inexact: keep a tie on its upper side
    divisor = np.where(among > 0, among, 1)
    # round(a / b) is (2a + b) // 2b, so whole counts never meet a float.
    new = above // divisor if rule == "floor" else (2 * above + divisor) // (2 * divisor)
    return np.where(among > 0, new, k).astype(np.int64)
