"""Sheets of practice problems to print, and their answer keys."""

import html
from collections.abc import Mapping, Sequence
from pathlib import Path

from ..exercises.practice import Problem, practice
from ..plots.tables import Table
from .folder import write_all

PAGE = """<!doctype html>
<html lang="en"><meta charset="utf-8"><title>{title}</title>
<style>
@page {{ margin: 15mm }}
body {{ font: 11pt/1.4 Georgia, serif; max-width: 18cm; margin: auto }}
section + section {{ break-before: page }}
article {{ break-inside: avoid; padding-bottom: {room} }}
h1 {{ font-size: 15pt }}
table {{ border-collapse: collapse; margin: .5em 0; font-size: 10pt }}
td, th {{ border: 1px solid #888; padding: .1em .6em; text-align: right }}
</style>
{body}
</html>
"""


def write_worksheet(
    folder: Path, kinds: Sequence[str], seeds: Sequence[int], *, varied: bool = False
) -> list[Path]:
    """Write a sheet with one variant for each seed, and its answer key. Returns both paths."""
    variants = {seed: [practice(kind, seed, varied=varied) for kind in kinds] for seed in seeds}
    title = "Image histograms: varied " if varied else "Image histograms: "
    files = {
        "worksheet.html": _page(f"{title}practice", variants, solved=False),
        "answer-key.html": _page(f"{title}answer key", variants, solved=True),
    }
    write_all(folder, files)
    return [folder / name for name in files]


def _page(title: str, variants: Mapping[int, Sequence[Problem]], *, solved: bool) -> bytes:
    parts = []
    for seed, problems in variants.items():
        parts.append(f"<section><h1>{title}, variant {seed}</h1>")
        parts += [] if solved else [f"<p>Name: {'_' * 40}</p>"]
        for number, problem in enumerate(problems, 1):
            parts.append(f"<article><p><b>{number}.</b> {html.escape(problem.text)}</p>")
            parts += [table.to_html() for table in problem.tables]
            parts += [*(_solution(problem) if solved else []), "</article>"]
        parts.append("</section>")
    return PAGE.format(title=title, room="0" if solved else "5cm", body="\n".join(parts)).encode()


def _solution(problem: Problem) -> list[str]:
    solution = problem.solution()
    parts = solution.parts(lambda text: f"<p>{html.escape(text)}</p>", Table.to_html)
    if isinstance(solution.answer, list) and isinstance(solution.answer[0], list):
        rows = {f"$u$ = {u}": row for u, row in enumerate(solution.answer)}
        parts.insert(1, Table({"$v$": range(len(rows))} | rows, across=True).to_html())
    return parts
