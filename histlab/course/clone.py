"""Find the work that was saved in a clone, and copy it to the student's folder.

The clone is only read. Its work may lie in changed lessons, in new files, in commits of the
student's own, in git's stash, or on one side of a conflict.
"""

import json
import os
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ..files.saving import write_whole
from .folder import Record, digest, write_beside, write_new

COURSE = ("notebooks", "data")
NOT_WORK = {"histlab", "tests", "tools", "docs", "benchmarks", "site", "dist", "node_modules"}
# Outside the course's two folders, only these kinds of file are taken for work.
KINDS = ".ipynb .png .jpg .jpeg .tif .tiff .bmp .gif .webp .heic .avif .jp2 .dcm .pgm .ppm .npy"
CLEAR = "git restore --source=HEAD --staged --worktree notebooks data"


class Work(NamedTuple):
    """A student's file, and the course's version that they began from, if there was one."""

    name: str
    content: bytes
    original: bytes | None = None


def bring_along(
    clone: Path, folder: Path, record: Record, on_disk: dict[str, bytes]
) -> tuple[dict[str, bytes], list[str]]:
    """Copy each piece of work once. Returns the originals, if git can tell them, and a report."""
    try:
        originals, changed = _tracked(clone, on_disk)
        stashed = list(_stashed(clone))
    except (OSError, subprocess.CalledProcessError):
        originals, changed, stashed = {}, [], []
    report = []

    def bring(work: Work, key: str) -> None:
        if key not in record.brought:
            report.extend(_place(work, folder, record))
            record.brought.append(key)
            record.save(folder)

    for work in changed:
        bring(work, f"{work.name} {digest(work.content)}")
    in_gits_way = bool(report)
    for work in stashed:
        bring(work, f"{work.name} {digest(work.content)}")
    for name in _new_files(clone, folder):
        if name not in (originals or on_disk) and name not in record.brought:
            bring(Work(name, (clone / name).read_bytes()), name)
    if report:
        report.insert(0, f"Your work in the clone was copied to {folder}. Go on with it there:")
    if in_gits_way:
        report.append(f"If git pull now refuses, clear the clone's own copy of it with: {CLEAR}")
    return originals, report


def _place(work: Work, folder: Path, record: Record) -> list[str]:
    target = folder / work.name
    present = digest(target.read_bytes()) if target.is_file() else None
    if present == digest(work.content):
        return []
    untouched = present is not None and present == record.files.get(work.name)
    if _is_damaged(work) or (os.path.lexists(target) and not untouched):
        return [f"  {work.name}, as {write_beside(target, 'from-clone', work.content).name}"]
    if untouched:
        write_whole(target, work.content, overwrite=True)
    else:
        write_new(target, work.content)
    if work.original is not None:  # so that it counts as changed, and is never renewed
        record.files[work.name] = digest(work.original)
    return [f"  {work.name}"]


def _is_damaged(work: Work) -> bool:
    """Whether it is a notebook that cannot be opened, as one with a conflict's marks in it."""
    try:
        return work.name.endswith(".ipynb") and not isinstance(json.loads(work.content), dict)
    except ValueError:
        return True


def _tracked(clone: Path, on_disk: dict[str, bytes]) -> tuple[dict[str, bytes], list[Work]]:
    """The course as it was pulled, and the files that differ from it."""
    if not (clone / ".git").exists():  # git would find some other repository further up
        raise FileNotFoundError(clone / ".git")
    merging = _answer(clone, "rev-parse", "--verify", "MERGE_HEAD")
    shared = _answer(clone, "merge-base", "HEAD", "MERGE_HEAD" if merging else "@{upstream}")
    pulled = merging or shared or "HEAD"
    names = _names(clone, "ls-tree", "-r", pulled)
    differing = set(_names(clone, "diff", pulled))
    conflicts = set(_names(clone, "diff", "--diff-filter=U"))
    originals, changed = {}, []
    for name in names:
        if name not in differing and name in on_disk:
            originals[name] = on_disk[name]
            continue
        originals[name] = _git(clone, "show", f"{pulled}:{name}")
        if name in conflicts:  # git keeps the student's side whole: 2 in a merge, otherwise 3
            theirs = _blob(clone, f":{2 if merging else 3}:{name}")
            changed += [Work(name, theirs, _blob(clone, f":1:{name}"))] if theirs else []
        elif name in differing and (clone / name).is_file():
            changed.append(Work(name, (clone / name).read_bytes(), originals[name]))
    return originals, changed


def _stashed(clone: Path) -> Iterator[Work]:
    for stash in _git(clone, "stash", "list", "--format=%H").decode().split():
        for name in _names(clone, "diff", "--diff-filter=d", f"{stash}^1", stash):
            original = _blob(clone, f"{stash}^1:{name}")
            yield Work(name, _git(clone, "show", f"{stash}:{name}"), original)
        if _answer(clone, "rev-parse", "--verify", f"{stash}^3"):  # untracked files
            for name in _names(clone, "ls-tree", "-r", f"{stash}^3"):
                yield Work(name, _git(clone, "show", f"{stash}^3:{name}"))


def _new_files(clone: Path, folder: Path) -> Iterator[str]:
    """Every file that could be a student's, but for those in environments and course folders."""

    def may_hold_work(path: Path) -> bool:
        marks = ("pyvenv.cfg", "conda-meta", "notebooks")
        hidden = path.name.startswith((".", "__")) or path.resolve() == folder.resolve()
        ours = path.parent == clone and path.name in NOT_WORK
        return not (hidden or ours or any(os.path.exists(path / mark) for mark in marks))

    for here, folders, files in os.walk(clone):
        folders[:] = sorted(name for name in folders if may_hold_work(Path(here, name)))
        for path in (Path(here, name) for name in sorted(files) if not name.startswith(".")):
            name = path.relative_to(clone)
            if (name.parts[0] in COURSE or name.suffix.lower() in KINDS.split()) and path.is_file():
                yield name.as_posix()


def _git(clone: Path, *words: str) -> bytes:
    command = ["git", "--no-optional-locks", "-C", str(clone), *words]
    return subprocess.run(command, capture_output=True, check=True).stdout


def _names(clone: Path, command: str, *words: str) -> list[str]:
    renames = ["--no-renames"] * (command == "diff")
    listed = _git(clone, command, "--name-only", "-z", *renames, *words, "--", *COURSE)
    return [os.fsdecode(name) for name in listed.split(b"\0") if name]


def _blob(clone: Path, place: str) -> bytes | None:
    return _git(clone, "show", place) if _answer(clone, "rev-parse", "--verify", place) else None


def _answer(clone: Path, *words: str) -> str:
    """One line from git, or nothing where there is no such thing."""
    try:
        return _git(clone, *words).decode().strip()
    except subprocess.CalledProcessError:
        return ""
