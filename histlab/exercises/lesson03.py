"""Equalization."""

from typing import Any

import numpy as np

from ..histograms import histogram
from ..levels import Array
from .checker import Question, Task
from .common import (
    FLOOR,
    NO_CUMSUM,
    ROUNDING,
    TOP,
    UNNORMALISED,
    counts_of_scene,
    each,
    rounded,
    scene,
    u8,
)


def table(slip: str, counts: Array) -> Any:
    running = counts if slip == "own" else np.cumsum(counts) - counts * (slip == "below")
    top = len(counts) - (slip != "top")
    return rounded(slip, top * running / (1 if slip == "counts" else counts.sum()))


def first_channel(slip: str, rgb: Array) -> Any:
    plane = rgb[..., 1 if slip == "second" else 0]
    counted = rgb if slip == "pooled" else plane
    c = np.cumsum(histogram(counted.ravel())) / counted.size
    return np.floor((256 if slip == "top" else 255) * c + 0.5 * (slip == "round"))[plane]


def from_first(slip: str, image: Array) -> Any:
    running = np.cumsum(histogram(image))
    out = running[0 if slip == "level 0" else image.min()]
    among = image.size if slip == "divisor" else image.size - out
    if image.min() == image.max() and slip != "constant":
        return image
    return np.floor(255 * (running[image] - out) / among + 0.5 * (slip != "floor"))


TABLE = Task(
    table,
    lambda: each(
        [0, 4],
        [1, 1],
        [1, 2, 0, 1],
        [790, 1023, 850, 656, 329, 245, 122, 81],
        counts_of_scene(),
    ),
    ROUNDING
    | {
        "top": TOP,
        "counts": UNNORMALISED,
        "own": NO_CUMSUM,
        "below": "Your cumulative sum stops one level short: c_k includes level k itself.",
    },
)
EXERCISES = {
    "equalize_by_hand": TABLE.question(np.array([2, 6, 4, 0, 2, 1, 1, 0])),
    "brighter_then_equalized": Question(
        "a",
        {
            "The table changes too. Has any pixel's share of darker-or-equal pixels changed?": "b",
            "Adding 20 merges no levels, so nothing is lost. What does c depend on?": "c",
        },
    ),
    "equalization_table": TABLE,
    "equalize_channel": Task(
        first_channel,
        lambda: each(
            u8([[[9, 5, 1], [20, 3, 7]]]),
            u8([[[90, 5, 1], [20, 3, 7]], [[20, 8, 200], [255, 9, 0]]]),
            np.dstack([scene(), scene(ground=120), scene(ground=60, thing=180)]) // 4 + 40,
        ),
        {
            "round": 'You round to the nearest. This task asks for the "floor" rule.',
            "top": TOP,
            "second": "That is the second channel. Python counts from 0: rgb[..., 0].",
            "pooled": "The histogram counts all three channels. Count only the first.",
        },
    ),
    "equalize_from_first": Task(
        from_first,
        # An odd number of pixels above the darkest level leaves no tie for floats to break.
        lambda: each(u8([[7, 7]]), u8([[5, 9]]), u8([[5, 6, 7, 8], [9, 9, 10, 200]])),
        {
            "level 0": 'That is the "shift" rule. Leave out the first occupied level, not level 0.',
            "divisor": "The left-out pixels must come off the divisor too: N - n_first.",
            "floor": FLOOR,
            "constant": "A constant image makes the rule divide by zero. Return it unchanged.",
        },
    ),
}
