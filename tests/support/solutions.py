"""Run an exercise's solution as a notebook would."""

import itertools
import json
import linecache
import re
from functools import cache

import numpy as np
from skimage import exposure

import histlab as hl
from histlab.exercises import Exercise, all_exercises
from histlab.files.folders import SHIPPED

LESSONS = sorted(SHIPPED.glob("notebooks/*.ipynb"))
FUNCTIONS = [name for name, each in all_exercises().items() if isinstance(each, Exercise)]
CELLS = itertools.count()


@cache
def printed():
    """For each exercise: its starting cell, its solution, and the solutions before it."""
    found = {}
    for path in LESSONS:
        cells, earlier = json.loads(path.read_bytes())["cells"], ""
        for i, cell in enumerate(cells):
            if cell["metadata"].get("tags") == ["exercise"]:
                start, hint, solution = ("".join(c["source"]) for c in cells[i : i + 3])
                assert "<summary>Hint" in hint and "<summary>Solution" in solution
                code = re.search(r"```python\n(.*?)```", solution, re.S)[1]
                found[re.search(r'hl.check\("(\w+)"', start)[1]] = start, code, earlier, path.name
                earlier += code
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


def defined(name):
    """The printed solution's function."""
    start, code, earlier, _ = printed()[name]
    return last_value(f"{earlier}\n{code}\n{re.search(r'def (.+?)[(]', start)[1]}")


def solved(name, old="", new=""):
    """The printed solution's result, with one piece of its text replaced."""
    start, code, earlier, _ = printed()[name]
    assert old in code
    if old:  # a wrong solution would stop at the solution's own assert
        code = code.replace(old, new).partition("\n\n\n")[0]
    check = "" if "hl.check" in code else start.strip().splitlines()[-1]
    return last_value(f"{earlier}\n{code}\n{check}")
