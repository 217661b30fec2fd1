"""Read a zip or a folder of handed-in files, student by student. Nothing in it is unpacked."""

import io
import re
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from .folder import digest
from .notebook import Cell, is_code, new_cell, new_notebook, parsed_notebook, source_of

MOST_FILES = 20_000
MOST_NOTEBOOKS, MOST_BYTES = 50, 100_000_000  # of one student
MOST_LINES, MOST_CODE = 3000, 100_000  # of one file
UNREADABLE = ValueError, OSError, RuntimeError, EOFError, zipfile.BadZipFile, zlib.error
MOODLE = re.compile(r"(?P<name>.*?)_+(?P<id>\d+)_assignsubmission_[a-z]+")
CANVAS = re.compile(
    r"(?:(?P<name>.*?)_)??(?P<late>LATE_)?(?P<id>\d+|anon_[^_]+)_(\d+_|(?=(text|link)\.html))"
)
LITTER = re.compile(r"\..*|__MACOSX|__pycache__|Thumbs\.db|desktop\.ini|handed-in\.json")


class File(NamedTuple):
    parts: tuple[str, ...]
    size: int
    read: Callable[[], bytes]


@dataclass
class Submission:
    """`prefix` starts the name by which a learning platform knows this student's feedback."""

    name: str
    id: str
    prefix: str
    late: bool = False
    files: list[File] = field(default_factory=list)

    @property
    def folder(self) -> str:
        """The student's name in nbgrader, which must be safe in a path and in a pattern."""
        whole = f"{self.name} {self.id}".strip()
        safe = re.sub(r"[^\w-]", "_", whole)[:50]
        return safe if safe == whole.replace(" ", "_") else f"{safe}-{digest(whole.encode())[:6]}"

    def notebooks(self) -> tuple[dict[str, list[Cell]], list[str]]:
        """The cells of each notebook or script, whatever its name, and what could not be read."""
        found, faults = dict[str, list[Cell]](), list[str]()
        files, room = list(self.files), MOST_BYTES
        for file in files:
            name = "/".join(file.parts)
            try:
                if (room := room - file.size) < 0:
                    raise ValueError(f"the files are over {MOST_BYTES // 10**6} MB together")
                if len(found) == MOST_NOTEBOOKS:
                    return {}, [f"it has over {MOST_NOTEBOOKS} notebooks and scripts"]
                content = file.read()
                if content.startswith(b"PK\3\4") and file in self.files:
                    inner = _in_zip(io.BytesIO(content))
                    files += [each._replace(parts=(name, *each.parts)) for each in inner]
                elif cells := _cells(name, content):
                    found[name] = cells
            except UNREADABLE as error:
                faults.append(f"{name} cannot be read: {error}")
            if room < 0:
                break
        return found, faults


def read_submissions(source: Path, assignment: str) -> list[Submission]:
    """By Moodle's or Canvas's names; or else each folder, or each loose file, is a student's."""
    if not source.exists():
        raise ValueError(f"There is no file or folder {source}.")
    try:
        files = list(_in_folder(source) if source.is_dir() else _in_zip(source))
    except zipfile.BadZipFile:
        raise ValueError(f"{source} is no zip file, or is damaged. Download it again.") from None
    if not files:
        raise ValueError(f"{source} holds no files.")
    while _share_a_folder(files, assignment):
        files = [file._replace(parts=file.parts[1:]) for file in files]
    found: dict[str, Submission] = {}
    for file in sorted(files, key=lambda file: file.parts):
        first = file.parts[0]
        if named := next(filter(None, map(MOODLE.match, file.parts)), None):
            student = Submission(named["name"], named["id"], f"{named[0]}_")
        elif not file.parts[1:] and (named := CANVAS.match(first)):
            student = Submission(named["name"] or "", named["id"], named[0], bool(named["late"]))
        else:
            name = first if file.parts[1:] else PurePosixPath(first).stem
            student = Submission(name, "", f"{name}_")
        inner = file._replace(parts=file.parts[1:] or (first.removeprefix(student.prefix),))
        while (other := found.setdefault(student.folder, student)).name != student.name:
            student.id += "+"  # "a b" and "a_b"
        other.files.append(inner)
    return list(found.values())


def _share_a_folder(files: list[File], assignment: str) -> bool:
    """Whether all lie in one folder that is no student's, as it is with one late submission."""
    tops = {file.parts[0] if file.parts[1:] else "" for file in files}
    inside = {file.parts[1] for file in files if file.parts[1:]}
    if len(tops) > 1 or not (top := tops.pop()) or MOODLE.match(top):
        return False
    theirs = rf"({re.escape(assignment)}( \(\d+\))?|\d\d-[\w-]+)(\.\w+)?"
    return not all(re.fullmatch(theirs, name) for name in inside)


def _in_folder(folder: Path) -> Iterator[File]:
    for count, path in enumerate(folder.rglob("*")):
        if count > MOST_FILES:
            raise ValueError(
                f"{folder} holds over {MOST_FILES:,} files. Name the submissions' own."
            )
        parts = _parts(path.relative_to(folder).as_posix())
        if parts and path.is_file() and not path.is_symlink():
            yield File(parts, path.stat().st_size, path.read_bytes)


def _in_zip(source: Path | io.BytesIO) -> Iterator[File]:
    try:
        archive = zipfile.ZipFile(source, metadata_encoding="utf-8")
    except UnicodeDecodeError:
        raise ValueError(
            "The zip's names are not in UTF-8. Unpack it, and give the folder."
        ) from None
    if len(archive.infolist()) > MOST_FILES:
        raise ValueError(f"The zip holds over {MOST_FILES:,} files.")
    for member in archive.infolist():
        if (parts := _parts(member.filename)) and not member.is_dir():
            yield File(parts, member.file_size, partial(_unzipped, archive, member))


def _unzipped(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    """No more than its stated size. Python cannot limit what the rarer methods unpack at once."""
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError("it is packed by a rare method")
    with archive.open(member) as stream:
        return stream.read(member.file_size + 1)


def _parts(path: str) -> tuple[str, ...]:
    """A path's names, or none if it is a system's own file."""
    text = unicodedata.normalize("NFC", path.encode(errors="replace").decode())
    parts = tuple(part for part in re.split(r"[/\\]", text) if part.strip("."))
    return () if any(map(LITTER.fullmatch, parts)) else parts


def _cells(name: str, content: bytes) -> list[Cell]:
    if name.lower().endswith(".py"):
        cells = new_notebook([new_cell("code", content.decode("utf-8-sig", "replace"))])["cells"]
    elif b'"cells"' in content[:100_000] or ".ipynb" in name.lower():
        try:
            cells = parsed_notebook(content)["cells"]
        except ValueError:
            raise ValueError("it is damaged, or is no notebook") from None
    else:
        return []
    code = "\n".join(map(source_of, filter(is_code, cells)))
    if len(code) > MOST_CODE or len(re.findall("[\n;]", code)) > MOST_LINES:
        raise ValueError(f"it has over {MOST_LINES:,} lines or {MOST_CODE:,} characters of code")
    return list(cells)
