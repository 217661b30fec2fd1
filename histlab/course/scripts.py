"""Take from a file or a notebook just the statements that one name needs, and run them apart."""

import ast
import io
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import chdir, redirect_stderr, suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any
from warnings import catch_warnings

from ..exercises.program import names_in, run_source
from .notebook import Cell, is_code, read_notebook, source_of

MADE = r"[\w.]*\b(?:Exercise|Question|question)\("  # the call that sets an exercise
MODULES = {"np", "hl", "plots", "explorers"}  # a call of theirs alters nothing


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

    @cached_property
    def binds(self) -> set[str]:
        """The names that it may set or alter."""
        return _set_by(self.node, MODULES)

    @cached_property
    def needs(self) -> set[str]:
        """The names that must have a value before it, as far as its text shows."""
        inside = list(ast.walk(getattr(self.node, "value", None) or self.node))
        own = {n.id for n in inside if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
        own |= {n.arg for n in inside if isinstance(n, ast.arg)}
        names = (n for n in ast.walk(self.node) if isinstance(n, ast.Name))
        added_to = self.binds if isinstance(self.node, ast.AugAssign) else set()
        return {n.id for n in names if isinstance(n.ctx, ast.Load)} - own | added_to


def statements_in(code: str, name: str = "<code>") -> list[Statement]:
    """The top-level statements of some code."""
    found, lines = [], code.split("\n")
    for node in ast.parse(code, name).body:
        marks = [lines[each.lineno - 1] for each in getattr(node, "decorator_list", [])]
        found.append(Statement(node, "\n".join([*marks, ast.get_source_segment(code, node) or ""])))
    return found


def statements_of(cells: Iterable[Cell]) -> list[Statement]:
    """Those of the cells that are Python, without IPython's own lines."""
    return [each for cell in filter(is_code, cells) for each in _in_cell(source_of(cell))]


@lru_cache(4096)
def _in_cell(source: str) -> list[Statement]:
    with suppress(SyntaxError, ValueError, MemoryError), catch_warnings(action="ignore"):
        return statements_in(without_magics(source))
    return []


def without_magics(source: str) -> str:
    return re.sub(r"(?m)^[%!].*", "", source)


def read_statements(path: Path) -> list[Statement]:
    """Those of a Python file or a notebook."""
    if not path.is_file():
        raise ValueError(f"There is no file {path}. Give its path from the working directory.")
    if path.suffix != ".py":
        return statements_of(read_notebook(path)["cells"])
    try:
        return statements_in(path.read_text("utf-8-sig"), path.name)
    except (SyntaxError, ValueError) as error:
        raise ValueError(f"{path} cannot be read: {error}. Mend it, and save it anew.") from None


def unset(statements: Sequence[Statement], later: Iterable[str] = ()) -> set[str]:
    """The names that these need, or that are needed `later`, and that none of them sets in time."""
    names = set(later)
    for each in reversed(statements):
        names = names - each.binds | each.needs
    return names


def last_to_set(names: Iterable[str], statements: Sequence[Statement]) -> list[Statement]:
    """The fewest statements that give these names the values which they have at the end."""
    wanted, kept = set(names), list[Statement]()
    for each in reversed(statements):
        if each.binds & (wanted | {"*"}):
            wanted = unset([each], wanted)
            kept.insert(0, each)
    return kept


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
    known = set[str]().union(*(each.binds for each in statements[:end]))
    return statements[:end] + [each for each in statements[end:] if not each.binds & known]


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


def run_apart(code: str, files: str = "") -> dict[str, Any]:
    """The names that some code sets. It sees none of a student's, who may have reused `sum`.

    It runs in the folder `files`, which lies here or further up. Assignments that instructors
    have stored call this, and nbgrader gives 0 if it writes a warning.
    """
    places = [each / files for each in [Path.cwd(), *Path.cwd().parents]]
    folder = str(next((each for each in places if each.is_dir()), places[0]))
    before = set(sys.modules)
    with chdir(folder), redirect_stderr(io.StringIO()), catch_warnings(action="ignore"):
        sys.path.insert(0, folder)
        try:
            return run_source(code, "instructor")
        finally:
            sys.path.remove(folder)
            for name in set(sys.modules) - before:  # a student may have a module of that name
                top = Path(folder, name.partition(".")[0])
                if top.name != "histlab" and (top.is_dir() or top.with_suffix(".py").is_file()):
                    del sys.modules[name]
