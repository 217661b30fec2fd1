"""Otsu's threshold."""

from itertools import combinations
from typing import Any

import numpy as np

from .. import thresholds
from ..histograms import histogram
from ..levels import Array
from .checker import Question, Task
from .common import counts_of_scene, each, scene, u8

BOUNDARY = "Your lower class stops below the threshold. It must include level t itself."
UNWEIGHTED = "The squared distances between means are not weighted by the classes' shares."
AT_OR_ABOVE = "You use >= where > is needed: the foreground is image > t."


def otsu(slip: str, counts: Array) -> Any:
    w0, w1, m0, m1, _, between, *_ = thresholds.otsu_curves(counts)
    slips = {"unweighted": (m1 - m0) ** 2, "sums": w0 * w1 * (w1 * m1 - w0 * m0) ** 2}
    score = np.where(w0 * w1 > 0, slips.get(slip, between), 0).round(9)
    best = np.flatnonzero(score == score.max())
    return between.max() if slip == "score" else best[-(slip == "highest")] + (slip == "boundary")


def valley(slip: str, image: Array, low: int, high: int) -> Any:
    part = histogram(image)[low : high + (slip != "short")]
    t = np.argmin(part) + (0 if slip == "offset" else low)
    return {"equal": image >= t, "inverse": image <= t}.get(slip, image > t)


def disagreement(slip: str, image: Array, t: int) -> Any:
    above = np.greater_equal if slip == "equal" else np.greater
    mine, otsus = above(image, t), above(image, thresholds.otsu(image))
    differ = mine != otsus
    slips = {
        "count": differ.sum(),
        "agree": 1 - differ.mean(),
        "signed": mine.mean() - otsus.mean(),
    }
    return slips.get(slip, differ.mean())


def three_classes(slip: str, counts: Array) -> Any:
    k = np.arange(len(counts))
    if slip == "twice":
        first = otsu("", counts)
        return first, otsu("", counts * (k > first))
    mean = np.average(k, weights=counts)

    def score(pair: tuple[int, int]) -> float:
        label = np.digitize(k, pair, right=True)
        n, sums = np.bincount(label, counts), np.bincount(label, counts * k)
        return float(((sums / n - mean) ** 2 * (1 if slip == "unweighted" else n)).sum())

    return np.add(max(combinations(range(len(k) - 1), 2), key=score), slip == "boundary")


OTSU = Task(
    otsu,
    lambda: each(
        [1, 1],
        [2, 0, 0, 2],
        [0, 4, 1, 2, 1, 0],
        [1, 0, 0, 5, 6, 1, 3, 4],
        counts_of_scene(),
    ),
    {
        "boundary": BOUNDARY,
        "highest": "On a tie you keep the highest t. Use > in the comparison, not >=.",
        "unweighted": UNWEIGHTED,
        "sums": "A class's mean is its sum of k·p_k over its weight. The division is missing.",
        "score": "That is the largest variance. Return the t at which it occurs.",
    },
)
EXERCISES = {
    "between_by_hand": Question(
        2.94,
        {
            BOUNDARY: 2.40667,
            UNWEIGHTED: 12.25,
            "The distance between the means must be squared.": 0.84,
            "That is the within-class variance.": 0.5,
            "That is the total variance.": 3.44,
            "The weights are counts. Divide each by N to get shares.": 294,
        },
    ),
    "halved_contrast": Question(
        "b",
        {
            "The two modes have moved. Could the old t still lie between them?": "a",
            "Both variances shrink by the same factor. What happens to their ratio?": "c",
        },
    ),
    "otsu": OTSU,
    "valley": Task(
        valley,
        lambda: [
            (u8([[1, 1, 2, 3, 3]]), 1, 3),
            (u8([[4, 4, 5, 5, 5, 6, 7, 7]]), 4, 6),
            (scene(), 30, 150),
        ],
        {
            "equal": AT_OR_ABOVE,
            "offset": "argmin counts from the start of the slice. Add `low` back.",
            "inverse": "The mask is inverted: the foreground is the bright side.",
            "short": "A slice stops before its end, so level `high` is never tried.",
        },
    ),
    "disagreement": Task(
        disagreement,
        lambda: [(u8([[0, 1, 8, 9]]), 0), (u8([[0, 1, 2, 8, 9]]), 8), (scene(), 50)],
        {
            "equal": AT_OR_ABOVE,
            "count": "That is a number of pixels. Divide by N to get a share.",
            "agree": "That is the share on which the two agree.",
            "signed": "The difference of the two shares can be negative. Compare pixel by pixel.",
        },
    ),
    "three_classes": Task(
        three_classes,
        lambda: each(
            [1, 2, 1], [9, 1, 1, 2, 7, 8], [1, 1, 9, 9, 2, 8, 7, 1], [9, 5, 1, 6, 2, 1, 1, 9]
        ),
        {
            "boundary": BOUNDARY,
            "unweighted": UNWEIGHTED,
            "twice": "You split once, then split the upper class. The best pair is found jointly.",
        },
    ),
}
