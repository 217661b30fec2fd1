"""Find a student's answer to each exercise, and put them all into the released notebook."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from .assignments import IMPORTS, role_of
from .notebook import Cell, Check, check_in, is_code, new_cell, roles_of, source_of, with_source
from .scripts import needed_for, statements_in, statements_of, without_magics

NO_ANSWER = "no answer to it was found"
UNTRIED = 10  # added to the rank of a cell that is as it was given


class Found(NamedTuple):
    """A cell that answers an exercise, with the `value` to mark. A lower `rank` is surer."""

    rank: int
    file: str
    place: int
    value: str


def collected(
    released: Sequence[Cell], checks: Mapping[str, Check], handed_in: Mapping[str, list[Cell]]
) -> tuple[list[Cell], dict[str, str]]:
    """The cells to mark, and for each cell that takes an answer and got none, the reason.

    `checks` has, for each such cell, its exercise and the name that the answer must have.
    """
    cells, reasons, taken = list[Cell](), {}, set[tuple[str, int]]()
    for cell in released:
        if not role_of(cell).get("solution"):
            cells.append(cell)
            continue
        key = role_of(cell)["grade_id"]
        check = checks.get(key, Check("", ""))
        found = [each for file in handed_in for each in _answers(file, handed_in[file], key, check)]
        surest = min((each.rank for each in found), default=0)
        best = [each for each in found if each.rank == surest]
        last = {each.file: each for each in best}  # of each file
        texts = {source_of(handed_in[each.file][each.place]).strip() for each in last.values()}
        if not best or (len(texts) > 1 and best[0].rank < UNTRIED):
            reasons[key] = f"{' and '.join(last)} answer it differently" if best else NO_ANSWER
            cells.append(cell)
        else:
            cells += _with_context(cell, best[-1], handed_in[best[-1].file], check, taken)
    return [cell | {"id": f"cell-{i}"} for i, cell in enumerate(cells)], reasons


def _answers(file: str, cells: list[Cell], key: str, check: Check) -> Iterator[Found]:
    """The assignment's own cell, a cell that checks the exercise, or one that sets its name."""
    name, defines = check
    checking = re.compile(rf"""check\(\s*["']?([\w.]+\.)?{name}\b|\b{name}\.check\(""")
    setting = re.compile(rf"(?m)^(def +{defines} *\(|{defines} *[=:])")
    tagged = [i for i, cell in enumerate(cells) if "exercise" in roles_of(cell)]
    # In a lesson, what comes before the exercise is the lesson's own code.
    start = min([i for i in tagged if checking.search(source_of(cells[i]))] or tagged or [0])
    for i, cell in enumerate(cells):
        source, value = source_of(cell), defines
        if role_of(cell).get("grade_id") == key:
            rank = 0
        elif not (name and is_code(cell)) or i < start:
            continue
        elif checking.search(source) and not role_of(cell).get("grade"):
            rank, shown = 1 if i in tagged else 2, (check_in(s.node) for s in statements_of([cell]))
            value = [value, *(each.answer for each in shown if each and each.name == name)][-1]
        elif setting.search(source) and (i in tagged or not tagged):
            rank = 3
        else:
            continue
        written = [s.text for s in statements_of(cells[: i + 1]) if value in s.binds][-1:]
        text = source if rank in (0, 3) or not statements_of([cell]) else "".join(written)
        unwritten = "NotImplementedError" in text and not re.search(r"(?m)\breturn|^\w+ *=", text)
        empty = value in ("None", "''") or not source.strip()
        yield Found(rank + (UNTRIED if unwritten or empty else 0), file, i, value)


def _with_context(
    answer: Cell, found: Found, theirs: list[Cell], check: Check, taken: set[tuple[str, int]]
) -> list[Cell]:
    """The answer, among the student's other code. Of a lesson, only the lines that it needs."""
    own = with_source(answer, _without_checks(theirs[found.place]))
    named = [] if found.value == check.answer else [f"{check.answer} = {found.value}"]
    if not any(map(role_of, theirs)):
        before = statements_of(theirs[: found.place])
        statements = before + statements_of([own]) + statements_in("\n".join(named))
        needed = [each.text for each in needed_for(check.answer, statements) if each in before]
        # A cell each, so that one which fails does not stop the rest.
        return [*map(_code, needed), own, *map(_code, named)]
    tests = (i for i, cell in enumerate(theirs) if i > found.place and role_of(cell))
    cells = []
    for i, cell in enumerate(theirs[: next(tests, len(theirs))]):
        if i == found.place:
            cells += [own, *map(_code, named)]
        elif is_code(cell) and not role_of(cell).get("grade") and (found.file, i) not in taken:
            cells += [] if source_of(cell) == IMPORTS else [_code(_without_checks(cell))]
        taken.add((found.file, i))
    return cells


def _code(source: str) -> Cell:
    return new_cell("code", source.encode(errors="replace").decode())


def _without_checks(cell: Cell) -> str:
    """A student's own checks would only take time, and IPython's lines may install or ask."""
    source = without_magics(source_of(cell)) if is_code(cell) else source_of(cell)
    for each in statements_of([cell]):
        if check_in(each.node):
            source = re.sub(rf"(?m)^{re.escape(each.text)}", "", source)
    return source.strip().encode(errors="replace").decode()
