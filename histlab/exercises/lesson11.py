"""Thresholds in noise and shadow."""

from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..levels import Array
from .checker import Question, Task
from .common import scene, u8


def box_sums(slip: str, image: Array, window: int) -> Any:
    table = np.pad(image.astype(int).cumsum(0).cumsum(1), (1, 0))
    w, corner = window, {"no corner": 0, "corner sign": -1}.get(slip, 1)
    sums = table[w:, w:] - table[:-w, w:] - table[w:, :-w] + corner * table[:-w, :-w]
    return {"unpadded": sums[1:, 1:], "overflow": sums % 256}.get(slip, sums)


def local_threshold(slip: str, image: Array, window: int, offset: float) -> Any:
    padded = np.pad(image, window // 2, "constant" if slip == "zeros" else "edge")
    mean = sliding_window_view(padded, (window, window)).mean(axis=(2, 3))
    mean = image.mean() if slip == "global" else mean
    above = image > mean + (offset if slip == "plus" else -offset)
    return ~above if slip == "inverse" else above


EXERCISES = {
    "noise_of_a_mean": Question(
        6,
        {
            "The variance falls by 25, so the standard deviation falls by its root.": 1.2,
            "That is the variance. Take its square root.": 36,
            "The window holds 25 pixels, not 5.": 13.416,
        },
        tolerance=0.05,
    ),
    "small_window": Question(
        "b",
        {
            "At the centre the window sees only disc. Is the pixel below that mean?": "a",
            "At the rim the window sees paper too. Is a dark pixel below that mean?": "c",
        },
    ),
    "local_threshold": Task(
        local_threshold,
        # An offset that no mean can equal leaves no tie for floats to break.
        lambda: [
            (u8([[90, 90]]), 3, 5.01),
            (u8([[10, 60, 60, 200, 150, 200]]), 3, 5.01),
            (scene(), 15, 10.001),
        ],
        {
            "plus": "You add the offset to the mean. Subtract it, so that paper stays white.",
            "global": "You use the mean of the whole image, not that of each window.",
            "zeros": "Beyond the edge you use zeros, which darken the mean. Repeat the edge.",
            "inverse": "The mask is inverted: True is the bright side.",
        },
    ),
    "box_sums": Task(
        box_sums,
        lambda: [
            (u8([[1, 2], [3, 4]]), 2),
            (u8([[1, 2, 3], [4, 5, 6], [7, 8, 9]]), 2),
            (scene(), 9),
        ],
        {
            "no corner": "The top left block is taken off twice. Add it back once.",
            "corner sign": "The top left block is subtracted, but it must be added.",
            "unpadded": "The first row and column of sums are missing. Pad the table with zeros.",
            "overflow": "The sums overflow in uint8. Convert to int first.",
        },
    ),
}
