"""Run a reader's code, in a worker of its own that the page can end."""

import ast
import base64
import traceback
from contextlib import redirect_stderr, redirect_stdout
from typing import Any

import numpy as np

from histlab.exercises import Question, Result
from histlab.exercises.checker import STOPPED
from histlab.exercises.question import ON_REQUEST
from histlab.exercises.running import Printed
from histlab.explorers.engine.source_image import prepare

from .scope import Scope, bound_by, needed_by, of_lesson, parsed

_ready: list[Any] = []


def ready(
    answer: dict[str, str], earlier: list[dict[str, Any]], lesson: list[str]
) -> dict[str, Any]:
    """Find what the answer uses. None of the reader's code runs yet, so this is not timed."""
    needed = needed_by(f"{answer['code']}\n{answer['check']}")
    used: list[dict[str, Any]] = []
    for other in reversed(earlier):
        if names := sorted(bound_by(other["code"]) & needed):
            uses = f"This uses {', '.join(names)} from exercise {other['number']}"
            if other["imported"]:
                return {"refusal": f"{uses}, which was imported. Read that, and check it first."}
            if other["blank"]:
                return {"refusal": f"{uses}, which you have not written yet. Do that one first."}
            needed = (needed - set(names)) | needed_by(other["code"])
            used.insert(0, other)
    scope = Scope()
    if any(bound_by(cell) & needed for cell in lesson):
        theirs = of_lesson(tuple(lesson))
        scope.names |= theirs.names
        scope.lacks |= theirs.lacks
    _ready[:] = scope, answer, used
    return {}


def run(seconds: float) -> dict[str, Any]:
    """Run what is `ready`: the answers that it uses, the answer, and then its check."""
    (scope, answer, used), printed = _ready, Printed()
    pictures: list[str] = []
    result = None
    with redirect_stdout(printed), redirect_stderr(printed):
        try:
            for other in used:
                file = f"<exercise {other['number']}>"
                for statement in parsed(other["code"], file):
                    if not isinstance(statement, ast.Expr | ast.Assert):
                        _run_or_skip(scope, statement, file)
            file = f"<exercise {answer['number']}>"
            for statement in parsed(answer["code"], file):
                _show(_run_or_skip(scope, statement, file), pictures)
            message = "It runs. It is marked on hidden inputs, after you hand in."
            if answer["check"]:
                result = eval(_timed(answer["check"], seconds, scope), scope.names)
                message = repr(result).replace(ON_REQUEST, "").strip()
                message += _about_libraries(result.message, scope)
        except BaseException as error:  # sys.exit() too
            message = _explained(error, answer)
            if library := scope.library_for(error):
                message = _only_there(library)
    passed = isinstance(result, Result) and bool(result.passed)
    return {
        "passed": passed,
        "message": message,
        "late": message.startswith(STOPPED),
        "printed": printed.getvalue(),
        "pictures": pictures,
    }


def _timed(check: str, seconds: float, scope: Scope) -> str:
    """The call with a limit on its time. A question of an instructor's own takes none."""
    if isinstance(eval(check.partition(".check(")[0], scope.names), Question):
        return check
    return check.removesuffix(")").rstrip(", \n") + f", {seconds=})"


def _run_or_skip(scope: Scope, statement: ast.stmt, file: str) -> Any:
    try:
        return scope.run(statement, file)
    except Exception as error:
        if not (library := scope.library_for(error)):
            raise
        print(f"Line {statement.lineno} of {file[1:-1]} was skipped. {_only_there(library)}")


def _only_there(library: str) -> str:
    return f"It needs {library}, which this page lacks: download the notebook for that."


def _about_libraries(message: str, scope: Scope) -> str:
    """The checker catches an error inside the function, and cannot know this cause of one."""
    for name, library in scope.lacks.items():
        if f"name '{name}' is not defined" in message:
            return f"\n{_only_there(library)}"
    return f"\n{_only_there('another library')}" if "ModuleNotFoundError" in message else ""


def _show(value: Any, pictures: list[str]) -> None:
    """A line's value, as a notebook shows it; but an image as a picture."""
    image = isinstance(value, np.ndarray) and value.ndim > 1 and value.shape[2:] in ((), (3,))
    if image and min(value.shape[:2]) > 16 and len(pictures) < 6:
        from imagecodecs import png_encode

        pixels = prepare(value, "", "color" if value.ndim == 3 else "plain").reduced(1024)
        pictures.append(base64.b64encode(png_encode(np.ascontiguousarray(pixels))).decode())
    elif value is not None and not isinstance(value, Result):
        print(repr(value))


def _explained(error: BaseException, answer: dict[str, str]) -> str:
    what = "".join(traceback.format_exception_only(error)).strip()
    if isinstance(error, SyntaxError):
        return f"✗ Python cannot read line {error.lineno}:\n{what.partition(chr(10))[2] or what}"
    frames = [f for f in traceback.extract_tb(error.__traceback__) if "<exercise" in f.filename]
    if frames:
        last = frames[-1]
        return f"✗ Line {last.lineno} of {last.filename[1:-1]}:\n    {last.line}\nraised {what}"
    if isinstance(error, NameError):
        return f"✗ The check looks for a function called {error.name}. Give yours that name."
    return f"✗ {answer['check']} raised {what}"
