"""Copy the course to a user's folder, and keep it up to date without touching their work."""

import json
import os
import re
import urllib.request
from contextlib import suppress
from pathlib import Path

from jupyter_core.paths import jupyter_runtime_dir

from .._messages import plural
from ..files.atomic import write_atomically
from ..files.folders import SHIPPED
from .folder import BACKUPS, Record, digest, is_handout, write_beside, write_new, write_with_backup
from .history import origin
from .notebook import cell_in_words, parsed_notebook, read_notebook, relinked, roles_of, serialized

USUAL_FOLDER = "histlab-course"  # in a clone, git ignores it
COMMAND = os.environ.get("HISTLAB_COMMAND", "histlab")  # as the user types it
COPY = re.compile(r".*(-newer(-\d+)?|-Copy\d+| \(\d+\))\.ipynb")  # ours, Jupyter's or a browser's


def course_files() -> dict[str, bytes]:
    """The notebooks and images, by their path in a course folder."""
    paths = [*SHIPPED.glob("notebooks/*.ipynb"), *SHIPPED.glob("data/*")]
    return {
        path.relative_to(SHIPPED).as_posix(): path.read_bytes()
        for path in sorted(paths)
        if path.is_file() and not path.name.startswith(".")
    }


def copy_course(folder: Path, *, beside: bool = False, restore: bool = False) -> list[str]:
    """Add what is new, and renew what the user has not changed. Returns a report, line by line.

    With `beside`, the course's version is put next to a file that held a correction back. With
    `restore`, deleted files come back. A handout gets corrections, and no file.
    """
    if folder.resolve() == SHIPPED:
        return []
    record, files = Record.of(folder), course_files()
    record.handout = is_handout(folder, record)
    report, added = [], 0
    for name, content in files.items():
        target, newest, delivered = folder / name, digest(content), record.files.get(name, "")
        if not (target.exists() or target.is_symlink()):
            if not record.handout and (restore or not delivered):
                write_new(target, content)
                record.files[name], added = newest, added + 1
            target = _renamed(folder, name, files) if delivered not in ("", newest) else target
        if target.is_file() and newest != record.files.get(name, "").lstrip("?"):
            report += _update(folder, target, name, content, record)
        if beside and name in record.newer and not record.handout:
            report.append(f"Wrote {write_beside(target, 'newer', content).name} beside yours.")
            record.files[name] = newest
            record.newer.remove(name)
    with suppress(*([OSError] if record.handout else [])):  # one that is read-only still opens
        record.save(folder)
    in_clone = folder.resolve() == (SHIPPED / USUAL_FOLDER).resolve()
    command = "python start.py" if in_clone else f'{COMMAND} open "{folder}"'
    if added:
        report.insert(0, f"Added {plural(added, 'file')} to {folder}.")
    if record.newer and not record.handout:
        report.append(f"The course has corrected what you changed in {', '.join(record.newer)}.")
        report.append(f"To get its version beside yours, run: {command} --newer")
    return report or [f"{folder} is up to date."]


def _update(folder: Path, target: Path, name: str, content: bytes, record: Record) -> list[str]:
    """Bring one file up to date, and note that in the record."""
    present, delivered = target.read_bytes(), record.files.get(name, "")
    shown, report = target.relative_to(folder).as_posix(), []
    if present != content:
        if target.suffix == ".ipynb" and _is_open(target):
            return [f"{shown} is open, so it was left alone. Stop JupyterLab, and start again."]
        try:
            if digest(present) == delivered and not record.handout:
                write_atomically(target, content, overwrite=True)
                report = [f"Updated {shown}, which you had not changed."]
            else:
                report = _merge(folder, target, name, content, record)
        except OSError as error:
            return [f"{shown} was not updated: {error.strerror}."]
        except ValueError:  # an image, or a notebook that is damaged or is another one
            record.newer = sorted({*record.newer, name})
            return [] if record.handout else [f"{shown} is your own, so it was left alone."]
    record.files[name] = digest(content)
    return report


def _merge(folder: Path, target: Path, name: str, content: bytes, record: Record) -> list[str]:
    from .merging import merged  # late, since it needs NumPy

    theirs, ours = parsed_notebook(target.read_bytes()), parsed_notebook(content)["cells"]
    if not (base := origin(theirs["cells"], name, record.files.get(name, ""))):
        raise ValueError("It has none of the lesson's cells.")
    if record.handout:
        here = {path.name: path.name for path in target.parent.glob("*.ipynb")}
        ours = [relinked(cell, here) for cell in ours if "solution" not in roles_of(cell)]
    cells, conflicts = merged(theirs["cells"], ours, base, record.handout)
    shown, report = target.relative_to(folder).as_posix(), []
    if cells != theirs["cells"]:
        write_with_backup(folder, target, serialized(theirs | {"cells": cells}))
        report.append(f"Updated {shown}, and kept your work. The file as it was is in {BACKUPS}.")
    if conflicts and not record.handout:
        record.newer = sorted({*record.newer, name})
    for cell in conflicts:
        report.append(f"  {shown}: {cell_in_words(cell, cells)} stays yours; ours has changed too.")
    return report


def _renamed(folder: Path, name: str, files: dict[str, bytes]) -> Path:
    """The notebook that is this lesson under another name, if there is one."""
    for path in sorted(folder.glob("notebooks/*.ipynb")):
        if f"notebooks/{path.name}" not in files and not COPY.fullmatch(path.name):
            with suppress(OSError, ValueError):
                if (base := origin(read_notebook(path)["cells"])) and base.name == name:
                    return path
    return folder / name


def _is_open(notebook: Path) -> bool:
    """Whether one of the user's Jupyter servers has it, or may have it and does not say."""
    if not any(Path(jupyter_runtime_dir()).glob("jpserver-*.json")):
        return False
    from jupyter_server.serverapp import list_running_servers  # which takes seconds

    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    for server in list_running_servers():
        root, token = Path(server["root_dir"]).resolve(), f"token {server['token']}"
        if notebook.resolve().is_relative_to(root):
            asked = urllib.request.Request(f"{server['url']}api/sessions")
            asked.add_header("Authorization", token)
            try:
                with direct.open(asked, timeout=5) as reply:
                    paths = [(root / each["path"]).resolve() for each in json.load(reply)]
            except (OSError, ValueError) as error:
                if isinstance(getattr(error, "reason", None), ConnectionRefusedError):
                    continue  # it has crashed, and left its file behind
                return True
            if notebook.resolve() in paths:
                return True
    return False
