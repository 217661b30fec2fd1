"""Pencil answers and practice problems. None of this runs a reader's code."""

from typing import Any

import histlab as hl
from histlab.exercises.question import ON_REQUEST

from .solver import working


def pencil(name: str, text: str) -> dict[str, Any]:
    """Check the text of a box."""
    return _verdict(hl.check(name, text))


def problem(kind: str, seed: int) -> dict[str, Any]:
    """A practice problem's statement."""
    found = hl.practice(kind, seed)
    return {"text": found.text, "tables": [table.to_html() for table in found.tables]}


def attempt(kind: str, seed: int, text: str) -> dict[str, Any]:
    """Check an answer to a practice problem."""
    return _verdict(hl.practice(kind, seed).check(text))


def solution(kind: str, seed: int) -> dict[str, Any]:
    """A practice problem, worked."""
    return working(hl.practice(kind, seed).solution())


def _verdict(result: Any) -> dict[str, Any]:
    """The page has its own button for the answer."""
    return {
        "passed": bool(result.passed),
        "message": result.message.removesuffix(ON_REQUEST).strip(),
    }
