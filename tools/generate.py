"""Derive from the notebooks the two files that the package holds about them."""

import ast
import json
import sys
from pathlib import Path
from typing import Any

from histlab.course.answers import fingerprint
from histlab.course.handouts import CONTENTS
from histlab.course.notebook import exercises_in, read_notebook, roles_of, source_of
from histlab.exercises import Exercise, all_exercises
from histlab.exercises.lessons.registry import SOLUTIONS, SOLVED, evaluated
from histlab.files.atomic import write_atomically
from histlab.files.folders import SHIPPED


def _notebooks() -> dict[str, list[Any]]:
    names = [name for name in json.loads(CONTENTS.read_bytes())["files"] if name.endswith(".ipynb")]
    return {name: read_notebook(SHIPPED / name)["cells"] for name in names}


def solutions() -> dict[str, str]:
    """Each exercise's printed function, or its pencil answer as Python.

    One that a notebook no longer prints stays, since students' copies of the lesson still check it.
    """
    found: dict[str, str] = json.loads(SOLUTIONS.read_bytes())
    for each in (each for cells in _notebooks().values() for each in exercises_in(cells)):
        if each.name and each.solution:
            first: Any = ast.parse(each.solution).body[0]
            node = first if isinstance(first, ast.FunctionDef) else first.value.args[1]
            found[each.name] = ast.get_source_segment(each.solution, node) or ""
    return found


def contents() -> dict[str, Any]:
    """The course's files, its cells' fingerprints, and the starters. An answer is no starter."""
    stored, cells, starters = json.loads(CONTENTS.read_bytes()), {}, dict[str, list[Any]]()
    for name, now in _notebooks().items():
        cells[name], starters[name] = " ".join(map(fingerprint, now)), []
        before = {cell["id"]: cell for cell in stored["starters"].get(name, [])}
        for cell in (cell for cell in now if roles_of(cell) & {"exercise", "practice"}):
            if "Not tried yet." in str(cell.get("outputs")):
                starters[name].append({"id": cell["id"], "source": source_of(cell)})
            elif cell["id"] in before:
                starters[name].append(before[cell["id"]])
    return {"files": stored["files"], "cells": cells, "starters": starters}


def write_solutions() -> None:
    """Unless a changed solution no longer has the text that one of its mistakes replaces."""
    found = solutions()
    SOLVED.update(evaluated(found))  # before the lessons' files ask for them
    for name, exercise in all_exercises().items():
        if isinstance(exercise, Exercise):
            try:
                exercise.wrong  # noqa: B018
            except ValueError as error:
                sys.exit(f"{name}: {error} Mend its mistakes, in histlab/exercises/lessons/.")
    _write(SOLUTIONS, found)


def write_contents() -> None:
    _write(CONTENTS, contents())


def _write(path: Path, content: Any) -> None:
    write_atomically(path, f"{json.dumps(content, indent=1)}\n".encode(), overwrite=True)
