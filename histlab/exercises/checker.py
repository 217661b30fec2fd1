"""The one checker. It names a mistake only if that mistake gives exactly the student's results."""

import base64
import copy
import html
import inspect
import linecache
import traceback
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..levels import Array
from ..worked.pasted import read_list, read_matrix
from .arithmetic import arithmetic
from .showing import as_text, difference_figure, side_by_side


@dataclass(frozen=True, repr=False)
class Result:
    """What a check found. It is true if the answer `passed`."""

    passed: bool
    message: str
    _picture: bytes = b""

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return self.message

    def _repr_html_(self) -> str | None:
        if not self._picture:
            return None
        source = f"data:image/png;base64,{base64.b64encode(self._picture).decode()}"
        alt = "The expected image, yours, and where they differ"
        return f'<pre>{html.escape(self.message)}</pre><img src="{source}" alt="{alt}" width="720">'


NOT_TRIED = Result(False, "Not tried yet.")


@dataclass(frozen=True)
class Question:
    """An answer (a number, a table or a letter), and what known mistakes give instead."""

    answer: Any
    mistakes: Mapping[str, Any] = field(default_factory=dict)
    tolerance: float = 0.005

    def check(self, given: Any) -> Result:
        if given is None or given is ... or (isinstance(given, str) and not given.strip()):
            return NOT_TRIED
        if isinstance(self.answer, str):
            return self._check_letter(str(given).strip(" ().").lower())
        try:
            value = _numbers(_read(given, np.ndim(self.answer)))
        except (TypeError, ValueError) as error:
            reason = (
                error if isinstance(given, str) else f"A {type(given).__name__} is no answer here."
            )
            return Result(False, f"✗ This check needs {_shape(np.shape(self.answer))}. {reason}")
        if _same(value, self.answer, self.tolerance):
            return Result(True, "✓ Right.")
        matched = [why for why, v in self.mistakes.items() if _same(value, v, self.tolerance)]
        return _wrong(["✗ Not right yet.", _compared(_numbers(self.answer), value, self)], matched)

    @property
    def letters(self) -> list[str]:
        """The choices, if the answer is a letter."""
        return sorted([self.answer, *self.mistakes.values()])

    def _check_letter(self, letter: str) -> Result:
        if letter == self.answer:
            return Result(True, "✓ Right. Could you give the reason, in one sentence?")
        for why, wrong in self.mistakes.items():
            if letter == wrong:
                return Result(False, f"✗ Not ({letter}). {why}")
        letters = ", ".join(f'"{each}"' for each in self.letters)
        return Result(False, f"✗ Answer with one of {letters}.")


@dataclass(frozen=True)
class Task:
    """A function to write.

    `solve(slip, *case)` gives the right result if `slip` is "", and otherwise makes the mistake
    that `slips` explains under that key. `cases` returns the inputs, smallest first.
    """

    solve: Callable[..., Any]
    cases: Callable[[], Sequence[tuple[Any, ...]]]
    slips: Mapping[str, str]
    tolerance: float = 1e-6

    def question(self, *case: Any) -> Question:
        """The same job, to be done by hand on one input."""
        wrong = {why: _run(self.solve, (slip, *case))[0] for slip, why in self.slips.items()}
        return Question(self.solve("", *case), wrong)

    def check(self, function: Any) -> Result:
        if function is None or function is ...:
            return NOT_TRIED
        if not callable(function):
            return Result(False, "✗ Give the function itself, with no brackets after its name.")
        cases = self.cases()
        given, changed = zip(*(_run(function, case) for case in cases))
        if all(isinstance(result, NotImplementedError) for result in given):
            return NOT_TRIED
        for case, result, spoiled in zip(cases, given, changed):
            expected = _run(self.solve, ("", *case))[0]
            if spoiled or not _same(result, expected, self.tolerance):
                return self._explain(function, case, expected, result, spoiled, given)
        return Result(True, f"✓ Right on all {len(cases)} inputs.")

    def _explain(
        self, function: Any, case: Any, expected: Array, result: Any, spoiled: bool, given: Any
    ) -> Result:
        names = list(inspect.signature(self.solve).parameters)[1:]
        lines = ["✗ Not right yet. The smallest input that shows it:"]
        lines += [as_text(value, f"  {name} = ") for name, value in zip(names, case)]
        matched = [why for slip, why in self.slips.items() if self._makes(slip, given)]
        if spoiled:
            matched.append("Your function changes its input in place. Work on a copy.")
        if isinstance(result, Exception):
            return _wrong([*lines, _located(result, function, names)], matched)
        if result is None:
            return _wrong(lines, [*matched, "Your function returns nothing. End it with `return`."])
        if not isinstance(result, np.ndarray):
            wanted = _shape(expected.shape)
            return _wrong([*lines, f"It should return {wanted}, not {result}."], matched)
        if _same(result, expected, self.tolerance):
            return _wrong([*lines, "The result itself is right."], matched)
        large = result.shape == expected.shape and result.ndim == 2 and min(result.shape) > 12
        picture = difference_figure(expected, result) if large else b""
        return _wrong([*lines, _compared(expected, result, self)], matched, picture)

    def _makes(self, slip: str, given: Sequence[Any]) -> bool:
        """Whether this slip gives the student's result on every input."""
        slipped = [_run(self.solve, (slip, *case))[0] for case in self.cases()]
        return all(_same(mine, theirs, self.tolerance) for mine, theirs in zip(slipped, given))


def _run(function: Callable[..., Any], case: Sequence[Any]) -> tuple[Any, bool]:
    """The outcome (an array, None, an exception or a description), and if the input changed."""
    arguments = copy.deepcopy(case)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            result = function(*arguments)
            result = list(result) if isinstance(result, Iterator) else result
        except Exception as error:
            return error, False
    changed = any(not np.array_equal(a, b) for a, b in zip(arguments, case) if not callable(a))
    try:
        return (None if result is None else _numbers(result)), changed
    except (TypeError, ValueError):
        return f"this {type(result).__name__}: {str(result)[:80]}", changed


def _read(given: Any, dimensions: int) -> Any:
    if isinstance(given, str) and (value := arithmetic(given)) is not None:
        given = value
    elif isinstance(given, str):
        given = read_matrix(given) if dimensions == 2 else read_list(given)
    return given[0] if dimensions == 0 and np.shape(given) == (1,) else given


def _numbers(value: Any) -> Array:
    if isinstance(value, str) or np.iscomplexobj(value):
        raise TypeError("not real numbers")
    return np.array(value, np.float64)


def _same(a: Any, b: Any, tolerance: float) -> bool:
    if any(x is None or isinstance(x, Exception | str) for x in (a, b)):
        return isinstance(a, Exception) and type(a) is type(b)
    return np.shape(a) == np.shape(b) and np.allclose(a, b, 1e-6, tolerance, equal_nan=True)


def _shape(shape: tuple[int, ...]) -> str:
    if len(shape) < 2:
        return f"a list of {shape[0]} number{'s' * (shape[0] != 1)}" if shape else "one number"
    return f"an array of shape {shape}"


def _compared(expected: Array, given: Array, exercise: Question | Task) -> str:
    if expected.shape != given.shape:
        summary = f"Expected {_shape(expected.shape)}; yours is {_shape(given.shape)}."
    elif expected.ndim == 0:
        summary = ""
    else:
        differs = ~np.isclose(given, expected, 1e-6, exercise.tolerance)
        first = tuple(np.argwhere(differs)[0].tolist())
        summary = (
            f"{differs.sum()} of {differs.size} entries differ. The first is at {list(first)}: "
            f"expected {expected[first]:g}, yours {given[first]:g}."
        )
    return "\n".join(filter(None, [side_by_side(expected, given), summary]))


def _located(error: Exception, function: Any, names: Sequence[str]) -> str:
    """The error, at the last line of the student's own code that it passed through."""
    own = getattr(inspect.unwrap(function), "__globals__", None)
    frames = [(f, n) for f, n in traceback.walk_tb(error.__traceback__) if f.f_globals is own]
    what = f"{type(error).__name__}: {error}"
    if not frames:
        return f"Called with ({', '.join(names)}), it raised {what}"
    frame, number = frames[-1]
    line = linecache.getline(frame.f_code.co_filename, number).strip()
    return f"Line {number}, in {frame.f_code.co_name}:\n    {line}\nraised {what}"


def _wrong(lines: list[str], matched: Sequence[str], picture: bytes = b"") -> Result:
    causes = [f"{'Or:' if i else 'Likely cause:'} {why}" for i, why in enumerate(matched)]
    fallback = "This matches no mistake that the checker knows. Work the case through by hand."
    return Result(False, "\n".join([*lines, *(causes or [fallback])]), picture)
