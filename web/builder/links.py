"""Links: from a notebook or a Markdown file to its page, from the root to here, and to nowhere."""

import posixpath
import re
from pathlib import Path
from urllib.parse import unquote, urlsplit

from bs4 import BeautifulSoup

from .prose import parsed


def relative(path: str, page: str) -> str:
    """A path from the root, as this page must write it. The site can then lie under any path."""
    return posixpath.relpath(path, posixpath.dirname(page))


def point_to_pages(body: BeautifulSoup, page: str) -> None:
    """Prose links to notebooks and Markdown files, as the repository has them."""
    for tag in body.select("a[href]:not([download])"):
        if not urlsplit(link := str(tag["href"])).scheme:
            link = re.sub(r"\.(md|ipynb)(?=#|$)", ".html", link)
            to = posixpath.normpath(posixpath.join(posixpath.dirname(page), link))
            tag["href"] = to.replace("README", "install") if to.startswith("/README") else link


def broken(site: Path) -> list[str]:
    """Links, images and scripts that point to no file, or to no place in their page."""
    site = site.resolve()
    pages = {path: parsed(path.read_text("utf-8")) for path in site.rglob("*.html")}
    places = {path: {tag["id"] for tag in page.select("[id]")} for path, page in pages.items()}
    faults = []
    for path, page in pages.items():
        for tag in page.select("[href], [src]"):
            link = urlsplit(str(tag.get("href") or tag.get("src")))
            target = (path.parent / unquote(link.path)).resolve() if link.path else path
            lost = link.fragment and unquote(link.fragment) not in places.get(target, ())
            if not link.scheme and (lost or not target.is_file()):
                faults.append(f"{path.relative_to(site)}: {link.geturl()}")
    return faults
