"""Take from a file or a notebook just the statements that one name needs, and run them apart."""

import ast
import json
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from ..exercises.program import names_in, run_source


@dataclass(frozen=True)
class Statement:
    """One at the top level, with its text as it was typed."""

    node: ast.stmt
    text: str

    @cached_property
    def uses(self) -> set[str]:
        """The outside names and the attributes that it mentions."""
        with suppress(SyntaxError):  # such as a notebook's bare `await`
            return names_in(compile(self.text, "<code>", "exec"))
        return set()


def statements_in(code: str, name: str = "<code>") -> list[Statement]:
    """The top-level statements of some code."""
    found, lines = [], code.split("\n")
    for node in ast.parse(code, name).body:
        marks = [lines[each.lineno - 1] for each in getattr(node, "decorator_list", [])]
        found.append(Statement(node, "\n".join([*marks, ast.get_source_segment(code, node) or ""])))
    return found


def read_statements(path: Path) -> list[Statement]:
    """Those of a Python file, or of a notebook's cells that are Python."""
    if not path.is_file():
        raise ValueError(f"There is no file {path}. Give its path from the working directory.")
    try:
        text = path.read_text("utf-8-sig")
        if path.suffix == ".py":
            return statements_in(text, path.name)
        cells = [c["source"] for c in json.loads(text)["cells"] if c["cell_type"] == "code"]
    except (SyntaxError, ValueError, KeyError, TypeError) as error:
        raise ValueError(f"{path} cannot be read: {error}. Mend it, and save it anew.") from None
    found = []
    for cell in cells:
        with suppress(SyntaxError):
            found += statements_in(re.sub(r"(?m)^[%!].*", "", "".join(cell)))
    return found


def needed_for(name: str, statements: list[Statement]) -> list[Statement]:
    """The statements that set or alter this name, and any name that those use, in their order."""
    imports = [each for each in statements if isinstance(each.node, ast.Import | ast.ImportFrom)]
    modules = {word for each in imports for word in _set_by(each.node, set())}
    sets = [_set_by(s.node, modules) | drawn for s, drawn in zip(statements, _draws(statements))]
    wanted, kept = {name, "*"}, list[Statement]()
    while (found := [s for s, names in zip(statements, sets) if names & wanted]) != kept:
        kept = found
        wanted = wanted.union(*(s.uses for s in kept))
    return kept


def as_of(last: Statement, statements: list[Statement]) -> list[Statement]:
    """Without those further down that give a name another value than it has at this one."""
    end = statements.index(last) + 1
    known = set[str]().union(*(_set_by(each.node, set()) for each in statements[:end]))
    return statements[:end] + [s for s in statements[end:] if not _set_by(s.node, set()) & known]


def _draws(statements: list[Statement]) -> Iterator[set[str]]:
    """The random generators that each draws from, since that changes what the next one gets."""
    behind = {"random": {"random"}}  # the generators behind a name; this one is a module's own
    for each in statements:
        words = each.uses - ({"random"} if "default_rng" in each.uses else set())
        drawn = set[str]().union(*(behind.get(word, ()) for word in words))
        if isinstance(each.node, ast.FunctionDef):
            behind[each.node.name], drawn = drawn, set()
        elif re.match(r"\w+ *= *[\w.]*\b(default_rng|RandomState|Random)\([^()]*\)$", each.text):
            behind |= {name: {name} for name in _set_by(each.node, set())}
        yield drawn


def _set_by(node: ast.AST, modules: set[str]) -> set[str]:
    """The names that it may set or alter. A call that stands alone, as `a.sort()`, alters `a`."""
    match node:
        case ast.FunctionDef(name=name) | ast.ClassDef(name=name):
            return {name}
        case ast.alias(name=name, asname=other):
            return {other or name.partition(".")[0]}
        case ast.Name(id=name, ctx=ast.Store()):
            return {name}
        case ast.Subscript(ctx=ast.Store()) | ast.Attribute(ctx=ast.Store()):
            return _root(node) - modules
        case ast.Expr(value=ast.Call(func=ast.Attribute() as method)):
            return set() if ".check" in ast.unparse(method) else _root(method) - modules
        case ast.comprehension():
            return set()
    return set().union(*(_set_by(child, modules) for child in ast.iter_child_nodes(node)))


def _root(node: ast.expr) -> set[str]:
    while isinstance(node, ast.Subscript | ast.Attribute):
        node = node.value
    return {node.id} if isinstance(node, ast.Name) else set()


def run_apart(code: str) -> dict[str, Any]:
    """The names that some code sets. It sees none of a student's, who may have reused `sum`.

    Assignments that instructors have stored call this.
    """
    return run_source(code, "instructor")
