"""Otsu's threshold: the split whose two classes lie furthest apart (lessons 06 and 11)."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _fast
from ._blocks import blocks
from .counts import as_counts
from .floats import binned
from .histograms import histogram
from .levels import NEAR, TIE, Array, Gray, as_gray, whole_number
from .texture import joint_histogram
from .windows import local_mean


class OtsuCurves(NamedTuple):
    """One entry for each t, where class 0 is the levels 0..t and class 1 the rest."""

    weight0: Array
    weight1: Array
    mean0: Array
    mean1: Array
    within: Array
    between: Array
    eta: Array
    total: float


def otsu_curves(counts: ArrayLike) -> OtsuCurves:
    """Work out Otsu's two classes and their variances, for every threshold t at once.

    Parameters
    ----------
    counts : a histogram, of counts or of shares

    Returns
    -------
    curves : the classes' `weight0`, `weight1`, `mean0` and `mean1`; the variances `within` and
        `between` them; `eta`, which is between / total; and the `total` variance, one number.
        An empty class has mean 0, and a constant image has eta 0.

    Examples
    --------
    >>> otsu_curves([1, 1, 0, 2]).between.round(3)
    array([1.021, 1.562, 1.562, 0.   ])
    """
    n = as_counts(counts)
    k = np.arange(len(n))
    pixels0, pixels1 = class_sums(n)
    sum0, sum1 = class_sums(k * n)
    N = pixels0[-1]

    w0, w1 = pixels0 / N, pixels1 / N
    mu0, mu1 = _mean(sum0, pixels0), _mean(sum1, pixels1)
    between = w0 * w1 * (mu1 - mu0) ** 2  # σ_B²

    mu = sum0[-1] / N
    total = float(np.sum((k - mu) ** 2 * n) / N)  # σ_T²
    within = np.maximum(total - between, 0)  # σ_w², since σ_T² = σ_w² + σ_B²
    return OtsuCurves(w0, w1, mu0, mu1, within, between, between / (total or 1), total)


def otsu(
    image: ArrayLike | None = None,
    *,
    counts: ArrayLike | None = None,
    levels: int | None = None,
    mask: ArrayLike | None = None,
) -> Any:
    """Find the threshold with the largest between-class variance.

    Parameters
    ----------
    image : a gray image. A plain list is taken for its pixels.
    counts : a histogram, of counts or of probabilities, in the place of the image
    levels : L, if the image's type does not tell it
    mask : count only the pixels under it

    Returns
    -------
    t : the threshold, in the image's units. The foreground is `image > t`, and the lowest t wins
        a tie. A constant image gives its own level, so it has no foreground.

    References
    ----------
    Otsu, "A threshold selection method from gray-level histograms",
    IEEE Trans. Systems, Man, and Cybernetics 9(1), 1979.

    Examples
    --------
    >>> otsu([0, 1, 1, 6, 7, 7])
    1
    >>> otsu(counts=[1, 2, 0, 0, 0, 0, 1, 2])
    1
    """
    n, in_units = _image_or_counts(image, counts, levels, mask)
    k = np.flatnonzero(n)  # the levels in use; each is tried as t
    pixels0, pixels1 = class_sums(n[k])
    sum0, sum1 = class_sums(k * n[k])
    w0, w1 = pixels0 / n.sum(), pixels1 / n.sum()
    mu0, mu1 = _mean(sum0, pixels0), _mean(sum1, pixels1)
    between = w0 * w1 * (mu1 - mu0) ** 2  # σ_B²
    t = _exact_argmax(between, k, n)
    return in_units(t)


def multi_otsu(
    image: ArrayLike, classes: int = 3, *, levels: int | None = None, mask: ArrayLike | None = None
) -> Array:
    """Find the thresholds that give several classes the largest between-class variance.

    Parameters
    ----------
    image : a gray image
    classes : M, how many classes
    levels : L, if the image's type does not tell it
    mask : count only the pixels under it

    Returns
    -------
    thresholds : the top of each class but the last, in the image's units. Label the pixels with
        `np.digitize(image, thresholds, right=True)`. With fewer occupied levels than classes,
        the last threshold repeats and the top classes are empty.

    Examples
    --------
    >>> multi_otsu([0, 1, 10, 11, 20, 21])
    array([ 1, 11])
    """
    n, in_units = _image_or_counts(image, None, levels, mask)
    best = best_thresholds(n, classes)  # the argmax of σ_B²; see hl.best_thresholds??
    return np.array([in_units(t) for t in best])


def best_thresholds(counts: ArrayLike, classes: int) -> list[int]:
    """Cut a histogram into the classes with the largest σ_B², the sum of w_j (μ_j - μ)².

    Parameters
    ----------
    counts : a histogram, of counts or of shares
    classes : M, how many classes

    Returns
    -------
    thresholds : the top level of each class but the last; of equally good answers, the lowest

    Examples
    --------
    >>> best_thresholds([5, 4, 0, 0, 3, 3, 0, 6], 3)
    [1, 5]
    """
    n, M = as_counts(counts), whole_number(classes, "classes", 2, 256)

    def term(pixels_j: Any, sum_j: Any, N: Any, sum_of_all: Any) -> Any:
        w_j, mu_j, mu = pixels_j / N, sum_j / pixels_j, sum_of_all / N
        return w_j * (mu_j - mu) ** 2

    k = np.flatnonzero(n)
    if len(k) <= M or n.dtype.kind == "f" or math.comb(len(k) - 1, M - 1) * M > _fast.SMALL / 256:
        return _fast.best_cuts(n, M, term)  # the same as below, without trying every cut

    def between(thresholds: tuple[int, ...]) -> Any:
        j = np.digitize(k, thresholds, right=True)  # the class of each occupied level
        pixels = [Fraction(n[k][j == each].sum().item()) for each in range(M)]
        sums = [Fraction((k * n[k])[j == each].sum().item()) for each in range(M)]
        return sum(term(*of_j, sum(pixels), sum(sums)) for of_j in zip(pixels, sums))

    return list(max(combinations(k[:-1].tolist(), M - 1), key=between))


def otsu_2d(image: ArrayLike, window: int = 3, *, levels: int | None = None) -> tuple[Any, Any]:
    """Find thresholds for a pixel's level and for its `local_mean`, together.

    Class 0 is the pixels with level <= s and local mean <= t, and class 1 is all the others.
    The search maximises w0 w1 times the squared distance between the two classes' means.

    Parameters
    ----------
    image : a gray image, with rows and columns
    window : the side of the square whose mean is taken
    levels : L, if the image's type does not tell it

    Returns
    -------
    s, t : the thresholds, in the image's units. The lowest s, and then t, wins a tie. How to
        label a pixel that passes only one test is your choice: in noise, trust its local mean.

    Examples
    --------
    >>> otsu_2d([[0, 0, 0, 9, 9, 9]])
    (0, 3)
    """
    given = as_gray(image, levels, flat=True).at_depth()
    gray = binned(given, 256)
    means = local_mean(gray.pixels, window, levels=gray.levels)
    joint = joint_histogram(gray.pixels, means, levels=gray.levels)
    level, mean = np.flatnonzero(joint.any(axis=1)), np.flatnonzero(joint.any(axis=0))
    joint = joint[np.ix_(level, mean)]  # an empty row or column can make no new split

    # Class 0's pixels, its sum of levels and its sum of local means, for every s and t.
    running = [joint, level[:, None] * joint, mean * joint]
    for table in running:
        table.cumsum(axis=0, out=table).cumsum(axis=1, out=table)
    N, between = gray.pixels.size, np.zeros(joint.shape)
    for rows in blocks(between):
        pixels0, pixels1 = running[0][rows], N - running[0][rows]
        w0, w1 = pixels0 / N, pixels1 / N
        for sum0 in running[1:]:
            mu0, mu1 = _mean(sum0[rows], pixels0), _mean(sum0[-1, -1] - sum0[rows], pixels1)
            between[rows] += w0 * w1 * (mu1 - mu0) ** 2
    s, t = np.argwhere(between >= between.max() * (1 - TIE))[0]
    of_mean = gray.in_units(mean[t : t + 1]).item()
    if given.floats is not None:  # the largest true mean in the lower class
        of_mean = float(local_mean(given.floats, window)[means <= mean[t]].max())
    return threshold_in_units(int(level[s]), gray), of_mean


def class_sums(terms: Array) -> tuple[Array, Array]:
    """For every t, the sum of the terms 0..t, and the sum of those above."""
    from_the_top = np.cumsum(terms[::-1])[::-1]
    return np.cumsum(terms), np.append(from_the_top[1:], 0)


def _image_or_counts(
    image: Any, counts: ArrayLike | None, levels: int | None, mask: ArrayLike | None
) -> tuple[Array, Callable[[int], Any]]:
    """The histogram, and a function that expresses a level in the caller's units."""
    if counts is None:
        gray = binned(as_gray(image, levels, mask=mask), 65536)
        return histogram(gray), lambda t: threshold_in_units(t, gray)
    if image is not None or levels is not None or mask is not None:
        raise ValueError("Give counts= alone: a histogram needs no image, levels= or mask=.")
    return as_counts(counts), int


def _exact_argmax(between: Array, k: Array, n: Array) -> int:
    """The best of the levels k. Floats cannot tell a tie from a near miss, so fractions do that."""
    best = k[between >= between.max() * (1 - NEAR)]
    return int(best[0]) if len(best) == 1 else best_thresholds(n, 2)[0]


def _mean(level_sum: Array, pixels: Array) -> Array:
    """A class's mean level, or 0 if it is empty."""
    with np.errstate(all="ignore"):
        mean: Array = level_sum / pixels
    mean[pixels == 0] = 0
    return mean


def threshold_in_units(t: int, gray: Gray) -> Any:
    """A level as a threshold on the image that the caller gave."""
    if gray.dtype.kind != "f":
        return t
    # The brightest float that rounds to t or below, so that `image > t` splits as the levels do.
    lower = gray.pixels <= t
    return float(gray.given[lower if gray.inside is None else lower & gray.inside].max())
