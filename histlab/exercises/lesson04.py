"""Specification."""

from typing import Any

import numpy as np

from ..levels import Array
from .checker import Question, Task
from .common import FLOOR, NO_CUMSUM, TOP, UNNORMALISED, counts_of_scene, rounded, scene

BOOK_TARGET = np.array([0, 0, 0, 0.15, 0.2, 0.3, 0.2, 0.15])
WALK = {
    "equal": "You move on when the share reaches h_i (>=). It must strictly exceed it (>).",
    "before": "You test before the level is given. Give it to the current output, then test.",
    "cumulative": "You compare cumulative shares. Each output starts from 0 against its own h_i.",
    "no reset": "The held share is never set back to 0 when you move on.",
    "counts": UNNORMALISED,
}


def greedy(slip: str, counts: Array, shares: Array) -> Any:
    goals = np.cumsum(shares) if slip == "cumulative" else shares
    scale = 1 if slip == "counts" else counts.sum()
    table, i, held = [], 0, 0
    for count in counts:
        held += count
        excess = held / scale - goals[i]
        full = i < len(shares) - 1 and excess > (-1e-12 if slip == "equal" else 1e-12)
        table.append(i + (full and slip == "before"))
        if full:
            kept = {"cumulative": held, "no reset": held, "before": count}
            i, held = i + 1, kept.get(slip, 0)
    return table


def histtransform(slip: str, X: Array, h: Array, v: Array) -> Any:
    _, level, counts = np.unique(X, return_inverse=True, return_counts=True)
    index = np.array(greedy(slip, counts, h))[level]
    return index if slip == "index" else v[index]


def nearest(slip: str, counts: Array, shares: Array) -> Any:
    c = np.cumsum(counts) / counts.sum()
    goal = shares if slip == "own" else np.cumsum(shares)
    if slip == "first above":
        return np.searchsorted(goal, c - 1e-12)
    distance = np.where((shares > 0) | (slip == "empty"), np.abs(goal - c[:, None]), np.inf).round(
        12
    )
    return len(goal) - 1 - distance[:, ::-1].argmin(1) if slip == "upper" else distance.argmin(1)


def textbook(slip: str, counts: Array, shares: Array) -> Any:
    if slip == "unrounded":
        return nearest("", counts, shares)
    top = len(shares) - (slip != "top")
    s, G = (rounded(slip, top * np.cumsum(x) / x.sum()) for x in (counts, shares))
    if slip == "first above":
        return np.searchsorted(G, s).clip(0, len(G) - 1)
    distance = np.abs(G - s[:, None])
    if slip == "upper":
        return len(G) - 1 - distance[:, ::-1].argmin(1)
    return {"s": s, "G": G[distance.argmin(1)]}.get(slip, distance.argmin(1))


def group(slip: str, counts: Array, shares: Array) -> Any:
    if slip == "single":
        return nearest("", counts, shares)
    c, used = np.cumsum(counts) / counts.sum(), np.flatnonzero(shares)
    distance = np.abs(np.cumsum(shares)[used[:-1], None] - c).round(12)
    ends = len(c) - 1 - distance[:, ::-1].argmin(1) if slip == "upper" else distance.argmin(1)
    return used[np.searchsorted(ends, range(len(c)), "right" if slip == "short" else "left")]


def walks() -> list[tuple[Array, Array]]:
    # Ties are in halves and quarters, which floats hold exactly.
    cases = [
        ([1, 1], [1]),
        ([1, 1, 1, 1], [0.5, 0.5]),
        ([5, 1, 1, 3, 1, 2, 2, 1], [0.25, 0.25, 0.25, 0.25]),
        ([1, 1, 1, 1, 1, 1, 1, 9], [0.125, 0.125, 0.75]),
    ]
    return [(np.array(counts), np.array(shares, float)) for counts, shares in cases]


def images() -> list[tuple[Array, Array, Array]]:
    small = [(np.arange(len(n))[::-1].repeat(n[::-1])[None] * 17 / 255, h) for n, h in walks()]
    cases = [*small, (scene() / 255, np.full(10, 0.1))]
    return [(X, h, np.linspace(0.1, 0.9, len(h))) for X, h in cases]


GREEDY = Task(greedy, lambda: [*walks(), (counts_of_scene(), np.full(10, 0.1))], WALK)
NEAREST = Task(
    nearest,
    lambda: [
        (np.array([3, 1]), np.array([0.5, 0.5])),
        (np.array([1, 7]), np.array([0, 0.5, 0.5])),
        (np.array([790, 1023, 850, 656, 329, 245, 122, 81]), BOOK_TARGET),
    ],
    {
        "first above": "You take the first output whose G reaches c_k. Take the nearest one.",
        "upper": "On a tie you take the upper output. Take the lower.",
        "empty": "An output whose share is 0 gets pixels. Leave those outputs out.",
        "own": f"{NO_CUMSUM} G is the target's cumulative share.",
    },
)
TEXTBOOK = Task(
    textbook,
    NEAREST.cases,
    {
        "unrounded": "You match the unrounded shares. The textbook rounds s and G to levels first.",
        "floor": FLOOR,
        "top": TOP,
        "first above": "You take the first output whose G reaches s_k. Take the nearest one.",
        "upper": "On a tie you take the highest output. Take the lowest.",
        "s": "These are the equalized levels s_k. Now find the output whose G is nearest each.",
        "G": "These are the values of G. Give the output q at which G takes each.",
    },
)
GROUP = Task(
    group,
    NEAREST.cases,
    {
        "single": "You find each level's nearest output. Find each output's nearest level.",
        "upper": "On a tie you take the highest level. Take the lowest.",
        "short": "An output stops one level short. It takes the nearest level too.",
    },
)
EXERCISES = {
    "greedy_by_hand": GREEDY.question(np.array([3, 1, 4, 2, 2, 1, 2, 1]), np.full(4, 0.25)),
    "more_outputs": Question(
        "c",
        {
            "Every output overshoots. With more outputs, is there more overshoot in all?": "a",
            "The walk starts at black. Which end is left with no pixels?": "b",
        },
    ),
    "greedy_table": GREEDY,
    "histtransform": Task(
        histtransform,
        images,
        WALK | {"index": "You return the output's index i, not its value v[i]."},
    ),
    "nearest_table": NEAREST,
    "textbook_by_hand": TEXTBOOK.question(np.array([1, 6, 4, 3, 2, 1, 2, 1]), BOOK_TARGET),
}
