"""Otsu's threshold: the split whose two classes lie furthest apart (lessons 06 and 11)."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .histograms import counted
from .levels import TIE, Array, Gray, as_counts, as_gray, whole_number
from .partition import best_thresholds
from .texture import joint_histogram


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
    """Return the class weights and means, both variances and eta, for every threshold t.

    An empty class has mean 0, and a constant image has eta 0.

    References
    ----------
    Otsu, "A threshold selection method from gray-level histograms",
    IEEE Trans. Systems, Man, and Cybernetics 9(1), 1979.

    Examples
    --------
    >>> otsu_curves([1, 1, 0, 2]).between.round(3)
    array([1.021, 1.562, 1.562, 0.   ])
    """
    n = as_counts(counts)
    k = np.arange(len(n))
    pixels0, sum0 = np.cumsum(n), np.cumsum(k * n)
    pixels1, sum1 = pixels0[-1] - pixels0, sum0[-1] - sum0
    weight0, weight1 = pixels0 / pixels0[-1], pixels1 / pixels0[-1]
    mean0, mean1 = _ratio(sum0, pixels0), _ratio(sum1, pixels1)
    total = float(np.average((k - mean0[-1]) ** 2, weights=n))
    between = weight0 * weight1 * (mean1 - mean0) ** 2
    within = np.maximum(total - between, 0)
    return OtsuCurves(
        weight0, weight1, mean0, mean1, within, between, between / (total or 1), total
    )


def otsu(image: ArrayLike, *, levels: int | None = None, mask: ArrayLike | None = None) -> Any:
    """Return the threshold t with the largest between-class variance, in the image's units.

    The foreground is `image > t`, and the lowest t wins a tie.
    A constant image gives its own level, so it has no foreground.
    With a `mask`, only the pixels under it are counted.

    >>> otsu([0, 1, 1, 6, 7, 7])
    1
    """
    gray, counts = counted(image, levels, mask)
    (t,) = best_thresholds(counts, classes=2)
    return _in_units(t, image, gray)


def multi_otsu(
    image: ArrayLike, classes: int = 3, *, levels: int | None = None, mask: ArrayLike | None = None
) -> Array:
    """Return the `classes` - 1 thresholds with the largest between-class variance.

    Each is the top of its class: label with `np.digitize(image, thresholds, right=True)`.
    With fewer occupied levels than classes, the last threshold repeats and top classes are empty.

    >>> multi_otsu([0, 1, 10, 11, 20, 21])
    array([ 1, 11])
    """
    gray, counts = counted(image, levels, mask)
    found = best_thresholds(counts, whole_number(classes, "classes", 2, 256))
    return np.array([_in_units(t, image, gray) for t in found])


def local_mean(image: ArrayLike, window: int = 3, *, levels: int | None = None) -> Array:
    """The mean of the `window` by `window` pixels around each, rounded. Edge pixels repeat.

    >>> local_mean([[0, 0, 9]])
    array([[0, 3, 6]])
    """
    from scipy import ndimage

    gray = as_gray(image, levels, flat=True)
    if whole_number(window, "window", 1) % 2 == 0:
        raise ValueError(f"window must be odd, so that it has a centre. Try {window + 1}.")
    means = ndimage.uniform_filter(gray.pixels, int(window), output=np.float64, mode="nearest")
    return gray.in_units((means + 0.5).astype(gray.pixels.dtype))


def otsu_2d(image: ArrayLike, window: int = 3, *, levels: int | None = None) -> tuple[Any, Any]:
    """Return thresholds (s, t) for a pixel's level and for its `local_mean`.

    The search sets the pixels with level <= s and local mean <= t against all others. It
    maximises w0 w1 times the squared distance between the means; the lowest s, then t, wins a tie.
    How to label a pixel that passes only one test is your choice: in noise, trust its local mean.

    >>> otsu_2d([[0, 0, 0, 9, 9, 9]])
    (0, 3)
    """
    gray = as_gray(image, levels, flat=True)
    means = local_mean(gray.pixels, window, levels=gray.levels)
    joint = joint_histogram(gray.pixels, means, levels=gray.levels)
    level, mean = np.flatnonzero(joint.any(axis=1)), np.flatnonzero(joint.any(axis=0))
    joint = joint[np.ix_(level, mean)]

    pixels0 = joint.cumsum(axis=0).cumsum(axis=1)
    pixels1 = gray.pixels.size - pixels0
    between = np.zeros(joint.shape)
    for coordinate in (level[:, None], mean[None, :]):
        sum0 = (coordinate * joint).cumsum(axis=0).cumsum(axis=1)
        gap = _ratio(sum0[-1, -1] - sum0, pixels1) - _ratio(sum0, pixels0)
        between += gap**2 * pixels0 * pixels1
    s, t = np.argwhere(between >= between.max() * (1 - TIE))[0]
    top_mean = gray.in_units(mean[t : t + 1]).item()
    return _in_units(int(level[s]), image, gray), top_mean


def _ratio(top: Array, bottom: Array) -> Array:
    return np.asarray(np.divide(top, bottom, out=np.zeros(top.shape), where=bottom > 0))


def _in_units(t: int, image: ArrayLike, gray: Gray) -> Any:
    if gray.dtype.kind != "f":
        return t
    # The brightest float that rounds to t or below, so that `image > t` splits as the levels do.
    lower = gray.pixels <= t
    return float(np.asarray(image)[lower if gray.inside is None else lower & gray.inside].max())
