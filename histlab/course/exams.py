"""Problems with an instructor's own numbers, from a file in TOML."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .. import worked
from ..exercises.practice import Problem
from ..exercises.question import Question
from ..levels import one_of, whole_number
from ..plots.tables import Grid, Table
from ..worked.form.questions import QUESTIONS
from ..worked.problems import given_histogram, given_image, given_target
from ..worked.solution import LONG, shown_levels
from ..worked.transforms import TRANSFORMS

ASKED = {"otsu": ["threshold $t$"], "isodata": ["threshold $t$"]}
ASKED |= {"local_equalization": ["the pixel's new level"]}
ASKED |= {"statistics": ["mean", "variance", "entropy"]}
ANY_L = ("statistics", "otsu", "isodata")  # their answers do not depend on L
TYPING = "Save it as UTF-8. Put a text in quotes, and one with a \\ or of many lines in '''."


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
        raise ValueError(f"{path} cannot be read: {error}. {TYPING}") from None
    title, words = stated.pop("title", path.stem), stated.pop("words", {})
    listed = stated.pop("problem", None)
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
    question = str(options.pop("question", "")).strip().lower()
    one_of(question, "question", list(QUESTIONS))
    text, marks = options.pop("text", ""), options.pop("marks", 1)
    is_image = "image" in options
    numbers = [options.pop(key) for key in ("counts", "image") if key in options]
    if not (text and isinstance(text, str)) or len(numbers) != 1:
        raise ValueError("Give it a text, in quotes, and either counts or an image.")
    if re.search(r"[\b\f\r]|\t[a-z]", text):  # what TOML makes of \beta, \frac, \rho and \times
        raise ValueError(
            "Its text has a backslash, so put the text in ''' and not in double quotes."
        )
    if not isinstance(marks, int | float) or not 0 <= marks <= 1000:
        raise ValueError(f"Its marks must be a number, as in marks = 2.5, not {marks!r}.")
    known = [name.replace("mapping", "method") for name in QUESTIONS[question].boxes]
    needed = {"specification": ["target", "method"], "bit_planes": ["plane"]}.get(question, [])
    for name in needed:
        if name not in options:
            raise ValueError(f"Give it a {name}, since the key depends on that.")
    for name in options:
        one_of(name, f"A setting of {question}", [*dict.fromkeys(known + needed), "levels"])
    if is_image:  # or two rows might pass for levels and their counts
        numbers[0], reading = given_image(numbers[0], options.get("levels"), 256)
        options["levels"] = reading.levels
    given = given_histogram(numbers[0], options.get("levels"))
    if given.image is not None and not is_image:
        raise ValueError("Its counts read as an image. Give them as one list, or write image =.")
    if (given.guessed or is_image) and not (given.stated or question in ANY_L):
        raise ValueError("Give its number of levels, as in levels = 8. The key depends on that.")
    tables = [
        _table("level", given.counts, "pixels" if "$n_k$" in given.columns else "probability")
    ]
    if given.image is not None:
        tables = [Grid("The image", given.image)]
    if question == "specification":
        numbers.append(options.pop("target"))
        tables.append(_table("output", given_target(numbers[1], given)[0], "wanted probability"))
    plane = options.pop("plane", None)
    if question in TRANSFORMS:
        solution = worked.point(numbers[0], question, **options)
    else:
        solution = getattr(worked, question)(*numbers, **options)
    answer, asked, levels = solution.answer, ASKED.get(question, []), shown_levels(given)
    if question == "bit_planes":
        answer = answer[whole_number(plane, "plane", 0, len(answer) - 1)]
    elif not asked and np.ndim(answer) == 1 and len(levels) < len(answer):
        answer, asked = [answer[k] for k in levels], [f"{k} →" for k in levels]
    solution = replace(solution, answer=answer)
    return Problem(text.strip(), tables, Question(answer), solution, asked), marks


def _table(index: str, numbers: list[Fraction], name: str) -> Table:
    """As decimals where those are exact. Of many levels, only the occupied ones."""
    shown = [k for k, number in enumerate(numbers) if number or len(numbers) <= LONG]
    endless = any(10**6 % number.denominator for number in numbers)
    columns: dict[str, Any] = {index: shown, name: [numbers[k] for k in shown]}
    return Table(columns, digits=6, across=True, fractions=endless)
