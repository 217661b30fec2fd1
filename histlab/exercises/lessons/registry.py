"""The lessons' exercises by name, each with the solution that its notebook prints.

`python start.py refresh` copies those solutions from the notebooks to solutions.json.
"""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ..exercise import Exercise
from ..program import run_source
from ..question import Question
from ..running import Function

SOLUTIONS = Path(__file__).with_name("solutions.json")
EXERCISES: dict[str, Exercise | Question] = {}


def evaluated(solutions: Mapping[str, str]) -> dict[str, Any]:
    """Each exercise's function or pencil answer. They share one namespace, as in a notebook."""
    functions = {name: code for name, code in solutions.items() if code.startswith("def ")}
    source = "\n\n".join(["import numpy as np", "import histlab as hl", *functions.values()])
    names = run_source(source, __name__)
    return {
        name: eval(code[4 : code.index("(")] if name in functions else code, names)
        for name, code in solutions.items()
    }


SOLVED = evaluated(json.loads(SOLUTIONS.read_bytes()))


def solution(name: str) -> Function:
    """The function that the lesson prints."""
    function: Function = SOLVED[name]
    return function


def exercise(name: str, inputs: Sequence[Any], mistakes: Any, **options: Any) -> Exercise:
    """Register a function to write. The arguments are those of `Exercise`."""
    EXERCISES[name] = made = Exercise(solution(name), inputs, mistakes, **options)
    return made


def question(name: str, mistakes: Mapping[str, Any], **options: Any) -> None:
    """Register a pencil exercise. The arguments are those of `Question`."""
    EXERCISES[name] = Question(SOLVED[name], mistakes, **options)
