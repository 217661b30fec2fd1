"""Endless practice: a seed gives a small problem that works out neatly by hand."""

import random
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from html import escape
from typing import Any, TypeAlias

import numpy as np

from .. import worked
from ..levels import Array, one_of, whole_number
from ..plots.tables import Grid, Table
from ..thresholds import best_thresholds
from ..worked.form.elements import reply, tag
from ..worked.pasted.facts import ANGLES
from .columns import parts_of
from .lessons.lesson03 import TABLE
from .lessons.lesson04 import GREEDY, GROUP, NEAREST, QUANTILE, TEXTBOOK
from .lessons.lesson06 import OTSU
from .lessons.lesson08 import RIGHT
from .question import Question
from .result import Result
from .sheet import Part, sheet_html

Pick: TypeAlias = Callable[[int], int]


@dataclass(frozen=True, repr=False)
class Problem:
    """A problem's `text` and the `tables` that it gives. A notebook shows a table to fill in."""

    text: str
    tables: list[Table]
    _question: Question
    _solution: worked.Worked
    asked: Sequence[str] = ()  # the names of the answer's numbers, unless it is a LUT or a matrix

    def check(self, answer: Any, *, reveal: bool = False) -> Result:
        """Check a number, a list or pasted text. With `reveal`, show the right answer too."""
        return self._question.check(answer, reveal=reveal)

    def solution(self) -> worked.Worked:
        """The worked solution."""
        return self._solution

    def __repr__(self) -> str:
        return "\n\n".join([self.text, *map(repr, self.tables)])

    @property
    def parts(self) -> list[Part]:
        """The tables of the working, and then the answer if it is not their last column."""
        return parts_of(self._solution, self._question, self.asked)

    def respond(self, fields: Mapping[str, str], changed: Sequence[str]) -> dict[str, Any]:
        """The form: the problem, the working as far as it is filled in, and the verdict on that."""
        tables = (tag("div", table.to_html(), kind="scrolls") for table in self.tables)
        advice = "Fill in the table, column by column. Two decimals are enough."
        statement = tag(
            "div", tag("p", escape(self.text)), *tables, tag("p", advice), kind="working"
        )
        button = tag("button", "Show the working", type="button", name="show")
        html = statement + sheet_html(self.parts, fields) + button
        still = "\n\n".join([self.text, *(table.to_markdown() for table in self.tables)])
        return reply(html, self._solution if "show" in changed else None) | {"still": still}

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        from ..worked.form.notebook import Form

        return Form(self.respond, {})._repr_mimebundle_()


def practice(kind: str, seed: int = 0, *, varied: bool = True) -> Problem:
    """Return a fresh problem. The same seed gives the same problem on any machine.

    Parameters
    ----------
    kind : "statistics", "point", "stretch", "bit_planes", "equalization", "ceil", "local",
        "quantile", "greedy", "textbook", "cdf", "group", "otsu", "isodata", "cooccurrence"
        or "angle"
    seed : the problem's number
    varied : False gives the problems of a sheet whose title does not say "varied".
        There, most Otsu problems have the same answer.

    Returns
    -------
    problem : with `.check(answer)` and `.solution()`. As a cell's last line, it shows a table to
        fill in, and says where the first wrong cell is.

    Examples
    --------
    >>> problem = practice("otsu", 1)
    >>> problem.check(problem.solution().answer)
    ✓ Right.
    """
    one_of(kind, "kind", list(KINDS))
    # Of Python's and NumPy's random methods, only this one is promised never to change.
    fraction = random.Random(f"{kind} {whole_number(seed, 'seed')}").random
    make = _varied_otsu if varied and kind == "otsu" else KINDS[kind][1]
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
        "quantile": (
            QUANTILE,
            "the quantile rule (the first output whose CDF reaches the level's)",
        ),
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
    return Problem(text, [_histogram(n)], OTSU.question(n), solution, ["threshold $t$"])


def _cooccurrence(pick: Pick) -> Problem:
    image = _image(pick, 4, 6, 3)  # 20 pairs
    text = (
        "Give the 3 by 3 co-occurrence matrix of this image. "
        "The row is a pixel's level, and the column its right neighbour's."
    )
    rows = {"column": range(6)} | {f"row {i}": row for i, row in enumerate(image)}
    question, solution = RIGHT.question(image, 3), worked.cooccurrence(image, levels=3)
    return Problem(text, [Table(rows, across=True)], question, solution)


def _image(pick: Pick, height: int, width: int, levels: int = 8) -> Array:
    return np.array([[pick(levels) for _ in range(width)] for _ in range(height)])


def _plain(text: str, given: Array, solution: worked.Worked, *asked: str) -> Problem:
    """A problem whose known mistakes are all in its working."""
    table = Grid("The image", given) if given.ndim == 2 else _histogram(given)
    return Problem(text, [table], Question(solution.answer, tolerance=0.025), solution, asked)


def _statistics(pick: Pick) -> Problem:
    n = _counts(pick, 4, (10, 20)[pick(2)], 1)
    text = "Find the mean, the variance and the entropy in bits. Divide by N, not by N - 1."
    solution = worked.statistics(n)
    mean, variance, entropy = solution.answer
    mistakes = {
        "You divide by N - 1.": (mean, variance * n.sum() / (n.sum() - 1), entropy),
        "That is the standard deviation.": (mean, variance**0.5, entropy),
    }
    question = Question(solution.answer, mistakes, 0.025)
    return Problem(text, [_histogram(n)], question, solution, solution.answer._fields)


def _point(pick: Pick) -> Problem:
    low, high, gamma = 1 + pick(3), 4 + pick(3), (0.5, 1.5, 2)[pick(3)]
    ends, points = {"low": low, "high": high}, [(low, pick(3)), (high, 5 + pick(3))]
    sliced = f"sends the levels {low} to {high} to white, and"
    choices: list[tuple[str, str, dict[str, Any]]] = [
        ("negative", "makes the negative", {}),
        (
            "threshold",
            f"sends the levels above {low + 1} to white, the rest to black",
            {"t": low + 1},
        ),
        ("slice", f"{sliced} the rest to black", ends),
        ("slice", f"{sliced} keeps the rest", ends | {"background": True}),
        ("gamma", f"is s = 7 (k/7)^{gamma}", {"gamma": gamma}),
        ("log", "is s = c log(1 + k), with c such that white stays white", {}),
        ("broken line", "joins (0, 0), {}, {} and (7, 7)".format(*points), {"points": points}),
    ]
    transform, words, options = choices[pick(len(choices))]
    n = _counts(pick, 8, 20)
    text = f"For this 3-bit image, give the LUT that {words}. Round half up."
    return _plain(text, n, worked.point(n, transform, **options))


def _stretch(pick: Pick) -> Problem:
    n, low, many = np.zeros(8, int), 1 + pick(2), 4 + pick(2)
    n[low : low + many] = _counts(pick, many, 20, 1)
    text = "Stretch this 3-bit image to the full range, rounding half up. Give the LUT."
    return _plain(text, n, worked.stretch(n))


def _bit_plane(pick: Pick) -> Problem:
    image, b = _image(pick, 3, 3), pick(3)
    solution = worked.bit_planes(image, levels=8)
    text = f"Give bit plane {b} of this 3-bit image. Plane 0 is the least significant."
    other = {"You count the planes from the most significant bit.": solution.answer[2 - b]}
    question = Question(solution.answer[b], other)
    return Problem(
        text, [Grid("The image", image)], question, replace(solution, answer=question.answer)
    )


def _ceiling(pick: Pick) -> Problem:
    n = _counts(pick, 8, (20, 50, 100)[pick(3)], 1)
    text = f"Equalize this 3-bit image of {n.sum()} pixels by s = ceil(8 c - 1). Give the LUT."
    return _plain(text, n, worked.equalization(n, rule="ceil"))


def _local(pick: Pick) -> Problem:
    image, at = _image(pick, 4, 4), (1 + pick(2), 1 + pick(2))
    text = (
        "Equalize the 3 by 3 window around the pixel at row {}, column {} of this 3-bit image, "
        "counting from 0 and rounding half up. Give that pixel's new level."
    )
    solution = worked.local_equalization(image, at, levels=8)
    return _plain(text.format(*at), image, solution, "the pixel's new level")


def _isodata(pick: Pick) -> Problem:
    n, start = _counts(pick, 8, 20, 1), (0, 1, 5, 6)[pick(4)]
    text = (
        f"Start at t = {start}, with class 0 the levels 0..t. Move t to the midpoint of the two "
        "classes' means, rounded down, until it stays. Give that t."
    )
    return _plain(text, n, worked.isodata(n, start), "threshold $t$")


def _angle(pick: Pick) -> Problem:
    image, angle, distance = _image(pick, 4, 4, 3), 45 * pick(4), 1 + pick(2)
    text = (
        f"Give the 3 by 3 co-occurrence matrix at distance {distance} and {angle}°, where 0° is "
        "right and 90° up. The row is a pixel's level, and the column its neighbour's."
    )
    solution = worked.cooccurrence(image, distance=distance, angle=angle, levels=3)
    matrix, (down, right) = np.array(solution.answer), np.multiply(distance, ANGLES[angle])
    mistakes = {
        "You pair each pixel with the neighbour on the opposite side.": matrix.T,
        "You count each pair in both orders.": matrix + matrix.T,
        "Up and down are swapped.": worked.cooccurrence(image, (-down, right), levels=3).answer,
    }
    return Problem(text, [Grid("The image", image)], Question(matrix, mistakes), solution)


# Each kind's title, and what makes a problem of it.
KINDS: dict[str, tuple[str, Callable[[Pick], Problem]]] = {
    "equalization": ("Equalization", _equalization),
    "quantile": ("Specification: the quantile rule", partial(_specification, method="quantile")),
    "greedy": ("Specification: the greedy walk", partial(_specification, method="greedy")),
    "textbook": ("Specification: the textbook's rule", partial(_specification, method="textbook")),
    "cdf": ("Specification: nearest CDF", partial(_specification, method="cdf")),
    "group": ("Specification: group mapping", partial(_specification, method="group")),
    "otsu": ("Otsu's threshold", _otsu),
    "cooccurrence": ("Co-occurrence", _cooccurrence),
    "angle": ("Co-occurrence at a distance and an angle", _angle),
    "statistics": ("Mean, variance and entropy", _statistics),
    "point": ("Point transforms", _point),
    "stretch": ("Contrast stretch", _stretch),
    "bit_planes": ("Bit planes", _bit_plane),
    "ceil": ("Equalization by ceil(L c − 1)", _ceiling),
    "local": ("Local equalization", _local),
    "isodata": ("Iterative threshold", _isodata),
}
# The kinds on a sheet, if it is varied and if not. One that is printed already must keep its key.
USUAL_KINDS = ("equalization", "greedy", "textbook", "cdf", "group", "otsu", "cooccurrence")
FIRST_KINDS = ("equalization", "greedy", "cdf", "otsu", "cooccurrence")
