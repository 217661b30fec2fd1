"""Copy the course to a student's folder, and never over their work."""

from contextlib import suppress
from pathlib import Path

from .._messages import plural
from ..files.atomic import write_atomically
from ..files.folders import SHIPPED
from .folder import Record, digest, digest_on_disk, is_handout, write_beside, write_new

USUAL_FOLDER = "histlab-course"  # in a clone, git ignores it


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
    report, waiting = _deliver(course_files(), folder, record, beside)
    if waiting:
        in_clone = folder.resolve() == (SHIPPED / USUAL_FOLDER).resolve()
        command = "python start.py" if in_clone else f'histlab "{folder}"'
        report += ["You have changed these, so they were left alone. Each has a newer version:"]
        report += [f"  {name}" for name in waiting]
        report += [f"To get it beside yours, run: {command} --newer"]
    return report or [f"{folder} is up to date."]


def _deliver(
    files: dict[str, bytes], folder: Path, record: Record, beside: bool
) -> tuple[list[str], list[str]]:
    """Returns what was done, and the names of the files whose newer version is waiting."""
    report, waiting, added = [], [], 0
    for name, content in files.items():
        target, newest, delivered = folder / name, digest(content), record.files.get(name)
        present = digest_on_disk(target)
        if present is None and not (target.exists() or target.is_symlink()):
            write_new(target, content)
            added += 1
        elif delivered == f"?{newest}":  # a stored record's mark for what may be a student's work
            continue
        elif newest in (present, delivered):
            pass
        elif present is not None and present == delivered:
            write_atomically(target, content, overwrite=True)
            report.append(f"Updated {name}, which you had not changed.")
        elif beside:
            newer = write_beside(target, "newer", content)
            report.append(f"Wrote {newer.name} beside your {name}.")
        else:
            waiting.append(name)
            continue
        record.files[name] = newest
    record.save(folder)
    if added:
        report.insert(0, f"Added {plural(added, 'file')} to {folder}.")
    return report, waiting
