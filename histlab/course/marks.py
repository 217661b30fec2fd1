"""Each student's marks. Where nbgrader's 0 or its pass cannot be trusted, there is none."""

import json
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from nbgrader.api import Gradebook, MissingEntry

from ..exercises.result import NOT_TRIED
from .assignments import marked_by, role_of
from .marking import NOTES, Assignment
from .notebook import Cell, is_code, read_notebook, source_of

# A student's code shares its kernel with the check. No answer needs these ways of reaching it.
REACHES = re.compile(
    r"\b(exec|eval|[gs]etattr|vars|globals|locals|get_ipython)\("
    r"|__(?!name|main|version|init|doc|future)\w+__"
    r"|(^|[;:]) *(import|from) [^#\n]*\b(builtins|ctypes|gc|importlib|inspect|mock|exercises)\b"
    r"|\bhistlab\.course|\bset_by\b|\.exercises\b"
    r"|\.(modules|_getframe|settrace|reference)\b|\b(hl|histlab|np|numpy|sys)(\.\w+)+ *=(?!=)"
    r"|\.(check|require|passed) *=(?!=)|hidden/",
    re.MULTILINE,
)
AS_GIVEN = r"|def .*:|# YOUR CODE HERE|# Write \w+ = and then .*|raise NotImplementedError\S*|pass"
UNREAD = ("✗ This check needs", "✗ Answer with one letter")
ABSENT = ("ModuleNotFoundError", "FileNotFoundError", "StdinNotImplementedError", "URLError")


class Mark(NamedTuple):
    """An exercise's points. With none, `why` is the reason; with too few, it holds the causes."""

    points: float | None
    why: tuple[str, ...] = ()


class Student(NamedTuple):
    folder: str
    notes: dict[str, Any]
    marks: dict[str, Mark]

    @property
    def total(self) -> float | None:
        points = [mark.points for mark in self.marks.values()]
        return None if None in points else round(sum(filter(None, points)), 6)

    @property
    def note(self) -> str:
        lacking = defaultdict(list)
        for name, mark in self.marks.items():
            if mark.points is None:
                lacking[mark.why[0]].append(name)
        reasons = [f"{', '.join(names)}: {why}" for why, names in lacking.items()]
        whole = self.notes["reason"]
        return "; ".join(([whole] if whole else reasons) + self.notes["remarks"])


def read_marks(assignment: Assignment) -> list[Student]:
    """Those of all who ever handed in, from nbgrader's gradebook."""
    folders = sorted((assignment.course / assignment.folders.submitted_directory).glob("*"))
    names = [f.name for f in folders if assignment.notebook("submitted", f.name).parent.is_dir()]
    if not names:
        raise ValueError(f"Nothing was handed in for {assignment.name}. Name a zip or a folder.")
    with Gradebook(assignment.folders.db_url, assignment.folders.course_id) as book:
        return [_student(assignment, book, name) for name in names]


def graded_cells(assignment: Assignment) -> Iterator[tuple[str, dict[str, Any], str]]:
    """Each one's exercise, its nbgrader metadata, and the id of its answer's cell."""
    for test, answer in assignment.tests():
        check = marked_by(test)
        yield check.name if check else role_of(test)["grade_id"], role_of(test), answer


def _student(assignment: Assignment, book: Any, folder: str) -> Student:
    notes: dict[str, Any] = {"name": folder, "id": "", "prefix": f"{folder}_", "reason": ""}
    notes |= {"reasons": {}, "remarks": []}
    if (stored := assignment.notebook("submitted", folder).with_name(NOTES)).is_file():
        notes |= json.loads(stored.read_bytes())
    try:
        cells = read_notebook(assignment.notebook("autograded", folder))["cells"]
        grades = book.find_submission_notebook(assignment.name, assignment.name, folder).grades
    except (OSError, MissingEntry):
        notes["reason"] = notes["reason"] or "nbgrader has not marked it"
    if notes["reason"]:
        none = Mark(None, (notes["reason"],))
        return Student(folder, notes, {name: none for name, *_ in graded_cells(assignment)})
    marks, by_id = {}, {grade.name: grade for grade in grades}
    for name, role, answer in graded_cells(assignment):
        grade = by_id.get(role["grade_id"])
        if grade and grade.manual_score is not None:
            marks[name] = Mark(grade.score, ("Marked by hand.",))
        elif answer in notes["reasons"] or not grade or grade.auto_score is None:
            marks[name] = Mark(None, (notes["reasons"].get(answer, "it needs a mark by hand"),))
        else:
            marks[name] = _mark(grade.score, role["grade_id"], answer, cells)
    return Student(folder, notes, marks)


def _mark(points: float, test: str, answer: str, cells: list[Cell]) -> Mark:
    """A 0 stands only if it is the student's doing, and points only if the check was left alone."""
    place = [role_of(cell).get("grade_id") for cell in cells].index(test)
    theirs = [c for c in cells[:place] if is_code(c) and not role_of(c).get("locked")]
    if not (errors := _errors(cells[place : place + 1])):
        code = unicodedata.normalize("NFKC", "\n".join(map(source_of, theirs)))
        if reach := REACHES.search(code):
            return Mark(None, (f"it passed, but read its code first: it has `{reach[0][:40]}`",))
        return Mark(points)
    kind, message = errors[-1]
    earlier = [f"{name}: {text}" for name, text in _errors(theirs) if name in ABSENT]
    if kind not in ("NotPassed", "NameError", "AssertionError"):
        return Mark(None, (f"its test broke off, with {kind}: {message[:120]}",))
    lacking = re.findall(rf"(?:{'|'.join(ABSENT)}).*", message)
    if lacking := lacking or (earlier if "is not defined" in message else []):
        return Mark(None, (f"it needs something that was not there: {lacking[-1][:120]}",))
    own = [cell for cell in theirs if role_of(cell).get("grade_id") == answer]
    lines = (line.strip() for cell in own for line in source_of(cell).split("\n"))
    written = " ".join(line for line in lines if not re.fullmatch(AS_GIVEN, line))
    if kind == "NameError" or message == NOT_TRIED.message:
        if not written or (kind != "NameError" and "return" not in written):
            return Mark(points, (NOT_TRIED.message,))
        crashed = [f"its cell stops with a {name}" for name, _ in _errors(own)]
        why = crashed[0] if crashed else message[:120]
        return Mark(None, (f"no answer came of what is written: {why}",))
    if message.startswith(UNREAD):
        return Mark(None, (f"its answer could not be read: {message[2:].splitlines()[0]}",))
    causes = re.findall(r"(?m)^(?:Likely cause|And|Or): (.*)", message)
    first = message.partition("\n")[0].removeprefix("✗ ").partition(" It was still")[0]
    return Mark(points, tuple(causes or ["No cause was found." if "Not right" in first else first]))


def _errors(cells: list[Cell]) -> list[tuple[str, str]]:
    outputs = (output for cell in cells for output in cell.get("outputs", []))
    return [(o["ename"], o["evalue"]) for o in outputs if o["output_type"] == "error"]
