"""An exercise as a task of homework: one of the course's, or an instructor's own."""

import ast
import difflib
import inspect
import io
import json
import os
import re
import sys
import tempfile
from collections.abc import Callable, Mapping
from contextlib import chdir, redirect_stdout
from pathlib import Path
from textwrap import indent
from typing import Any, NamedTuple

import numpy as np

from ..exercises import Exercise, Question, all_exercises
from ..exercises.lessons.registry import SOLUTIONS
from ..plots.tables import markdown_text
from .editions import chosen_lessons
from .notebook import NotebookExercise, cell_in_words, exercises_in, read_notebook
from .scripts import (
    MADE,
    Statement,
    as_of,
    needed_for,
    read_statements,
    run_apart,
    statements_in,
    statements_of,
)
from .trial import copy_files, opened_files

SOLUTION = "### BEGIN SOLUTION\n{}\n### END SOLUTION"
AS_MARKDOWN = r"(?m)(^(?:>>>| {4}).*(?:\n.+)*|`[^`]+`|\$[^$\n]+\$)"  # code and formulas


class Task(NamedTuple):
    """`hidden` is its marking code, for a seed and the folder that it runs in.

    That is the folder `inner`, among its hidden `files`.
    """

    name: str
    title: str
    statement: str
    defines: str
    answer: str
    hidden: Callable[[int, str], str]
    visible: str
    files: Mapping[str, Path] = {}
    inner: str = "."
    attachments: Mapping[str, Any] = {}


class Lessons:
    """The exercises of a folder's lessons."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        paths = [folder / "notebooks" / name for name in chosen_lessons(folder)]
        found = ((p, e) for p in paths for e in exercises_in(read_notebook(p)["cells"], p.name))
        self.exercises = [(path, each) for path, each in found if _name_of(each)]

    def named(self, word: str) -> list[Task]:
        """By a number, a lesson's number, a name, or a file of the instructor's own."""
        if file := re.fullmatch(r"(.+\.(?:py|ipynb))(?::(\w+))?", word):
            places = [Path(file[1]).expanduser(), self.folder / file[1]]
            path = next(filter(os.path.isfile, places), places[0])
            return _from_file(path, file[2], self.folder)
        found = [
            self._task(path, each)
            for path, each in self.exercises
            if word in (each.number, each.number.partition(".")[0], _name_of(each))
        ]
        if not found:
            for name in (f"{word}.py", f"{word}.ipynb"):
                if os.path.isfile(name):
                    raise ValueError(f"There is no exercise {word!r}. For your file, write {name}")
            known = [e.number if word[:1].isdigit() else _name_of(e) for _, e in self.exercises]
            nearest = ", ".join(difflib.get_close_matches(word, known, 3, 0))
            raise ValueError(
                f"There is no exercise {word!r}. The nearest are {nearest}. For your own, name "
                "their .py or .ipynb file, or give their lessons' folder after --from."
            )
        return found

    def _task(self, path: Path, stated: NotebookExercise) -> Task:
        name, cells = _name_of(stated), read_notebook(path)["cells"]
        if stated.check and name != stated.name:
            code = statements_of(cells[: cells.index(stated.cell) + 1])
            where = f"{path}, {cell_in_words(stated.cell, cells)},"
            task = _theirs(stated.check.exercise, code, path, self.folder, where, stated)
            print(
                f"Whoever has {path.name} can read the reference of {name}, so the site, handouts "
                "and PDFs will refuse that lesson. To avoid this, set it from a file of its own."
            )
        else:
            task = _ours(name, stated.statement)
        pictures = {
            k: v for c in stated.statement_cells for k, v in c.get("attachments", {}).items()
        }
        return task._replace(title=stated.heading or task.title, attachments=pictures)


def _name_of(stated: NotebookExercise) -> str:
    return stated.name or (stated.check.name if stated.check else "")


def _ours(name: str, statement: str) -> Task:
    if not (exercise := all_exercises().get(name)):
        raise ValueError(f"A lesson checks the exercise {name!r}, which the course has not.")
    if isinstance(exercise, Question):
        return _by_hand(name, name, statement, exercise, f'"{name}"')
    function = exercise.reference.__name__
    check = f'hl.check("{name}", {function}'
    solutions = statements_in("\n".join(json.loads(SOLUTIONS.read_bytes()).values()))
    return Task(
        name,
        name,
        statement,
        function,
        _model(function, solutions),
        lambda seed, _: f"{check}, seed={seed}).require()",
        f"print({check}).require())",  # nbgrader would read a bare value as a mark
    )


def _from_file(path: Path, only: str | None, folder: Path) -> list[Task]:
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
    return [
        _theirs(name, as_of(names[name], statements), path, folder, str(path)) for name in chosen
    ]


def _theirs(
    variable: str,
    statements: list[Statement],
    path: Path,
    folder: Path,
    where: str,
    stated: NotebookExercise | None = None,
) -> Task:
    """The exercise in a variable. A lesson has `stated` it, or else its docstring or text does."""
    name, needed = variable.rpartition(".")[2], needed_for(variable.partition(".")[0], statements)
    title, what = name[0].upper() + name[1:].replace("_", " "), f"{name} in {where}"
    lines = [each.text for each in needed] + ([f"{name} = {variable}"] if "." in variable else [])
    code, here = "\n".join(lines), path.resolve().parent
    top = folder.resolve() if here.is_relative_to(folder.resolve()) else here
    exercise, files = _tried(code, name, top, inner := here.relative_to(top).as_posix(), what)
    if isinstance(exercise, Question):
        if not (statement := stated.statement if stated else _as_typed(exercise.text)):
            raise ValueError(f'{what} asks nothing. Give it text="The question."')
        size = 0 if isinstance(exercise.answer, str) else np.abs(_plain(exercise.answer)).max()
        if 0 < size < 20 * exercise.tolerance == 20 * Question.tolerance:
            raise ValueError(
                f"{what} would pass anything within {exercise.tolerance} of its answer, "
                f"which is only {size:.2g}. Give it a smaller one: tolerance={size / 50:.0e}."
            )
        # By its values, since running the code again might draw other numbers than the text has.
        mistakes = {why: _plain(wrong) for why, wrong in exercise.mistakes.items()}
        made = f"hl.Question({_plain(exercise.answer)!r}, {mistakes!r}, {exercise.tolerance})"
        return _by_hand(name, title, statement, exercise, made)
    reference = exercise.reference
    module = Path(getattr(reference, "__globals__", {}).get("__file__", ""))
    if module in files.values():
        needed = read_statements(module)
    statement = stated.statement if stated else _as_typed(reference.__doc__ or "")
    if not statement or not any(getattr(s.node, "name", "") == reference.__name__ for s in needed):
        raise ValueError(
            f"{what} has no statement. Write its reference with `def`, "
            "and state the exercise in its docstring."
        )
    function = stated.check.answer if stated and stated.check else ""
    function = function if function.isidentifier() and function != "None" else reference.__name__
    model = _model(reference.__name__, needed, reference.__doc__)
    quoted = repr(code) if "'''" in code else f"r'''\n{code}\n'''"

    def hidden(seed: int, folder: str) -> str:
        place = f", {folder!r}" if files else ""
        return (
            f"from histlab.course.scripts import run_apart\n\nset_by = run_apart({quoted}{place})\n"
            f'print(hl.check(set_by["{name}"], {function}, seed={seed}).require())'
        )

    return Task(
        name,
        title,
        statement + _example(exercise, function),
        function,
        model.replace(reference.__name__, function, 1),
        hidden,
        "# This cell marks your function on hidden inputs, after you hand in.",
        files,
        inner,
    )


def _tried(
    code: str, name: str, top: Path, inner: str, what: str
) -> tuple[Exercise | Question, dict[str, Path]]:
    """The exercise, and the files under `top` that it needs. It is tried again with those alone."""

    def run(folder: Path) -> Exercise | Question:
        exercise: Exercise | Question = run_apart(code, str(folder / inner))[name]
        right = exercise.reference if isinstance(exercise, Exercise) else exercise.answer
        exercise.check(right).require()
        return exercise

    installed = [Path(sys.prefix), Path(sys.base_prefix), Path(__file__).resolve().parent.parent]
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch), redirect_stdout(io.StringIO()):
        try:
            opened_files().clear()
            exercise = run(top)
            paths = [p for p in map(Path, sorted(opened_files())) if p.is_relative_to(top)]
            paths = [p for p in paths if p.is_file() and not any(map(p.is_relative_to, installed))]
            files = {p.relative_to(top).as_posix(): p for p in paths}
            files = {name: path for name, path in files.items() if "/." not in f"/{name}"}
            (copy := Path(scratch, "copy", "of")).joinpath(inner).mkdir(parents=True)
            copy_files(files, copy)
            run(copy)
        except Exception as error:
            fault = f"{what} does not run by itself: {type(error).__name__}: {error}"
            if isinstance(error, OSError | ImportError) or "file" in str(error):
                fault += (
                    "\nKeep its modules beside it and its images in the folder data, "
                    "and load them outside any function."
                )
            raise ValueError(fault) from None
    return exercise, files


def _as_typed(text: str) -> str:
    """A docstring as Markdown, in which `1*2*3 if x<y` stays so."""
    parts = re.split(AS_MARKDOWN, inspect.cleandoc(text))
    parts[::2] = map(markdown_text, parts[::2])
    return "".join(f"```\n{part}\n```" if part.startswith(">>>") else part for part in parts)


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
        lambda *_: f"hl.check({made}, {variable}, reveal=True).require()",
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


def _example(exercise: Exercise, function: str) -> str:
    """The first input with its result, if they are short enough to read."""
    first = exercise.inputs[0] if exercise.inputs else exercise.cases()[0]
    case = first if isinstance(first, tuple) else (first,)
    if any(callable(part) or np.size(np.array(part, object)) > 36 for part in case):
        return ""
    call = f"{function}({', '.join(map(_typed, case))})"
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
