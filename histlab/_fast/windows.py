"""Sums over a square around each pixel, in a time that does not depend on the square's size."""

import numpy as np

from ..levels import Array


def window_means(pixels: Array, window: int, levels: int) -> Array:
    """The means, rounded, where beyond the image's edge the edge pixels repeat."""
    n = window * window
    kind = np.min_scalar_type(n * levels)  # running sums wrap round; their differences hold

    def sums_along_rows(values: Array) -> Array:
        """The sum of a run is the difference of two running sums, however long the run is."""
        reach = min(window // 2, values.shape[1])
        padded = np.pad(values, [(0, 0), (reach + 1, reach)], "edge")
        running = np.cumsum(padded, axis=1, dtype=kind)
        sums: Array = running[:, 2 * reach + 1 :] - running[:, : -2 * reach - 1]
        if reach < window // 2:  # any further out, both edge pixels just go on repeating
            sums += (window // 2 - reach) * (values[:, :1].astype(kind) + values[:, -1:])
        return sums

    sums = sums_along_rows(sums_along_rows(pixels.T).T)
    return np.asarray((sums + n // 2) // n)
