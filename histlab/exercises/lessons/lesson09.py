"""CLAHE."""

from typing import Any

import numpy as np

from .common import Random, pick, some_counts
from .registry import EXERCISES, exercise, question, solution

DROPPED = "The excess is lost, so the total falls. Measure it before the cut, and hand it back."
my_clip = solution("clip")


def counts_and_limit(rng: Random) -> Any:
    return some_counts(rng, pick(rng, 20, 90), pick(rng, 4, 8)), pick(rng, 5, 10) / 4


CLIPPINGS = [
    (np.array(counts), limit)
    for counts, limit in [
        ([3, 3], 2.0),
        ([0, 14, 2, 0], 1.5),
        ([1, 0, 20, 7, 0, 2], 1.5),
        ([9, 0, 0], 1.0),
        ([9, 9, 9, 9, 9, 0], 1.0),  # takes dozens of rounds
        ([100] * 31 + [0], 1.0),  # and this, hundreds
    ]
]
CLIP = exercise(
    "clip",
    CLIPPINGS,
    {
        DROPPED: (" + excess / len(counts)", ""),
        "You use the limit as a number of pixels. Multiply it by the mean height N/L.": (
            "limit * counts.mean()",
            "limit",
        ),
        "You multiply the limit by the tallest bar. Use the mean height N/L.": ("mean", "max"),
        "Each level gets whole pixels, as from //, so some are lost. Fractions are fine here.": (
            "excess /",
            "excess //",
        ),
        "Every level gets the whole excess. Share it among the L levels.": (" / len(counts)", ""),
        "Only the bars that were not cut get a part of the excess. Every level gets one.": (
            "excess / len(counts)",
            "excess * (counts <= ceiling) / (counts <= ceiling).sum()",
        ),
        "You scale the bars back up, so the tall ones get most. Share the excess evenly.": (
            "excess / len(counts)",
            "excess * clipped_counts / clipped_counts.sum()",
        ),
    },
    random=counts_and_limit,
)

EXERCISES["clip_by_hand"] = CLIP.question(np.array([1, 20, 3, 0]), 2)

question(
    "flat_tile",
    {
        "That is what happens with no limit. How tall may the one bar stay?": "a",
        "Nearly all the pixels are handed back evenly. What LUT has a flat histogram?": "c",
    },
)

exercise(
    "clip_fully",
    CLIPPINGS,
    {
        "One round lifts the cut bars over the ceiling again. Repeat until none is.": my_clip,
        "The second cut loses pixels. Its excess must be handed back too.": (
            lambda counts, limit: np.minimum(my_clip(counts, limit), limit * counts.mean())
        ),
        DROPPED: lambda counts, limit: np.minimum(counts, limit * counts.mean()),
    },
    random=counts_and_limit,
    tolerance=0.04,  # 31 bars that are each 0.001 over leave the last one 0.031 short
)
