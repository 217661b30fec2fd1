"""Links: from a notebook or a Markdown file to its page, from the root to here, and to nowhere."""

import posixpath
import re
from collections.abc import Collection, Mapping
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

from bs4 import BeautifulSoup

from .prose import Unfit, parsed, slug


def relative(path: str, page: str) -> str:
    """A path from the root, as this page must write it. The site can then lie under any path."""
    return posixpath.relpath(path, posixpath.dirname(page))


def point_to_pages(
    body: BeautifulSoup, page: str, paths: Collection[str], lessons: Mapping[str, str]
) -> None:
    """Prose links to notebooks and Markdown files, as the repository has them.

    `paths` are the site's pages. A lesson may have another name in it, or be left out.
    """
    for tag in body.select("a[href]:not([download])"):
        if (link := urlsplit(str(tag["href"]))).scheme:
            continue
        folder, name = posixpath.split(link.path)
        name = quote(lessons.get(unquote(name), unquote(name)))
        path = posixpath.join(folder, re.sub(r"\.(md|ipynb)$", ".html", name))
        to = posixpath.normpath(posixpath.join(posixpath.dirname(page), path))
        is_lesson = name.endswith(".ipynb") or not link.path
        place = slug(unquote(link.fragment)) if is_lesson else link.fragment  # Jupyter's differ
        if to == "/README.html" or to in paths or not link.path:
            path = "/install.html" if to == "/README.html" else path
            tag["href"] = link._replace(path=path, fragment=place).geturl()
        elif is_lesson:
            tag.unwrap()


def require_whole(site: Path) -> None:
    """Raise for the first link that leads nowhere."""
    for fault in broken(site)[:1]:
        link = urlsplit(unquote(fault.partition(": ")[2]))
        raise Unfit(link.fragment or link.path, f"A link leads nowhere ({fault}). Mend it.")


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
