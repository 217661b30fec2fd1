"""Sliding windows."""

from typing import Any

import numpy as np

from ...levels import Array
from .common import Random, pick, scene, some_image, u8
from .registry import exercise, question


def tables(image: Array, *window: int) -> Any:
    S, Q = (np.pad((image.astype(np.int64) ** n).cumsum(0).cumsum(1), (1, 0)) for n in (1, 2))
    return S, Q, *window


def some_window(rng: Random) -> Any:
    image = some_image(rng, 10)
    top, left = (pick(rng, 0, n - 2) for n in image.shape)
    height, width = image.shape
    return tables(image, top, pick(rng, top + 1, height), left, pick(rng, left + 1, width))


def some_square(rng: Random) -> Any:
    side = 2 * pick(rng, 1, 2) + 1
    return u8(rng.integers(0, 256, (side, side))), pick(rng, 1, 5) / 10


def some_row(rng: Random) -> Any:
    levels = pick(rng, 3, 9)
    return rng.integers(0, levels, pick(rng, 7, 12)), 2 * pick(rng, 0, 3) + 1, levels


SORTERS = ["sort", "sorted", "argsort", "median", "nanmedian", "median_low", "median_high"]
SORTERS += ["percentile", "quantile", "partition", "median_filter", "medfilt"]
SORTERS += ["percentile_filter", "rank_filter"]

question(
    "window_mean_by_hand",
    {
        "That is the window's sum. Divide it by the number of pixels.": 11,
        "The top left part is subtracted twice. Add it back once.": 8 / 6,
        "The top left entry is subtracted, but it must be added.": 5 / 6,
        "The window has 3 rows of 2 pixels, so divide by 6.": 11 / 4,
    },
)

question(
    "blank_page",
    {
        "That is what Sauvola's rule does. How far below the mean is Niblack's threshold?": "a",
        "The threshold is below the mean. Can most of the pixels be below it?": "c",
    },
)

exercise(
    "sauvola",
    [(u8([[100] * 3] * 3), 0.2), (u8([[0, 9, 0], [200, 210, 190], [0, 255, 0]]), 0.5)],
    {
        "That is Niblack's threshold, m - k s.": (
            "mean * (1 + k * (deviation / 128 - 1))",
            "mean - k * deviation",
        ),
        "You use the variance. The rule needs its square root, the deviation.": ("std", "var"),
        "The sign of k is wrong, so on flat paper the threshold is above the mean.": (
            "1 + k",
            "1 - k",
        ),
        "You divide the deviation by 255. The largest deviation is about 128.": ("128", "255"),
        "Your variance divides by n - 1. A window's divides by n.": ("std()", "std(ddof=1)"),
    },
    random=some_square,
    without=["threshold_sauvola"],
)

exercise(
    "window_variance",
    [tables(u8([[1, 2], [3, 7]]), 1, 2, 0, 2), tables(scene(31, 43), 5, 31, 9, 20)],
    {
        "That is the mean of the squares. Subtract the square of the mean.": (" - mean**2", ""),
        "You subtract the mean. Subtract its square.": ("mean**2", "mean"),
        "The top left part is subtracted twice. Add it back once.": (" + T[top, left]", ""),
        "You count a row and a column too many: the slice ends before bottom and right.": (
            "(bottom - top) * (right - left)",
            "(bottom - top + 1) * (right - left + 1)",
        ),
        "That is the standard deviation. Return its square.": (
            "total_of_squares / pixels - mean**2",
            "np.sqrt(abs(total_of_squares / pixels - mean**2))",
        ),
    },
    random=some_window,
)

exercise(
    "running_median",
    [(np.array([0, 2, 2, 1, 3]), 3, 4), (scene()[120], 15, 256)],
    {
        "The pixel that leaves the window is never removed from the counts.": ("-= 1", "-= 0"),
        "You stop one pixel before the middle. The total must exceed w // 2.": ("> w", ">= w"),
        "The last window is missing. There are len(row) - w + 1 of them.": ("- w + 1", "- w"),
        "That is each window's mean, not its median.": (
            "np.argmax(np.cumsum(counts) > w // 2)",
            "row[x : x + w].mean()",
        ),
        "You pad the row. Use only the windows that lie wholly inside it.": (
            "counts = ",
            'row = np.pad(row, w // 2, "reflect")\n    counts = ',
        ),
    },
    random=some_row,
    without=SORTERS,
)
