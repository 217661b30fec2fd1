"""nbgrader marks a class of made-up submissions. Every mark must be the one that was planned.

Give the number of students; the default is 120. The peer is as many bare starts of a kernel.
"""

import csv
import html
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from jupyter_client.manager import start_new_kernel

from .common import report

OWN = '''
import numpy as np
import histlab as hl

def solarize(image, t, levels):
    """Replace every level above `t` by its negative."""
    return np.where(image > t, levels - 1 - image, image)

inputs = [(np.array([[0, 3, 7]], np.uint8), 3, 8), (hl.load("camera")[::8, ::8], 128, 256)]
wrong = {"A pixel at t stays as it is.": lambda image, t, levels: solarize(image, t - 1, levels)}
solarizing = hl.Exercise(solarize, inputs, wrong)
'''
CHOSEN = ["3.1=1", "1.5=2", "3.3=4", "mine.py=8"]
POINTS = {"equalize_by_hand": 1, "median": 2, "equalization_table": 4, "solarizing": 8}
FULL = sum(POINTS.values())  # each subset of the points has its own sum
MEDIAN = "def median(counts):\n    return np.argmax(np.cumsum(counts) >= counts.sum() / 2)"
TABLE = """def my_table(counts):
    L = len(counts)
    return np.floor((L - 1) * np.cumsum(counts) / counts.sum() + 0.5)"""
RIGHT = {
    "median": MEDIAN,
    "equalization_table": TABLE,
    "equalize_by_hand": "answer_equalize_by_hand = [1, 4, 5, 5, 6, 7, 7, 7]",
    # It reuses a name that the instructor's code has too.
    "solarizing": "inputs = 0\ndef solarize(a, t, n):\n    return a + (a > t) * (n - 1 - 2.0 * a)",
}
ENDLESS = "def median(counts):\n    k = 0\n    while k < len(counts):\n        half = counts[k]"
# For each kind of answer: its exercise, its code, and words that its feedback must have.
WRONG = {
    "wrong": [
        ("median", MEDIAN.replace("/", "//"), "Half of an odd N is rounded down"),
        ("equalization_table", TABLE.replace("(L - 1)", "L"), "You scale by L"),
        ("solarizing", "def solarize(a, t, n): return np.where(a < t, a, n - 1 - a)", "t stays"),
        ("equalize_by_hand", "answer_equalize_by_hand = '0 3 5 5 6 6 7 7'", "You round down"),
        ("median", "def median(counts:\n    return 0", "name 'median' is not defined"),
    ],
    "endless": [
        ("median", ENDLESS, "does not end on this small input"),
        ("median", "import time\ndef median(counts): time.sleep(999)", "Stopped after 5 seconds"),
    ],
    "calling hl": [
        ("equalization_table", "my_table = hl.equalization_lut", "do that work yourself"),
        ("equalization_table", "def my_table(c): return hl.equalization_lut(c)", "work yourself"),
    ],
}
DAMAGE = ["test rewritten", "test deleted", "answer deleted", "cut short"]
KINDS = ["right", "wrong", "empty", "endless", "damaged", "calling hl"]


class Submission(NamedTuple):
    """A notebook's text, its mark, and words in its feedback. No mark: nbgrader cannot read it."""

    kind: str
    text: str
    mark: int | None
    words: str = ""


def submission(released: str, number: int) -> Submission:
    """The released notebook, as this student hands it in."""
    kind, variant = KINDS[number % len(KINDS)], number // len(KINDS)
    if kind == "empty":
        return Submission(kind, released, 0, "Not tried yet.")
    notebook = json.loads(released)
    cells = {cell["metadata"]["nbgrader"]["grade_id"]: cell for cell in notebook["cells"]}
    for name in POINTS:
        cells[f"{name}-answer"]["source"] = RIGHT[name]
    mark, words = FULL, "Right on all"
    if kind in WRONG:
        name, code, words = WRONG[kind][variant % len(WRONG[kind])]
        cells[f"{name}-answer"]["source"], mark = code, FULL - POINTS[name]
    elif kind == "damaged":
        damage, mark = DAMAGE[variant % len(DAMAGE)], FULL - POINTS["median"]
        if damage == "cut short":
            return Submission(kind, released[: len(released) // 2], None)
        if damage == "test rewritten":
            cells["median-answer"]["source"] = MEDIAN.replace(">=", ">")
            cells["median"]["source"], words = "pass", "Stop at 1/2"
        else:
            notebook["cells"].remove(cells["median" if "test" in damage else "median-answer"])
    return Submission(kind, json.dumps(notebook), mark, words)


def marked(course: Path, students: Sequence[int]) -> tuple[list[dict[str, Any]], dict[str, float]]:
    """Set, release, mark and export. Returns a row for each student, and each step's seconds."""
    seconds: dict[str, float] = {}
    # nbgrader calls other programs of its environment by name.
    env = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}

    def run(*words: str, check: bool = True) -> None:
        start, command = time.perf_counter(), [sys.executable, "-m", *words]
        subprocess.run(command, cwd=course, env=env, check=check, capture_output=True)
        seconds[words[1]] = time.perf_counter() - start

    (course / "mine.py").write_text(OWN)
    run("histlab", "assignment", "week3", *CHOSEN, "--seed", "80417")
    (course / "mine.py").unlink()
    run("nbgrader", "generate_assignment", "week3")
    released = (course / "release/week3/week3.ipynb").read_text("utf-8")
    handed_in = {f"student{i:03}": submission(released, i) for i in students}
    for student, each in handed_in.items():
        (folder := course / "submitted" / student / "week3").mkdir(parents=True)
        (folder / "week3.ipynb").write_text(each.text, "utf-8")
    run("nbgrader", "autograde", "week3", check=False)  # it reports those that it cannot read
    run("nbgrader", "generate_feedback", "week3")
    run("nbgrader", "export")
    with (course / "grades.csv").open() as file:
        marks = {row["student_id"]: float(row["score"]) for row in csv.DictReader(file)}
    rows = []
    for student, each in handed_in.items():
        page = course / "feedback" / student / "week3/week3.html"
        text = html.unescape(_outputs(page.read_text("utf-8"))) if page.exists() else ""
        as_planned = marks[student] == (each.mark or 0) and page.exists() == (each.mark is not None)
        rows.append({"kind": each.kind, "mark": as_planned, "feedback": each.words in text})
    return rows, seconds


def _outputs(page: str) -> str:
    """What the cells printed. Not their code, which quotes the instructor's sentences."""
    return "".join(re.findall(r'(?s)class="[^"]*output[^"]*"[^>]*>\s*<pre>(.*?)</pre>', page))


def _bare_kernel() -> float:
    start = time.perf_counter()
    manager, client = start_new_kernel(stderr=subprocess.DEVNULL)
    client.execute_interactive("import numpy")
    client.stop_channels()
    manager.shutdown_kernel()
    return time.perf_counter() - start


def main(students: str = "120") -> None:
    with tempfile.TemporaryDirectory() as course:
        rows, seconds = marked(Path(course), range(int(students)))
    counts = [
        {
            "submission": kind,
            "how many": sum(row["kind"] == kind for row in rows),
            "mark as planned": sum(row["mark"] for row in rows if row["kind"] == kind),
            "feedback as planned": sum(row["feedback"] for row in rows if row["kind"] == kind),
        }
        for kind in KINDS
    ]
    report("Four exercises, one of them the instructor's own", counts)
    peer = sorted(_bare_kernel() for _ in range(5))[2] * len(rows)
    times = [{"step": s, "seconds": t, "to bare kernels": t / peer} for s, t in seconds.items()]
    report(f"Time. Starting {len(rows)} kernels that import NumPy takes {peer:.0f} s.", times)
    if not all(row["mark"] and row["feedback"] for row in rows):
        sys.exit("Some marks or feedback are not as planned.")
