"""What an answer may use, as in the notebook: the lesson's names, and the answers above it."""

import ast
import builtins
import io
import linecache
import re
import symtable
import traceback
import warnings
from contextlib import redirect_stdout, suppress
from functools import cache
from typing import Any

import numpy as np

import histlab as hl

LIBRARIES = {"scipy": "SciPy", "skimage": "scikit-image", "cv2": "OpenCV", "PIL": "Pillow"}
LIBRARIES |= {"matplotlib": "matplotlib", "pandas": "pandas", "anywidget": "Jupyter's widgets"}
ONLY_SHOWN = {"explorers", "explore", "plots", "timeit"}


class Scope:
    """Names, and for each that could not be made here, the library that it `lacks`."""

    def __init__(self) -> None:
        self.names: dict[str, Any] = {"__name__": "__main__", "np": np, "hl": hl}
        self.lacks: dict[str, str] = {}

    def run(self, statement: ast.stmt, file: str) -> Any:
        """Run one statement. Returns its value, if it is an expression."""
        try:
            if isinstance(statement, ast.Expr):
                return eval(compile(ast.Expression(statement.value), file, "eval"), self.names)
            return exec(compile(ast.Module([statement], []), file, "exec"), self.names)
        except Exception as error:
            if library := self.library_for(error):
                self.forget(statement, library)
            raise

    def library_for(self, error: BaseException) -> str:
        """The library for want of which this was raised, if any."""
        if isinstance(error, ModuleNotFoundError):
            module = (error.name or "").partition(".")[0]
            return LIBRARIES.get(module, module)
        return self.lacks.get(error.name or "", "") if isinstance(error, NameError) else ""

    def forget(self, statement: ast.stmt, library: str = "") -> None:
        """An older value must not pass for the one that a failed statement would have given."""
        for name in bound_by(ast.unparse(statement)) - {"np", "hl"}:
            self.names.pop(name, None)
            self.lacks |= {name: library} if library else {}


def only_there(library: str) -> str:
    return f"It needs {library}, which this page lacks: download the notebook for that."


def explained(error: BaseException) -> str:
    """With the last line of an exercise or a cell that it came through, if there is one."""
    what = "".join(traceback.format_exception_only(error)).strip()
    if isinstance(error, EOFError):
        what += "\nThis page cannot ask for input(). Write the value in the code."
    if isinstance(error, SyntaxError):
        if re.match(r"\s*[%!]|.*\?\s*$", error.text or ""):
            what += "\nLines with %, ! or ? work only in the notebook."
        where = f"line {error.lineno} of {str(error.filename).strip('<>')}"
        return f"✗ Python cannot read {where}:\n{what.partition(chr(10))[2] or what}"
    frames = traceback.extract_tb(error.__traceback__)
    for last in (each for each in frames[::-1] if each.filename.startswith(("<exercise", "<th"))):
        return f"✗ Line {last.lineno} of {last.filename[1:-1]}:\n    {last.line}\nraised {what}"
    return f"✗ {what}"


def parsed(code: str, file: str) -> list[ast.stmt]:
    """The code's statements. Its lines are kept, for the checker to quote."""
    linecache.cache[file] = len(code), None, code.splitlines(True), file
    return ast.parse(code, file).body


def bound_by(code: str) -> set[str]:
    """The names that this code gives a value at its top level. None, if it is no Python."""
    with suppress(SyntaxError, ValueError):
        symbols = symtable.symtable(code, "", "exec").get_symbols()
        return {each.get_name() for each in symbols if each.is_assigned() or each.is_imported()}
    return set()


def needed_by(code: str) -> set[str]:
    """The names that it may take from elsewhere."""
    found: set[str] = set()
    with suppress(SyntaxError, ValueError):
        tables = [symtable.symtable(code, "", "exec")]
        for table in tables:
            found |= {
                s.get_name() for s in table.get_symbols() if s.is_global() and s.is_referenced()
            }
            tables += table.get_children()
        found -= {each.name for each in ast.parse(code).body if isinstance(each, ast.FunctionDef)}
    return found - {"np", "hl", *vars(builtins)}


@cache
def of_lesson(cells: tuple[str, ...]) -> Scope:
    """The lesson's cells, run without their figures. That can take seconds."""
    scope = Scope()
    with redirect_stdout(io.StringIO()), warnings.catch_warnings(action="ignore"):
        for number, cell in enumerate(cells):
            for statement in parsed(cell, file := f"<lesson, {number}>"):
                nodes = list(ast.walk(statement))
                words = {getattr(node, part, "") for node in nodes for part in ("id", "attr")}
                if words & ONLY_SHOWN and not isinstance(statement, ast.FunctionDef):
                    scope.forget(statement, "matplotlib")
                elif not isinstance(statement, ast.Assert):
                    try:
                        scope.run(statement, file)
                    except Exception:
                        scope.forget(statement)
    return scope
