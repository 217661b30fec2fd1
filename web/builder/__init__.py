"""Write the web edition: static files that work on any host, under any path."""

import sys
from pathlib import Path

from . import fetching, links, pages, runtime
from .site import Site


def build(folder: Path) -> None:
    """Write it into a new folder. Exits with the reason if it cannot."""
    fetching.npm_packages()
    folder.mkdir(parents=True)
    site = Site(folder)
    pages.write(site, runtime.pack(site))
    if faults := links.broken(folder):
        sys.exit("\n".join(["Broken links:", *faults]))
