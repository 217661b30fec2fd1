"""Sums over a square around each pixel, in a time that does not depend on the square's size.

Beyond the image's edge, the edge pixels repeat.
"""

import numpy as np
from numpy.typing import DTypeLike

from .._blocks import in_blocks
from ..levels import Array


def window_means(pixels: Array, window: int, levels: int) -> Array:
    """The means, rounded."""
    n = window * window
    sums = _sums(pixels, window, np.min_scalar_type(n * levels))  # they wrap; differences hold
    return in_blocks(lambda rows: (rows + n // 2) // n, sums, pixels.dtype)


def window_means_of_floats(floats: Array, window: int) -> Array:
    """The means, not rounded, and never outside the image's own range."""
    sums, ends = _sums(floats, window, np.float64), (floats.min(), floats.max())
    return in_blocks(lambda rows: (rows / window**2).clip(*ends), sums, floats.dtype)


def _sums(values: Array, window: int, kind: DTypeLike) -> Array:
    def along_rows(values: Array) -> Array:
        """The sum of a run is the difference of two running sums, however long the run is."""
        reach = min(window // 2, values.shape[1])
        padded = np.pad(values, [(0, 0), (reach + 1, reach)], "edge")
        running = np.cumsum(padded, axis=1, dtype=kind)
        sums: Array = running[:, 2 * reach + 1 :] - running[:, : -2 * reach - 1]
        if reach < window // 2:  # any further out, both edge pixels just go on repeating
            sums += (window // 2 - reach) * (values[:, :1].astype(kind) + values[:, -1:])
        return sums

    return in_blocks(along_rows, in_blocks(along_rows, values.T, kind).T, kind)
