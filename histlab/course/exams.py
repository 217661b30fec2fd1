"""Problems with an instructor's own numbers, from a file in TOML."""

import tomllib
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .. import worked
from ..exercises.practice import Problem
from ..exercises.question import Question
from ..levels import one_of, whole_number
from ..plots.tables import Grid, Table
from ..worked.form.questions import QUESTIONS
from ..worked.problems import given_histogram, given_target
from ..worked.solution import LONG, shown_levels
from ..worked.transforms import TRANSFORMS

ASKED = {"otsu": ["threshold $t$"], "isodata": ["threshold $t$"]}
ASKED |= {"local_equalization": ["the pixel's new level"]}
ASKED |= {"statistics": ["mean", "variance", "entropy"]}


class Exam(NamedTuple):
    """Each problem with its marks. `words` has the instructor's own for those on a sheet."""

    title: str
    problems: list[tuple[Problem, float]]
    words: Mapping[str, str]


def read_exam(path: Path) -> Exam:
    """A fault names its problem."""
    if not path.is_file():
        raise ValueError(f"There is no file {path}. Give its path from the working directory.")
    try:
        stated = tomllib.loads(path.read_text("utf-8-sig"))
    except ValueError as error:
        advice = (
            "Save it as UTF-8. Put a text in quotes, and one with a \\ or of many lines in '''."
        )
        raise ValueError(f"{path} cannot be read: {error}. {advice}") from None
    title, words, listed = (
        stated.pop("title", path.stem),
        stated.pop("words", {}),
        stated.pop("problem", 0),
    )
    if stated or not (listed and isinstance(listed, list) and isinstance(words, dict)):
        raise ValueError(
            f"{path} must have a title, any [words], and [[problem]] before each problem."
        )
    problems = []
    for number, each in enumerate(listed, 1):
        try:
            problems.append(_problem(dict(each)))
        except (ValueError, TypeError) as error:
            raise ValueError(f"{path}, problem {number}: {error}") from None
    return Exam(str(title), problems, {key: str(word) for key, word in words.items()})


def _problem(options: dict[str, Any]) -> tuple[Problem, float]:
    one_of(question := options.pop("question", ""), "question", list(QUESTIONS))
    text, marks = options.pop("text", ""), options.pop("marks", 1)
    numbers = [options.pop(key) for key in ("counts", "image") if key in options]
    if not (text and isinstance(text, str)) or len(numbers) != 1:
        raise ValueError("Give it a text, in quotes, and either counts or an image.")
    if not isinstance(marks, int | float) or not 0 <= marks <= 1000:
        raise ValueError(f"Its marks must be a number, as in marks = 2.5, not {marks!r}.")
    more = {"specification": "target", "bit_planes": "plane"}.get(question)
    if more and more not in options:
        raise ValueError(f"Give it a {more}.")
    extra = options.pop(more) if more else None
    known = [name.replace("mapping", "method") for name in QUESTIONS[question].boxes]
    for name in options:
        one_of(name, f"A setting of {question}", [*known, "levels"])
    given = given_histogram(numbers[0], options.get("levels"))
    numbers += [question] if question in TRANSFORMS else [extra] if more == "target" else []
    solution = getattr(worked, "point" if question in TRANSFORMS else question)(*numbers, **options)
    levels, whole = shown_levels(given), "$n_k$" in given.columns
    amounts = {"pixels" if whole else "probability": [given.counts[k] for k in levels]}
    tables = [
        Table({"level": levels} | amounts, digits=6, across=True, fractions=not given.decimal)
    ]
    if given.image is not None:
        tables = [Grid("The image", given.image)]
    asked = ASKED.get(question, [])
    if more == "target":
        shares = {
            q: h
            for q, h in enumerate(given_target(extra, given)[0])
            if h or len(given.counts) <= LONG
        }
        columns: dict[str, Any] = {
            "output": list(shares),
            "wanted probability": list(shares.values()),
        }
        tables.append(
            Table(
                columns,
                digits=6,
                across=True,
                fractions=any(10**6 % h.denominator for h in shares.values()),
            )
        )
    elif more:
        plane = whole_number(extra, "plane", 0, len(solution.answer) - 1)
        solution = replace(solution, answer=solution.answer[plane])
    if not asked and np.ndim(solution.answer) == 1 and len(levels) < len(solution.answer):
        solution = replace(solution, answer=[solution.answer[k] for k in levels])
        asked = [f"{k} →" for k in levels]
    return Problem(text.strip(), tables, Question(solution.answer), solution, asked), marks
