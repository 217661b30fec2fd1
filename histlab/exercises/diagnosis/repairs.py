"""The smallest edit of the student's own code that makes it right on every input."""

import ast
import time
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..program import Program
from ..running import Function, Outcome, Stopped
from ..values import same
from .attempt import Attempt, Trial
from .edits import Edit, edits_of, spliced
from .vocabulary import CONVERSION, DIVISION, FLOATS, KEEP_VALUES, ROUNDING


class Repair(NamedTuple):
    """An edit of the function with this `name`, and the program that comes of it."""

    name: str
    edit: Edit
    program: Program

    @property
    def where(self) -> str:
        number = self.program.sources[self.name].numbers[self.edit.line]
        if self.name == self.program.main:
            return f"Line {number}"
        return f"Line {number} of `{self.name}`"

    def in_words(self, ending: str) -> str:
        return f"{self.where}: {self.edit.why} W{self.edit.how[1:]}, {ending}."


def one_edit(attempt: Attempt, ranks: range) -> list[str]:
    """The likeliest edit that is enough. Those that only help are kept for `two_edits`."""
    if not (program := attempt.program):
        return []
    first, known = attempt.failed[0], attempt.exercise.wrong
    mistakes = {why: attempt.run_other(wrong, first) for why, wrong in known.items()}
    for repair, function in _candidates(attempt, program, ranks):
        outcome = attempt.run_other(function, first)
        right = same(outcome.value, first.expected, attempt.tolerance)
        if right and _passes_all(attempt, function):
            ending = "your function is right on all the inputs here"
            return [_confirmed(attempt, program, repair).in_words(ending)]
        like = [why for why, mistake in mistakes.items() if attempt.is_like(outcome, mistake)]
        # Any edit that leaves a loop out ends an endless one, which says nothing.
        endless = isinstance(first.given.error, Stopped)
        runs = (
            _has_right_shape(outcome, first)
            and not _has_right_shape(first.given, first)
            and not endless
        )
        if runs and like and not attempt.partial_causes:
            attempt.partial_causes = _with_known_mistake(
                attempt, _confirmed(attempt, program, repair), like
            )
        rank, changed = repair.edit.rank, not attempt.is_like(outcome, first.given)
        # Priorities for `two_edits`: a known trap, then more right results, then any progress.
        if rank == 0:
            attempt.promising.append((9, repair))
        elif right and (gain := _gain(attempt, function)) > 0:
            attempt.promising.append((2 + 4 * gain - rank / 4, repair))
        elif runs or (like and changed and not outcome.error and not endless):
            attempt.promising.append((2 - rank / 4, repair))
    return []


def two_edits(attempt: Attempt) -> list[str]:
    """An edit that leaves just a known mistake; or a second edit, on top of one that helped."""
    if attempt.partial_causes or not attempt.program:
        return attempt.partial_causes
    best = sorted(attempt.promising, key=lambda each: -each[0])[:4]
    for ranks in (range(3), range(3, 6)):
        for _, first in best:
            for second, function in _candidates(attempt, first.program, ranks):
                # Two unlikely edits can make up for a mistake without being near it.
                unlikely = first.edit.rank + second.edit.rank > 5
                if not unlikely and _passes_all(attempt, function):
                    return [
                        _confirmed(attempt, attempt.program, first).in_words("it is nearer"),
                        _confirmed(attempt, first.program, second).in_words(
                            "as well, it is right on all the inputs here"
                        ),
                    ]
    return []


def traps(attempt: Attempt) -> list[str]:
    """A remark on each of Python's traps in the source, though it is not the whole cause."""
    found = (repair for _, repair in attempt.promising if repair.edit.rank == 0)
    return [f"{repair.where} is worth a look. {repair.edit.why}" for repair in found]


def built(program: Program) -> Function | None:
    """The function, unless the edit has made nonsense of it."""
    try:
        return program.build()
    except Exception:
        return None


def _candidates(
    attempt: Attempt, program: Program, ranks: range
) -> Iterator[tuple[Repair, Function]]:
    edits = [(name, e) for name, source in program.sources.items() for e in edits_of(source.text)]
    seen = {source.text for source in program.sources.values()}
    # Where the result has fractions and nothing fails, // can only help by chance.
    whole = all(_is_whole(trial.expected) for trial in attempt.trials)
    if not whole and not any(trial.given.error for trial in attempt.failed):
        edits = [(name, edit) for name, edit in edits if edit.why != DIVISION]
    # Among the sizes and sums of a lone input, one may be the right number by chance.
    if len(attempt.exercise.inputs) == 1 and not attempt.exercise.random:
        edits = [(name, edit) for name, edit in edits if "is written in" not in edit.why]
    for name, edit in sorted(edits, key=lambda each: each[1].rank):
        if not attempt.in_time:
            return
        if edit.rank in ranks and edit.text not in seen:
            seen.add(edit.text)
            edited = program.with_text(name, edit.text)
            if function := built(edited):
                yield Repair(name, edit, edited), function


def _is_whole(value: Any) -> bool:
    return any(map(_is_whole, value)) if isinstance(value, tuple) else not np.any(value % 1)


def _passes_all(attempt: Attempt, function: Function) -> bool:
    trials = [*attempt.failed[:5], *attempt.trials, *attempt.untried]
    if not all(attempt.is_right(function, trial) for trial in trials):
        return False
    # Of thousands of edits, one may be right on forty inputs by luck.
    soon = min(time.monotonic() + 0.4, attempt.deadline - 0.2)
    outcomes = ((attempt.run_other(function, t), t) for t in attempt.random_trials(soon))
    return all(
        same(outcome.value, t.expected, attempt.tolerance) or isinstance(outcome.error, Stopped)
        for outcome, t in outcomes
    )


def _with_known_mistake(attempt: Attempt, repair: Repair, mistakes: list[str]) -> list[str]:
    """The edit and a known mistake, if that is all it leaves. It must not be able to make one."""
    function = repair.program.build()
    if repair.edit.why not in KEEP_VALUES and repair.edit.rank != 0:
        return []
    for why in mistakes:
        both = function, attempt.exercise.wrong[why]
        if all(
            attempt.is_like(*(attempt.run_other(f, trial) for f in both))
            for trial in attempt.trials
        ):
            return [repair.in_words("it gives a result of the right shape"), why]
    return []


def _gain(attempt: Attempt, function: Function) -> float:
    """The fraction of the inputs that it gets right beyond the student's."""
    some = attempt.trials[:25]
    return sum(attempt.is_right(function, trial) - trial.right for trial in some) / len(some)


def _has_right_shape(outcome: Outcome, trial: Trial) -> bool:
    wanted = getattr(trial.expected, "shape", ())
    return getattr(outcome.value, "shape", None) == wanted


def _confirmed(attempt: Attempt, before: Program, repair: Repair) -> Repair:
    """A conversion's mistake, as the values before and after it show."""
    if repair.edit.why != CONVERSION or not repair.edit.change:
        return repair
    (node, new), text = repair.edit.change, before.sources[repair.name].text
    old, seen = ast.unparse(node), []

    def both(before: Any, after: Any) -> Any:
        seen.append((np.asarray(before), np.asarray(after)))
        return after

    watched = spliced(text.splitlines(), [(node, f"_both({old}, {new})")])
    if function := built(before.with_text(repair.name, watched)):
        function.__globals__["_both"] = both
        attempt.run_other(function, attempt.failed[0])
    why = CONVERSION
    if seen and all(a.dtype.kind in "uif" and a.shape == b.shape for a, b in seen):
        kind, gap = seen[0][0].dtype, max(np.abs(a - 1.0 * b).max(initial=0) for a, b in seen)
        if 0 < gap <= 1:
            why = ROUNDING
        elif kind.itemsize < 4:
            why = f"This gives {kind}, which wraps around when a result does not fit in it."
        elif not gap and kind.kind != seen[0][1].dtype.kind:
            why = (
                FLOATS if kind.kind == "f" else "This gives integers, which cannot hold a fraction."
            )
    return repair._replace(edit=replace(repair.edit, why=why))
