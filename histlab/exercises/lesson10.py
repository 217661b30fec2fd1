"""Beyond greedy."""

from typing import Any

import numpy as np

from ..levels import Array
from ..specification import apportion
from .checker import Question, Task
from .common import rounded, scene, u8


def whole_pixels(slip: str, shares: Array, total: int) -> Any:
    exact = shares * total
    down, left = np.floor(exact), total - int(np.floor(exact).sum())
    slips = {
        "rounded": rounded("", exact),
        "floor": down,
        "last": down + left * (np.arange(len(down)) == len(down) - 1),
        "smallest": down + (np.argsort(np.argsort(exact - down, kind="stable")) < left),
    }
    return slips.get(slip, apportion(shares, total))


def exact(slip: str, image: Array, wanted: Array) -> Any:
    order = np.argsort(image.ravel(), kind="stable")
    line = np.repeat(np.arange(len(wanted)), wanted)
    ranks = {
        "order": order,
        "sorted": np.arange(image.size),
        "reversed": image.size - 1 - np.argsort(order),
        "table": np.searchsorted(np.sort(image.ravel()), image.ravel()),
    }
    return line[ranks.get(slip, np.argsort(order))].reshape(image.shape)


EXERCISES = {
    "best_cut": Question(
        0.2,
        {
            "That is greedy's error. Try ending the first output one level sooner.": 0.6,
            "Add both outputs' gaps: what one gets too little, the other gets too much.": 0.1,
            "That is in pixels. Divide by N.": 2,
            "A table cannot split a level, so no cut gives exactly half.": 0,
        },
    ),
    "exact_on_constant": Question(
        "c",
        {
            "That is what any table would do. The exact method must hit the target.": "a",
            "Nothing in the method is random. What breaks a tie when all the means tie too?": "b",
        },
    ),
    "apportion": Task(
        whole_pixels,
        lambda: [
            (np.array([0.5, 0.5]), 3),
            (np.array([0.125, 0.625, 0.25]), 3),
            (np.array([0.15, 0.2, 0.3, 0.22, 0.13]), 4096),
        ],
        {
            "rounded": "You round each share alone, so the counts need not add up to the total.",
            "floor": "You round down and never hand out the pixels that are left.",
            "last": "All the leftover pixels go to the last output. Give them by remainder.",
            "smallest": "The leftover pixels go to the smallest remainders. Sort the other way.",
        },
    ),
    "exact": Task(
        exact,
        lambda: [
            (u8([[5, 5]]), np.array([1, 1])),
            (u8([[9, 1, 5]]), np.array([1, 1, 1])),
            (scene(64, 64) // 32, np.full(8, 512)),
        ],
        {
            "order": "argsort gives positions, not ranks. Assign through it: result[order] = line.",
            "sorted": "The outputs are left in sorted order. Put each back at its pixel.",
            "reversed": "The darkest pixels get the brightest outputs.",
            "table": "Equal pixels stay equal, so this is still a table. Split them by position.",
        },
    ),
}
