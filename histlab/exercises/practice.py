"""Endless practice: a seed gives a small problem that works out neatly by hand."""

import random
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from .. import worked
from ..levels import Array, one_of, whole_number
from ..plots.tables import Table
from ..thresholds import best_thresholds
from .lessons.lesson03 import TABLE
from .lessons.lesson04 import GREEDY, GROUP, NEAREST, TEXTBOOK
from .lessons.lesson06 import OTSU
from .lessons.lesson08 import RIGHT
from .question import Question
from .result import Result

Pick: TypeAlias = Callable[[int], int]


@dataclass(frozen=True, repr=False)
class Problem:
    """A problem's `text` and the `tables` that it gives."""

    text: str
    tables: list[Table]
    _question: Question
    _solution: worked.Worked

    def check(self, answer: Any, *, reveal: bool = False) -> Result:
        """Check a number, a list or pasted text. With `reveal`, show the right answer too."""
        return self._question.check(answer, reveal=reveal)

    def solution(self) -> worked.Worked:
        """The worked solution."""
        return self._solution

    def __repr__(self) -> str:
        return "\n\n".join([self.text, *map(repr, self.tables)])

    def _repr_markdown_(self) -> str:
        return "\n\n".join([self.text, *(table.to_markdown() for table in self.tables)])


def practice(kind: str, seed: int = 0, *, varied: bool = True) -> Problem:
    """Return a fresh problem. The same seed gives the same problem on any machine.

    Parameters
    ----------
    kind : "equalization", "greedy", "textbook", "cdf", "group", "otsu" or "cooccurrence"
    seed : the problem's number
    varied : False gives the problems of a sheet whose title does not say "varied".
        There, most Otsu problems have the same answer.

    Returns
    -------
    problem : with `.check(answer)` and `.solution()`

    Examples
    --------
    >>> problem = practice("otsu", 1)
    >>> problem.check(problem.solution().answer)
    ✓ Right.
    """
    one_of(kind, "kind", list(KINDS))
    # Of Python's and NumPy's random methods, only this one is promised never to change.
    fraction = random.Random(f"{kind} {whole_number(seed, 'seed')}").random
    make = _varied_otsu if varied and kind == "otsu" else KINDS[kind]
    return make(lambda n: int(fraction() * n))


def _counts(pick: Pick, levels: int, total: int, least: int = 0) -> Array:
    """Counts that add up to `total`: the gaps between random cuts."""
    spare = total - least * levels
    cuts = sorted(pick(spare + 1) for _ in range(levels - 1))
    return np.asarray(np.diff([0, *cuts, spare]) + least)


def _histogram(counts: Array) -> Table:
    return Table({"level": range(len(counts)), "pixels": counts}, across=True)


def _equalization(pick: Pick) -> Problem:
    n = _counts(pick, 8, (20, 50, 100)[pick(3)])
    text = f"Equalize this 3-bit image of {n.sum()} pixels, rounding half up. Give the LUT."
    return Problem(text, [_histogram(n)], TABLE.question(n), worked.equalization(n))


def _specification(pick: Pick, method: str) -> Problem:
    n = _counts(pick, 8, (20, 50, 100)[pick(3)], 1)
    # The textbook rounds to the target's levels, so it gets eight, as in the book.
    h = _counts(pick, 8, 20) / 20 if method == "textbook" else _counts(pick, 4, 10, 1) / 10
    task, how = {
        "greedy": (GREEDY, "the greedy walk"),
        "textbook": (
            TEXTBOOK,
            "rounding s and G to levels, and taking the nearest (lowest on a tie)",
        ),
        "cdf": (NEAREST, "nearest value of the CDF (lower on a tie)"),
        "group": (GROUP, "group mapping (the lowest level on a tie)"),
    }[method]
    text = f"Specify this image of {n.sum()} pixels by {how}. Give each level's output."
    digits = 2 if method == "textbook" else 1
    target = Table({"output": range(len(h)), "wanted probability": h}, digits=digits, across=True)
    solution = worked.specification(n, h, method=method)
    return Problem(text, [_histogram(n), target], task.question(n, h), solution)


def _otsu(pick: Pick) -> Problem:
    while True:
        if problem := _neat_otsu(_counts(pick, 5 + pick(2), 20, 1)):
            return problem


def _varied_otsu(pick: Pick) -> Problem:
    """Pick the answer first, and then look for counts that have it."""
    t = 1 + pick(5)
    while True:
        n, lower = np.zeros(8, int), 5 + pick(11)
        first, last = max(t - 1 - pick(3), 0), min(t + 2 + pick(3), 7)
        n[first : t + 1] = _counts(pick, t + 1 - first, lower, 1)
        n[t + 1 : last + 1] = _counts(pick, last - t, 20 - lower, 1)
        if best_thresholds(n, 2) == [t] and (problem := _neat_otsu(n)):
            return problem


def _neat_otsu(n: Array) -> Problem | None:
    """The problem, if two decimals are enough to work it and to pick the winner."""
    solution = worked.otsu(n)
    columns, t = solution.table.columns, solution.answer
    neat = all((100 * columns[mean][t]).denominator == 1 for mean in (r"$\mu_0$", r"$\mu_1$"))
    second, best = sorted(columns[r"$\sigma_B^2$"])[-2:]
    if not neat or 20 * (best - second) <= 1:
        return None
    text = f"Find Otsu's threshold for these {n.sum()} pixels. Class 0 is the levels 0..t."
    return Problem(text, [_histogram(n)], OTSU.question(n), solution)


def _cooccurrence(pick: Pick) -> Problem:
    image = np.array([[pick(3) for _ in range(6)] for _ in range(4)])  # 20 pairs
    text = (
        "Give the 3 by 3 co-occurrence matrix of this image. "
        "The row is a pixel's level, and the column its right neighbour's."
    )
    rows = {"column": range(6)} | {f"row {i}": row for i, row in enumerate(image)}
    question, solution = RIGHT.question(image, 3), worked.cooccurrence(image, levels=3)
    return Problem(text, [Table(rows, across=True)], question, solution)


KINDS: dict[str, Callable[[Pick], Problem]] = {
    "equalization": _equalization,
    "greedy": lambda pick: _specification(pick, "greedy"),
    "textbook": lambda pick: _specification(pick, "textbook"),
    "cdf": lambda pick: _specification(pick, "cdf"),
    "group": lambda pick: _specification(pick, "group"),
    "otsu": _otsu,
    "cooccurrence": _cooccurrence,
}
# The kinds on a sheet that is not varied. One that is printed already must keep its key.
FIRST_KINDS = ("equalization", "greedy", "cdf", "otsu", "cooccurrence")
