"""Histograms."""

from typing import Any

import numpy as np

from ..levels import Array
from .checker import Question, Task
from .common import NO_CUMSUM, ONCE, UNNORMALISED, each, scene, u8


def histogram(slip: str, image: Array, levels: int) -> Any:
    n = np.bincount(image.ravel(), minlength=0 if slip == "short" else levels)
    own_range = np.histogram(image, levels)[0]
    slips = {"overflow": n % 256, "once": n > 0, "shares": n / n.sum(), "range": own_range}
    return slips.get(slip, n)


def moments(slip: str, counts: Array) -> Any:
    k = np.arange(len(counts)) + (slip == "from one")
    p = counts if slip == "counts" else counts / counts.sum()
    variance = (k - k @ p) ** 2 @ p
    return k @ p, {"deviation": np.sqrt(variance), "uncentred": k**2 @ p}.get(slip, variance)


def median(slip: str, counts: Array) -> Any:
    c = np.cumsum(counts) / (1 if slip == "counts" else counts.sum())
    slips = {"strict": np.argmax(c > 0.5), "own": np.argmax(counts / counts.sum() >= 0.5)}
    return np.median(counts) if slip == "of counts" else slips.get(slip, np.argmax(c >= 0.5))


def histograms() -> Any:
    return each([1, 1], [0, 3, 0, 1], [1, 1, 1, 2, 0, 3], np.bincount(scene().clip(3).ravel()))


EXERCISES = {
    "cumulative_shares": Question(
        [0.25, 0.625, 0.875, 1],
        {
            "These are the counts n_k. Divide by N, then add up from the left.": [4, 6, 4, 2],
            NO_CUMSUM: [0.25, 0.375, 0.25, 0.125],
            UNNORMALISED: [4, 10, 14, 16],
            "c_k includes level k itself; yours stops one level short.": [0, 0.25, 0.625, 0.875],
        },
    ),
    "blurred_boards": Question(
        "b",
        {
            "A blur mixes neighbours. In which image do most pixels differ from theirs?": "a",
            "Count them: each starts half black and half white, wherever the pixels lie.": "c",
        },
    ),
    "histogram": Task(
        histogram,
        lambda: [
            (u8([[0]]), 2),
            (u8([[1, 1], [2, 1]]), 4),
            (u8([[0, 7, 7]]), 8),
            (scene(ground=170), 256),
        ],
        {
            "short": "The list stops at the brightest pixel. It needs all L entries, even zeros.",
            "overflow": "The counts are uint8, which overflows after 255. Count in plain int.",
            "once": ONCE,
            "shares": "These are shares. Return the counts themselves.",
            "range": "np.histogram spreads its bins over min..max. Give it range=(0, levels).",
        },
    ),
    "moments": Task(
        moments,
        histograms,
        {
            "counts": UNNORMALISED,
            "from one": "Your levels start at 1. They run from 0 to L - 1.",
            "deviation": "That is the standard deviation. The variance is its square.",
            "uncentred": "That is the mean of k². Subtract the mean from k before squaring.",
        },
    ),
    "median": Task(
        median,
        histograms,
        {
            "strict": "You use > where >= is needed: a cumulative share of exactly 1/2 is enough.",
            "counts": UNNORMALISED,
            "own": NO_CUMSUM,
            "of counts": "That is the median of the bars' heights, not of the pixels' levels.",
        },
    ),
}
