"""What an instructor hands out: chosen lessons, with clean exercises and no solutions."""

import json
import os
import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeAlias

from ..files.folders import SHIPPED
from .folder import RECORD, Record, digest, write_all

Cell: TypeAlias = dict[str, Any]
# The course's own files, a fingerprint of each cell, and each cell that takes an answer, as it is
# before one is typed.
CONTENTS = Path(__file__).with_name("contents.json")


def handout_files(lessons: Sequence[str] = ()) -> tuple[dict[str, bytes], list[str]]:
    """A handout's files, and a line on each thing of the instructor's that was left out.

    A lesson is named by its number, a range such as "1-3", or its file's name.
    """
    contents = json.loads(CONTENTS.read_bytes())
    own = [name for name in contents["files"] if (SHIPPED / name).is_file()]
    chosen = _chosen(lessons, own) if lessons else [n for n in own if n.endswith(".ipynb")]
    files, remarks, text = {}, [], ""
    for name in chosen:
        try:
            notebook = json.loads((SHIPPED / name).read_bytes())
        except ValueError:
            raise ValueError(f"{SHIPPED / name} is damaged. Restore it, with git.") from None
        known = contents["cells"].get(name, "").split()
        starters = contents["starters"].get(name, [])
        notebook["cells"], notes = _cleaned(notebook["cells"], known, starters)
        notebook["metadata"].pop("widgets", None)
        for cell in notebook["cells"]:
            _unlink_absent(cell, [Path(name).name for name in chosen])
            text += "".join(cell["source"])
        files[name] = f"{json.dumps(notebook, indent=1, ensure_ascii=False)}\n".encode()
        remarks += [f"{name}: {note}" for note in notes]
    for path in sorted([*SHIPPED.glob("data/**/*"), *SHIPPED.glob("notebooks/*")]):
        name = path.relative_to(SHIPPED).as_posix()
        if name in files or not path.is_file() or "/." in name or "/__" in name:
            continue
        named = re.search(rf"""["'(/]{re.escape(path.name)}["')]""", text)
        if path.suffix != ".ipynb" and (name in own or named):
            files[name] = path.read_bytes()
        elif name not in own:
            remarks.append(f"{name}: left out, since it is no part of the chosen lessons.")
    return files, remarks


def write_files(folder: Path, files: dict[str, bytes]) -> int:
    """Write a handout's files, with the record that marks the folder as one."""
    record, place = Record.of(folder), folder.resolve()
    ours = SHIPPED / "notebooks", SHIPPED / "data"
    originals = place == SHIPPED or any(map(place.is_relative_to, ours))
    if originals or ((folder / RECORD).exists() and not record.handout):
        what = "among the course's originals" if originals else "a student's copy of the course"
        raise FileExistsError(f"{folder} is {what}, so nothing was written. Name another folder.")
    write_all(folder, files)
    record.files |= {name: digest(content) for name, content in files.items()}
    Record(record.files, handout=True).save(folder)
    return len(files)


def handout_around(folder: Path) -> Path | None:
    """The handout that a folder lies in, where a copy of the course would bring the solutions."""
    for outer in () if os.path.exists(folder / RECORD) else folder.resolve().parents[:2]:
        holds_lessons = outer != SHIPPED and os.path.isdir(outer / "notebooks")
        if holds_lessons and is_handout(outer, Record.of(outer)):
            return outer
    return None


def is_handout(folder: Path, record: Record) -> bool:
    """Whether the record says so, or the lessons that it lacks have exercises and no solutions.

    The second tells a handout that was written with no record, or one that has lost it.
    """
    if record.handout:
        return True
    tags = set()
    for name in (f"notebooks/{path.name}" for path in SHIPPED.glob("notebooks/*.ipynb")):
        if name not in record.files:
            with suppress(OSError, ValueError, KeyError, TypeError):
                cells = json.loads((folder / name).read_bytes())["cells"]
                found = {tag for cell in cells for tag in _tags(cell)}
                tags |= found if "exercise" in found else set()
    return "exercise" in tags and "solution" not in tags


def checked_name(cell: Cell) -> str | None:
    """The exercise, or "problem" for practice, whose answer a code cell checks."""
    found = re.search(r"""hl\.check\(\s*["'](\w+)|(problem)\.check\(""", "".join(cell["source"]))
    return (found[1] or found[2]) if found and cell.get("cell_type", "code") == "code" else None


def fingerprint(cell: Cell) -> str:
    """A cell's id, and the start of its text's digest."""
    return f"{cell.get('id')}:{digest(''.join(cell['source']).encode())[:4]}"


def _chosen(lessons: Sequence[str], own: Collection[str]) -> list[str]:
    # Of two files that start with one number, the course's own is meant.
    found = sorted((p.name for p in SHIPPED.glob("notebooks/*.ipynb")), reverse=True)
    found.sort(key=lambda name: f"notebooks/{name}" in own)
    known = {str(int(number[0])): name for name in found if (number := re.match(r"\d+", name))}
    known |= {name: name for name in found} | {name.removesuffix(".ipynb"): name for name in found}
    chosen = set()
    for word in (word.strip() for given in lessons for word in given.split(",") if word.strip()):
        words = [Path(word).name]
        if ends := re.fullmatch(r"(\d{1,3})(?:-(\d{1,3}))?", word):
            words = list(map(str, range(int(ends[1]), int(ends[2] or ends[1]) + 1)))
        for each in words or [word]:
            if each not in known:
                raise ValueError(
                    f"There is no lesson {each!r}. Give numbers such as 1 2 or 4-6, or a "
                    f"notebook's name: {', '.join(name[:-6] for name in sorted(found))}."
                )
            chosen.add(f"notebooks/{known[each]}")
    if not chosen:
        raise ValueError("No lesson is named. Give numbers, such as 1 2 or 4-6.")
    return sorted(chosen)


def _cleaned(
    cells: list[Cell], known: list[str], starters: list[Cell]
) -> tuple[list[Cell], list[str]]:
    """The cells without solutions and answers, and a note on each that is the instructor's."""
    by_id = {starter["id"]: starter for starter in starters}
    by_name = {checked_name(starter): starter for starter in starters}
    ours, present = {each.rpartition(":")[0] for each in known}, {c.get("id") for c in cells}
    kept: list[Cell] = []
    notes, under_exercise = [], False
    for cell in cells:
        source, tags = "".join(cell["source"]), _tags(cell)
        start, statement = repr(source.strip()[:40]), re.match(r"#+ Exercise \d", source)
        starter = by_id.get(cell.get("id"))
        copied = None if starter else by_name.get(checked_name(cell))
        if copied and copied["id"] not in present:  # it was cut and pasted, which changes its id
            starter = copied
            present.add(copied["id"])
        added = not starter and cell.get("id") not in ours
        meant = statement or "exercise" in tags or "hint" in tags
        if not added:
            under_exercise = bool(starter or statement or tags)
        if starter:
            if source != starter["source"]:
                notes.append(f"cleared the answer to {checked_name(starter)}.")
            kept.append(_not_run(cell) | {"source": starter["source"].splitlines(True)})
        elif "solution" in tags:
            pass
        elif added and (copied or (under_exercise and not meant)):
            notes += [f"left out a cell under an exercise: {start}"] * bool(source.strip())
        else:
            kept.append(_not_run(cell) if "exercise" in tags else cell)
            if known and fingerprint(cell) not in known and source.strip():
                notes.append(f"KEPT a cell that you {'added' if added else 'changed'}: {start}")
    return kept, notes


def _not_run(cell: Cell) -> Cell:
    """Without its outputs, in which a wrong try leaves the expected answer."""
    return cell | {"outputs": [], "execution_count": None} if "outputs" in cell else cell


def _unlink_absent(cell: Cell, notebooks: Collection[str]) -> None:
    """Leave just the words of a link to a lesson that is not handed out."""

    def link(found: re.Match[str]) -> str:
        return found[0] if found[2] in notebooks else found[1]

    if cell["cell_type"] == "markdown":
        pattern = r"\[([^][]+)\]\(([^():/#]+\.ipynb)(?:#[^()]*)?\)"
        cell["source"] = re.sub(pattern, link, "".join(cell["source"])).splitlines(True)


def _tags(cell: Cell) -> list[str]:
    return list(cell["metadata"].get("tags", []))
