"""What an instructor hands out: chosen lessons, with clean exercises and no solutions."""

import json
import re
from collections.abc import Collection, Sequence
from pathlib import Path

from ..files.folders import SHIPPED
from .answers import without_answers
from .folder import RECORD, Record, digest, write_all
from .notebook import Cell, read_notebook, source_of

# The course's own files, a fingerprint of each cell, and each cell that takes an answer, as it is
# before one is typed. `python start.py refresh` generates all but the list of files.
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
        notebook = read_notebook(SHIPPED / name)
        known = contents["cells"].get(name, "").split()
        starters = contents["starters"].get(name, [])
        notebook["cells"], notes = without_answers(notebook["cells"], known, starters)
        notebook["metadata"].pop("widgets", None)
        for cell in notebook["cells"]:
            _unlink_absent(cell, [Path(name).name for name in chosen])
            text += source_of(cell)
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


def write_files(folder: Path, files: dict[str, bytes]) -> None:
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


def _unlink_absent(cell: Cell, notebooks: Collection[str]) -> None:
    """Leave just the words of a link to a lesson that is not handed out."""

    def link(found: re.Match[str]) -> str:
        return found[0] if found[2] in notebooks else found[1]

    if cell["cell_type"] == "markdown":
        pattern = r"\[([^][]+)\]\(([^():/#]+\.ipynb)(?:#[^()]*)?\)"
        cell["source"] = re.sub(pattern, link, source_of(cell)).splitlines(True)
