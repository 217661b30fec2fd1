"""Derive from the notebooks the two files that the package holds about them."""

import ast
import json
import sys
from pathlib import Path
from typing import Any

from histlab.course.editions import chosen_lessons
from histlab.course.folder import digest
from histlab.course.history import HISTORY, fingerprint
from histlab.course.notebook import exercises_in, parsed_notebook, read_notebook
from histlab.exercises import Exercise, all_exercises
from histlab.exercises.lessons.registry import SOLUTIONS, SOLVED, evaluated
from histlab.files.atomic import write_atomically
from histlab.files.folders import SHIPPED


def _notebooks() -> list[Path]:
    return [SHIPPED / "notebooks" / name for name in chosen_lessons(SHIPPED)]


def solutions() -> dict[str, str]:
    """Each exercise's printed function, or its pencil answer as Python.

    One that a notebook no longer prints stays, since students' copies of the lesson still check it.
    """
    found: dict[str, str] = json.loads(SOLUTIONS.read_bytes())
    for each in (
        each for path in _notebooks() for each in exercises_in(read_notebook(path)["cells"])
    ):
        if each.name and each.solution:
            first: Any = ast.parse(each.solution).body[0]
            node = first if isinstance(first, ast.FunctionDef) else first.value.args[1]
            found[each.name] = ast.get_source_segment(each.solution, node) or ""
    return found


def history() -> dict[str, Any]:
    """The stored versions of each notebook, and its present one."""
    found: dict[str, Any] = json.loads(HISTORY.read_bytes())
    for path in _notebooks():
        add_version(found.setdefault(f"notebooks/{path.name}", []), path.read_bytes())
    return found


def add_version(versions: list[dict[str, str]], content: bytes) -> None:
    """Files that differ only in their outputs are one version."""
    marks = ((cell["id"], *fingerprint(cell)) for cell in parsed_notebook(content)["cells"])
    cells = " ".join(
        f"{key}:{text}:{metadata}" + ("" if unlinked == text else f":{unlinked}")
        for key, text, unlinked, metadata in marks
    )
    if not versions or versions[-1]["cells"] != cells:
        versions.append({"files": "", "cells": cells})
    if (file := digest(content)[:12]) not in versions[-1]["files"]:
        versions[-1]["files"] = f"{versions[-1]['files']} {file}".strip()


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


def write_history() -> None:
    _write(HISTORY, history())


def _write(path: Path, content: Any) -> None:
    write_atomically(path, f"{json.dumps(content, indent=1)}\n".encode(), overwrite=True)
