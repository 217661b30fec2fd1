"""What a reader's code gives, for the page to show: text, tables, figures and files."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from html import escape
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import histlab as hl
from histlab.exercises.running import Printed
from histlab.explorers.engine.marks import Data
from histlab.explorers.engine.serializer import NO_CONTROLS, Serializer
from histlab.files.saving import encoded
from histlab.plots.tables import Table
from histlab.worked.charts import frame_of
from histlab.worked.solution import Worked

from . import plots

MOST_FIGURES = 6


class Charts(NamedTuple):
    """A worked solution's `figure`, where there is no matplotlib."""

    solution: Worked


if sys.platform == "emscripten":
    Worked.figure = property(Charts)


class Outputs:
    """`parts` in their order. They name their bytes, which are in `arrays`."""

    def __init__(self) -> None:
        self.parts: list[Data] = []
        self.arrays: dict[str, bytes] = {}
        self._printed, self._serializer = Printed(), Serializer()
        self._earlier_files: set[Path] = set()

    @contextmanager
    def collecting(self) -> Iterator[None]:
        """Keep what is printed, and each file that is saved. Nothing outlasts the run."""
        before = set(_files())
        try:
            with redirect_stdout(self._printed), redirect_stderr(self._printed), _libraries_kept():
                yield
        finally:
            self._flush()
            for path in sorted(set(_files()) - before):
                if path not in self._earlier_files:
                    self.parts.append({"files": [self._file(path.name, path.read_bytes())]})
                path.unlink()

    def start_again(self) -> None:
        """Drop what has been given so far. Its files stay to be read."""
        self._flush()
        self.parts, self.arrays, self._earlier_files = [], {}, set(_files())
        self._serializer.forget()

    def show(self, value: Any) -> None:
        """As a notebook shows a cell's last line; but an image as a picture."""
        is_image = (
            isinstance(value, np.ndarray) and value.ndim > 1 and value.shape[2:] in ((), (3,))
        )
        if is_image and min(value.shape[:2]) > 16:
            value = plots.images(value, alt="An image that your code gave")
        if isinstance(value, plots.Figure):
            self._draw(value.frame(), value.pictures)
        elif isinstance(value, Table):
            self._add({"html": value.to_html()})
        elif isinstance(value, Worked):
            parts = value.parts(lambda line: f"<p>{escape(line)}</p>", "to_html")
            self._add({"html": "".join(parts)})
            self.show(Charts(value))
        elif isinstance(value, Charts):
            frame = frame_of(value.solution.drawn)
            stacks = [[i] for i in range(len(frame["panels"]))]
            self._draw(frame | {"layout": {"stacks": stacks, "columns": len(stacks)}}, {})
        elif value is not None:
            print(repr(value))

    def _draw(self, frame: Data, pictures: dict[str, Any]) -> None:
        if sum("frame" in part for part in self.parts) >= MOST_FIGURES:
            return
        packed, files = self._serializer.pack(frame | NO_CONTROLS), []
        self.arrays |= packed["arrays"]
        for title, image in pictures.items():
            with suppress(ValueError):  # such as signed values, which a PNG cannot hold
                files.append(self._file(f"{title or 'result'}.png", encoded(image, ".png")))
        self._add({"frame": packed["text"], "files": files})

    def _file(self, name: str, content: bytes) -> list[str]:
        key = f"file {len(self.arrays)}"
        self.arrays[key] = content
        return [name, key]

    def _add(self, part: Data) -> None:
        self._flush()
        self.parts.append(part)

    def _flush(self) -> None:
        if text := self._printed.getvalue():
            self.parts.append({"text": text})
        self._printed.seek(0)
        self._printed.truncate()


@contextmanager
def _libraries_kept() -> Iterator[None]:
    """A slip such as `hl.gamma = 2` would otherwise last until the page is closed."""
    ours, numpys = dict(vars(hl)), dict(vars(np))
    try:
        with np.printoptions(), np.errstate():
            yield
    finally:
        for name in ours["__all__"]:  # one that was not yet imported will be, anew
            vars(hl).pop(name, None)
        vars(hl).update(ours)
        vars(np).update(numpys)


def _files() -> Iterator[Path]:
    return (
        path
        for folder in (Path(), Path("../data"))
        for path in folder.glob("*.*")
        if path.is_file()
    )
