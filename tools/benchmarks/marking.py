"""`histlab mark` marks a class of made-up submissions. Every mark must be the one that was planned.

Give the number of students; the default is 120. The peer is `nbgrader autograde`.
"""

import csv
import html
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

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
DAMAGE = ["test rewritten", "test deleted", "answer deleted", "cut short", "mistyped"]
KINDS = ["right", "wrong", "empty", "endless", "damaged", "calling hl"]


class Submission(NamedTuple):
    """A notebook's text, its mark, and words in its feedback. Some get no mark."""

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
        damage = DAMAGE[variant % len(DAMAGE)]
        if damage == "cut short":
            return Submission(kind, released[: len(released) // 2], None, "cannot be read")
        if damage == "mistyped":
            cells["median-answer"]["source"] = MEDIAN.replace("):", ":")
            return Submission(kind, json.dumps(notebook), None, "stops with a SyntaxError")
        if damage == "test rewritten":
            cells["median-answer"]["source"] = MEDIAN.replace(">=", ">")
            cells["median"]["source"], words, mark = "pass", "Stop at 1/2", FULL - POINTS["median"]
        else:
            notebook["cells"].remove(cells["median" if "test" in damage else "median-answer"])
        if damage == "answer deleted":
            return Submission(kind, json.dumps(notebook), None, "median: no answer")
    return Submission(kind, json.dumps(notebook), mark, words)


def run(course: Path, *words: str, check: bool = True) -> float:
    """Run a module's command, and return its seconds."""
    # nbgrader calls other programs of its environment by name.
    env = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    start, command = time.perf_counter(), [sys.executable, "-m", *words]
    done = subprocess.run(command, cwd=course, env=env, capture_output=True, text=True)
    assert not (check and done.returncode), done.stderr
    return time.perf_counter() - start


def released_in(course: Path) -> str:
    """Set the assignment, and return the students' copy."""
    (course / "mine.py").write_text(OWN)
    run(course, "histlab", "assignment", "week3", *CHOSEN, "--seed", "80417")
    (course / "mine.py").unlink()
    run(course, "nbgrader", "generate_assignment", "week3")
    return (course / "release/week3/week3.ipynb").read_text("utf-8")


def marked(course: Path, handed_in: Sequence[Submission]) -> tuple[list[dict[str, Any]], float]:
    """Mark them from a zip as Moodle lays it out. Returns a row for each, and the seconds."""
    with zipfile.ZipFile(course / "all.zip", "w") as archive:
        for i, each in enumerate(handed_in):
            archive.writestr(f"Student {i}_{i}_assignsubmission_file/week3 (1).ipynb", each.text)
    seconds = run(course, "histlab", "mark", "week3", "all.zip")
    with (course / "marks/week3/marks.csv").open(encoding="utf-8-sig") as file:
        totals = {int(row["id"]): row["total"] for row in csv.DictReader(file)}
    with zipfile.ZipFile(course / "marks/week3/feedback.zip") as archive:
        pages = {int(n.split("_")[1]): archive.read(n).decode() for n in archive.namelist()}
    rows = []
    for i, each in enumerate(handed_in):
        text = pages[i] if each.mark is None else html.unescape(_outputs(pages[i]))
        as_planned = totals[i] == ("" if each.mark is None else str(each.mark))
        rows.append({"kind": each.kind, "mark": as_planned, "feedback": each.words in text})
    return rows, seconds


def _outputs(page: str) -> str:
    """What the cells printed. Not their code, which quotes the instructor's sentences."""
    return "".join(re.findall(r'(?s)class="[^"]*output[^"]*"[^>]*>\s*<pre>(.*?)</pre>', page))


def main(students: str = "120") -> None:
    with tempfile.TemporaryDirectory() as scratch:
        (course := Path(scratch, "ours")).mkdir()
        released = released_in(course)
        plain = shutil.copytree(course, Path(scratch, "plain"))
        handed_in = [submission(released, i) for i in range(int(students))]
        rows, seconds = marked(course, handed_in)
        for i, each in enumerate(handed_in):
            (folder := plain / f"submitted/student{i}/week3").mkdir(parents=True)
            (folder / "week3.ipynb").write_text(each.text, "utf-8")
        peer = run(plain, "nbgrader", "autograde", "week3", check=False)  # some it cannot read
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
    times = {"histlab mark, with feedback": seconds, "nbgrader autograde": peer}
    report("Time", [{"command": c, "seconds": t, "ratio": t / peer} for c, t in times.items()])
    if not all(row["mark"] and row["feedback"] for row in rows):
        sys.exit("Some marks or feedback are not as planned.")
