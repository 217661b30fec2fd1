"""Which property of the input the failures share, and which change of input mends them."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import combinations
from typing import Any

import numpy as np

from ..inputs import probes
from ..result import Findings
from ..running import Case, Stopped
from ..values import same, size_of
from .attempt import Attempt, Trial

Property = tuple[str, str, Callable[[Case], Any]]


def by_probing(attempt: Attempt) -> list[str]:
    """A cause, if the function is right on every input once that is handed over differently."""
    function, names, first = attempt.function, attempt.exercise.parameters, attempt.failed[0]
    if isinstance(first.given.error, Stopped):
        return []
    again = [attempt.run_other(function, first) for _ in range(2)]
    if not attempt.is_like(*again):
        return [
            "Your function gives different results for the same input. It keeps something from "
            "one call to the next, in a variable outside it or in a default value; or it is random."
        ]
    narrow = {str(part.dtype) for part in first.case if _is_narrow(part)}
    ways: dict[str, Callable[..., Any]] = {}
    if narrow:
        ways[
            f"Your function is right on plain integers, but {min(narrow)} wraps around when a "
            "result is too large for it, or below 0. Convert with .astype(int) before you compute."
        ] = lambda *case: function(*(x.astype(int) if _is_narrow(x) else x for x in case))
    ways[
        "Your function is right on floats, but this input holds integers. An array that is "
        "made like it, or copied from it, cannot hold a fraction."
    ] = lambda *case: function(*(x.astype(float) if _holds(x, "iu") else x for x in case))
    for i, j in combinations(range(len(names)), 2):
        order = list(range(len(names)))
        order[i], order[j] = j, i
        ways[f"Your function treats `{names[i]}` as `{names[j]}`, and the other way round."] = (
            lambda *case, order=order: function(*(case[k] for k in order))
        )
    for why, probe in ways.items():
        if all(attempt.is_right(probe, trial) for trial in [first, *attempt.trials]):
            return [why]
    return []


def right_only_on(attempt: Attempt) -> Findings:
    """A cause, if one property of the input tells the right results from the wrong."""
    names, rng = attempt.exercise.parameters, np.random.default_rng(0)
    small = [trial.case for trial in attempt.trials if 3 < size_of(trial.case) < 200][:8]
    trials = list(attempt.trials)
    if not any(isinstance(trial.given.error, Stopped) for trial in trials):
        trials += attempt.run_on_new([made for case in small for made in probes(case, names, rng)])
    remarks = []
    for has, lacks, test in _properties(attempt.trials[0].case, names):
        with suppress(TypeError, ValueError, IndexError):
            groups: list[list[Trial]] = [[], []]
            for trial in trials:
                groups[bool(test(trial.case))].append(trial)
            for words, (safe, rest) in ((has, groups), (lacks, groups[::-1])):
                failed = sum(not _right(attempt, trial) for trial in rest)
                # How likely so many right results would be, if this property did not matter.
                chance = (1 - failed / len(trials)) ** sum(size_of(t.case) > 3 for t in safe)
                enough = chance < 0.01 and len(attempt.failed) >= 3 and failed >= 0.4 * len(rest)
                if words and enough and all(_right(attempt, trial) for trial in safe):
                    if failed >= 0.9 * len(rest):
                        return Findings([f"Your function goes wrong just when {words}."])
                    seen = f"It is only ever wrong when {words.partition(':')[0]}."
                    remarks.append((failed / len(rest), seen))
    return Findings([], [words for _, words in sorted(remarks, reverse=True)[:1]])


def _right(attempt: Attempt, trial: Trial) -> bool:
    return same(trial.given.value, trial.expected, attempt.tolerance)


def _properties(case: Case, names: Sequence[str]) -> Iterator[Property]:
    """Each property in words, its opposite if that would say anything, and its test."""
    for i, (name, part) in enumerate(zip(names, case)):
        for has, lacks, test in _PROPERTIES.get(
            -1 if callable(part) else min(np.ndim(part), 2), []
        ):
            words = (text.format(f"`{name}`") for text in (has, lacks))
            yield next(words), next(words), lambda c, i=i, test=test: test(np.asarray(c[i]))  # type: ignore[misc]
    yield "an argument is negative", "", lambda c: any(np.less(x, 0) for x in c if np.isscalar(x))
    for (i, a), (j, b) in combinations(enumerate(names[: len(case)]), 2):
        if np.isscalar(case[i]) and np.isscalar(case[j]):
            yield f"`{a}` equals `{b}`", "", lambda c, i=i, j=j: c[i] == c[j]  # type: ignore[misc]
        elif np.ndim(case[i]) == 2 and isinstance(case[j], int):
            beyond = f"`{b}` reaches beyond `{a}`"
            yield beyond, "", lambda c, i=i, j=j: abs(c[j]) > min(np.shape(c[i]))  # type: ignore[misc]


_ARRAYS: list[tuple[str, str, Callable[[Any], Any]]] = [
    ("all of {} is the same", "", lambda x: x.min() == x.max()),
    ("{} holds a 0", "{} holds no 0", lambda x: (x == 0).any()),
    ("a value occurs twice in {}", "", lambda x: len(np.unique(x)) < x.size),
    ("{} has many entries, and not just a few", "", lambda x: x.size > 255),
]
# By the argument's number of dimensions.
_PROPERTIES: dict[int, list[tuple[str, str, Callable[[Any], Any]]]] = {
    0: [
        ("{} is negative", "", lambda x: x < 0),
        ("{} is 0", "", lambda x: x == 0),
        ("", "{} is not 256: it assumes 256", lambda x: x == 256),
        ("{} is odd", "{} is even", lambda x: x % 2 == 1 if x.dtype.kind in "iu" else False),
    ],
    1: [
        ("", "{} does not have 256 entries: it assumes 256 levels", lambda x: len(x) == 256),
        ("", "{} does not have 8 entries: it assumes 8 levels", lambda x: len(x) == 8),
        ("{} starts with a 0", "{} does not start with a 0", lambda x: x[0] == 0),
        ("{} ends with a 0", "{} does not end with a 0", lambda x: x[-1] == 0),
        ("{} starts or ends with a 0", "", lambda x: x[0] * x[-1] == 0),
        ("", "the steps in {} are uneven", lambda x: np.allclose(np.diff(x, 2), 0)),
        *_ARRAYS,
    ],
    2: [
        ("", "{} is not square: rows and columns are mixed up", lambda x: len(x) == x.shape[1]),
        ("", "{} has more than one row", lambda x: len(x) == 1),
        ("{} has a black pixel", "", lambda x: x.ndim == 3 and (x.max(axis=2) == 0).any()),
        *_ARRAYS,
    ],
}


def _holds(part: Any, kinds: str) -> bool:
    return isinstance(part, np.ndarray) and part.dtype.kind in kinds


def _is_narrow(part: Any) -> bool:
    return _holds(part, "iu") and part.itemsize < 4
