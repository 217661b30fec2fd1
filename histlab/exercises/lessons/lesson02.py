"""Point transforms."""

from typing import Any

import numpy as np

from .common import (
    FLOOR,
    NO_CUMSUM,
    TOP,
    UNNORMALISED,
    Random,
    counts_of_scene,
    pick,
    scene,
    some_counts,
    some_image,
    u8,
)
from .registry import exercise, question


def some_curve(rng: Random) -> Any:
    """In sixteenths, so that pixels fall exactly on the breakpoints; now and then a step."""
    x1, y1, y2 = pick(rng, 1, 12), pick(rng, 0, 16), pick(rng, 0, 16)
    x2 = x1 if pick(rng, 0, 4) == 0 else pick(rng, x1 + 1, 15)
    X = np.append([x1, x2], rng.integers(0, 17, 6)).reshape(2, 4)
    return X / 16, x1 / 16, y1 / 16, x2 / 16, y2 / 16


question(
    "stretch_table",
    {
        FLOOR: [0, 0, 0, 2, 4, 7, 7, 7],
        TOP: [0, 0, 0, 3, 5, 8, 8, 8],
        "The slope is 7/3. Yours is 8/3: you scale by L, not L - 1.": [0, 0, 0, 3, 5, 7, 7, 7],
        "Levels outside 2..5 must be clipped to 0 and 7.": [-5, -2, 0, 2, 5, 7, 9, 12],
    },
)

question(
    "gamma_and_back",
    {
        "True of real numbers, but the first result is rounded. What happens to level 20?": "a",
        "Near white the cube is steep, so it keeps levels apart. Where is it flat?": "c",
    },
)

exercise(
    "brighten",
    [
        (u8([[10]]), 0),
        (u8([[10, 200]]), 55),
        (u8([[10, 200]]), 100),
        (u8([[0, 1, 255]]), 255),
        (scene(), 90),
    ],
    {
        "uint8 overflow: the sum wraps around before it is clipped. Keep it int till then.": (
            ".astype(int)",
            "",
        ),
        "Sums above 255 are not clipped.": ("np.minimum(sums, 255).astype(np.uint8)", "sums"),
        "You clip at L = 256, but white is L - 1 = 255.": ("255).astype(np.uint8)", "256)"),
    },
    random=lambda rng: (some_image(rng), pick(rng, 0, 255)),
)

exercise(
    "pointtransform",
    [
        (np.array([[0, 0.125, 0.5, 0.875, 1]]), 0.25, 0.125, 0.75, 0.875),
        (np.array([[0.25, 0.5, 0.75]]), 0.5, 0.0, 0.5, 1.0),
        (np.array([[0.1, 0.3], [0.6, 0.9]]), 0.2, 0.8, 0.7, 0.3),
        (scene() / 255, 0.1961, 0.0392, 0.8039, 0.9608),
    ],
    {
        "A pixel exactly on the step must go to y2, as X < x1 gives and X <= x1 does not.": (
            "X < x",
            "X <= x",
        ),
        "The middle piece starts at height y1, and yours starts at 0.": ("y1 + middle", "middle"),
        "The middle piece must measure from x1: use X - x1.": ("(X - x1)", "X"),
        "The last piece's slope is (1 - y2) / (1 - x2). The divisor is missing.": (
            " / (1 - x2)",
            "",
        ),
        "A step has x1 = x2, so the middle slope divides by zero. Skip the middle piece.": (
            " if x1 < x2 else 0",
            "",
        ),
        "The last piece must measure from x2: use X - x2.": ("(X - x2)", "X"),
    },
    random=some_curve,
    tolerance=1e-5,
    without=["hl.piecewise_linear", "hl.broken_line", "hl.classic"],
)

exercise(
    "tail_limits",
    [
        (np.array([0, 8, 0]), 0.25),
        (np.array([1, 3, 3, 1]), 0.125),
        (np.array([1, 1, 1, 9, 2, 2, 0]), 0.15),
        (np.array([1, 3, 3, 1]), 0.12),
        (counts_of_scene(), 0.01),
    ],
    {
        "You stop where the fraction reaches the tail, as >= does. It must exceed it.": (
            "> tail",
            ">= tail",
        ),
        UNNORMALISED: ("tail * counts.sum()", "tail"),
        NO_CUMSUM: (
            "np.cumsum(counts)\n    pixels_at_or_above = counts.sum() - "
            "(pixels_at_or_below - counts)",
            "pixels_at_or_above = counts",
        ),
        "The upper limit is counted from the top. Turn it back: L - 1 - index.": (
            "len(counts) - 1 - ",
            "",
        ),
        "For the upper limit you count the pixels above a level. Count those at it too.": (
            "(pixels_at_or_below - counts)",
            "pixels_at_or_below",
        ),
        "Your lower limit need only reach the tail. Its CDF must exceed it.": (
            "below > tail",
            "below >= tail",
        ),
    },
    random=lambda rng: (some_counts(rng), pick(rng, 1, 6) / 16),
    without=["hl.tail_limits"],
)
