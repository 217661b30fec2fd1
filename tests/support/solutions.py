"""Run an exercise's solution as a notebook would."""

import inspect
import itertools
import linecache
from functools import cache

import numpy as np
from skimage import exposure

import histlab as hl
from histlab.course.notebook import exercises_in, read_notebook
from histlab.exercises import Exercise, all_exercises
from histlab.files.folders import SHIPPED
from tests.exercises import other_solutions

LESSONS = sorted(SHIPPED.glob("notebooks/*.ipynb"))
FUNCTIONS = [name for name, each in all_exercises().items() if isinstance(each, Exercise)]
CELLS = itertools.count()


@cache
def printed():
    """Each exercise as its notebook has it, with the solutions before it and its file's name."""
    found = {}
    for path in LESSONS:
        earlier = ""
        for each in exercises_in(read_notebook(path)["cells"], path.name):
            found[each.name] = each, earlier, path.name
            earlier += each.solution
    return found


@cache
def lessons_names():
    faded = hl.load("chelsea", color=True) // 3 + 60
    return {"np": np, "hl": hl, "exposure": exposure, "faded": faded}


def last_value(code):
    """Run it as a notebook runs a cell, which keeps its source."""
    names, file = dict(lessons_names()), f"<cell {next(CELLS)}>"
    body, _, last = code.strip().rpartition("\n")
    linecache.cache[file] = len(body), None, f"{body}\n".splitlines(True), file
    exec(compile(body, file, "exec"), names)
    return eval(last, names)


def mistaken(name, old, new):
    """A student's solution with a mistake: a right one, with some text replaced."""
    other = getattr(other_solutions, all_exercises()[name].reference.__name__, None)
    code = inspect.getsource(other) if other else printed()[name][0].solution
    assert old in code
    return code.replace(old, new)


def solved(name, old="", new=""):
    """The check's result on the printed solution, or on one with a mistake."""
    exercise, earlier, _ = printed()[name]
    code = mistaken(name, old, new) if old else exercise.solution
    check = "" if "hl.check" in code else exercise.check.call
    return last_value(f"{earlier}\n{code}\n{check}")
