"""Write the web edition: static files that work on any host, under any path."""

import sys
import tempfile
from contextlib import chdir
from pathlib import Path

from histlab.course.editions import Edition, read_edition
from histlab.course.trial import copy_files
from histlab.files.folders import SHIPPED

from . import fetching, homework, links, pages, prose, runtime
from .site import Site


def build(folder: Path, edition: Edition | None = None, language: str = "") -> None:
    """Write it into a new folder. A fault in a notebook is a ValueError that names its cell."""
    edition = edition or read_edition(SHIPPED, solutions=True)
    fetching.npm_packages()
    folder.mkdir(parents=True)
    site, released = Site(folder.resolve()), homework.released(edition)
    files = edition.files | {
        n: path for each in released for n, path in homework.files(each).items()
    }
    python = runtime.pack(site, files)
    try:
        # Explorers start where a lesson would, among just the files that are published.
        with tempfile.TemporaryDirectory() as scratch:
            copy_files(files, Path(scratch))
            (here := Path(scratch, "notebooks")).mkdir(exist_ok=True)
            sys.path.insert(0, str(here))
            with chdir(here):
                pages.write(site, python, edition, released, language)
        links.require_whole(folder)
    except prose.Unfit as fault:
        raise fault.located(
            [*(edition.folder / "notebooks" / n for n in edition.notebooks), *released]
        ) from None
