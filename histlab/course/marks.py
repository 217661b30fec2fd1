"""What marking gave: marks.csv, a page on the class, and the feedback as a zip."""

import csv
import io
import json
import re
import unicodedata
import zipfile
from collections import defaultdict
from html import escape
from pathlib import Path
from typing import Any, NamedTuple

from nbgrader.api import Gradebook, MissingEntry
from nbgrader.converters import GenerateFeedback

from ..exercises.result import NOT_TRIED
from .assignments import marked_by, role_of
from .folder import write_with_backup
from .marking import NOTES, Assignment
from .notebook import Cell, is_code, read_notebook, source_of

# A student's code shares its kernel with the check. No answer needs these ways of reaching it.
REACHES = re.compile(
    r"\b(exec|eval|[gs]etattr|vars|globals|locals|get_ipython)\(|__(?!name|main|version|init|doc|future)\w+__"
    r"|(^|[;:]) *(import|from) [^#\n]*\b(builtins|ctypes|gc|importlib|inspect|mock|exercises)\b"
    r"|\bhistlab\.course|\bset_by\b|\.exercises\b"
    r"|\.(modules|_getframe|settrace|reference)\b|\b(hl|histlab|np|numpy|sys)(\.\w+)+ *=(?!=)"
    r"|\.(check|require|passed) *=(?!=)|hidden/",
    re.MULTILINE,
)
AS_GIVEN = r"|def .*:|# YOUR CODE HERE|# Write \w+ = and then .*|raise NotImplementedError\S*|pass"
UNREAD = ("✗ This check needs", "✗ Answer with one letter")
ABSENT = ("ModuleNotFoundError", "FileNotFoundError", "StdinNotImplementedError", "URLError")
PAGE = """<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>{name}: the class</title>
<style>
body {{ font: 16px/1.45 system-ui, sans-serif; max-width: 900px; margin: 2em auto; padding: 0 1em }}
h2 {{ margin: 1.6em 0 .3em; font-size: 1.2em }}
meter {{ width: 12em }}
table {{ border-collapse: collapse; width: 100%; overflow-wrap: anywhere }}
td {{ border-top: 1px solid #ccc; padding: .4em .6em; vertical-align: top }}
td:first-child {{ width: 2em; font-weight: bold; text-align: right }}
td:last-child {{ width: 45%; color: #555; font-size: 14px }}
</style>
<h1>{name}: the class</h1>
{body}
</html>
"""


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


def write_marks(assignment: Assignment, *, renew: bool = False) -> tuple[Path, list[Student]]:
    """Write the three files for all who ever handed in. Returns their folder, and the class.

    With `renew`, nbgrader writes its feedback again first, for any marks that were given by hand.
    """
    tests = {
        check.name if (check := marked_by(test)) else role_of(test)["grade_id"]: (
            role_of(test),
            key,
        )
        for test, key in assignment.tests()
    }
    folders = sorted((assignment.course / assignment.folders.submitted_directory).glob("*"))
    names = [f.name for f in folders if assignment.notebook("submitted", f.name).parent.is_dir()]
    if not names:
        raise ValueError(f"Nothing was handed in for {assignment.name}. Name a zip or a folder.")
    if renew:
        assignment.convert(GenerateFeedback)
    with Gradebook(assignment.folders.db_url, assignment.folders.course_id) as book:
        students = [_student(assignment, book, name, tests) for name in names]
    most = {name: role["points"] for name, (role, _) in tests.items()}
    folder = assignment.course / "marks" / assignment.name
    write_with_backup(assignment.course, folder / "marks.csv", _csv(students))  # it may be edited
    (folder / "class.html").write_text(_page(assignment.name, students, most), "utf-8")
    with zipfile.ZipFile(folder / "feedback.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for each in students:
            prefix = re.sub(r'[\0-\x1f/\\:*?"<>|]', "_", each.notes["prefix"])
            page = assignment.notebook("feedback", each.folder).with_suffix(".html")
            if each.total is not None and page.is_file():
                archive.write(page, f"{prefix}{assignment.name}-feedback.html")
            elif each.total is None:  # nbgrader's page would show a 0
                told = f"{assignment.name} has no mark yet. {each.note}\n"
                archive.writestr(f"{prefix}{assignment.name}-feedback.txt", told)
    return folder, students


def _student(assignment: Assignment, book: Any, folder: str, tests: dict[str, Any]) -> Student:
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
        return Student(folder, notes, dict.fromkeys(tests, Mark(None, (notes["reason"],))))
    marks, by_id = {}, {grade.name: grade for grade in grades}
    for name, (role, answer) in tests.items():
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
    if lacking := re.search(rf"({'|'.join(ABSENT)}).*", message) or (
        earlier and "is not defined" in message and re.match(".*", earlier[-1])
    ):
        return Mark(None, (f"it needs something that was not there: {lacking[0][:120]}",))
    own = [cell for cell in theirs if role_of(cell).get("grade_id") == answer]
    lines = (line.strip() for cell in own for line in source_of(cell).split("\n"))
    written = " ".join(line for line in lines if not re.fullmatch(AS_GIVEN, line))
    if kind == "NameError" or message == NOT_TRIED.message:
        if not written or (kind != "NameError" and "return" not in written):
            return Mark(points, (NOT_TRIED.message,))
        crashed = [f"its cell stops with a {name}" for name, _ in _errors(own)]
        return Mark(
            None, (f"no answer came of what is written: {(crashed or [message])[0][:120]}",)
        )
    if message.startswith(UNREAD):
        return Mark(None, (f"its answer could not be read: {message[2:].splitlines()[0]}",))
    causes = re.findall(r"(?m)^(?:Likely cause|And|Or): (.*)", message)
    first = message.partition("\n")[0].removeprefix("✗ ").partition(" It was still")[0]
    return Mark(points, tuple(causes or ["No cause was found." if "Not right" in first else first]))


def _errors(cells: list[Cell]) -> list[tuple[str, str]]:
    outputs = (output for cell in cells for output in cell.get("outputs", []))
    return [(o["ename"], o["evalue"]) for o in outputs if o["output_type"] == "error"]


def _csv(students: list[Student]) -> bytes:
    def text(value: str) -> str:
        """A spreadsheet would take some for a formula, a number or a date."""
        return value if not value or value[0].isalpha() else f"'{value}"

    writer = csv.writer(stream := io.StringIO(), quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(["student", "id", *students[0].marks, "total", "note"])
    for each in students:
        points = [*(mark.points for mark in each.marks.values()), each.total]
        whole = [int(n) if n is not None and n % 1 == 0 else n for n in points]
        number = each.notes["id"].rstrip("+")
        writer.writerow([text(each.notes["name"]), number, *whole, text(each.note)])
    return stream.getvalue().encode("utf-8-sig", "replace")  # or Excel misreads a Greek name


def _page(name: str, students: list[Student], most: dict[str, float]) -> str:
    def table(groups: list[tuple[str, Student]]) -> str:
        who = defaultdict(list)
        for why, each in groups:
            who[why].append(each.notes["name"] or each.notes["id"])
        rows = sorted(who.items(), key=lambda row: -len(row[1]))
        cells = ((str(len(names)), why, ", ".join(names)) for why, names in rows)
        return f"<table>{''.join('<tr><td>' + '<td>'.join(map(escape, c)) for c in cells)}</table>"

    totals = [each.total for each in students if each.total is not None]
    mean = f", with a mean of {sum(totals) / len(totals):.1f}" if totals else ""
    parts = [
        f"<p>{len(totals)} of {len(students)} have a mark{mean} out of {sum(most.values()):g}."
    ]
    if unmarked := [(each.note, each) for each in students if each.total is None]:
        parts += ["<h2>No mark yet</h2>", table(unmarked)]
    for number, (exercise, full) in enumerate(most.items(), 1):
        marks = [(s.marks[exercise], s) for s in students if s.marks[exercise].points is not None]
        failed = [(mark, each) for mark, each in marks if (mark.points or 0) < full]
        passed, share = len(marks) - len(failed), 1 - len(failed) / len(marks) if marks else 0
        parts.append(
            f'<h2>{number}. {escape(exercise)}</h2><p><meter value="{share:.3f}"></meter> '
        )
        parts.append(f"{passed} of {len(marks)} passed ({share:.0%}).</p>")
        parts.append(table([(why, each) for mark, each in failed for why in mark.why]))
    return PAGE.format(name=escape(name), body="\n".join(parts))
