"""Find the work that was saved in a clone, and copy it to the student's folder.

The clone is only read. Its work may lie in changed lessons, in new files, in commits of the
student's own, in git's stash, or on one side of a conflict.
"""

import json
import os
import subprocess
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ..files.saving import write_whole
from .folder import Record, digest, digest_on_disk, write_beside

COURSE = ("notebooks", "data")
PROJECT = ("histlab", "tests", "tools", "docs", "benchmarks", "start.py", "conftest.py")
BUILT = ("site", "dist", "node_modules")
# Outside the course's two folders, only these kinds of file are taken for work.
KINDS = "ipynb py csv npy png jpg jpeg tif tiff bmp gif webp heic avif jp2 dcm pgm ppm"


class Work(NamedTuple):
    """A student's file, and the course's version that they began from, if there was one."""

    name: str
    content: bytes
    original: bytes | None = None
    where: str = ""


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
    seen = {*(originals or on_disk), *record.brought, *(work.name for work in changed)}
    for name in _new_files(clone, folder):
        if name not in seen:
            bring(Work(name, (clone / name).read_bytes()), name)
    if report:
        report.insert(0, f"Your work in the clone was copied to {folder}. Go on with it there:")
    if in_gits_way:
        report += _way_out(clone)
    return originals, report


def _place(work: Work, folder: Path, record: Record) -> list[str]:
    target = folder / work.name
    present = digest_on_disk(target)
    untouched = present is not None and present == record.files.get(work.name)
    there = present == digest(work.content)
    if not there and (_is_damaged(work) or (os.path.lexists(target) and not untouched)):
        beside = write_beside(target, "from-clone", work.content).name
        state = ", which is damaged and will not open" * _is_damaged(work)
        return [f"  {work.name}{work.where}, as {beside}{state}"]
    if not there:
        target.parent.mkdir(parents=True, exist_ok=True)
        write_whole(target, work.content, overwrite=untouched)
    if work.original is not None and (untouched or not there):
        record.files[work.name] = digest(work.original)  # so it counts as changed, and stays
    return [] if there else [f"  {work.name}{work.where}"]


def _is_damaged(work: Work) -> bool:
    """Whether it is a notebook that cannot be opened, as one with a conflict's marks in it."""
    try:
        return work.name.endswith(".ipynb") and not isinstance(json.loads(work.content), dict)
    except ValueError:
        return True


def _pulled(clone: Path) -> str:
    """The newest commit of the course itself that the clone has taken in, or is taking in."""
    for steps in ("rebase-merge", "rebase-apply"):
        onto = clone / _answer(clone, "rev-parse", "--git-path", f"{steps}/onto")
        if onto.is_file():
            return onto.read_text().strip()
    merging = _answer(clone, "rev-parse", "--verify", "MERGE_HEAD")
    shared = _answer(clone, "merge-base", "HEAD", "@{upstream}")
    return merging or shared or _git(clone, "rev-parse", "HEAD").decode().strip()


def _way_out(clone: Path) -> list[str]:
    """The commands that leave nothing in the way of `git pull`, from the state that git is in."""
    pulled, rebasing = _pulled(clone), _answer(clone, "rev-parse", "--verify", "REBASE_HEAD")
    steps = ["git restore --source=HEAD --staged --worktree notebooks data"]
    if rebasing and not _answer(clone, "symbolic-ref", "HEAD"):
        steps = ["git rebase --abort", "git branch my-work", f"git reset --hard {pulled[:12]}"]
    elif pulled != _answer(clone, "rev-parse", "HEAD"):
        steps = ["git branch my-work", f"git reset --hard {pulled[:12]}"]
    opening = (
        "If git pull refuses, these commands undo your changes to the clone, not to your copy:"
    )
    return [opening, *(f"  {step}" for step in steps)]


def _tracked(clone: Path, on_disk: dict[str, bytes]) -> tuple[dict[str, bytes], list[Work]]:
    """The course as it was pulled, and the student's versions of its files."""
    if not (clone / ".git").exists():  # git would find some other repository further up
        raise FileNotFoundError(clone / ".git")
    pulled = _pulled(clone)
    differing = set(_names(clone, "diff", pulled))
    conflicts = sorted(set(_names(clone, "diff", "--diff-filter=U")))
    side = 2 if _answer(clone, "rev-parse", "--verify", "MERGE_HEAD") else 3
    originals, changed = {}, []
    for name in _names(clone, "ls-tree", "-r", pulled):
        same = name not in differing and name in on_disk
        originals[name] = on_disk[name] if same else _git(clone, "show", f"{pulled}:{name}")
        if name in differing and name not in conflicts and (clone / name).is_file():
            blob = _answer(clone, "hash-object", "--", name)
            if not _answer(clone, "log", "-1", f"--find-object={blob}", pulled):  # an old edition
                changed.append(Work(name, (clone / name).read_bytes(), originals[name]))
    for name in conflicts:  # git keeps the student's side whole, and what both sides began from
        if theirs := _blob(clone, f":{side}:{name}"):
            changed.append(Work(name, theirs, _blob(clone, f":1:{name}")))
    return originals, changed


def _stashed(clone: Path) -> Iterator[Work]:
    for stash in _git(clone, "stash", "list", "--format=%H").decode().split():
        names = _names(clone, "diff", "--diff-filter=d", f"{stash}^1", stash, within=["."])
        places = dict.fromkeys(names, stash)
        if untracked := _answer(clone, "rev-parse", "--verify", f"{stash}^3"):
            names = _names(clone, "ls-tree", "-r", untracked, within=["."])
            places |= dict.fromkeys(names, untracked)
        for name in filter(_may_be_work, places):
            content = _git(clone, "show", f"{places[name]}:{name}")
            yield Work(name, content, _blob(clone, f"{stash}^1:{name}"), " (from git's stash)")


def _may_be_work(name: str) -> bool:
    parts, kind = name.split("/"), name.rpartition(".")[2].lower()
    if parts[0] in BUILT or any(part.startswith((".", "__")) for part in parts):
        return False
    return parts[0] in COURSE or kind in (["ipynb"] if parts[0] in PROJECT else KINDS.split())


def _new_files(clone: Path, folder: Path) -> Iterator[str]:
    """Every file that could be a student's, but for those in environments and course folders."""

    def may_hold_work(path: Path) -> bool:
        marks = ("pyvenv.cfg", "conda-meta", "notebooks")
        hidden = path.name.startswith((".", "__")) or path.resolve() == folder.resolve()
        return not (hidden or any(os.path.exists(path / mark) for mark in marks))

    for here, folders, files in os.walk(clone):
        folders[:] = sorted(name for name in folders if may_hold_work(Path(here, name)))
        names = (Path(here, name).relative_to(clone).as_posix() for name in sorted(files))
        yield from (name for name in names if _may_be_work(name) and (clone / name).is_file())


def _git(clone: Path, *words: str) -> bytes:
    command = ["git", "--no-optional-locks", "-C", str(clone), *words]
    return subprocess.run(command, capture_output=True, check=True).stdout


def _names(clone: Path, command: str, *words: str, within: Sequence[str] = COURSE) -> list[str]:
    renames = ["--no-renames"] * (command == "diff")
    listed = _git(clone, command, "--name-only", "-z", *renames, *words, "--", *within)
    return [os.fsdecode(name) for name in listed.split(b"\0") if name]


def _blob(clone: Path, place: str) -> bytes | None:
    return _git(clone, "show", place) if _answer(clone, "rev-parse", "--verify", place) else None


def _answer(clone: Path, *words: str) -> str:
    """One line from git, or nothing where there is no such thing."""
    try:
        return _git(clone, *words).decode(errors="replace").strip()
    except subprocess.CalledProcessError:
        return ""
