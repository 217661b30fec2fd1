"""Beyond greedy."""

from typing import Any

import numpy as np

from ...levels import Array, round_half_up
from ..exercise import Exercise
from ..question import Question
from .common import Random, pick, scene, some_counts, some_image, u8


def apportion(shares: Array, total: int) -> Any:
    exact_counts = shares * total
    rounded_down_counts = np.floor(exact_counts)
    remainders = exact_counts - rounded_down_counts
    number_left_over = total - int(rounded_down_counts.sum())
    order_of_remainders = np.argsort(-remainders, kind="stable")
    return rounded_down_counts + (np.argsort(order_of_remainders) < number_left_over)


def exact(image: Array, wanted: Array) -> Any:
    sort_order = np.argsort(image.ravel(), kind="stable")
    ranks = np.argsort(sort_order)
    running_totals = np.cumsum(wanted)
    return np.searchsorted(running_totals, ranks, "right").reshape(image.shape)


def image_and_wanted(rng: Random) -> Any:
    image = some_image(rng, 10)
    return image, some_counts(rng, image.size, pick(rng, 2, 5))


LEFT_OVER = "(np.argsort(order_of_remainders) < number_left_over)"
RANKS = "np.argsort(sort_order)"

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
    "apportion": Exercise(
        apportion,
        [
            (np.array([0.5, 0.5]), 3),
            (np.array([0.125, 0.625, 0.25]), 3),
            (np.array([0.15, 0.2, 0.3, 0.22, 0.13]), 4096),
            (np.tile([1, 3], 16) / 64, 72),  # enough ties to upset a sort that is not stable
        ],
        {
            "You round each output alone, so the counts need not add up to the total.": (
                lambda shares, total: round_half_up(shares * total)
            ),
            "You round down and never hand out the pixels that are left.": (LEFT_OVER, "0"),
            "All the leftover pixels go to the last output. Give them by remainder.": (
                LEFT_OVER,
                "number_left_over * np.eye(len(shares))[-1]",
            ),
            "The leftover pixels go to the smallest remainders. Sort the other way.": (
                "-remainders",
                "remainders",
            ),
            "On a tie the higher index wins, as in a reversed sort. The lower must win.": (
                '-remainders, kind="stable")',
                'remainders, kind="stable")[::-1]',
            ),
            "The largest remainder gets every leftover pixel. Each gets one at most.": (
                LEFT_OVER,
                "number_left_over * np.eye(len(shares))[order_of_remainders[0]]",
            ),
            "argsort gives positions, not ranks. Its first entries say which get a pixel.": (
                "np.argsort(order_of_remainders)",
                "order_of_remainders",
            ),
        },
        random=lambda rng: (some_counts(rng, 16, pick(rng, 3, 7)) / 16, pick(rng, 3, 60)),
        without=["hl.apportion"],
    ),
    "exact": Exercise(
        exact,
        [
            (u8([[5, 5]]), np.array([1, 1])),
            (u8([[9, 1, 5]]), np.array([1, 1, 1])),
            (scene(32, 48) // 32, np.full(8, 192)),
        ],
        {
            "argsort gives positions, not ranks. Assign through it: result[order] = line.": (
                RANKS,
                "sort_order",
            ),
            "The outputs are left in sorted order. Put each back at its pixel.": (
                RANKS,
                "np.arange(image.size)",
            ),
            "The darkest pixels get the brightest outputs.": (RANKS, f"image.size - 1 - {RANKS}"),
            "Equal pixels stay equal, so this is still a table. Split them by position.": (
                RANKS,
                "np.searchsorted(np.sort(image, None), image.ravel())",
            ),
        },
        random=image_and_wanted,
        without=["repeat", "hl.specify", "hl.match"],
    ),
}
