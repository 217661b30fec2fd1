"""A released assignment, as a page. Only the students' copy is read, so no hidden test gets in."""

import json
import re
from pathlib import Path
from urllib.parse import quote

from histlab.course.assignments import marked_by, role_of
from histlab.course.editions import Edition
from histlab.course.notebook import Cell, is_code, read_notebook, source_of

from .lessons import Block, Lesson, prose, title_of
from .site import Site


def released(edition: Edition) -> list[Path]:
    """The students' copy of each assignment."""
    return [p for p in sorted(edition.folder.glob("release/*/*.ipynb")) if p.stem == p.parent.name]


def files(notebook: Path) -> dict[str, Path]:
    """Those that go with it, by where a lesson would have them."""
    paths = (p for p in notebook.parent.rglob("*") if p.is_file() and p.suffix != ".ipynb")
    names = {path.relative_to(notebook.parent).as_posix(): path for path in paths}
    return {
        name if name.startswith("data/") else f"notebooks/{name}": path
        for name, path in names.items()
        if not re.search(r"(^|/)(\.|__pyc)", name)
    }


def read(site: Site, path: Path) -> Lesson:
    notebook, blocks, code = read_notebook(path), list[Block](), []
    cells, number = notebook["cells"], 0
    for cell, after in zip(cells, [*cells[1:], None]):
        if role_of(cell).get("solution"):
            number += 1
            blocks.append(_answer(cell, after, path.stem, number))
        elif not is_code(cell):
            blocks.append(prose(site, cell))
        elif not role_of(cell).get("grade"):
            code.append(source_of(cell))
            blocks.append({"kind": "code", "source": code[-1], "outputs": [], "folded": ""})
    own = files(path)
    for name in (file.relative_to(path.parent).as_posix() for file in own.values()):
        site.write(f"/homework/{quote(name)}", (path.parent / name).read_bytes())
    needs = [f"/homework/{quote(p.relative_to(path.parent).as_posix())}" for p in own.values()]
    copy = site.asset("notebook.ipynb", json.dumps(notebook).encode())
    return Lesson(path.stem, *title_of(cells, path.stem), blocks, code, copy, needs, "homework")


def _answer(cell: Cell, test: Cell | None, assignment: str, number: int) -> Block:
    source, check = source_of(cell), marked_by(test) if test else None
    about: Block = {"kind": "exercise", "number": str(number), "cell": cell["id"], "needs": []}
    about |= {"name": f"homework-{assignment}-{role_of(cell)['grade_id']}", "around": ["", ""]}
    about |= {"check": "", "starter": "", "hint": ""}
    if asked := re.match(r"# Write (\w+) = and then (.*?)\.?\n# YOUR CODE HERE\n", source):
        hint = asked[2].removesuffix(" in quotes")
        return about | {"form": "text", "hint": hint, "around": [f"{asked[1]} = ", ""]}
    if not is_code(cell):
        return about | {"form": "essay"}
    call = f'hl.check("{check.exercise}", {check.answer})' if check else ""
    return about | {"form": "code", "starter": f"{source}\n", "check": call}
