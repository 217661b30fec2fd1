"""Four rules for one threshold, where Otsu's does not suit the histogram (lesson 14)."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .counts import as_counts
from .floats import binned
from .histograms import histogram
from .levels import TIE, Array, allowing_missing, as_gray
from .thresholds import best_thresholds, class_sums, otsu_curves, threshold_in_units


class Choice(NamedTuple):
    """A rule's threshold, and what the rule saw at every t. That is NaN where t is no candidate.

    The foreground is `image > t`. A histogram of one level gives that level, and so no foreground.
    Of an image of floats, t is in its units, and the curve runs over the 256 bins that count it.
    """

    t: Any
    curve: Array


def isodata(counts: ArrayLike, *, mask: ArrayLike | None = None) -> Choice:
    """Move the threshold halfway between the two classes' means, until it stays there.

    Parameters
    ----------
    counts : a histogram, of counts or of probabilities; or a gray image, with rows and columns
    mask : of an image, count only the pixels under it

    Returns
    -------
    choice : `t`, reached from the middle of the occupied range; and as `curve`, the midpoint of
        the two means

    References
    ----------
    Ridler and Calvard, "Picture thresholding using an iterative selection method",
    IEEE Trans. Systems, Man, and Cybernetics 8, 1978.

    Examples
    --------
    >>> isodata([4, 8, 4, 1, 0, 1, 1, 1]).t
    3
    """
    n, choose = _histogram_of(counts, mask)
    classes, (low, high) = otsu_curves(n), _range_of(n)
    midpoint = np.where(_splits(n), (classes.mean0 + classes.mean1) / 2, np.nan)
    t = (low + high) // 2
    # Both means rise with t, so t moves one way and must stop. The margin keeps 3.0 from being 2.
    while low < high and (moved := int(midpoint[t] + 1e-9)) != t:
        t = moved
    return choose(t, midpoint)


def triangle(counts: ArrayLike, *, mask: ArrayLike | None = None) -> Choice:
    """Find the level whose bar lies furthest below a line from the peak to the longer tail's end.

    Parameters
    ----------
    counts : a histogram, of counts or of probabilities; or a gray image, with rows and columns
    mask : of an image, count only the pixels under it

    Returns
    -------
    choice : `t`; and as `curve`, the gap under the line, as a fraction of the peak's height.
        Of equal gaps, the one furthest from the peak wins, as in scikit-image.

    References
    ----------
    Zack, Rogers and Latt, "Automatic measurement of sister chromatid exchange frequency",
    J. Histochemistry and Cytochemistry 25(7), 1977.

    Examples
    --------
    >>> triangle([4, 8, 4, 1, 0, 1, 1, 1]).t
    3
    """
    n, choose = _histogram_of(counts, mask)
    peak, (low, high) = int(np.argmax(n)), _range_of(n)
    end = high if high - peak > peak - low else low
    k = np.arange(end, peak, 1 if end < peak else -1)  # from the end of the tail to the peak
    line = (k - end) / (peak - end)
    gap = np.full(len(n), np.nan)
    gap[k] = line - n[k] / n[peak]
    return choose(int(k[_first_best(gap[k])]) if len(k) else peak, gap)


def max_entropy(counts: ArrayLike, *, mask: ArrayLike | None = None) -> Choice:
    """Find the threshold at which the two classes' entropies have the largest sum.

    Parameters
    ----------
    counts : a histogram, of counts or of probabilities; or a gray image, with rows and columns
    mask : of an image, count only the pixels under it

    Returns
    -------
    choice : `t`, the lowest on a tie; and as `curve`, H0 + H1 in bits

    References
    ----------
    Kapur, Sahoo and Wong, "A new method for gray-level picture thresholding using the entropy of
    the histogram", Computer Vision, Graphics, and Image Processing 29(3), 1985.

    Examples
    --------
    >>> max_entropy([4, 8, 4, 1, 0, 1, 1, 1]).t
    2
    """
    n, choose = _histogram_of(counts, mask)
    p = n / n.sum()
    w0, w1 = class_sums(p)
    sum0, sum1 = class_sums(p * np.log2(np.where(p > 0, p, 1)))
    with np.errstate(all="ignore"):
        # The sum of -(p / w) log2(p / w) over a class, with the logarithm split in two.
        H0, H1 = np.log2(w0) - sum0 / w0, np.log2(w1) - sum1 / w1
    H = np.where(_splits(n), H0 + H1, np.nan)
    return choose(_first_best(H) if _splits(n).any() else _range_of(n)[0], H)


def min_error(counts: ArrayLike, *, mask: ArrayLike | None = None) -> Choice:
    """Find the threshold at which two normal curves, each with its own spread, fit best.

    Parameters
    ----------
    counts : a histogram, of counts or of probabilities; or a gray image, with rows and columns
    mask : of an image, count only the pixels under it

    Returns
    -------
    choice : `t`, the lowest on a tie; and as `curve`, J = w0 ln(σ0 / w0) + w1 ln(σ1 / w1), which
        is least at t. A class needs two occupied levels to have a σ. So with fewer than four in
        all, no t is a candidate, and the answer is Otsu's.

    References
    ----------
    Kittler and Illingworth, "Minimum error thresholding", Pattern Recognition 19, 1986.

    Examples
    --------
    >>> min_error([4, 8, 4, 1, 0, 1, 1, 1]).t
    3
    """
    n, choose = _histogram_of(counts, mask)
    p, k = n / n.sum(), np.arange(len(n), dtype=np.float64)
    J = np.zeros(len(n))
    with np.errstate(all="ignore"):
        # Measured from its own end of the range, a narrow class loses no digits.
        for side, end in enumerate(_range_of(n)):
            w, first, second = (class_sums(p * (k - end) ** power)[side] for power in (0, 1, 2))
            sigma = np.sqrt(second / w - (first / w) ** 2)
            J += w * np.log(sigma / w)
    J[~_splits(n, 2)] = np.nan
    if _splits(n, 2).any():
        return choose(_first_best(-J), J)
    return choose(best_thresholds(n, 2)[0], J)


def _histogram_of(
    given: ArrayLike, mask: ArrayLike | None
) -> tuple[Array, Callable[[int, Array], Choice]]:
    """The counts, and what makes a level into a choice in the units that were given."""
    shape = allowing_missing(given, "list of counts").shape
    if len(shape) == 1 and mask is None:
        return as_counts(given), Choice
    if shape[1:] == (1,) and mask is None:  # as OpenCV and MATLAB give a histogram
        raise ValueError(
            "One column may be counts or pixels. For counts use np.ravel(column), "
            "and for pixels hl.histogram(column)."
        )
    gray = binned(as_gray(given, mask=mask), 256)
    return histogram(gray), lambda t, curve: Choice(threshold_in_units(t, gray), curve)


def _range_of(n: Array) -> tuple[int, int]:
    """The lowest and the highest level that has pixels."""
    low, high = np.flatnonzero(n)[[0, -1]]
    return int(low), int(high)


def _splits(n: Array, fewest: int = 1) -> Array:
    """For every t, whether each class has at least so many occupied levels."""
    below, above = class_sums(n > 0)
    return np.asarray((below >= fewest) & (above >= fewest))


def _first_best(scores: Array) -> int:
    """The argmax, where float error must not break a tie."""
    best = np.nanmax(scores)
    return int(np.argmax(scores >= best - TIE * max(abs(best), 1)))
