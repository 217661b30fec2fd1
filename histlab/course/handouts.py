"""What an instructor hands out: an edition, as a folder that never gains a solution."""

from pathlib import Path

from ..files.folders import SHIPPED
from .colab import with_repository
from .editions import Edition
from .folder import RECORD, Record, digest, write_all
from .notebook import serialized


def require_free(folder: Path, source: Path) -> None:
    """Refuse a folder that holds the solutions."""
    place = folder.resolve()
    inside = [root / part for root in (SHIPPED, source.resolve()) for part in ("notebooks", "data")]
    originals = place in (SHIPPED, source.resolve()) or any(map(place.is_relative_to, inside))
    if originals or ((folder / RECORD).exists() and not Record.of(folder).handout):
        what = "among the course's originals" if originals else "a student's copy of the course"
        raise FileExistsError(
            f"{folder} is {what}, so nothing was written. Name another folder. "
            "The folder to make it from goes after --from."
        )


def write_handout(folder: Path, edition: Edition) -> None:
    """Write its files, with the record that marks the folder as a handout."""
    files = {
        f"notebooks/{name}": serialized(with_repository(each, edition.needs[name]))
        for name, each in edition.notebooks.items()
    }
    write_all(folder, files | {name: path.read_bytes() for name, path in edition.files.items()})
    record, delivered = Record.of(folder), Record.of(edition.folder).files
    for name in (f"notebooks/{name}" for name in edition.links):  # for updates to start from
        if (SHIPPED / name).is_file():
            record.files[name] = delivered.get(name) or digest((SHIPPED / name).read_bytes())
    Record(record.files, handout=True).save(folder)
