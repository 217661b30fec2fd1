"""The one reader of a notebook's exercises. It goes by the cells' tags, in any language.

An exercise is a code cell tagged `exercise`. The cells tagged `statement` since the exercise before
it state it; if there are none, the Markdown cell just above does. Cells tagged `hint` and
`solution` follow it. A cell tagged `practice` takes the answer to a practice problem.
"""

import ast
import json
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

Cell: TypeAlias = dict[str, Any]
ROLES = {"statement", "exercise", "hint", "solution", "practice"}


@dataclass(frozen=True)
class NotebookExercise:
    """An exercise as a notebook has it."""

    name: str | None  # as in hl.check("name", ...). An instructor's own has none.
    number: str  # such as "3.3": from its heading, or else from its place in the lesson
    heading: str
    statement: str
    starter: str  # the code above its check
    check: str  # the call that checks it, if its cell ends with one
    solution: str  # the Python blocks of its solution
    cell: Cell
    statement_cells: list[Cell]


def read_notebook(path: Path) -> dict[str, Any]:
    """A notebook's JSON."""
    try:
        notebook: dict[str, Any] = json.loads(path.read_bytes())
    except ValueError:
        raise ValueError(f"{path} is damaged. Restore it, with git.") from None
    return notebook


def source_of(cell: Cell) -> str:
    return "".join(cell["source"])


def roles_of(cell: Cell) -> set[str]:
    """Those of its tags that make it part of an exercise."""
    return ROLES.intersection(cell["metadata"].get("tags", []))


def checked_name(source: str) -> str | None:
    """The course's exercise whose answer this code checks, or "problem" for a practice problem."""
    found = re.search(r"""hl\.check\(\s*["'](\w+)|(problem)\.check\(""", source)
    return (found[1] or found[2]) if found else None


def exercises_in(cells: Sequence[Cell], file: str = "") -> list[NotebookExercise]:
    """The exercises among a notebook's cells. Its `file`'s name may start with its number."""
    lesson = re.match(r"\d*", file)
    prefix = f"{int(lesson[0])}." if lesson and lesson[0] else ""
    places = [
        i for i, c in enumerate(cells) if c["cell_type"] == "code" and "exercise" in roles_of(c)
    ]
    bounds = [-1, *places, len(cells)]
    return [
        _exercise(
            cells[bounds[n] + 1 : i], cells[i], cells[i + 1 : bounds[n + 2]], f"{prefix}{n + 1}"
        )
        for n, i in enumerate(places)
    ]


def _exercise(
    before: Sequence[Cell], cell: Cell, after: Sequence[Cell], place: str
) -> NotebookExercise:
    stating = [each for each in before if "statement" in roles_of(each)]
    if (
        not stating
        and before
        and before[-1]["cell_type"] == "markdown"
        and not roles_of(before[-1])
    ):
        stating = [before[-1]]
    text = "\n\n".join(map(source_of, stating)).strip()
    heading, _, statement = text.partition("\n") if text.startswith("#") else ("", "", text)
    number = re.search(r"\d+\.\d+", heading)
    solved = "\n".join(source_of(each) for each in after if "solution" in roles_of(each))
    starter, check = _split_at_check(source_of(cell))
    return NotebookExercise(
        name=checked_name(source_of(cell)),
        number=number[0] if number else place,
        heading=heading.lstrip("# "),
        statement=statement.strip(),
        starter=starter,
        check=check,
        solution="\n".join(re.findall(r"(?s)```python\n(.*?)```", solved)),
        cell=cell,
        statement_cells=stating,
    )


def _split_at_check(source: str) -> tuple[str, str]:
    with suppress(SyntaxError):
        match ast.parse(source).body:
            case [*_, ast.Expr(ast.Call(ast.Attribute(attr="check")) as call)]:
                starter = "\n".join(source.split("\n")[: call.lineno - 1])
                return starter.strip(), ast.get_source_segment(source, call) or ""
    return source.strip(), ""
