"""What NumPy lets pass without an error, if it happens just where the function goes wrong."""

import ast
from typing import Any

import numpy as np

from .attempt import Attempt
from .repairs import built

WORDS = {
    "overflow": "overflows: a pixel is a narrow integer, such as uint8. Convert it to int first.",
    "divide by zero": "divides by zero, or takes the logarithm of 0, on this input.",
    "invalid value": "works out NaN on this input, as 0 / 0 does, and NaN spoils what follows.",
    "negative index": "uses a negative index on this input, which counts from the far end.",
}


def behind_the_failures(attempt: Attempt) -> list[str]:
    """An event that comes with every wrong result, and with hardly any right one."""
    seen = [trial.given.events for trial in attempt.trials]
    seen = [{**a, **b} for a, b in zip(seen, _negative_indices(attempt))]
    wrong = [events for events, trial in zip(seen, attempt.trials) if not trial.right]
    right = [events for events, trial in zip(seen, attempt.trials) if trial.right]
    for event, words in WORDS.items():
        # NaN may be made and then masked out; an overflow or a wrapped index is never meant.
        never_meant = event in ("overflow", "negative index")
        harmless = sum(event in events for events in right)
        telling = 3 * harmless <= max(len(right), len(wrong) * never_meant)
        if (len(right) >= 3 or never_meant) and telling and all(event in each for each in wrong):
            return [f"Line {wrong[0][event]} {words}"]
    return []


def _negative_indices(attempt: Attempt) -> list[dict[str, int]]:
    """For each trial, the first line at which an index that was worked out is below 0."""
    found: list[dict[str, int]] = []

    def watch(index: Any, line: int) -> Any:
        array = np.asarray(index) if isinstance(index, int | np.integer | np.ndarray) else None
        if array is not None and array.dtype.kind == "i" and array.size and array.min() < 0:
            found[-1].setdefault("negative index", line)
        return index

    program = attempt.program
    for name, source in program.sources.items() if program else ():
        tree = ast.parse(source.text)
        for node in [node for node in ast.walk(tree) if isinstance(node, ast.Subscript)]:
            node.slice = _watched(node.slice, source.numbers[node.lineno])
        program = program and program.with_text(name, ast.unparse(tree))
    function = program and built(program)
    for trial in attempt.trials:
        found.append({})
        if function:
            function.__globals__["_watch"] = watch
            attempt.run_other(function, trial)
    return found


def _watched(index: Any, line: int) -> Any:
    """The index, with each of its parts passed through `_watch`. In x[-n], the minus is meant."""
    match index:
        case ast.Tuple(elts=parts):
            return ast.Tuple([_watched(part, line) for part in parts], ast.Load())
        case ast.Slice(lower, upper, step):
            return ast.Slice(_watched(lower, line), _watched(upper, line), step)
        case None | ast.Constant() | ast.UnaryOp() | ast.Starred() | ast.BinOp(left=ast.UnaryOp()):
            return index
    return ast.Call(ast.Name("_watch", ast.Load()), [index, ast.Constant(line)], [])
