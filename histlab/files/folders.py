"""Where the course's notebooks and images are."""

import os
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries the course inside the package; in a clone it lies beside the package.
SHIPPED = _PACKAGE / "bundle" if (_PACKAGE / "bundle").is_dir() else _PACKAGE.parent


def data_folder() -> Path:
    """The student's data/ folder or, to read from if they have none, the course's."""
    return _own_data_folder() or SHIPPED / "data"


def _own_data_folder() -> Path | None:
    """The one beside notebooks/, or in the working directory or the one above it."""
    here = Path.cwd()
    nearby = [here / "data", here.parent / "data"]
    if here.name == "notebooks":
        nearby.reverse()
    elif here.parent == SHIPPED:  # the originals are for those who work in the originals
        nearby.pop()
    return next((folder for folder in nearby if folder.is_dir()), None)


def typed_path(typed: str | os.PathLike[str]) -> Path:
    """A path as people type it: in quotes, with a ~, or as data/NAME from any folder."""
    if not isinstance(typed, str | os.PathLike):
        raise TypeError(
            f'Expected a file\'s path, such as "photo.png", not {type(typed).__name__}.'
        )
    text = os.fspath(typed)
    if not os.path.lexists(text):
        text = text.strip()
        if len(text) > 1 and text[0] == text[-1] and text[0] in "\"'":  # Windows' "Copy as path"
            text = text[1:-1]
    path = Path(os.path.expanduser(text))
    if path.parts[:1] == ("data",) and not os.path.lexists("data"):  # as the explorers' menu has it
        return (_own_data_folder() or Path("data")).joinpath(*path.parts[1:])
    return path
