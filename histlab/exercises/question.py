"""A pencil exercise. A wrong try is told where it is wrong and why, and not what is right."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..levels import Array
from ..worked.pasted import read_list, read_matrix
from .arithmetic import arithmetic, number_in
from .formatting import as_text, shape_in_words
from .result import NOT_TRIED, Findings, Result
from .values import comparable, differs, same

ON_REQUEST = "Try again; or, to see the answer, add reveal=True to the check."
# A letter alone, or before its reason. In "a blur mixes", the "a" is no answer.
LEADING = re.compile(
    r"\W*(?:(?:the |my )?(?:answer|option|choice)(?: is)?\W+|i (?:think|choose|say)\W+)?"
    r"([a-z])(?:\s*$|\s*[^\w\s'’]|['’]\W|\s+(?:because|since|as|for)\b|\s*\n)"
)
HEDGED = re.compile(r"\W*[a-z]\W+(?:(?:or|and)\W+[a-z]\b|[a-z]\W*$)")


@dataclass(frozen=True)
class Question:
    """An answer (a number, a table or a letter), and what known mistakes give instead.

    `text` is the question itself, which only `histlab assignment` needs.
    """

    answer: Any
    mistakes: Mapping[str, Any] = field(default_factory=dict)
    tolerance: float = 0.005
    text: str = ""

    def __post_init__(self) -> None:
        if isinstance(self.answer, str) and not isinstance(self.mistakes, Mapping):
            raise TypeError('Give the answer first, as in Question(7, text="What is white?").')

    def check(self, given: Any, *, reveal: bool = False) -> Result:
        """Check an answer. With `reveal`, a wrong or missing one is shown the right one."""
        blank = given is None or given is ... or (isinstance(given, str) and not given.strip())
        by_kind = self._check_letter if isinstance(self.answer, str) else self._check_numbers
        result = NOT_TRIED if blank else by_kind(given)
        if result.passed or not reveal:
            return result
        answer = f"({self.answer})" if isinstance(self.answer, str) else as_text(self.answer)
        shown = f"The answer is{chr(10) if np.ndim(self.answer) > 1 else ' '}{answer}"
        told = result.message.removesuffix(ON_REQUEST).strip()
        return Result(False, f"{told}\n{shown}", causes=result.causes)

    @property
    def letters(self) -> list[str]:
        """The choices, if the answer is a letter."""
        return sorted([self.answer, *self.mistakes.values()])

    def _check_letter(self, given: Any) -> Result:
        text, answer = _latin(str(given).strip().lower()), _latin(self.answer)
        letter, bracketed = text.strip(" ()."), set(re.findall(r"\(([a-z])\)", text))
        if (found := LEADING.match(text)) and not HEDGED.match(text):
            letter = found[1]
        elif len(bracketed) == 1:
            letter = bracketed.pop()
        if letter == answer:
            if len(text.split()) > 2:
                return Result(True, f"✓ Right: ({letter}). The check cannot judge your reason.")
            return Result(True, "✓ Right. Could you give the reason, in one sentence?")
        for why, wrong in self.mistakes.items():
            if letter == _latin(wrong):
                return Result(False, f"✗ Not ({letter}). {why}", causes=(why,))
        # A list of the letters would give the answer away where few of the wrong ones are known.
        if letter.isalpha() and (
            answer[1:] or len(letter) == 1 and letter.isascii() == answer.isascii()
        ):
            return Result(False, f"✗ Not ({letter}).")
        return Result(
            False, "✗ Answer with one letter, such as a. A reason may follow, after a comma."
        )

    def _check_numbers(self, given: Any) -> Result:
        answer = np.array(self.answer, float)
        needs = f"✗ This check needs {shape_in_words(answer.shape)}."
        try:
            value = comparable(_read(given, answer.ndim), 10**6 + answer.size)
        except (TypeError, ValueError) as error:
            return Result(False, f"{needs} {error}")
        if not isinstance(value, np.ndarray):
            return Result(False, f"{needs} A {type(given).__name__} like this is no answer here.")
        if not answer.ndim and isinstance(given, tuple) and value.shape == (2,):
            return Result(False, f"{needs} In Python, write decimals after a point, not a comma.")
        wrong = {why: comparable(other) for why, other in self.mistakes.items()}
        matched = [why for why, other in wrong.items() if same(value, other, self.tolerance)]
        if same(value, answer, self.tolerance):
            # A mistake may lie within the tolerance, and then its digits give it away.
            gap = np.abs(value - answer).max(initial=0)
            matched = [why for why in matched if 4 * np.abs(value - wrong[why]).max() < gap - 1e-6]
            if not matched:
                return Result(True, "✓ Right.")
        where = self._where(value.astype(float), answer)
        return Findings(matched, [ON_REQUEST], rivals=True).verdict([f"✗ Not right yet. {where}"])

    def _where(self, value: Array, answer: Array) -> str:
        if value.shape != answer.shape:
            return (
                f"Expected {shape_in_words(answer.shape)}; yours is {shape_in_words(value.shape)}."
            )
        wrong = differs(value, answer, self.tolerance)
        whole = np.array_equal(answer, answer.round())
        if not wrong.any() or (not whole and same(value, answer, 10 * self.tolerance)):
            return f"It is close, but it must be right to within {self.tolerance:g}."
        if whole and same(np.floor(value + 0.5), answer, 0):
            return "It is close, but the answer is in whole numbers."
        if not answer.ndim:
            return f"{value:g} is too {'high' if value > answer else 'low'}."
        orders = {"backwards": answer[::-1], "with rows and columns swapped": answer.T}
        for order, other in orders.items():
            if same(value, other, self.tolerance):
                return f"These are the right numbers, {order}."
        first, *rest = np.argwhere(wrong).tolist()
        at = f"row {first[0]}, column {first[1]}" if answer.ndim == 2 else f"entry {first[0]}"
        side = "high" if value[tuple(first)] > answer[tuple(first)] else "low"
        others = ", ".join(str(p[0] if answer.ndim == 1 else tuple(p)) for p in rest[:8])
        if len(rest) > 8:
            others += ", and more"
        more = f" Also wrong: {others}." if rest else ""
        return (
            f"Counting from 0, your {value[tuple(first)]:g} at {at} is too {side}."
            f"{more or ' The others are right.'}"
        )


def _latin(text: str) -> str:
    """A translation may have lettered the choices in Greek."""
    return re.sub(r"\b[αβγδε]\b", lambda letter: "abcde"["αβγδε".index(letter[0])], str(text))


def _read(given: Any, dimensions: int) -> Any:
    if isinstance(given, str) and given.strip().lower() in ("true", "false"):
        given = given.strip().lower() == "true"
    elif isinstance(given, str) and (value := arithmetic(given)) is not None:
        given = value
    elif isinstance(given, str) and not dimensions and re.fullmatch(r"\s*-?\d+,\d+\s*", given):
        given = number_in(given)
    elif isinstance(given, str):
        given = read_matrix(given) if dimensions == 2 else read_list(given)
    return next(iter(given)) if not dimensions and np.shape(comparable(given, 1)) == (1,) else given
