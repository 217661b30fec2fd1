"""A notebook, as the blocks of its page: prose, code with its outputs, explorers and exercises."""

import ast
import base64
import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias
from urllib.parse import quote

import numpy as np

from histlab.course import colab
from histlab.course.editions import Edition
from histlab.course.history import is_the_courses
from histlab.course.notebook import (
    Cell,
    NotebookExercise,
    exercises_in,
    is_code,
    is_folded,
    not_run,
    source_of,
    with_source,
)
from histlab.course.scripts import MADE, Statement, last_to_set, statements_of, unset
from histlab.course.trial import CellFault
from histlab.exercises import Question, all_exercises
from histlab.files.folders import SHIPPED

from ..python.needs import ONLY_IN_MATPLOTLIB, lacking, needed_above, steps_of
from ..python.scope import LIBRARIES
from . import explorers
from .site import Site

Block: TypeAlias = dict[str, Any]
EXPLORER = re.compile(r"(?:hl\.)?(?:explorers\.(?!explore\b)(\w+)|(?:explorers\.)?explore\((\w+))")
AT_HAND = {"np", "hl", "explorers"}  # in an explorer's cell
# What shows, in a statement or a solution, that it uses a library which the browser lacks.
NEEDS = {
    name: rf"(?<!without ){name}|\b{module}\b"
    for module, name in LIBRARIES.items()
    if module != "cv2"
}
NEEDS |= {"matplotlib": ONLY_IN_MATPLOTLIB, "OpenCV": r"\bcv2\b"}


@dataclass(frozen=True)
class Lesson:
    name: str
    title: str
    question: str
    blocks: list[Block]
    code: list[str]  # the cells whose names an answer may use
    notebook: str  # the path of a copy with no outputs
    needs: list[str]  # the paths of the instructor's files that it uses
    folder: str = "notebooks"
    colab: str = ""  # the address that opens it there

    @property
    def path(self) -> str:
        return f"/{self.folder}/{quote(self.name)}.html"

    @property
    def opening(self) -> dict[str, Any] | None:
        """The figure that its question is about."""
        outputs = (output for block in self.of_kind("code") for output in block["outputs"])
        return next((output["figure"] for output in outputs if "figure" in output), None)

    def of_kind(self, kind: str) -> list[Block]:
        return [block for block in self.blocks if block["kind"] == kind]


def read(site: Site, edition: Edition, name: str) -> Lesson:
    """Read one of an edition's notebooks."""
    notebook, stem = edition.notebooks[name], Path(name).stem
    code, blocks, above = list[str](), list[Block](), list[Statement]()
    with edition.reading(name):
        cells = list(_for_the_web(notebook["cells"], edition.folder == SHIPPED))
        exercises = {each.cell["id"]: each for each in exercises_in(cells, name)}
        for cell in cells:
            if not is_code(cell):
                blocks.append(prose(site, cell))
            elif cell["id"] in exercises:
                blocks.append(_exercise(exercises[cell["id"]], stem))
            else:
                blocks.append(_explorer(site, cell, above, blocks) or _code(site, cell))
                blocks[-1] |= {"index": len(code), "cell": cell["id"]}
                above += statements_of([cell])
                code.append("\n".join(each.text for each in statements_of([cell])))
    _offer_to_run(blocks, code, stem)
    for file in edition.needs[name]:
        site.write(f"/{quote(file)}", edition.files[file].read_bytes())
    named = colab.with_repository(notebook, edition.needs[name])
    bare = named | {"cells": list(map(not_run, named["cells"]))}
    copy = site.asset("notebook.ipynb", json.dumps(bare).encode())
    needs = [f"/{quote(file)}" for file in edition.needs[name]]
    link = colab.link_to(name, originals=edition.folder == SHIPPED and edition.solutions)
    return Lesson(stem, *title_of(cells, stem), blocks, code, copy, needs, colab=link)


def _offer_to_run(blocks: list[Block], code: list[str], lesson: str) -> None:
    """Give each cell what its page needs to run it, or else the library that it `lacks`."""
    steps = steps_of(code)
    lacks = lacking(steps, len(code))
    for block in (block for block in blocks if block["kind"] == "code" and "index" in block):
        index, source = block["index"], block["source"]
        block["rests_on"] = sorted({index, *(step.cell for step in needed_above(steps, index))})
        block["chooses"] = bool(re.search(r"(?m)^IMAGE = ", source))
        block["lacks"] = "IPython" if re.search(r"(?m)^\s*[%!]\w", source) else lacks[index]
        if not (block["lacks"] or re.search(MADE, source)):
            block["name"] = f"cell-{lesson}-{block['cell']}"


def title_of(cells: Sequence[Cell], otherwise: str) -> tuple[str, str]:
    """The first heading, and the paragraph under it."""
    texts = (source_of(cell) for cell in cells if not is_code(cell))
    headed = (re.search(r"(?m)^#+ +(.+)\s*((?:[^#\n].*\n?)*)", text) for text in texts)
    found = next(filter(None, headed), None)
    return (found[1].strip(), found[2].strip()) if found else (otherwise, "")


def prose(site: Site, cell: Cell) -> Block:
    """A Markdown cell. A picture that was pasted into it becomes a file."""
    text = source_of(cell)
    for name, kinds in cell.get("attachments", {}).items():
        kind, data = next(iter(kinds.items()))
        path = site.asset(f"pasted.{kind.partition('/')[2]}", base64.b64decode("".join(data)))
        text = re.sub(f"attachment:({re.escape(name)}|{re.escape(quote(name))})", path, text)
    return {"kind": "prose", "text": text}


def _for_the_web(cells: list[Cell], originals: bool) -> Iterator[Cell]:
    """A cell's `web` metadata is Markdown to stand in its place, or patterns to replace in it.

    Neither hides what an instructor has written in the cell.
    """
    for cell in cells:
        change, text = cell["metadata"].get("web", {}), source_of(cell)
        if colab.sets_up(cell):
            continue
        if isinstance(change, str) and (originals or is_the_courses(cell)):
            yield with_source(cell | {"cell_type": "markdown", "metadata": {}}, change)
            continue
        for pattern, words in change.items() if isinstance(change, dict) else ():
            text, many = re.subn(pattern, words.replace("\\", r"\\"), text)
            if originals and many != 1:
                raise CellFault(cell, f"Its web metadata must find {pattern!r} once, not {many}.")
        yield with_source(cell, text)


def _code(site: Site, cell: Cell) -> Block:
    outputs, source = list[Block](), source_of(cell)
    for output in cell["outputs"]:
        data = {kind: "".join(value) for kind, value in output.get("data", {}).items()}
        if kind := next((kind for kind in ("image/png", "image/jpeg") if kind in data), None):
            picture = site.figure(base64.b64decode(data[kind]))
            alt = output["metadata"].get(kind, {}).get("alt", "A figure")
            outputs.append({"figure": picture, "alt": alt})
        elif "text/markdown" in data:
            outputs.append({"markdown": data["text/markdown"]})
        else:
            text = data.get("text/plain") or "".join(output.get("text", ""))
            outputs.append(
                {"text": text or f"{output.get('ename', '')} {output.get('evalue', '')}"}
            )
    folded = ""
    if re.search(MADE, source):
        folded = "The code that checks the exercise, which gives its answer away"
    elif is_folded(cell):
        folded = "The code behind this" if outputs else "Code that prepares what follows"
    return {"kind": "code", "source": source, "outputs": outputs, "folded": folded}


def _explorer(site: Site, cell: Cell, above: list[Statement], blocks: list[Block]) -> Block | None:
    """With the lines from above that it needs. One that needs another library stays a picture."""
    own = statements_of([cell])
    if not (own and (call := EXPLORER.match(own[-1].text))):
        return None
    needed = last_to_set(unset(own), [each for each in above if not each.binds & AT_HAND])
    code = "\n".join([*(each.text for each in [*needed, *own[:-1]]), ast.unparse(own[-1].node)])
    modules = [Path(f"{name}.py") for name in re.findall(r"(?m)^(?:from|import) (\w+)", code)]
    texts = [code, *(path.read_text("utf-8", "replace") for path in modules if path.is_file())]
    if re.search(rf"(from|import) ({'|'.join(LIBRARIES)})\b", "\n".join(texts)):
        return None
    name = call[1] or call[2]
    try:
        described = explorers.described(site, name, code)
    except Exception as error:
        fix = "Set what it needs in its own cell, or take away the cell's `web` metadata."
        raise CellFault(cell, f"The web cannot start this explorer: {error!r}. {fix}") from None
    earlier = sum(block["kind"] == "explorer" and block["name"] == name for block in blocks)
    about = {"kind": "explorer", "id": f"{name}-{earlier + 1}" if earlier else name}
    return about | {"source": source_of(cell) if own[1:] else ""} | described


def _exercise(stated: NotebookExercise, lesson: str) -> Block:
    """A form for the answer. `around` is what stands before and after that in the notebook."""
    exercise, check = all_exercises().get(stated.name or ""), stated.check
    if not check:
        return {"kind": "code", "source": source_of(stated.cell), "outputs": [], "folded": ""}
    words = stated.statement + stated.solution
    about = {
        "kind": "exercise",
        "name": stated.name if exercise else f"own-{lesson}-{stated.cell['id']}",
        "number": stated.number,
        "cell": stated.cell["id"],
        "check": check.call,
        "starter": "",
        "hint": "",
        "needs": [library for library, sign in NEEDS.items() if re.search(sign, words)],
    }
    if check.answer != "None":
        code = {"starter": f"{stated.starter}\n", "around": ["", f"\n\n\n{check.call}"]}
        return about | code | {"form": "code"}
    call = check.call.removesuffix("None)")
    about["around"] = [f"{stated.starter}\n{call}".lstrip(), ")"]
    if not isinstance(exercise, Question):
        return about | {"form": "text", "setting": stated.starter, "call": call}
    if isinstance(exercise.answer, str):
        return about | {"form": "choice", "letters": exercise.letters}
    return about | {"form": ("number", "list", "matrix")[np.ndim(exercise.answer)]}
