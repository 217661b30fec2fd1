"""Lessons in Colab, which opens a notebook from GitHub with nothing beside it.

HISTLAB_REPOSITORY is a copy of this repository. It may go on to the folder that has the lessons.
"""

import os
import re
from collections.abc import Sequence
from urllib.parse import quote, unquote

from .notebook import Cell, Notebook, is_code, source_of, with_source

OWN_FILES = "\n    # The lesson's own files"
FETCH = """
    import os

    if not os.getcwd().endswith("notebooks"):
        ipython.system("test -d course || git clone -q --depth 1 -b {} {} course")
        os.chdir({!r})"""
ADDRESS = r"https://github\.com/([\w.-]+/[\w.-]+?)(?:\.git)?(?:/tree/([\w.-]+)((?:/[\w%.-]+)*))?/?"


def _published() -> tuple[str, str, str]:
    """The repository's name, the branch and the folder. The name is empty if it is not known."""
    found = re.fullmatch(ADDRESS, os.environ.get("HISTLAB_REPOSITORY", "").strip())
    return (found[1], found[2] or "main", found[3] or "") if found else ("", "", "")


def sets_up(cell: Cell) -> bool:
    """Whether it is the cell that installs the package there."""
    return is_code(cell) and bool(
        re.search(r'(?ms)^REPOSITORY = ".*google\.colab', source_of(cell))
    )


def link_to(name: str, *, originals: bool = False) -> str:
    """The address that opens a notebook. With no folder named, only the originals have one."""
    repository, branch, folder = _published()
    place = f"{repository}/blob/{branch}{folder}/notebooks/{quote(name)}"
    known = repository and (folder or originals)
    return f"https://colab.research.google.com/github/{place}" if known else ""


def with_repository(notebook: Notebook, needs: Sequence[str]) -> Notebook:
    """One that asks for no address, and fetches the instructor's files if it `needs` any."""
    repository, branch, folder = _published()
    address = f"https://github.com/{repository}"

    def named(cell: Cell) -> Cell:
        code = source_of(cell).partition(OWN_FILES)[0]
        code = re.sub(r"(?m)^REPOSITORY = .*", f'REPOSITORY = "{address}"', code)
        more = OWN_FILES + FETCH.format(branch, address, f"course{unquote(folder)}/notebooks")
        return with_source(cell, code + more if needs and folder else code)

    cells = [named(c) if repository and sets_up(c) else c for c in notebook["cells"]]
    return notebook | {"cells": cells}
