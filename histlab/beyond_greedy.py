"""The best lookup table, and the method that needs none (lesson 10)."""

import numpy as np

from .levels import TIE, Array


def optimal_table(counts: Array, wanted: Array) -> Array:
    """The monotone table with the least sum of |achieved - wanted|, by dynamic programming.

    What some outputs get too much, the others get too little, so the error is twice the total
    overshoot. `least[i][j]` is the least overshoot with which the outputs 0..i can take the
    first j occupied levels.
    """
    occupied = np.flatnonzero(counts)
    if len(occupied) * len(wanted) > 2**25:
        raise ValueError(
            f"{len(occupied)} occupied levels by {len(wanted)} outputs is too large a search. "
            'Use fewer shares, or hl.rescale(image), or method="cdf".'
        )
    below = np.append(0, np.cumsum(counts[occupied])) / counts.sum()
    shares = wanted / wanted.sum()
    least = [np.maximum(below - shares[0], 0)]
    for share in shares[1:-1]:
        # Either the output stays within its share, and then it should take all that fits...
        fits = np.searchsorted(below, below - share)
        # ...or it overshoots, from the best of the starts before that.
        earlier = np.append(np.inf, np.minimum.accumulate(least[-1] - below))
        least.append(np.minimum(least[-1][fits], earlier[fits] + below - share))

    # Follow the best starts back. The error is blind to *which* outputs stay empty, so many
    # tables can tie. Keeping near the target's cumulative share keeps its brightness.
    cuts, goal = [len(occupied)], np.cumsum(shares)
    for i in range(len(shares) - 1, 0, -1):
        start = below[: cuts[-1] + 1]
        overshoot = least[i - 1][: len(start)] + np.maximum(start[-1] - start - shares[i], 0)
        best = np.flatnonzero(overshoot <= overshoot.min() + TIE)
        cuts.append(best[np.argmin(np.abs(start[best] - goal[i - 1]))])
    first_levels = np.append(occupied, len(counts))[cuts[:0:-1]]
    return np.searchsorted(first_levels, np.arange(len(counts)), side="right")


def apportion(shares: Array, total: int) -> Array:
    """Share out `total` whole pixels: round down, then give the rest to the largest remainders.

    >>> apportion(np.array([1, 1, 1]), 10)
    array([4, 3, 3])
    """
    exact = shares / shares.sum() * total
    whole: Array = np.floor(exact).astype(np.int64)
    # Rounded, so that equal remainders tie and the darker output wins.
    neediest = np.argsort(np.round(whole - exact, 7), kind="stable")
    whole[neediest[: total - whole.sum()]] += 1
    return whole


def pixel_order(pixels: Array) -> Array:
    """Flat positions, darkest first: by level, then by ever wider neighbourhoods, then position.

    In two dimensions the neighbourhoods hold 5, 9, 13, 21 and 25 pixels. Coltuc, Bolon and
    Chassery, "Exact histogram specification", IEEE Trans. Image Processing 15(5), 2006.
    """
    from scipy import ndimage

    distance = ((np.indices((5,) * pixels.ndim) - 2) ** 2).sum(axis=0)
    sums = [
        ndimage.correlate(pixels, distance <= reach, output=np.uint32, mode="nearest").ravel()
        for reach in (8, 5, 4, 2, 1)
    ]
    return np.asarray(np.lexsort([*sums, pixels.ravel()]))  # the last key counts most


def exact_assignment(pixels: Array, wanted: Array) -> Array:
    """For each pixel, the index of its output: line the pixels up, and cut the line."""
    outputs = np.empty(pixels.size, np.intp)
    outputs[pixel_order(pixels)] = np.repeat(np.arange(len(wanted)), apportion(wanted, pixels.size))
    return outputs.reshape(pixels.shape)
