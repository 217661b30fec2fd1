"""Run a reader's code, in a worker of its own that the page can end."""

import ast
from typing import Any

from histlab.exercises import Question, Result
from histlab.exercises.checker import STOPPED
from histlab.exercises.question import ON_REQUEST

from .outputs import Outputs
from .scope import Scope, bound_by, explained, needed_by, of_lesson, only_there, parsed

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
    (scope, answer, used), outputs, result = _ready, Outputs(), None
    with outputs.collecting():
        try:
            for other in used:
                file = f"<exercise {other['number']}>"
                for statement in parsed(other["code"], file):
                    if not isinstance(statement, ast.Expr | ast.Assert):
                        _run_or_skip(scope, statement, file)
            file = f"<exercise {answer['number']}>"
            for statement in parsed(answer["code"], file):
                if not isinstance(value := _run_or_skip(scope, statement, file), Result):
                    outputs.show(value)
            message = "It runs. It is marked on hidden inputs, after you hand in."
            if answer["check"]:
                result = eval(_timed(answer["check"], seconds, scope), scope.names)
                message = repr(result).replace(ON_REQUEST, "").strip()
                message += _about_libraries(result.message, scope)
        except BaseException as error:  # sys.exit() too
            message = _explained(error, answer)
            if library := scope.library_for(error):
                message = only_there(library)
    passed = isinstance(result, Result) and bool(result.passed)
    return {
        "passed": passed,
        "message": message,
        "late": message.startswith(STOPPED),
        "outputs": outputs.parts,
        "arrays": outputs.arrays,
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
        print(f"Line {statement.lineno} of {file[1:-1]} was skipped. {only_there(library)}")


def _about_libraries(message: str, scope: Scope) -> str:
    """The checker catches an error inside the function, and cannot know this cause of one."""
    for name, library in scope.lacks.items():
        if f"name '{name}' is not defined" in message:
            return f"\n{only_there(library)}"
    return f"\n{only_there('another library')}" if "ModuleNotFoundError" in message else ""


def _explained(error: BaseException, answer: dict[str, str]) -> str:
    if (told := explained(error)).startswith(("✗ Line", "✗ Python")):
        return told
    if isinstance(error, NameError):
        return f"✗ The check looks for a function called {error.name}. Give yours that name."
    return f"✗ {answer['check']} raised {told.removeprefix('✗ ')}"
