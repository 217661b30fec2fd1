"""Beyond greedy."""

from typing import Any

import numpy as np

from ...levels import round_half_up
from .common import Random, pick, scene, some_counts, some_image, u8
from .registry import exercise, question


def image_and_wanted(rng: Random) -> Any:
    image = some_image(rng, 10)
    return image, some_counts(rng, image.size, pick(rng, 2, 5))


LEFT_OVER = "[order_of_remainders[:number_left_over]] += 1"
RANKS = "np.argsort(sort_order)"

question(
    "best_cut",
    {
        "That is greedy's error. Try ending the first output one level sooner.": 0.6,
        "Add both outputs' gaps: what one gets too little, the other gets too much.": 0.1,
        "That is in pixels. Divide by N.": 2,
        "A LUT cannot split a level, so no cut gives exactly half.": 0,
    },
)

question(
    "exact_on_constant",
    {
        "That is what any LUT would do. The exact method must hit the target.": "a",
        "Nothing in the method is random. What breaks a tie when all the means tie too?": "b",
    },
)

exercise(
    "apportion",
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
        "You round down and never hand out the pixels that are left.": ("+= 1", "+= 0"),
        "All the leftover pixels go to the last output. Give them by remainder.": (
            LEFT_OVER,
            "[-1] += number_left_over",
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
            "[order_of_remainders[0]] += number_left_over",
        ),
        "argsort gives positions, not ranks. Its first entries say which get a pixel.": (
            LEFT_OVER,
            "[order_of_remainders < number_left_over] += 1",
        ),
    },
    random=lambda rng: (some_counts(rng, 16, pick(rng, 3, 7)) / 16, pick(rng, 3, 60)),
    without=["hl.apportion"],
)

exercise(
    "exact",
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
        "Equal pixels stay equal, so this is still a LUT. Split them by position.": (
            RANKS,
            "np.searchsorted(np.sort(image, None), image.ravel())",
        ),
    },
    random=image_and_wanted,
    without=["repeat", "hl.specify", "hl.match"],
)
