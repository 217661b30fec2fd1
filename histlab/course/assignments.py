"""Exercises as an nbgrader assignment. nbgrader releases it, marks it and writes the feedback."""

import ast
import difflib
import inspect
import io
import json
import os
import re
import tempfile
from collections.abc import Callable, Sequence
from contextlib import chdir, redirect_stdout
from functools import cache
from pathlib import Path
from textwrap import indent
from typing import Any, NamedTuple

import numpy as np

from ..exercises import Exercise, Question, all_exercises
from ..exercises.lessons.registry import SOLUTIONS
from ..files.folders import SHIPPED
from .folder import digest, write_all
from .handouts import CONTENTS
from .notebook import Cell, NotebookExercise, exercises_in, read_notebook
from .scripts import Statement, as_of, needed_for, read_statements, run_apart, statements_in

OPENING = """# {name}

Write each answer in place of `YOUR CODE HERE` and the `raise` line under it. Keep the names of \
the functions and of this file. If you need a function from an earlier exercise, paste it into \
the same cell.

Functions are marked on more inputs than you see here, and each has 5 seconds. They must leave \
their inputs unchanged, and may use `hl` for anything but the work that the exercise asks for. An \
exercise gets all its points or none.

The course's exercises use their lesson's definitions, so keep it open. Where one asks you to look \
at an image or an explorer, do that in the lesson: it is not marked.

Before you hand in, restart the kernel, run all cells, and save."""
IMPORTS = "import numpy as np\n\nimport histlab as hl"
AGAIN = "import histlab as hl  # in case you have used that name for something else\n"
KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}
SOLUTION = "### BEGIN SOLUTION\n{}\n### END SOLUTION"
MADE = r"[\w.]*\b(?:Exercise|Question|question)\("


class Task(NamedTuple):
    """An exercise as homework. `hidden` is its marking code for a seed. Students see `visible`."""

    name: str
    title: str
    statement: str
    defines: str
    answer: str
    hidden: Callable[[int], str]
    visible: str


def write_assignment(
    course: Path, name: str, chosen: Sequence[str], seed: str
) -> tuple[Path, dict[str, float]]:
    """Write source/NAME/NAME.ipynb in an nbgrader folder. Returns it, and the points."""
    if not re.fullmatch(r"\w[\w-]*", name) or name.isdigit():
        raise ValueError(
            f"{name!r} cannot name an assignment. Give a name first, such as week3, "
            "of letters, digits, - and _."
        )
    tasks = _chosen(chosen)
    cells = [_cell("markdown", "opening", OPENING.format(name=name))]
    cells.append(_cell("code", "imports", IMPORTS))
    for number, (task, points) in enumerate(tasks, 1):
        worth = "1 point" if points == 1 else f"{points:g} points"
        # Feedback shows the hidden code, so the seed there must not give the instructor's away.
        hidden = task.hidden(1 + int(digest(f"{seed} {name} {task.name}".encode())[:7], 16))
        # The hidden check comes first, so that an endless function is waited for only once.
        test = f"{AGAIN}\n### BEGIN HIDDEN TESTS\n{hidden}\n### END HIDDEN TESTS\n{task.visible}"
        stated = f"## {number}. {task.title}\n\n*{worth}.*\n\n{task.statement}"
        cells += [
            _cell("markdown", f"{task.name}-statement", stated),
            _cell("code", f"{task.name}-answer", task.answer, solution=True, locked=False),
            _cell("code", task.name, test, grade=True, points=points),
        ]
    notebook = {
        "cells": [cell | {"id": f"cell-{i}"} for i, cell in enumerate(cells)],
        "metadata": {"kernelspec": KERNEL},
        "nbformat": 4,
        "nbformat_minor": 5,
    }
    path = course / "source" / name / f"{name}.ipynb"
    content = f"{json.dumps(notebook, indent=1, ensure_ascii=False)}\n".encode()
    if path.is_file() and path.read_bytes() != content:
        raise ValueError(
            f"{path} exists and differs, so nothing was written. Delete it, or give another name."
        )
    write_all(path.parent, {path.name: content})
    return path, {task.name: points for task, points in tasks}


def _chosen(words: Sequence[str]) -> list[tuple[Task, float]]:
    """In the order given. One that is named again keeps its place, and takes the new points."""
    found: dict[str, tuple[Task, float]] = {}
    for word in filter(None, (word.rstrip(",") for word in words)):
        what, equals, points = word.rpartition("=") if "=" in word else (word, "", "1")
        if equals and not (what and points):
            raise ValueError("Write an exercise and its points with no space, as in 3.3=4")
        if equals and not re.fullmatch(r"\d+(\.\d+)?", points):
            raise ValueError(f"{points!r} is no number of points. Write them as in {what}=2.5")
        for task in _named(what):
            for other, _ in found.values():
                same = other.name == task.name and other.statement == task.statement
                if not same and (other.name == task.name or other.defines == task.defines):
                    raise ValueError(
                        f"The exercises {other.name} and {task.name} share a name, or their "
                        "functions do. Rename one that is yours."
                    )
            found[task.name] = task, float(points)
    return list(found.values())


def _named(word: str) -> list[Task]:
    if file := re.fullmatch(r"(.+\.(?:py|ipynb))(?::(\w+))?", word):
        return _from_file(Path(file[1]).expanduser(), file[2])
    ours = _in_the_lessons()
    found = [e for e in ours if word in (e.number, e.number.partition(".")[0], e.name)]
    if not found:
        for name in (f"{word}.py", f"{word}.ipynb"):
            if os.path.isfile(name):
                raise ValueError(f"There is no exercise {word!r}. For your file, write {name}")
        known = [each.number if word[:1].isdigit() else str(each.name) for each in ours]
        nearest = ", ".join(difflib.get_close_matches(word, known, 3, 0))
        raise ValueError(
            f"There is no exercise {word!r}. The nearest are {nearest}. "
            "For your own, name their .py or .ipynb file."
        )
    return list(map(_ours, found))


@cache
def _in_the_lessons() -> list[NotebookExercise]:
    files = [SHIPPED / name for name in json.loads(CONTENTS.read_bytes())["cells"]]
    found = (
        exercises_in(read_notebook(path)["cells"], path.name) for path in files if path.exists()
    )
    return [each for lesson in found for each in lesson if each.name in all_exercises()]


def _ours(stated: NotebookExercise) -> Task:
    """One of the course's exercises, as its lesson words it."""
    name, topic = str(stated.name), stated.heading.rpartition(stated.number)[2].strip(" :.")
    title = f"The course's exercise {stated.number}: {topic}".removesuffix(": ")
    exercise = all_exercises()[name]
    if isinstance(exercise, Question):
        return _by_hand(name, title, stated.statement, exercise, f'"{name}"')
    function = exercise.reference.__name__
    check = f'hl.check("{name}", {function}'
    solutions = statements_in("\n".join(json.loads(SOLUTIONS.read_bytes()).values()))
    return Task(
        name,
        title,
        stated.statement,
        function,
        _model(function, solutions),
        lambda seed: f"{check}, seed={seed}).require()",
        f"print({check}).require())",  # nbgrader would read a bare value as a mark
    )


def _from_file(path: Path, only: str | None = None) -> list[Task]:
    """Each `name = hl.Exercise(...)` or `hl.Question(...)` in an instructor's file or notebook."""
    statements = read_statements(path)
    names = {}
    for each in statements:
        if hasattr(each.node, "value") and (
            found := re.match(rf"(\w+)[^=\n]*=[\s(]*{MADE}", each.text)
        ):
            names[found[1]] = each
        elif (
            not only and isinstance(each.node, ast.Assign | ast.For) and re.search(MADE, each.text)
        ):
            raise ValueError(
                f"{path} sets an exercise with no name of its own, in "
                f"`{each.text.splitlines()[0]}`. Write each as: name = hl.Exercise(...)"
            )
    if not names:
        raise ValueError(f"{path} sets no exercise. Write one as: name = hl.Exercise(...)")
    if only and only not in names:
        raise ValueError(f"{path} has no exercise {only!r}. It has: {', '.join(names)}.")
    chosen = [only] if only else names
    return [_theirs(name, as_of(names[name], statements), path) for name in chosen]


def _theirs(name: str, statements: list[Statement], path: Path) -> Task:
    needed, title = needed_for(name, statements), name[0].upper() + name[1:].replace("_", " ")
    code = "\n".join(each.text for each in needed)
    exercise = _tried(code, name, path)
    if isinstance(exercise, Question):
        if not exercise.text:
            raise ValueError(f'{name} in {path} asks nothing. Give it text="The question."')
        size = 0 if isinstance(exercise.answer, str) else np.abs(_plain(exercise.answer)).max()
        if 0 < size < 20 * exercise.tolerance == 20 * Question.tolerance:
            raise ValueError(
                f"{name} in {path} would pass anything within {exercise.tolerance} of its answer, "
                f"which is only {size:.2g}. Give it a smaller one: tolerance={size / 50:.0e}."
            )
        # By its values, since running the code again might draw other numbers than the text has.
        mistakes = {why: _plain(wrong) for why, wrong in exercise.mistakes.items()}
        made = f"hl.Question({_plain(exercise.answer)!r}, {mistakes!r}, {exercise.tolerance})"
        return _by_hand(name, title, inspect.cleandoc(exercise.text), exercise, made)
    function, statement = exercise.reference.__name__, inspect.getdoc(exercise.reference)
    if not statement or not any(getattr(s.node, "name", "") == function for s in needed):
        raise ValueError(
            f"{name} in {path} has no statement. Write its reference in that file, with `def`, "
            "and state the exercise in its docstring."
        )
    check = f'hl.check(set_by["{name}"], {function}'
    quoted = repr(code) if "'''" in code else f"r'''\n{code}\n'''"
    start = f"from histlab.course.scripts import run_apart\n\nset_by = run_apart({quoted})\n"
    return Task(
        name,
        title,
        re.sub(r"(?m)^>>>.*(\n.+)*", "```\n\\g<0>\n```", statement) + _example(exercise),
        function,
        _model(function, needed, exercise.reference.__doc__),
        lambda seed: f"{start}print({check}, seed={seed}).require())",
        "# This cell marks your function on hidden inputs, after you hand in.",
    )


def _tried(code: str, name: str, path: Path) -> Exercise | Question:
    """Run it as the marking will: in another folder, where the instructor's files are not."""
    with tempfile.TemporaryDirectory() as empty, chdir(empty), redirect_stdout(io.StringIO()):
        try:
            exercise: Exercise | Question = run_apart(code)[name]
            right = exercise.reference if isinstance(exercise, Exercise) else exercise.answer
            exercise.check(right).require()
        except Exception as error:
            what = f"{name} in {path} does not run by itself: {type(error).__name__}: {error}"
            if isinstance(error, OSError | ImportError) or "file" in str(error):
                what += (
                    "\nIt is marked in another folder, so it must import all that it uses from "
                    "installed packages, and name any file by its full path."
                )
            raise ValueError(what) from None
    return exercise


def _by_hand(name: str, title: str, statement: str, question: Question, made: str) -> Task:
    variable, answer = f"answer_{name}", _plain(question.answer)
    form = ["a number", "a list", "a list of rows"][min(np.ndim(answer), 2)]
    if isinstance(answer, str):
        form = f"a {'word' if answer[1:] else 'letter'} in quotes"
    elif isinstance(answer, bool):
        form = "True or False"
    elif np.any(np.mod(answer, 1)):
        form += f", right to within {question.tolerance:g}"
    return Task(
        name,
        title,
        statement,
        variable,
        f"# Write {variable} = and then {form}.\n{SOLUTION.format(f'{variable} = {answer!r}')}",
        lambda _: f"hl.check({made}, {variable}, reveal=True).require()",
        f'print("This answer is marked after you hand in:", {variable})',
    )


def _model(function: str, statements: list[Statement], docstring: str | None = None) -> str:
    """A `def` whose whole body is the solution, with any helpers, so that students get none."""
    nodes = [each.node for each in needed_for(function, statements)]
    versions = [n for n in nodes if isinstance(n, ast.FunctionDef) and n.name == function]
    # An instructor may try wrong functions under the same name, further down.
    main = next((n for n in versions if ast.get_docstring(n, False) == docstring), versions[0])
    body = [n for n in nodes if n not in versions]
    body += main.body[1:] if ast.get_docstring(main) else main.body
    solution = SOLUTION.format("\n".join(map(ast.unparse, body)))
    return f"def {function}({ast.unparse(main.args)}):\n{indent(solution, '    ')}"


def _example(exercise: Exercise) -> str:
    """The first input with its result, if they are short enough to read."""
    first = exercise.inputs[0] if exercise.inputs else exercise.cases()[0]
    case = first if isinstance(first, tuple) else (first,)
    if any(callable(part) or np.size(np.array(part, object)) > 36 for part in case):
        return ""
    call = f"{exercise.reference.__name__}({', '.join(map(_typed, case))})"
    result = _plain(exercise.reference(*case))
    return f"\n\nFor example, `{call}` gives `{result!r}`." if len(repr(result)) < 400 else ""


def _typed(value: Any) -> str:
    if not isinstance(value, np.ndarray):
        return repr(_plain(value))
    kind = f", np.{value.dtype}" if value.dtype != np.array(value.tolist()).dtype else ""
    return f"np.array({value.tolist()}{kind})"


def _plain(value: Any) -> Any:
    """As Python's own numbers and lists, whose `repr` is code."""
    if isinstance(value, tuple):
        return tuple(map(_plain, value))
    array = np.asarray(value)
    return (array.astype(float) if array.dtype == object else array).tolist()


def _cell(kind: str, name: str, source: str, **role: Any) -> Cell:
    usual = {"grade": False, "locked": True, "solution": False, "task": False, "schema_version": 3}
    marks = usual | {"grade_id": re.sub(r"[^a-zA-Z0-9_-]", lambda c: str(ord(c[0])), name)} | role
    cell = {"cell_type": kind, "metadata": {"nbgrader": marks}, "source": source.splitlines(True)}
    return cell | ({"execution_count": None, "outputs": []} if kind == "code" else {})
