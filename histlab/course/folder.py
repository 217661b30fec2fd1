"""A course folder: its record, and ways of writing into it that replace nobody's work."""

import hashlib
import json
import os
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path

from ..files.atomic import write_atomically
from ..files.folders import SHIPPED
from .notebook import read_notebook, roles_of

RECORD, BACKUPS = ".histlab.json", "backups"


@dataclass
class Record:
    """A folder's manifest of delivered files. With none, a file that differs is the student's."""

    files: dict[str, str] = field(default_factory=dict)  # the digest of each, as last delivered
    handout: bool = False
    brought: list[str] = field(default_factory=list)  # in some stored records; passed on unread
    newer: list[str] = field(default_factory=list)  # lessons in which a correction was held back

    @classmethod
    def of(cls, folder: Path) -> "Record":
        with suppress(FileNotFoundError, ValueError, KeyError, TypeError):
            stored = json.loads((folder / RECORD).read_bytes())
            files = dict(stored["files"])
            lists = (list(stored.get(key, [])) for key in ("brought", "newer"))
            return cls(files, bool(stored.get("handout")), *lists)
        return cls()

    def save(self, folder: Path) -> None:
        stored = {"format": 1, "files": {}} | {k: v for k, v in asdict(self).items() if v}
        write_atomically(folder / RECORD, json.dumps(stored, indent=1).encode(), overwrite=True)


def digest(content: bytes) -> str:
    """A file's SHA-256."""
    return hashlib.sha256(content).hexdigest()


def write_new(target: Path, content: bytes) -> None:
    """Write a file that does not exist yet, making its folder if need be."""
    target.parent.mkdir(parents=True, exist_ok=True)
    write_atomically(target, content, overwrite=False)


def write_beside(theirs: Path, label: str, content: bytes) -> Path:
    """Write a file next to another, as NAME-label, or NAME-label-2 if that is taken."""
    number, target = 1, theirs.with_stem(f"{theirs.stem}-{label}")
    while target.exists():
        number += 1
        target = theirs.with_stem(f"{theirs.stem}-{label}-{number}")
    write_new(target, content)
    return target


def write_with_backup(folder: Path, target: Path, content: bytes) -> None:
    """Write a file in a folder. One that differs is first copied to the folder's backups."""
    if not target.exists():
        write_new(target, content)
    elif (before := target.read_bytes()) != content:
        backup = folder / BACKUPS / time.strftime("%Y-%m-%d") / target.relative_to(folder)
        backup.parent.mkdir(parents=True, exist_ok=True)
        write_beside(backup, time.strftime("%H%M%S"), before)
        write_atomically(target, content, overwrite=True)


def write_all(folder: Path, files: Mapping[str, bytes]) -> None:
    """Write every file, or none if one of them would replace something else."""
    missing = {name: content for name, content in files.items() if not (folder / name).exists()}
    for name in (name for name in files if name not in missing):
        if (folder / name).read_bytes() != files[name]:
            raise FileExistsError(
                f"{folder / name} exists and differs, so nothing was written. Name another folder."
            )
    for name, content in missing.items():
        write_new(folder / name, content)


def handout_around(folder: Path) -> Path | None:
    """The handout that a folder lies in, where a copy of the course would bring the solutions."""
    if os.path.exists(folder / RECORD):
        return None
    for outer in folder.resolve().parents[:2]:
        holds_lessons = outer != SHIPPED and os.path.isdir(outer / "notebooks")
        if holds_lessons and is_handout(outer, Record.of(outer)):
            return outer
    return None


def is_handout(folder: Path, record: Record) -> bool:
    """Whether the record says so, or unrecorded lessons have exercises and no solutions.

    The second tells a handout that was written with no record, or one that has lost it.
    """
    if record.handout:
        return True
    tags = set()
    for name in (f"notebooks/{path.name}" for path in SHIPPED.glob("notebooks/*.ipynb")):
        if name not in record.files:
            with suppress(OSError, ValueError, KeyError, TypeError):
                cells = read_notebook(folder / name)["cells"]
                found = {tag for cell in cells for tag in roles_of(cell)}
                tags |= found if "exercise" in found else set()
    return "exercise" in tags and "solution" not in tags
