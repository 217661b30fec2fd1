"""What marking gave: marks.csv, a page on the class, and the feedback as a zip."""

import csv
import io
import re
import zipfile
from collections import defaultdict
from html import escape
from pathlib import Path

from .folder import write_with_backup
from .marking import Assignment
from .marks import Student, graded_cells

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


def write_reports(assignment: Assignment, students: list[Student]) -> Path:
    """Write the three files, and return their folder."""
    most = {name: role["points"] for name, role, _ in graded_cells(assignment)}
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
    return folder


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
