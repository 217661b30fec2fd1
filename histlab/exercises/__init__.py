"""The lessons' exercises: one checker, and a file of cases and known mistakes for each lesson."""

import difflib
import importlib
import pkgutil
from functools import cache
from typing import Any

from .checker import Question, Result, Task


def check(name: str, answer: Any) -> Result:
    """Check a number, a table, a letter or a function against the exercise with this name.

    Parameters
    ----------
    name : as in the exercise's cell
    answer : for a function, give the function itself, with no brackets after its name

    Returns
    -------
    result : with `.passed` and `.message`. If the answer is wrong, the message shows the
        smallest input on which it fails, and names the mistake if it is a known one.

    Examples
    --------
    >>> check("cumulative_shares", [0.25, 0.625, 0.875, 1])
    ✓ Right.
    """
    exercises = all_exercises()
    if not isinstance(name, str):
        raise TypeError('Give the exercise\'s name first, as in hl.check("otsu", my_otsu).')
    if name not in exercises:
        nearest = ", ".join(difflib.get_close_matches(name, exercises, 3, 0))
        raise ValueError(f"There is no exercise {name!r}. The nearest names are {nearest}.")
    return exercises[name].check(answer)


@cache
def all_exercises() -> dict[str, Question | Task]:
    """Every lesson's exercises, by name."""
    lessons = [found.name for found in pkgutil.iter_modules(__path__) if "lesson" in found.name]
    modules = [importlib.import_module(f".{lesson}", __name__) for lesson in lessons]
    return {name: exercise for module in modules for name, exercise in module.EXERCISES.items()}
