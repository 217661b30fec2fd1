"""Exercises as an nbgrader assignment, and what of one must never reach students."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from .editions import Edition
from .folder import digest, write_all
from .notebook import (
    Cell,
    Check,
    check_in,
    new_cell,
    new_notebook,
    read_notebook,
    relinked,
    serialized,
    source_of,
)
from .scripts import MADE, statements_of
from .tasks import Lessons, Task
from .trial import loadable, mentioned

OPENING = """# {name}

Write each answer in place of `YOUR CODE HERE` and the `raise` line under it. Keep the names of \
the functions. If you need a function from an earlier exercise, paste it into \
the same cell.

Functions are marked on more inputs than you see here, and each has 5 seconds. They must leave \
their inputs unchanged, and may use `hl` for anything but the work that the exercise asks for. An \
exercise gets all its points or none.

The course's exercises use their lesson's definitions, so keep it open. Where one asks you to look \
at an image or an explorer, do that in the lesson: it is not marked.

If you work in Jupyter, restart the kernel, run all cells, and save before you hand in."""
IMPORTS = "import numpy as np\n\nimport histlab as hl"
AGAIN = "import histlab as hl  # in case you have used that name for something else\n"
HIDDEN = "hidden"  # the folder of the files that hidden tests use. nbgrader would release its own.


def write_assignment(
    course: Path, name: str, chosen: Sequence[str], seed: str, edition: Path
) -> tuple[Path, dict[str, float]]:
    """Write source/NAME/NAME.ipynb in an nbgrader folder. Returns it, and the points."""
    if not re.fullmatch(r"\w[\w-]*", name) or name.isdigit():
        raise ValueError(
            f"{name!r} cannot name an assignment. Give a name first, such as week3, "
            "of letters, digits, - and _."
        )
    tasks, at_hand, files = _chosen(chosen, Lessons(edition)), loadable(edition), dict[str, bytes]()
    cells = [_cell("markdown", "opening", OPENING.format(name=name))]
    cells.append(_cell("code", "imports", IMPORTS))
    for number, (task, points) in enumerate(tasks, 1):
        worth = "1 point" if points == 1 else f"{points:g} points"
        kept = f"{HIDDEN}/{name}/{task.name}"
        files |= {f"{kept}/{inner}": path.read_bytes() for inner, path in task.files.items()}
        folder = Path(kept, task.inner).as_posix()
        if task.files:
            files[f"{folder}/.keep"] = b""  # the test runs there, though it may hold nothing else
        for shown in mentioned(task.statement, at_hand):
            if not _sets_exercises(at_hand[shown]):
                released = f"source/{name}/{shown.removeprefix('notebooks/')}"
                files[released] = at_hand[shown].read_bytes()
        # Feedback shows the hidden code, so the seed there must not give the instructor's away.
        hidden = task.hidden(1 + int(digest(f"{seed} {name} {task.name}".encode())[:7], 16), folder)
        # The hidden check comes first, so that an endless function is waited for only once.
        test = f"{AGAIN}\n### BEGIN HIDDEN TESTS\n{hidden}\n### END HIDDEN TESTS\n{task.visible}"
        stated = f"## {number}. {task.title}\n\n*{worth}.*\n\n{task.statement}"
        statement = _cell("markdown", f"{task.name}-statement", stated.replace("../data/", "data/"))
        if task.attachments:
            statement["attachments"] = task.attachments
        cells += [
            relinked(statement, {}),
            _cell("code", f"{task.name}-answer", task.answer, solution=True, locked=False),
            _cell("code", task.name, test, grade=True, points=points),
        ]
    path, content = course / "source" / name / f"{name}.ipynb", serialized(new_notebook(cells))
    if path.is_file() and path.read_bytes() != content:
        raise ValueError(
            f"{path} exists and differs, so nothing was written. Delete it, or give another name."
        )
    write_all(course, files | {f"source/{name}/{path.name}": content})
    return path, {task.name: points for task, points in tasks}


def role_of(cell: Cell) -> dict[str, Any]:
    """What nbgrader has noted of a cell."""
    role = cell["metadata"].get("nbgrader")
    return role if isinstance(role, dict) else {}


def marked_by(test: Cell) -> Check | None:
    """The exercise's name that a test cell marks, and the name that its answer has."""
    for check in filter(None, (check_in(each.node) for each in statements_of([test]))):
        quoted = re.fullmatch(r"(?:set_by\[)?'(\w+)'\]?", check.exercise)
        return Check(quoted[1] if quoted else check.answer.removeprefix("answer_"), check.answer)
    return None


def refuse_references(edition: Edition) -> None:
    """An instructor's exercise cannot be both marked homework and part of what students get."""
    texts = {
        f"notebooks/{name}": "\n".join(map(source_of, notebook["cells"]))
        for name, notebook in edition.notebooks.items()
    }
    scripts = {name: path for name, path in edition.files.items() if path.suffix == ".py"}
    texts |= {name: path.read_text("utf-8", "replace") for name, path in scripts.items()}
    leaks = [
        f"{source.parent.name} marks {name}, and students would find its reference in {file}."
        for source in sorted(edition.folder.glob("source/*/*.ipynb"))
        for name, code in _own_exercises(source)
        for file, text in texts.items()
        if _gives_away(text, name, code)
    ]
    if leaks:
        fix = "Keep marked exercises in a file that no lesson imports, or leave that lesson out."
        raise ValueError("\n".join([*leaks, f"{fix} To give them away, add --reveal."]))


def _own_exercises(source: Path) -> Iterator[tuple[str, list[str]]]:
    """The name of each that an assignment marks, with its test and its hidden modules."""
    for test in (cell for cell in read_notebook(source)["cells"] if role_of(cell).get("grade")):
        if (check := marked_by(test)) and f'check("{check.name}"' not in source_of(test):
            modules = (source.parents[2] / HIDDEN / source.parent.name / check.name).rglob("*.py")
            yield check.name, [source_of(test), *(p.read_text("utf-8", "replace") for p in modules)]


def _gives_away(text: str, name: str, code: list[str]) -> bool:
    """Whether it sets that exercise, has its reference, or is the module that holds it."""
    made, whole = rf"(?m)^{name}\b[^=\n]*=[\s(]*{MADE}", "\n".join(code)
    reference = re.search(rf"{made}\s*(\w+)", whole)
    body = reference and re.search(rf"def {reference[1]}\(.*(\n[ \t].*)+", whole)
    copied = text in code and re.search(MADE, text)
    return bool(copied or re.search(made, text) or (body and body[0] in text))


def _sets_exercises(path: Path) -> bool:
    return path.suffix == ".py" and bool(re.search(MADE, path.read_text("utf-8", "replace")))


def _chosen(words: Sequence[str], lessons: Lessons) -> list[tuple[Task, float]]:
    """In the order given. One that is named again keeps its place, and takes the new points."""
    found: dict[str, tuple[Task, float]] = {}
    for word in filter(None, (word.rstrip(",") for word in words)):
        what, equals, points = word.rpartition("=") if "=" in word else (word, "", "1")
        if equals and not (what and points):
            raise ValueError("Write an exercise and its points with no space, as in 3.3=4")
        if equals and not re.fullmatch(r"\d+(\.\d+)?", points):
            raise ValueError(f"{points!r} is no number of points. Write them as in {what}=2.5")
        for task in lessons.named(what):
            for other, _ in found.values():
                same = other.name == task.name and other.statement == task.statement
                if not same and (other.name == task.name or other.defines == task.defines):
                    raise ValueError(
                        f"The exercises {other.name} and {task.name} share a name, or their "
                        "functions do. Rename one that is yours."
                    )
            found[task.name] = task, float(points)
    return list(found.values())


def _cell(kind: str, name: str, source: str, **role: Any) -> Cell:
    usual = {"grade": False, "locked": True, "solution": False, "task": False, "schema_version": 3}
    marks = usual | {"grade_id": re.sub(r"[^a-zA-Z0-9_-]", lambda c: str(ord(c[0])), name)} | role
    return new_cell(kind, source, nbgrader=marks)
