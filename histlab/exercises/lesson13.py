"""Mutual information."""

from typing import Any

import numpy as np

from .. import texture
from ..levels import Array
from .checker import Question, Task
from .common import UNNORMALISED, each, scene


def information(slip: str, joint: Array) -> Any:
    def entropy(p: Array) -> Any:
        p = p if slip == "zeros" else p[p > 0]
        return -(p * (np.log if slip == "nats" else np.log2)(p)).sum()

    p = joint if slip == "counts" else joint / joint.sum()
    bits = entropy(p.sum(axis=0)) + entropy(p.sum(axis=1)) - entropy(p)
    return {"joint": entropy(p), "sign": -bits}.get(slip, bits)


def find_shift(slip: str, a: Array, b: Array, reach: int) -> Any:
    shifts = range(-reach, reach + (slip != "short"))
    scores = [texture.mutual_information(a, np.roll(b, -s, axis=1), levels=16) for s in shifts]
    best = int(np.argmin(scores) if slip == "least" else np.argmax(scores))
    return {"index": best, "sign": -shifts[best]}.get(slip, shifts[best])


def shifted_pairs() -> Any:
    a = scene(128, 128) // 16
    return [(a, np.roll(a * 7 % 16, shift, axis=1), 5) for shift in (1, 3, -2, 5)]


INFORMATION = Task(
    information,
    lambda: each([[1, 1], [1, 1]], [[2, 0], [0, 2]], [[5, 1, 0], [1, 2, 3]]),
    {
        "nats": "You use the natural logarithm. Bits need log2.",
        "zeros": "An empty cell gives 0 × log 0, which is NaN. Leave empty cells out.",
        "counts": UNNORMALISED,
        "joint": "That is the joint entropy. Subtract it from the sum of the marginals' entropies.",
        "sign": "The sign is wrong: entropy is minus the sum of p log p.",
    },
)
EXERCISES = {
    "information_by_hand": INFORMATION.question(np.array([[2, 0], [1, 1]])),
    "with_its_negative": Question(
        "a",
        {
            "That is how correlation behaves. Can a number of bits told be below 0?": "b",
            "If you know a pixel of the image, how much doubt is left about the negative's?": "c",
        },
    ),
    "mutual_information": INFORMATION,
    "find_shift": Task(
        find_shift,
        shifted_pairs,
        {
            "sign": "That is the shift that undoes the move. Return the move itself.",
            "index": "That is the position in your list of shifts, not the shift.",
            "least": "You pick the least information. Aligned images share the most.",
            "short": "range stops before its end, so the shift +reach is never tried.",
        },
    ),
}
