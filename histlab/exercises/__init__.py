"""Exercises: the two kinds, their checker and its diagnosis, and the lessons' own."""

import difflib
import importlib
import pkgutil
from functools import cache
from typing import Any

from . import lessons
from .exercise import Exercise
from .question import Question
from .result import Result

__all__ = ["Exercise", "Question", "Result", "all_exercises", "check"]


def check(
    name: str | Exercise | Question,
    answer: Any,
    *,
    reveal: bool = False,
    seed: int = 0,
    seconds: float = 10,
) -> Result:
    """Check a number, a table, a letter or a function against an exercise.

    Parameters
    ----------
    name : as in the exercise's cell; or an `Exercise` or a `Question` of your own
    answer : for a function, give the function itself, with no brackets after its name
    reveal : show a pencil exercise's right answer
    seed : any but 0 tries a function on further random inputs
    seconds : the longest that a function's check may take. The function gets half of that.

    Returns
    -------
    result : with `.passed`, `.message` and `.causes`. A wrong function is shown the smallest
        input on which it fails. A cause is named only where the evidence shows it.

    Examples
    --------
    >>> check("cumulative_shares", [0.25, 0.625, 0.875, 1])
    ✓ Right.
    """
    exercise = name
    if isinstance(name, str):
        if name not in all_exercises():
            nearest = ", ".join(difflib.get_close_matches(name, all_exercises(), 3, 0))
            raise ValueError(f"There is no exercise {name!r}. The nearest names are {nearest}.")
        exercise = all_exercises()[name]
    if isinstance(exercise, Question):
        return exercise.check(answer, reveal=reveal)
    if isinstance(exercise, Exercise):
        return exercise.check(answer, seed=seed, seconds=seconds)
    raise TypeError('Give the exercise\'s name first, as in hl.check("otsu", my_otsu).')


@cache
def all_exercises() -> dict[str, Question | Exercise]:
    """Every lesson's exercises, by name."""
    from .lessons.registry import EXERCISES

    for file in pkgutil.iter_modules(lessons.__path__):  # each lesson's file registers its own
        importlib.import_module(f".{file.name}", lessons.__name__)
    return EXERCISES
