"""Run an instructor's code in a copy of their files, to see that it works and what it opens."""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from .notebook import (
    Cell,
    Notebook,
    cell_in_words,
    is_code,
    parsed_notebook,
    serialized,
    source_of,
)

OPENED = '__import__("histlab.course.trial").course.trial.opened_files()'


class CellFault(ValueError):
    """What is wrong with a cell, and how to mend it."""

    def __init__(self, cell: Cell, what: str) -> None:
        super().__init__(what)
        self.cell = cell

    def in_notebook(self, path: Path, cells: list[Cell]) -> ValueError:
        return ValueError(f"{path}, {cell_in_words(self.cell, cells)}: {self}")


@cache
def opened_files() -> set[str]:
    """The files that this Python opens or imports from now on."""
    opened = set[str]()

    def note(event: str, about: tuple[Any, ...]) -> None:
        if event == "open" and isinstance(about[0], str | os.PathLike):
            source = re.sub(r"__pycache__.(\w+)\.[\w-]+\.pyc$", r"\1.py", str(about[0]))
            opened.add(os.path.abspath(source))

    sys.addaudithook(note)
    return opened


def loadable(folder: Path) -> dict[str, Path]:
    """The files that a lesson may use, by their path in the folder."""
    paths = sorted([*folder.glob("data/**/*"), *folder.glob("notebooks/**/*")])
    named = {path.relative_to(folder).as_posix(): path for path in paths if path.is_file()}
    return {n: path for n, path in named.items() if not re.search(r"/\.|/__pyc|\.ipynb$", n)}


def copy_files(files: Mapping[str, Path], folder: Path) -> None:
    for name, path in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, folder / name)


def mentioned(text: str, files: Mapping[str, Path]) -> set[str]:
    """The files whose name a text has, in quotes, in a link or in a path."""
    return {
        name
        for name, path in files.items()
        if re.search(rf"""["'`(</\\]{re.escape(path.name)}(?![\w-])""", text)
    }


def tried(notebook: Notebook, files: Mapping[str, Path]) -> tuple[Notebook, set[str]]:
    """The notebook with fresh outputs, and the files that it opened. It runs in notebooks/."""
    import nbformat
    from nbclient import NotebookClient
    from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError

    from ..jupyter.server import keep_stills
    from .kernels import kernel

    copy, begun = nbformat.v4.reads(serialized(notebook).decode()), list[Cell]()
    copy.cells.insert(0, nbformat.v4.new_code_cell(OPENED))
    copy.cells.append(nbformat.v4.new_code_cell(f"print(__import__('json').dumps([*{OPENED}]))"))
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        (here := Path(scratch, "notebooks").resolve()).mkdir()
        copy_files(files, here.parent)
        client = NotebookClient(copy, kernel(), timeout=300, record_timing=False)
        client.store_widget_state, client.coalesce_streams = False, True
        client.on_cell_execute = lambda cell, **_: begun.append(cell)
        try:
            client.execute(cwd=str(here), cleanup_kc=True, stderr=subprocess.DEVNULL)
        except CellExecutionError as error:
            raise CellFault(begun[-1], _advice(error.ename, error.evalue)) from None
        except (CellTimeoutError, DeadKernelError):
            raise CellFault(begun[-1], "It runs for over 5 minutes, or ends Python.") from None
    _, *copy.cells, report = copy.cells
    opened = set(map(Path, json.loads(report.outputs[-1].text)))
    keep_stills({"type": "notebook", "content": copy})
    for cell in filter(is_code, copy.cells):
        cell["outputs"] = [each for each in cell["outputs"] if each.get("name") != "stderr"]
    used = {name for name in files if here.parent / name in opened}
    return parsed_notebook(nbformat.v4.writes(copy).encode()), used


def refuse_full_paths(cell: Cell) -> None:
    """Students have no such file, though the cell would run here."""
    for _, path in re.findall(r"""(["'])((?:[/~]|[A-Za-z]:).+?)\1""", source_of(cell)):
        if os.path.isfile(os.path.expanduser(path)):
            raise CellFault(cell, f'Put {path} in the folder data, and write "{Path(path).name}".')


def _advice(kind: str, message: str) -> str:
    fix = "Mend it, so that the notebook runs from the top."
    if kind in ("FileNotFoundError", "ModuleNotFoundError"):
        fix = "Put an image in the folder data, and a module in the folder notebooks."
    elif kind in ("NameError", "NotImplementedError"):
        fix = "It runs without your answers and tries. If it needs such a cell, tag that `keep`."
    return f"{kind}: {message}\n{fix}"
