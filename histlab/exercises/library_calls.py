"""Whether a function leaves its work to a library. What it calls counts, under any name."""

import builtins
import dis
import sys
import time
from collections.abc import Iterator
from types import CodeType, FunctionType, ModuleType
from typing import Any

from .diagnosis.attempt import Attempt
from .program import functions_of
from .running import is_library, library_names, run
from .values import same

WATCHING = 0.4  # seconds


def forbidden_call(attempt: Attempt) -> str:
    """Says so, if it leaves the work to the package, or to what the exercise rules out."""
    if attempt.exercise.without is None or attempt.function is attempt.exercise.reference:
        return ""
    used = [*_from_libraries(attempt), *_from_the_package(attempt)]
    if not used:
        return ""
    return f"Your function uses `{used[0]}`. The exercise asks you to do that work yourself."


def _from_libraries(attempt: Attempt) -> list[str]:
    ruled_out = [name for name in attempt.exercise.without or () if not name.startswith("hl.")]
    if not ruled_out:
        return []
    calls: set[str] = set()
    for function in functions_of(attempt.function).values():
        if not is_library(function.__module__ or ""):
            calls |= set(_referred_to(function, function.__code__))
            calls.update(*map(library_names, function.__defaults__ or ()))
    # Apart from the timed runs, so that watching cannot make a right function late.
    deadline = time.monotonic() + WATCHING
    for trial in attempt.trials:
        if time.monotonic() < deadline:
            calls |= run(attempt.function, trial.case, deadline, watch=True).calls
    return [name for name in ruled_out if name.rpartition(".")[2] in calls]


def _referred_to(function: FunctionType, code: CodeType) -> Iterator[str]:
    """The library objects behind its names. A run shows no call to a ufunc, or by way of `map`."""
    value: Any = None
    for step in dis.get_instructions(code):
        if isinstance(step.argval, CodeType):
            yield from _referred_to(function, step.argval)
        spelled = ""
        if step.opname == "LOAD_GLOBAL":
            value = function.__globals__.get(step.argval, getattr(builtins, step.argval, None))
        elif step.opname in ("LOAD_ATTR", "LOAD_METHOD") and isinstance(value, ModuleType):
            value, spelled = getattr(value, step.argval, None), step.argval
        else:
            value = None
        if names := library_names(value):
            yield from (spelled, *names)


def _from_the_package(attempt: Attempt) -> Iterator[str]:
    """What the exercise rules out, and whatever else does its whole job."""
    exercise, trials = attempt.exercise, attempt.trials
    for module, name in sorted(set().union(*(trial.given.package_calls for trial in trials))):
        part, theirs = module.split(".")[1], vars(sys.modules[module]).get(name, len)
        short = f"hl.{part}.{name}" if part in ("worked", "classic") else f"hl.{name}"
        if {short, f"hl.{part}"} & {*(exercise.without or ())} or (
            getattr(theirs, "__module__", "") == module
            and part not in ("files", "plots", "explorers")
            and all(same(run(theirs, t.case).value, t.expected, exercise.tolerance) for t in trials)
        ):
            yield short
