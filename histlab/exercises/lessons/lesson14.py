"""Choosing a threshold rule."""

from typing import Any

import numpy as np

from .common import Random, arrays, counts_of_scene, pick, scene, some_counts
from .registry import exercise, question


def counts_and_cut(rng: Random) -> Any:
    counts = some_counts(rng)
    t = pick(rng, 0, len(counts) - 2)
    return (counts, t) if counts[: t + 1].any() and counts[t + 1 :].any() else None


def some_labels(rng: Random) -> Any:
    drawn = rng.integers(0, pick(rng, 2, 7), (pick(rng, 2, 5), pick(rng, 3, 6)))
    drawn[0, 0] = 0
    return np.unique(drawn, return_inverse=True)[1].reshape(drawn.shape), pick(rng, 1, 5)


def peak_and_tail(rng: Random) -> Any:
    """A histogram in which nothing ties, often with empty levels at its ends."""
    counts = np.pad(rng.integers(1, 20, pick(rng, 6, 11)), (pick(rng, 0, 4), pick(rng, 0, 4)))
    low, high = np.flatnonzero(counts)[[0, -1]]
    peak = pick(rng, low, high)
    counts[peak] = pick(rng, 25, 60)
    end = high if high - peak > peak - low else low
    k = np.arange(min(peak, end), max(peak, end) + 1)
    second, first = np.sort(counts[peak] * abs(end - k) - counts[k] * abs(end - peak))[-2:]
    return counts if first > second and high - peak != peak - low else None


question(
    "halfway_by_hand",
    {
        "That is the next t, or the image's mean. Give the halfway point, not rounded.": 2,
        "Class 0 must include level t.": 1.25,
        "That is the distance between the means, halved. Add them, and halve that.": 5 / 3,
        "That is the sum of the two means. Halve it.": 14 / 3,
    },
)

question(
    "moved_class",
    {
        "That is how Otsu's score behaves. Which of the probabilities has changed?": "a",
        "The new levels between the groups are empty. What does an empty level add?": "c",
    },
)

exercise(
    "entropy_sum",
    [(np.array([1, 1, 1, 3]), 1), (np.array([4, 8, 4, 1, 0, 1, 1, 1]), 2), (counts_of_scene(), 99)],
    {
        "You use the natural logarithm. Bits need log2.": ("log2", "log"),
        "An empty level gives 0 × log 0, which is NaN. Leave empty levels out.": ("[p > 0]", ""),
        "You divide by all the pixels. Divide each class by its own total.": (
            "dark / dark.sum(), bright / bright.sum()",
            "dark / counts.sum(), bright / counts.sum()",
        ),
        "Class 0 must include level t.": ("t + 1", "t"),
        "The sign is wrong: entropy is minus the sum of p log p.": ("-p *", "p *"),
    },
    random=counts_and_cut,
    without=["hl.max_entropy"],
)

exercise(
    "count_objects",
    [
        (np.array([[0, 0, 1], [2, 0, 1]]), 2),
        (np.array([[0, 0]]), 1),
        (np.array([[1, 1], [2, 2]]), 1),
        (scene().astype(int) // 8, 900),
    ],
    {
        "The background, label 0, is counted as an object.": ("[1:]", ""),
        "An object of exactly `smallest` pixels must count too.": (">=", ">"),
        "That is the objects' total area, not their number.": (
            "areas >= smallest",
            "areas[areas >= smallest]",
        ),
        "You count every object, however small.": (">= smallest", ">= 1"),
        "You subtract 1 for the background even when it is too small to be counted.": (
            "np.sum(areas >= smallest)",
            "np.sum(np.bincount(labels.ravel()) >= smallest) - 1",
        ),
        "You drop the lowest label, but in an image with no 0 that is an object.": (
            "np.bincount(labels.ravel())",
            "np.unique(labels, return_counts=True)[1]",
        ),
    },
    random=some_labels,
)

exercise(
    "triangle",
    arrays([4, 8, 4, 1, 0, 1, 1, 1], [1, 1, 1, 0, 1, 4, 8, 4], [0, 9, 2, 1, 1, 0, 0, 0, 0]),
    {
        "You always take the bright tail. Take the longer one.": (
            "high if high - peak > peak - low else low",
            "high",
        ),
        "That is a position in the tail, not a level. Add the tail's first level.": (
            "k[np.argmax(gaps)]",
            "np.argmax(gaps)",
        ),
        "Your line runs to the end of the array. End it at the last level with pixels.": (
            "levels_in_use[0], levels_in_use[-1]",
            "0, len(counts) - 1",
        ),
        "You take the smallest gap under the line. Take the largest.": (
            "argmax(gaps)",
            "argmin(gaps)",
        ),
        "You take the tail with more pixels. Take the one that reaches further.": (
            "high - peak > peak - low",
            "counts[peak:].sum() > counts[: peak + 1].sum()",
        ),
        "Your line ends on top of the last bar. End it at height 0.": (
            "counts[peak] * (",
            "counts[end] + (counts[peak] - counts[end]) * (",
        ),
    },
    random=peak_and_tail,
    without=["hl.triangle", "threshold_triangle"],
)
