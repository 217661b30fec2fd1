"""The first step of the method at which the student's numbers differ from the reference's.

A step is a variable of the reference, with a name of three letters or more. Its right value is put
into the student's code, in one place after another, to see where that makes the rest right.
"""

import ast
import copy
from typing import Any

import numpy as np

from ..formatting import as_text
from ..program import read
from ..result import Findings
from ..running import run
from ..values import comparable, same, size_of
from .attempt import Attempt, Trial
from .edits import replacing
from .relations import between
from .repairs import Repair, built
from .rewrites import Context


def first_wrong_step(attempt: Attempt) -> Findings:
    """The place in the student's code or, failing that, the last step that it is seen to reach."""
    trials = [t for t in [*attempt.trials, *attempt.untried] if size_of(t.case) < 2000]
    names = _step_names(attempt)
    values = [run(attempt.exercise.reference, trial.case).variables for trial in trials]
    steps = {
        name: [each[name] for each in values]
        for name in names
        if trials and all(isinstance(comparable(each.get(name)), np.ndarray) for each in values)
    }
    if all(trial.right for trial in trials):
        return Findings()
    for name, right in steps.items():
        reached = sum(_same(t.given.value, x, attempt) for t, x in zip(trials, right))
        # A second mistake may spoil a few, but then the result must not even have the right shape.
        unlike = all(np.shape(x) != getattr(t.expected, "shape", 0) for t, x in zip(trials, right))
        if reached == len(trials) or (unlike and reached > 0.6 * len(trials)):
            return Findings([f"Your function stops early: it returns the {_words(name)}."])
    held = {name: own for name in steps if (own := _holder(attempt, trials, steps[name]))}
    missed = {name: right for name, right in steps.items() if name not in held}
    seen = [f"Your `{own}` holds the right {_words(name)}." for name, own in held.items()]
    remarks = [f"{last} Look at what follows." for last in seen[-1:]]
    return _by_substitution(attempt, trials, missed) or Findings([], remarks)


def _step_names(attempt: Attempt) -> list[str]:
    """The variables that the reference sets once, and outside any loop."""
    if not (program := read(attempt.exercise.reference)):
        return []
    tree: Any = ast.parse(program.sources[program.main].text).body[0]

    def stored(nodes: list[Any]) -> list[str]:
        parts = (part for node in nodes for part in ast.walk(node) if isinstance(part, ast.Name))
        return [part.id for part in parts if isinstance(part.ctx, ast.Store)]

    plain = stored([t for s in tree.body if isinstance(s, ast.Assign) for t in s.targets])
    return [name for name in plain if len(name) > 2 and stored([tree]).count(name) == 1]


def _by_substitution(
    attempt: Attempt, trials: list[Trial], steps: dict[str, list[Any]]
) -> Findings | None:
    if not (program := attempt.program):
        return None
    text = program.sources[program.main].text
    tree: Any = ast.parse(text).body[0]
    context, lines = Context.of(tree), text.splitlines()
    nodes = [node for part in tree.body for node in ast.walk(part) if isinstance(node, ast.expr)]
    # A constant, such as the empty list before a loop, is no step.
    nodes = [node for node in nodes if any(isinstance(part, ast.Name) for part in ast.walk(node))]
    order = sorted(range(len(trials)), key=lambda i: trials[i].right)
    for name, right in steps.items():
        if all(_same(x, trial.expected, attempt) for x, trial in zip(right, trials)):
            continue
        for node in sorted(nodes, key=lambda node: (node.lineno, len(ast.unparse(node)))):
            # The student's own value is noted on the way, where it has one.
            edit = replacing(lines, [(node, f"_step(lambda: {ast.unparse(node)})")], context)
            edited, theirs = program.with_text(program.main, edit.text), dict[Any, Any]()
            if not attempt.in_time or not (function := built(edited)):
                continue
            for i in order:
                function.__globals__["_step"] = _giving(right[i], theirs, i)
                if not attempt.is_right(function, trials[i]) or not _fits(theirs.get(i), right[i]):
                    break
            else:
                what = f"`{ast.unparse(node)}`"
                pairs = [(trials[i].case, comparable(right[i]), x) for i, x in theirs.items()]
                how = between(pairs, attempt.exercise.parameters, attempt.tolerance, "it")[:1]
                where = Repair(program.main, edit, edited).where
                return Findings([" ".join([
                    f"{where}: {what} should be the {_words(name)}, and is not. Given that, the "
                    "rest of your function is right, so the mistake is in how it is worked out.",
                    *(how or _example(pairs, attempt)),
                ])])  # fmt: skip
    return None


def _fits(own: Any, right: Any) -> bool:
    return not isinstance(own, np.ndarray) or own.ndim == np.ndim(right)


def _giving(right: Any, theirs: dict[int, Any], i: int) -> Any:
    def step(own: Any) -> Any:
        try:
            theirs[i] = comparable(own())
        except Exception:
            theirs[i] = None
        return copy.deepcopy(right)

    return step


def _example(pairs: list[Any], attempt: Attempt) -> list[str]:
    if not pairs:
        return []
    case, right, given = pairs[0]
    if case is not attempt.failed[0].case or not isinstance(given, np.ndarray) or right.ndim > 1:
        return []
    own, wanted = as_text(given), as_text(right)
    return [] if own == wanted else [f"Here yours is {own}, and should be {wanted}."]


def _holder(attempt: Attempt, trials: list[Trial], right: list[Any]) -> str:
    """The student's variable that ends with a step's values, if any does."""
    for own in sorted(trials[0].given.variables.keys() - set(attempt.exercise.parameters)):
        if all(_same(t.given.variables.get(own), x, attempt) for t, x in zip(trials, right)):
            return own
    return ""


def _same(given: Any, right: Any, attempt: Attempt) -> bool:
    return same(comparable(given), comparable(right), attempt.tolerance)


def _words(name: str) -> str:
    """A variable's name as words, such as "running totals"."""
    capitals = {"lut": "LUT", "luts": "LUTs", "otsu": "Otsu"}
    return " ".join(capitals.get(word, word) for word in name.split("_"))
