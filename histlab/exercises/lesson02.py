"""Point transforms."""

from typing import Any

import numpy as np

from ..levels import Array
from .checker import Question, Task
from .common import FLOOR, NO_CUMSUM, TOP, UNNORMALISED, counts_of_scene, scene, u8


def brighten(slip: str, image: Array, amount: int) -> Any:
    total = image.astype(int) + amount
    slips = {"overflow": total % 256, "unclipped": total, "top": np.minimum(total, 256)}
    return slips.get(slip, np.minimum(total, 255))


def pointtransform(slip: str, X: Array, x1: float, y1: float, x2: float, y2: float) -> Any:
    start, base = (0 if slip == "from zero" else x1), (0 if slip == "no base" else y1)
    middle = base + (y2 - y1) * (X - start) / (x2 - x1 or 1)
    right = y2 + (1 - y2) * (X - x2) / (1 if slip == "last slope" else 1 - x2)
    before = np.less_equal if slip == "step" else np.less
    return np.select([before(X, x1), before(X, x2)], [y1 * X / x1, middle], right)


def tail_limits(slip: str, counts: Array, tail: float) -> Any:
    p = counts if slip == "counts" else counts / counts.sum()
    exceeds = np.greater_equal if slip == "equal" else np.greater
    low, high = (np.argmax(exceeds(q if slip == "own" else q.cumsum(), tail)) for q in (p, p[::-1]))
    return low, high if slip == "from top" else len(p) - 1 - high


EXERCISES = {
    "stretch_table": Question(
        [0, 0, 0, 2, 5, 7, 7, 7],
        {
            FLOOR: [0, 0, 0, 2, 4, 7, 7, 7],
            TOP: [0, 0, 0, 3, 5, 8, 8, 8],
            "The slope is 7/3. Yours is 8/3: you scale by L, not L - 1.": [0, 0, 0, 3, 5, 7, 7, 7],
            "Levels outside 2..5 must be clipped to 0 and 7.": [-5, -2, 0, 2, 5, 7, 9, 12],
        },
    ),
    "gamma_and_back": Question(
        "b",
        {
            "True of real numbers, but the first result is rounded. What happens to level 20?": "a",
            "Near white the cube is steep, so it keeps levels apart. Where is it flat?": "c",
        },
    ),
    "brighten": Task(
        brighten,
        lambda: [
            (u8([[10]]), 0),
            (u8([[10, 200]]), 55),
            (u8([[10, 200]]), 100),
            (scene(), 90),
        ],
        {
            "overflow": "uint8 overflow: the sum wraps around before it is clipped. Widen first.",
            "unclipped": "Sums above 255 are not clipped.",
            "top": "You clip at L = 256, but white is L - 1 = 255.",
        },
    ),
    "pointtransform": Task(
        pointtransform,
        lambda: [
            (np.array([[0, 0.125, 0.5, 0.875, 1]]), 0.25, 0.125, 0.75, 0.875),
            (np.array([[0.25, 0.5, 0.75]]), 0.5, 0.0, 0.5, 1.0),
            (np.array([[0.1, 0.3], [0.6, 0.9]]), 0.2, 0.8, 0.7, 0.3),
            (scene() / 255, 0.1961, 0.0392, 0.8039, 0.9608),
        ],
        {
            "step": "A pixel exactly on the step goes to y2. You use <= where < is needed.",
            "no base": "The middle piece starts at height y1, and yours starts at 0.",
            "from zero": "The middle piece must measure from x1: use X - x1.",
            "last slope": "The last piece's slope is (1 - y2) / (1 - x2). The divisor is missing.",
        },
        tolerance=1e-5,
    ),
    "tail_limits": Task(
        tail_limits,
        lambda: [
            (np.array([0, 8, 0]), 0.25),
            (np.array([1, 3, 3, 1]), 0.125),
            (np.array([1, 1, 1, 9, 2, 2, 0]), 0.15),
            (counts_of_scene(), 0.01),
        ],
        {
            "equal": "You use >= where > is needed: the share must exceed the tail.",
            "counts": UNNORMALISED,
            "own": NO_CUMSUM,
            "from top": "The upper limit is counted from the top. Turn it back: L - 1 - index.",
        },
    ),
}
