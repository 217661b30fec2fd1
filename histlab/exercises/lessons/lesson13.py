"""Mutual information."""

from typing import Any

import numpy as np

from ...levels import Array
from .common import UNNORMALISED, Random, arrays, pick, scene, some_counts, u8
from .registry import EXERCISES, exercise, question


def entropy(counts: Array) -> Any:
    shares = counts[counts > 0] / counts.sum()
    return -(shares * np.log2(shares)).sum()


def some_joint(rng: Random) -> Any:
    rows, columns = pick(rng, 2, 4), pick(rng, 3, 4)
    return some_counts(rng, 0, rows * columns).reshape(rows, columns)


def some_shift(rng: Random) -> Any:
    """Four levels of the 16 are used, so that a small image is enough to tell the shift."""
    a, reach = rng.choice(rng.permutation(16)[:4], (6, 16)), pick(rng, 2, 5)
    return u8(a), u8(np.roll(rng.permutation(16)[a], pick(rng, -reach, reach), axis=1)), reach


SCENE = scene(64, 64) // 16
SHIFTED = [(SCENE, np.roll(SCENE * 7 % 16, shift, axis=1), 5) for shift in (1, -5, 5)]
INFORMATION = exercise(
    "mutual_information",
    arrays([[1, 1], [1, 1]], [[2, 0], [0, 2]], [[5, 1, 0], [1, 2, 3]]),
    {
        "You use the natural logarithm. Bits need log2.": ("log2", "log"),
        "An empty cell gives 0 × log 0, which is NaN. Leave empty cells out.": ("> 0", ">= 0"),
        UNNORMALISED: (" / joint.sum()", ""),
        "That is the joint entropy. Subtract it from the sum of the marginals' entropies.": entropy,
        "The sign is wrong: entropy is minus the sum of p log p.": ("return ", "return -"),
        "Your marginals are counts, while the cell is a probability. Divide them by N too.": (
            "(row_sums, column_sums)",
            "(joint.sum(axis=1), joint.sum(axis=0))",
        ),
    },
    random=some_joint,
    without=["hl.mutual_information", "mutual_info_score"],
)

EXERCISES["information_by_hand"] = INFORMATION.question(np.array([[2, 0], [1, 1]]))

question(
    "with_its_negative",
    {
        "That is how correlation behaves. Can a number of bits told be below 0?": "b",
        "If you know a pixel of the image, how uncertain are you of the negative's?": "c",
    },
)

exercise(
    "find_shift",
    SHIFTED,
    {
        "That is the shift that undoes the move. Return the move itself.": ("(a, s,", "(a, -s,"),
        "That is the position in your list of shifts, not the shift.": (
            "shifts[np.argmax(scores)]",
            "np.argmax(scores)",
        ),
        "You pick the least information. Aligned images have the most.": ("argmax", "argmin"),
        "range stops before its end, so the shift +reach is never tried.": ("reach + 1", "reach"),
        "The levels are pooled by 8, as for 256 of them. These images have only 16.": (
            "(a, s, axis=1), b,",
            "(a // 8, s, axis=1), b // 8,",
        ),
    },
    random=some_shift,
)
