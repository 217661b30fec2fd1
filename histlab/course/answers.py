"""Take an instructor's own answers out of a lesson's cells."""

import ast
import re
from collections.abc import Sequence

from ..exercises import Exercise, all_exercises
from .history import Version, is_the_courses
from .notebook import (
    Cell,
    Check,
    cell_in_words,
    check_in,
    checked_name,
    exercises_in,
    is_code,
    not_run,
    roles_of,
    source_of,
    with_source,
)
from .scripts import Statement, last_to_set, statements_of, unset

UNWRITTEN = "    raise NotImplementedError"


def without_answers(cells: Sequence[Cell], base: Version | None) -> tuple[list[Cell], list[str]]:
    """The cells for students, and a note on each that the instructor added, answered or rewrote.

    `base` is the course's lesson that they were made from.
    """
    ours = base.cells if base else {}
    own = [each for each in exercises_in(cells) if each.name not in all_exercises()]
    theirs = {cell["id"] for each in own for cell in [*each.statement_cells, each.cell]}
    setting = last_to_set(unset(statements_of(each.cell for each in own)), statements_of(cells))
    kept, notes, under_exercise, asked = list[Cell](), [], False, set[str]()
    for i, cell in enumerate(cells):
        source, roles, where = source_of(cell), roles_of(cell), cell_in_words(cell, cells)
        statements, rewritten = statements_of([cell]), not is_the_courses(cell)
        added = rewritten and cell["id"] not in ours
        following = next(filter(None, map(roles_of, cells[i + 1 :])), set())
        new_section = source[:1] == "#" and not (is_code(cell) or following & {"hint", "solution"})
        if not added or new_section or cell["id"] in theirs:
            under_exercise = bool(roles) and not added
        needed = "keep" in roles or cell["id"] in theirs or any(s in setting for s in statements)
        a_try = _answered(statements) & asked or (under_exercise and roles <= {"practice"})
        if added and a_try and not needed:
            if source.strip():
                notes.append(f"left out {where}, which looks like your own try at an exercise.")
            continue
        if is_code(cell) and roles & {"exercise", "practice"}:
            asked |= _answered(statements)
            under_exercise |= checked_name(source) is not None
            starter = source if "keep" in roles else _starter(source, statements)
            if starter.split() != source.split():
                notes.append(f"cleared the answer in {where}.")
            cell = not_run(with_source(cell, starter))  # a wrong try shows the right answer
        elif (
            base
            and source.strip()
            and "solution" not in roles
            and rewritten
            and (added or is_code(cell))
        ):
            notes.append(f"KEPT {where}, which you {'added' if added else 'changed'}.")
        kept.append(cell)
    return kept, notes


def _answered(statements: list[Statement]) -> set[str]:
    """The exercises that they check, and the functions that they define."""
    checks = {check.name for each in statements if (check := check_in(each.node))}
    return checks | {s.node.name for s in statements if isinstance(s.node, ast.FunctionDef)}


def _starter(source: str, statements: list[Statement]) -> str:
    """An exercise's cell as it is before an answer: an empty function, if any, and the check."""
    name = checked_name(source)
    ours = all_exercises().get(name or "")
    checks = [check for each in statements if (check := check_in(each.node))]
    if name == "problem" or not (ours or checks):
        return "problem.check(None)" if name else source
    check = Check(repr(name), checks[-1].answer if checks else "") if ours else checks[-1]
    functions = {s.node.name: s.node for s in statements if isinstance(s.node, ast.FunctionDef)}
    imports = [s for s in statements if isinstance(s.node, ast.Import | ast.ImportFrom)]
    defining = last_to_set([check.exercise.partition(".")[0]], statements)
    parts = [each.text for each in statements if each in defining or each in imports]
    if check.answer in functions and (not ours or isinstance(ours, Exercise)):
        parts.append(_emptied(functions[check.answer], source))
    elif isinstance(ours, Exercise):
        check = check._replace(answer=ours.reference.__name__)
        parts.append(f"def {check.answer}({', '.join(ours.parameters)}):\n{UNWRITTEN}")
    else:
        check = check._replace(answer="None")
    return "\n\n\n".join([*parts, check.call])


def _emptied(node: ast.FunctionDef, source: str) -> str:
    """As it is if it returns nothing yet, not even in a comment. If not, without its body."""
    text = "\n".join(source.split("\n")[node.lineno - 1 : node.end_lineno])
    docstring = ast.get_docstring(node, False) or ""
    if not re.search(r"\b(return|yield)\b", text.replace(docstring, "")):
        return text
    stated = docstring and f'    """{docstring}"""\n'
    return f"def {node.name}({ast.unparse(node.args)}):\n{stated}{UNWRITTEN}"
