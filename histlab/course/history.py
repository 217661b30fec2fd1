"""Every version of each lesson that the course has delivered, as a fingerprint of each cell.

`python start.py refresh` adds to history.json. It tells a user's changes from the course's own.
"""

import json
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from .folder import digest
from .notebook import Cell, relinked, source_of

HISTORY = Path(__file__).with_name("history.json")
METADATA = ("tags", "slideshow", "web", "jupyter")  # the keys that the course sets
FEWEST = 6  # ids and texts in common, above which a notebook is one of the lessons


class Fingerprint(NamedTuple):
    """Short digests of a cell's text, of that without links to lessons, and of its metadata."""

    text: str
    unlinked: str
    metadata: str


class Version(NamedTuple):
    """A notebook's cells by id, and the digests of the files that had just these cells."""

    name: str
    files: list[str]
    cells: dict[str, Fingerprint]


def fingerprint(cell: Cell) -> Fingerprint:
    texts = [cell["cell_type"] + source_of(each) for each in (cell, relinked(cell, {}))]
    metadata = json.dumps([cell["metadata"].get(key) or None for key in METADATA], sort_keys=True)
    text, unlinked, rest = (digest(each.encode(errors="replace")) for each in [*texts, metadata])
    return Fingerprint(text[:8], unlinked[:8], rest[:4])


@cache
def versions() -> list[Version]:
    """Each notebook's, oldest first. A cell is stored as id:text:metadata[:unlinked]."""
    found = []
    for name, stored in json.loads(HISTORY.read_bytes()).items():
        for version in stored:
            parts = (each.split(":") for each in version["cells"].split())
            cells = {p[0]: Fingerprint(p[1], p[3] if p[3:] else p[1], p[2]) for p in parts}
            found.append(Version(name, version["files"].split(), cells))
    return found


def origin(cells: Sequence[Cell], name: str = "", delivered: str = "") -> Version | None:
    """The version that these cells are most like. Of equals, the one with that `delivered` digest.

    With no `name`, it may be of any lesson. A notebook that shares few cells with it has none.
    """
    ids, texts = {cell["id"] for cell in cells}, {fingerprint(cell).unlinked for cell in cells}

    def likeness(version: Version) -> tuple[int, bool]:
        same = texts.intersection(each.unlinked for each in version.cells.values())
        return len(same) + len(ids & version.cells.keys()), delivered[:12] in version.files

    best = max((v for v in versions() if name in ("", v.name)), key=likeness, default=None)
    return best if best and likeness(best)[0] > (0 if delivered else FEWEST) else None


def is_the_courses(cell: Cell) -> bool:
    """Whether the course has ever had a cell with this text."""
    return fingerprint(cell).unlinked in _texts()


@cache
def _texts() -> set[str]:
    return {each.unlinked for version in versions() for each in version.cells.values()}
