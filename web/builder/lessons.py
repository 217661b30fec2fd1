"""A notebook, as the blocks of its page: prose, code with its outputs, explorers and exercises."""

import base64
import json
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

import nbformat
import numpy as np

from histlab.course.notebook import NotebookExercise, exercises_in
from histlab.exercises import Question, all_exercises

from ..python.scope import LIBRARIES
from . import explorers
from .site import Site

Block: TypeAlias = dict[str, Any]
EXPLORER = re.compile(r"^(?:explorers\.(\w+)|hl\.explore\((\w+)).*\Z", re.M)
IMAGE = re.compile(r"""^IMAGE = ("[^"]*"|'[^']*')""", re.M)  # the lesson's choice of image
# What shows, in a statement or a solution, that it uses a library which the browser lacks.
NEEDS = {
    name: rf"(?<!without ){name}|\b{module}\b"
    for module, name in LIBRARIES.items()
    if module != "cv2"
}
NEEDS |= {"matplotlib": r"\bplots\.", "OpenCV": r"\bcv2\b"}


@dataclass(frozen=True)
class Lesson:
    name: str
    title: str
    question: str
    blocks: list[Block]
    code: list[str]  # the cells whose names an answer may use
    notebook: str  # the path of a copy with no outputs

    @property
    def path(self) -> str:
        return f"/notebooks/{self.name}.html"

    @property
    def opening(self) -> dict[str, Any] | None:
        """The figure that its question is about."""
        outputs = (output for block in self.of_kind("code") for output in block["outputs"])
        return next((output["figure"] for output in outputs if "figure" in output), None)

    def of_kind(self, kind: str) -> list[Block]:
        return [block for block in self.blocks if block["kind"] == kind]


def read(site: Site, path: Path) -> Lesson:
    """Read a notebook with its stored outputs."""
    notebook = nbformat.v4.upgrade(nbformat.read(path, as_version=4))  # so every cell has an id
    cells = list(_for_the_web(notebook.cells, path.name))
    chosen = IMAGE.search("\n".join(cell.source for cell in cells if cell.cell_type == "code"))
    code: list[str] = []
    blocks = []
    exercises = {each.cell["id"]: each for each in exercises_in(cells, path.name)}
    for cell in cells:
        if cell.cell_type != "code":
            blocks.append({"kind": "prose", "text": cell.source})
        elif cell.id in exercises:
            blocks.append(_exercise(exercises[cell.id], path.stem))
        else:
            alone = cell.source.replace("IMAGE", chosen[1]) if chosen else cell.source
            blocks.append(_explorer(site, alone) or _code(site, cell))
            code.append(cell.source)
    title, question, *_ = cells[0].source.removeprefix("# ").split("\n\n")
    for cell in notebook.cells:
        cell |= {"outputs": [], "execution_count": None} if cell.cell_type == "code" else {}
    copy = site.asset(path.name, json.dumps(notebook).encode())
    return Lesson(path.stem, title, question, blocks, code, copy)


def _for_the_web(cells: list[Any], file: str) -> Iterator[Any]:
    """A cell's `web` metadata is Markdown to stand in its place, or patterns to replace in it."""
    for cell in cells:
        change = cell.metadata.get("web", {})
        if isinstance(change, str):
            yield nbformat.v4.new_markdown_cell(change)
            continue
        text = cell.source
        for pattern, words in change.items():
            text, many = re.subn(pattern, words.replace("\\", r"\\"), text)
            if many != 1:
                sys.exit(f"{file}: a cell's web metadata must find {pattern!r} once, not {many}.")
        yield nbformat.from_dict(cell | {"source": text})


def _code(site: Site, cell: Any) -> Block:
    outputs: list[Block] = []
    for output in cell.outputs:
        data = output.get("data", {})
        if kind := next((kind for kind in ("image/png", "image/jpeg") if kind in data), None):
            picture = site.figure(base64.b64decode(data[kind]))
            alt = output.metadata.get(kind, {}).get("alt", "A figure")
            outputs.append({"figure": picture, "alt": alt})
        elif "text/markdown" in data:
            outputs.append({"markdown": data["text/markdown"]})
        else:
            outputs.append({"text": data.get("text/plain") or output.get("text", "")})
    only_draws = outputs and all("figure" in output for output in outputs)
    folded = ""
    if only_draws and not re.search(r"\b(def|assert) ", cell.source):
        folded = "The code of this figure"
    elif re.fullmatch(r"((import|from) .*\n*)+", cell.source):
        folded = "Imports"
    return {"kind": "code", "source": cell.source, "outputs": outputs, "folded": folded}


def _explorer(site: Site, source: str) -> Block | None:
    if not (call := EXPLORER.search(source)):
        return None
    shown = source if call.start() else ""
    return {"kind": "explorer", "source": shown} | explorers.described(
        site, call[1] or call[2], source
    )


def _exercise(stated: NotebookExercise, lesson: str) -> Block:
    """A form for the answer. An instructor's own exercise gets one only if it asks for code."""
    exercise = all_exercises().get(stated.name or "")
    if not stated.check or not (exercise or stated.starter):
        return {"kind": "code", "source": stated.cell["source"], "outputs": [], "folded": ""}
    words = stated.statement + stated.solution
    about = {
        "kind": "exercise",
        "name": stated.name if exercise else f"own-{lesson}-{stated.cell['id']}",
        "number": stated.number,
        "cell": stated.cell["id"],
        "check": stated.check,
        "needs": [library for library, sign in NEEDS.items() if re.search(sign, words)],
    }
    if not isinstance(exercise, Question):
        return about | {"form": "code", "starter": f"{stated.starter}\n"}
    if isinstance(exercise.answer, str):
        return about | {"form": "choice", "letters": exercise.letters, "starter": ""}
    return about | {"form": ("number", "list", "matrix")[np.ndim(exercise.answer)], "starter": ""}
