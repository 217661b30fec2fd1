"""Copy the course to a student's folder, and never over their work."""

from contextlib import suppress
from pathlib import Path

from ..files.folders import SHIPPED
from ..files.saving import write_whole
from .clone import bring_along
from .folder import Record, digest, digest_on_disk, write_beside, write_new
from .handouts import OLD_GUIDE, is_handout

USUAL_FOLDER = "histlab-course"  # in a clone, git ignores it
# Marks the digest of a file that came from a clone when git could not tell an original from a
# student's saved lesson. Such a file is never renewed.
UNSURE = "?"


def course_files() -> dict[str, bytes]:
    """The notebooks and images, by their path in a course folder."""
    paths = [*SHIPPED.glob("notebooks/*.ipynb"), *SHIPPED.glob("data/*")]
    return {
        path.relative_to(SHIPPED).as_posix(): path.read_bytes()
        for path in sorted(paths)
        if path.is_file() and not path.name.startswith(".")
    }


def copy_course(folder: Path, *, beside: bool = False) -> list[str]:
    """Add what is missing and renew what was never changed. Returns a report, line by line.

    With `beside`, the newer version of a file that the student changed is put next to theirs.
    A handout holds what its instructor chose, so it gets nothing.
    """
    if folder.resolve() == SHIPPED:
        return []
    record = Record.of(folder)
    if is_handout(folder, record):
        with suppress(OSError):  # a folder that is read-only can still be opened
            Record(record.files, handout=True).save(folder)
        return [f"{folder} is a handout, so nothing in it was added or changed."]
    files, mark, command = course_files(), "", f'histlab "{folder}"'
    brought: list[str] = []
    if folder.resolve() == (SHIPPED / USUAL_FOLDER).resolve():
        originals, brought = bring_along(SHIPPED, folder, record, files)
        files, mark, command = originals or files, "" if originals else UNSURE, "python start.py"
    had_guide = (folder / "notebooks/guide.ipynb").exists()
    report, waiting = _deliver(files, folder, record, mark, beside)
    if not had_guide and (folder / "notebooks" / OLD_GUIDE).exists():
        report += [f"The guide is now guide.ipynb. Your {OLD_GUIDE} stays as it is."]
    if waiting:
        unsure = any(str(record.files.get(name)).startswith(UNSURE) for name in waiting)
        why = "These may hold your work" if unsure else "You have changed these"
        report += [f"{why}, so they were left alone. Each has a newer version:"]
        report += [f"  {name}" for name in waiting]
        report += [f"To get it beside yours, run: {command} --newer"]
    return brought + report or [f"{folder} is up to date."]


def _deliver(
    files: dict[str, bytes], folder: Path, record: Record, mark: str, beside: bool
) -> tuple[list[str], list[str]]:
    """Returns what was done, and the names of the files whose newer version is waiting."""
    report, waiting, added = [], [], 0
    for name, content in files.items():
        target, newest, delivered = folder / name, digest(content), record.files.get(name)
        present = digest_on_disk(target)
        if present is None and not (target.exists() or target.is_symlink()):
            write_new(target, content)
            added += 1
        elif newest in (present, delivered) or UNSURE + newest == delivered:
            pass
        elif present is not None and present == delivered:
            write_whole(target, content, overwrite=True)
            report.append(f"Updated {name}, which you had not changed.")
        elif beside:
            newer = write_beside(target, "newer", content)
            report.append(f"Wrote {newer.name} beside your {name}.")
        else:
            waiting.append(name)
            continue
        record.files[name] = mark + newest
    record.save(folder)
    if added:
        report.insert(0, f"Added {added} file{'s' * (added > 1)} to {folder}.")
    return report, waiting
