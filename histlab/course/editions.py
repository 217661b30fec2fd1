"""An edition: the lessons of a folder as students get them, with the files that they need."""

import os
import posixpath
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import unquote, urlsplit

from ..files.folders import SHIPPED
from ..files.loading import OWN_IMAGES
from .answers import without_answers
from .delivery import COPY
from .history import origin
from .notebook import Cell, Notebook, is_code, read_notebook, relinked, roles_of, source_of
from .trial import CellFault, loadable, mentioned, refuse_full_paths, tried

UNNUMBERED = ("guide.ipynb", "explorers.ipynb")
COURSE_DATA = {f"data/{name}" for name in ("README.md", "make_images.py", *OWN_IMAGES.values())}
LINK = re.compile(r"""\]\((?:<([^<>]+)>|([^()\s]+))[^()]*\)|<img [^>]*src=["']([^"']+)""")


@dataclass
class Edition:
    """`notebooks` are by file name, and `files` by their path in the folder."""

    folder: Path
    solutions: bool = False
    notebooks: dict[str, Notebook] = field(default_factory=dict)
    files: dict[str, Path] = field(default_factory=dict)
    needs: dict[str, list[str]] = field(default_factory=dict)  # each notebook's own files
    links: dict[str, str] = field(default_factory=dict)  # the notebook that each name now means
    notes: list[str] = field(default_factory=list)

    @contextmanager
    def reading(self, name: str) -> Iterator[None]:
        """Say in which notebook, and in which of its cells as saved, a fault lies."""
        try:
            yield
        except CellFault as fault:
            path = self.folder / "notebooks" / name
            raise fault.in_notebook(path, read_notebook(path)["cells"]) from None


def read_edition(folder: Path, lessons: Sequence[str] = (), *, solutions: bool = False) -> Edition:
    """The chosen lessons, or all, with empty exercises. One whose code was changed is run."""
    names, folder = chosen_lessons(folder, lessons), folder.resolve()
    edition, files, used = Edition(folder, solutions), loadable(folder), set(COURSE_DATA)
    notebooks = {name: read_notebook(folder / "notebooks" / name) for name in names}
    bases = {name: origin(notebook["cells"]) for name, notebook in notebooks.items()}
    edition.links = {Path(base.name).name: name for name, base in bases.items() if base}
    edition.links |= {name: name for name in names}
    for name, notebook in notebooks.items():
        cells, notes = without_answers(notebook["cells"], base := bases[name])
        cells = [c for c in cells if solutions or "solution" not in roles_of(c)]
        notebook["cells"] = [relinked(cell, edition.links) for cell in cells]
        notebook["metadata"].pop("widgets", None)
        with edition.reading(name):
            needed = {each for cell in notebook["cells"] for each in _named_in(cell, files)}
            if not _take_outputs(notebook, SHIPPED / base.name if base else None):
                print(f"Running {name}, whose code is your own ...", flush=True)
                notebook, opened = tried(notebook, files)
                needed |= opened
        used |= needed
        edition.notebooks[name], edition.needs[name] = notebook, sorted(needed - COURSE_DATA)
        edition.notes += [f"{name}: {note}" for note in notes]
    edition.files = {name: path for name, path in files.items() if name in used}
    others = [] if lessons else [p.name for p in sorted(folder.glob("notebooks/*.ipynb"))]
    if left := [name for name in [*others, *files] if name not in (*names, *used)]:
        edition.notes.append(f"Left out, as no part of the lessons: {', '.join(left)}")
    return edition


def chosen_lessons(folder: Path, lessons: Sequence[str] = ()) -> list[str]:
    """Files' names, from numbers, ranges such as "1-3", and names. With none, every lesson's."""
    found = sorted((path.name for path in folder.glob("notebooks/*.ipynb")), reverse=True)
    usual = [n for n in found if n in UNNUMBERED or (n[0].isdecimal() and not COPY.fullmatch(n))]
    if not (found and (lessons or usual)):
        raise ValueError(
            f"{folder} has no lessons. Name the folder that `histlab FOLDER` made, which holds "
            "the folder notebooks. A lesson's name starts with its number."
        )
    # Of two files that start with one number, the course's own is meant.
    usual.sort(key=lambda name: (SHIPPED / "notebooks" / name).exists())
    known = {str(int(number[0])): name for name in usual if (number := re.match(r"\d+", name))}
    known |= {name: name for name in found} | {name.removesuffix(".ipynb"): name for name in found}
    chosen = set() if lessons else set(usual)
    for word in (word.strip() for given in lessons for word in given.split(",") if word.strip()):
        words = [Path(word).name]
        if ends := re.fullmatch(r"(\d{1,3})(?:-(\d{1,3}))?", word):
            words = list(map(str, range(int(ends[1]), int(ends[2] or ends[1]) + 1)))
            words = [each for each in words if each in known] or words  # some may be dropped
        for each in words or [word]:
            if each not in known:
                raise ValueError(
                    f"There is no lesson {each!r}. Give numbers such as 1 2 or 4-6, or a "
                    f"notebook's name: {', '.join(name[:-6] for name in sorted(found))}."
                )
            chosen.add(known[each])
    if not chosen:
        raise ValueError("No lesson is named. Give numbers, such as 1 2 or 4-6.")
    return sorted(chosen)


def _named_in(cell: Cell, files: dict[str, Path]) -> set[str]:
    """The files that a cell names. A link to any other is a fault."""
    if is_code(cell):
        refuse_full_paths(cell)
    prose = "" if is_code(cell) else re.sub(r"(?s)```.*?```|`.*?`|\$.*?\$", "", source_of(cell))
    linked = set()
    for link in (urlsplit("".join(groups)) for groups in LINK.findall(prose)):
        name = posixpath.normpath(f"notebooks/{unquote(link.path)}")
        if link.path and not link.scheme and not re.fullmatch(r"notebooks/[^/]+\.ipynb", name):
            if name not in files and name not in COURSE_DATA:
                path = unquote(link.path)
                fix = f"Put it in the folder data, and link to ../data/{os.path.basename(path)}"
                raise CellFault(cell, f"Students would have no file {path}. {fix}")
            linked.add(name)
    return linked | mentioned(source_of(cell), files)


def _take_outputs(notebook: Notebook, original: Path | None) -> bool:
    """Give it the course's outputs, if it has the course's code. Returns whether it has."""
    theirs = list(filter(is_code, notebook["cells"]))
    cells = read_notebook(original)["cells"] if original and original.exists() else []
    ours = list(filter(is_code, without_answers(cells, None)[0]))
    if list(map(source_of, theirs)) != list(map(source_of, ours)):
        return False
    for cell, stored in zip(theirs, ours):
        cell |= {key: stored[key] for key in ("outputs", "execution_count")}
    return True
