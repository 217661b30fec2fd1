"""The mean and the standard deviation in a sliding window (lessons 11 and 15)."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from . import _fast
from .levels import Array, as_gray, odd_window, round_half_up


def local_mean(image: ArrayLike, window: int = 3, *, levels: int | None = None) -> Array:
    """Replace each pixel by the mean of the square around it.

    Parameters
    ----------
    image : a gray image, with rows and columns. Beyond its edge, the edge pixels repeat.
    window : the square's side, an odd number of pixels
    levels : L, if the image's type does not tell it

    Returns
    -------
    means : in the image's own type and units. Levels give levels, rounded.

    Examples
    --------
    >>> local_mean([[0, 0, 9]])
    array([[0, 3, 6]])
    """
    gray = as_gray(image, levels, flat=True)
    window = odd_window(window, 10**6 + 1)
    if gray.floats is not None:
        return _fast.window_means_of_floats(gray.floats, window)
    if gray.pixels.size * window**2 > _fast.SMALL:  # fast path, with the same means
        return gray.in_units(_fast.window_means(gray.pixels, window, gray.levels))
    padded = np.pad(gray.pixels, window // 2, "edge")
    squares = np.lib.stride_tricks.sliding_window_view(padded, (window, window))
    return gray.in_units(round_half_up(squares.mean(axis=(2, 3))))


def local_statistics(
    image: ArrayLike, window: int = 15, *, levels: int | None = None
) -> tuple[Array, Array]:
    """Find the mean and the standard deviation of the square around each pixel.

    Parameters
    ----------
    image : a gray image, with rows and columns. Beyond its edge it is mirrored, as in
        scikit-image's `threshold_sauvola`.
    window : the square's side, an odd number of pixels
    levels : L, if the image's type does not tell it

    Returns
    -------
    mean, deviation : arrays of floats, in the image's units and not rounded

    Examples
    --------
    >>> mean, deviation = local_statistics([[0, 0, 9]], 3)
    >>> mean, deviation.round(2)
    (array([[0., 3., 3.]]), array([[0.  , 4.24, 4.24]]))
    """
    gray = as_gray(image, levels, flat=True)
    window = odd_window(window, 4001)
    # Measured from their lowest, floats that lie close together lose no digits.
    lowest = 0 if gray.floats is None else float(gray.floats.min())
    values = gray.pixels.astype(np.int64) if gray.floats is None else gray.floats.astype(float)
    padded = np.pad(values - lowest, window // 2, "reflect")
    del values
    mean = box_sums(padded, window) / window**2
    variance = box_sums(padded**2, window) / window**2 - mean**2
    unit = gray.white if gray.dtype.kind == "f" else 1
    return lowest + mean / unit, np.sqrt(variance.clip(0)) / unit


def box_sums(values: Array, window: int) -> Array:
    """The sum of each square that lies wholly inside an array, from its summed-area table S."""
    S, w = np.pad(values.cumsum(axis=0).cumsum(axis=1), (1, 0)), window
    return np.asarray(S[w:, w:] - S[:-w, w:] - S[w:, :-w] + S[:-w, :-w])
