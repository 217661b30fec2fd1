"""Sheets of practice problems and exams to print, and their answer keys."""

import html
import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

import numpy as np

from ..exercises.practice import Problem, practice
from ..plots.tables import Table
from .exams import Exam
from .folder import write_all

# A side is 245 mm high, which fits on both A4 and Letter paper.
PAGE = """<!doctype html>
<html lang="en"><meta charset="utf-8"><title>{title}</title>
<style>
@page {{ margin: 15mm }}
body {{ font: 11pt/1.3 Georgia, serif; max-width: 18cm; margin: auto }}
section + section {{ break-before: page }}
article {{ break-inside: avoid; padding-bottom: 2mm }}
h1 {{ font-size: 13pt; margin: 0 0 .5em }}
p {{ margin: .4em 0 }}
li::marker {{ content: "(" counter(list-item) ") "; font-weight: bold }}
table {{ border-collapse: collapse; margin: .3em 0; font-size: 10pt }}
td, th {{ border: 1px solid #888; padding: .1em .5em; text-align: right }}
caption {{ font-size: 9pt; text-align: left }}
.grid {{ display: inline-table; margin-right: 1em }}
.tables {{ display: flex; flex-wrap: wrap; gap: 0 1em; align-items: start }}
.side {{ display: flex; flex-direction: column; height: 245mm }}
.roomy {{ min-height: 110mm }}
.side article, .roomy {{ display: flex; flex-direction: column; border-top: 1px solid #888 }}
.side article {{ flex: auto }}
.answer {{ margin: auto 0 0 auto }}
.answer :is(td, th) {{ min-width: 1.2em; height: 1.5em }}
</style>
{body}
</html>
"""


def write_worksheet(
    folder: Path, kinds: Sequence[str], seeds: Sequence[int], *, varied: bool = True
) -> list[Path]:
    """Write a sheet with one variant for each seed, and its answer key. Returns both paths."""
    variants = {seed: [practice(kind, seed, varied=varied) for kind in kinds] for seed in seeds}
    start = "Image histograms: varied " if varied else "Image histograms: "
    files = {
        "worksheet.html": _page(f"{start}practice", _sheets, variants),
        "answer-key.html": _page(f"{start}answer key", _key, variants),
    }
    write_all(folder, files)
    return [folder / name for name in files]


def write_exam(folder: Path, exam: Exam) -> list[Path]:
    """Write an exam, with room to work under each problem, and its key. Returns both paths."""

    def word(english: str) -> str:
        return html.escape(exam.words.get(english, english))

    def worth(marks: float) -> str:
        one = marks == 1 and ("mark" in exam.words or "marks" not in exam.words)
        return f"{marks:g} {word('mark' if one else 'marks')}"

    title, total = html.escape(exam.title), worth(sum(marks for _, marks in exam.problems))
    sheet = [f"<h1>{title} ({total})</h1><p>{word('Name')}: {'_' * 40}</p>"]
    key = [f"<h1>{title}: {word('answer key')} ({total})</h1>"]
    for number, (problem, marks) in enumerate(exam.problems, 1):
        stated = asked(problem, f"<b>{number}.</b> ({worth(marks)}) ", exam.words)
        boxes = answer_boxes(problem, lambda _: "", exam.words)
        sheet.append(f'<article class="roomy">{stated}<div class="answer">{boxes}</div></article>')
        answer = f"<p><b>{word('Answer')}: {answer_in_words(problem)}</b></p>"
        key.append(f"<article>{stated}{answer}{working(problem)}</article>")
    pages = {"worksheet.html": sheet, "answer-key.html": key}
    write_all(
        folder, {n: PAGE.format(title=title, body="\n".join(p)).encode() for n, p in pages.items()}
    )
    return [folder / name for name in pages]


def asked(problem: Problem, lead: str = "", words: Mapping[str, str] = {}) -> str:
    """A problem as HTML, with other `words` for its tables' headings."""
    tables = "".join(_reworded(table, words) for table in problem.tables)
    text = html.escape(problem.text).replace("\n", "<br>")
    return f'<p>{lead}{text}</p><div class="tables">{tables}</div>'


def answer_boxes(
    problem: Problem, entry: Callable[[float], str], words: Mapping[str, str] = {}
) -> str:
    """A table in the shape of the answer, which holds `entry` of each of its numbers."""
    answer = np.array(problem.solution().answer)
    rows = [list(map(entry, row)) for row in np.atleast_2d(answer).tolist()]
    columns: Mapping[str, Sequence[object]] = {"level": range(len(rows[0])), "goes to": rows[0]}
    if problem.asked:
        columns = {name: [number] for name, number in zip(problem.asked, rows[0])}
    elif answer.ndim == 2:
        columns = {"column": range(len(rows[0]))} | {f"row {u}": r for u, r in enumerate(rows)}
    return _reworded(Table(columns, across=True), words)


def _reworded(table: Table, words: Mapping[str, str]) -> str:
    def theirs(heading: re.Match[str]) -> str:
        word = words.get(html.unescape(heading[2]))
        return heading[0] if word is None else heading[1] + html.escape(word)

    return re.sub(r"(<t[dh]>|<caption>)([A-Za-z][^<\d]*?)(?= ?[<\d])", theirs, table.to_html())


def answer_in_words(problem: Problem) -> str:
    """Just what was asked for."""
    answer = problem.solution().answer
    if np.ndim(answer) == 2:
        return "[" + "; ".join(" ".join(map(str, row)) for row in answer) + "]"
    named = (
        f"{name.split('$')[-2] if '$' in name else name} = {round(n, 3):.10g}"
        for name, n in zip(problem.asked, np.ravel(answer))
    )
    return ", ".join(named if problem.asked else map(str, answer)).replace("→ =", "→")


def working(problem: Problem) -> str:
    """The worked solution as HTML."""
    parts = problem.solution().parts(lambda text: f"<p>{html.escape(text)}</p>", "to_html")
    return "\n".join(parts)


Variants = Mapping[int, Sequence[Problem]]


def _page(title: str, parts: Callable[[str, Variants], list[str]], variants: Variants) -> bytes:
    return PAGE.format(title=title, body="\n".join(parts(title, variants))).encode()


def _sheets(title: str, variants: Variants) -> list[str]:
    """Always two sides a variant, so that no two variants are printed on one sheet."""
    parts = []
    for seed, problems in variants.items():
        articles = [
            f"<article>{asked(problem, f'<b>{number}.</b> ')}"
            f'<div class="answer">{answer_boxes(problem, lambda _: "")}</div></article>'
            for number, problem in enumerate(problems, 1)
        ]
        half = (len(articles) + 1) // 2
        for side, some in enumerate([articles[:half], articles[half:]], 1):
            parts.append(f'<section class="side"><h1>{title}, variant {seed}, side {side}</h1>')
            parts += [f"<p>Name: {'_' * 40}</p>", *(some or ["<p>Room to work.</p>"]), "</section>"]
    return parts


def _key(title: str, variants: Variants) -> list[str]:
    """All the answers first, which is all that marking needs, and then the working."""
    answers, worked = [f"<section><h1>{title}</h1>"], []
    for seed, problems in variants.items():
        found = list(map(answer_in_words, problems))
        listed = "".join(f"<li>{answer}</li>" for answer in found)
        answers.append(f"<article><b>Variant {seed}</b><ol>{listed}</ol></article>")
        worked.append(f"<section><h1>{title}, variant {seed}</h1>")
        for number, (problem, answer) in enumerate(zip(problems, found), 1):
            lead = f"<p><b>Variant {seed}, answer {number}: {answer}</b></p>"
            worked.append(f"<article>{lead}{asked(problem)}{working(problem)}</article>")
        worked.append("</section>")
    answers.insert(1, '<div style="columns: 3">')
    return [*answers, "</div></section>", *worked]
