"""How many wrong solutions get a cause. Add `verdicts` to read each one beside its mistake.

Models wrote the solutions, from the lessons alone and without sight of the checker. Tuning the
diagnosis on them would make the rate worthless.
"""

import io
import json
import time
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any

import histlab as hl
from histlab.course.scripts import run_apart

from .common import report

# Each has its `exercise`, `function` and `code`, whether it is `right`, and its `mistake`.
SOLUTIONS = Path(__file__).with_name("solutions.json")


def verdict(solution: dict[str, Any]) -> tuple[Any, float]:
    """The check's result, and its seconds."""
    names = run_apart(f"{solution['code']}\nimport numpy as np\nimport histlab as hl")
    start = time.perf_counter()
    with redirect_stdout(io.StringIO()):
        result = hl.check(solution["exercise"], names[solution["function"]])
    return result, time.perf_counter() - start


def main(option: str = "") -> None:
    found = [(solution, *verdict(solution)) for solution in json.loads(SOLUTIONS.read_bytes())]
    for solution, result, _ in found:
        if option == "verdicts" and not (solution["right"] and result.passed):
            print(f"\n## {solution['id']}\n{solution['code'].strip()}")
            print(f"MISTAKE: {solution['mistake'] or 'none'}\nVERDICT: {result.message}")
    right = [result.passed for solution, result, _ in found if solution["right"]]
    wrong = [result for solution, result, _ in found if not solution["right"]]
    seconds = sorted(each for *_, each in found)
    row = {
        "right, and passed": f"{sum(right)} of {len(right)}",
        "wrong, and failed": f"{sum(not each.passed for each in wrong)} of {len(wrong)}",
        "given a cause": sum(bool(each.causes) for each in wrong),
        "median seconds": seconds[len(seconds) // 2],
        "longest": seconds[-1],
    }
    report("Solutions that models wrote without sight of the checker", [row], digits=2)
