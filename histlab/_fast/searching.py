"""The inner steps of searches that cut a histogram into classes: Otsu's, and the optimal LUT."""

from collections.abc import Callable
from fractions import Fraction
from functools import cache
from typing import Any

import numpy as np

from ..levels import NEAR, Array


def best_cuts(counts: Array, classes: int, score: Callable[[Any, Any, Any, Any], Any]) -> list[int]:
    """The top level of every run but the last. Of equally good answers, the lowest.

    `score(n, S, N, total)` is for a run of n pixels whose levels add up to S, among N pixels whose
    levels add up to `total`. It gets arrays or fractions. It must be a variance of the means.

    Each run adds its own score, so the best way to cut the levels from i upward into m runs is one
    run i..j-1 plus the best m - 1 runs from j.
    """
    occupied = np.flatnonzero(np.diff(np.cumsum(counts), prepend=0))  # p can vanish in the sum
    end = len(occupied)
    if end <= classes:
        return [int(occupied[min(i, end - 1)]) for i in range(classes - 1)]
    pixels = np.append(0, np.cumsum(counts[occupied]))
    sums = np.append(0, np.cumsum(counts[occupied] * (occupied - occupied[0])))
    real_pixels, real_sums = pixels.astype(np.float64), sums.astype(np.float64)

    def gain(i: Array, j: Array) -> Array:
        n, level_sum = real_pixels[j] - real_pixels[i], real_sums[j] - real_sums[i]
        with np.errstate(all="ignore"):
            scores: Array = score(n, level_sum, real_pixels[-1], real_sums[-1])
        scores[n <= 0] = -np.inf
        return scores

    def fill(m: int, first: int, last: int, low: int, high: int) -> None:
        """Find best[m][first..last], whose first cuts are known to lie in low..high."""
        whole = (last - first + 1) * (high - low + 1) <= 2**13
        middle = (first + last) // 2
        i = np.arange(first, last + 1) if whole else np.array([middle])
        j = np.arange(low, high + 1)
        scores = gain(i[:, None], j) + best[m - 1][j]
        best[m][i] = scores.max(axis=1)
        if not whole:
            # A later start never wants an earlier cut, so one row narrows the search for the rest.
            cut = low + int(scores.argmax())
            fill(m, first, middle - 1, low, cut)
            fill(m, middle + 1, last, max(cut, middle + 2), high)

    best = {1: gain(np.arange(end + 1), np.array(end))}
    best |= {m: np.full(end + 1, -np.inf) for m in range(2, classes)}
    if end <= 256:  # few enough to try every run, and to score each only once
        for first in reversed(range(0, end if classes > 2 else 0, 64)):
            i, j = np.arange(first, min(first + 64, end)), np.arange(first + 1, end + 1)
            gains = gain(i[:, None], j)
            for m in range(2, classes):
                best[m][i] = (gains + best[m - 1][j]).max(axis=1)
    else:
        for m in range(2, classes):
            fill(m, 0, end - m, 1, end - m + 1)

    @cache
    def settle(m: int, i: int) -> tuple[Fraction, list[int]]:
        """Floats shortlist the cuts, and fractions choose, so no tie depends on float error."""
        if m == 0:
            return Fraction(0), []
        shortlist = [end]
        if m > 1:
            scores = gain(np.array(i), np.arange(end + 1)) + best[m - 1]
            shortlist = np.flatnonzero(scores >= scores.max() * (1 - NEAR)).tolist()
        if counts.dtype.kind == "f":  # no fraction is truer than these floats, so all are ties
            shortlist = shortlist[:1]
        options = []
        for j in shortlist:
            rest, cuts = settle(m - 1, j)
            given = pixels[j] - pixels[i], sums[j] - sums[i], pixels[-1], sums[-1]
            options.append((score(*(Fraction(x.item()) for x in given)) + rest, [j, *cuts]))
        return max(options, key=lambda option: option[0])

    return [int(occupied[j - 1]) for j in settle(classes, 0)[1][:-1]]


def least_errors(before: Array, S: Array, quota: float) -> Array:
    """For each j, the least over m <= j of before[m] + |S[j] - S[m] - quota|, in one pass.

    Giving earlier runs more pixels never saves more than that many, so before + S never falls.
    """
    # Either the run stays within its quota, and then it should take all that fits...
    m = np.searchsorted(S, S - quota)
    within = before[m] + quota - (S - S[m])
    # ...or it overshoots, from the best of the starts before that.
    best_earlier = np.append(np.inf, np.minimum.accumulate(before - S))
    return np.asarray(np.minimum(within, best_earlier[m] + S - quota))
