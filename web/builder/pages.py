"""Every page, from its template; and the service worker that keeps them for use offline."""

import json
import os
import posixpath
import re
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote, urlsplit

import jinja2
from bs4 import BeautifulSoup
from markupsafe import Markup

from histlab.course.editions import Edition, read_edition
from histlab.exercises.practice import KINDS
from histlab.files.folders import SHIPPED

from . import homework, lessons, links, prose, runtime, search
from .fetching import MODULES, editor
from .reference import reference
from .site import Site, digest

TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(SHIPPED / "web/templates"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
TEMPLATES.filters |= {"markdown": prose.rendered, "coloured": prose.coloured, "unquote": unquote}
GALLERY = "explorers.ipynb"
VERSION = "(version)"  # stands in each page until all of them are known


@dataclass
class Page:
    path: str
    title: str
    template: str
    values: dict[str, Any] = field(default_factory=dict)
    script: str = "reading"  # the module of web/static that it runs


def write(
    site: Site, python: dict[str, Any], edition: Edition, released: list[Path], language: str
) -> None:
    """Write them all. `python` is what `runtime.pack` returned."""
    course = [lessons.read(site, edition, name) for name in edition.notebooks if name != GALLERY]
    with_gallery = edition if GALLERY in edition.notebooks else read_edition(SHIPPED, [GALLERY])
    gallery, manual = lessons.read(site, with_gallery, GALLERY), _manual()
    assignments = [homework.read(site, path) for path in released]
    pages = [*_lesson_pages(course + assignments), *_explorer_pages(course, gallery), *manual]
    shared: dict[str, Any] = {"course": course, "manual": manual, "smaller": site.smaller}
    shared |= {"homework": assignments, "language": language}
    pages += [
        Page("/index.html", "A course on image histograms", "home", {"gallery": gallery}, "lesson"),
        Page("/contents.html", "Contents", "contents", script="contents"),
        Page("/solver.html", "Homework solver", "solver", script="solver"),
        Page("/practice.html", "Practice", "practice", {"kinds": KINDS}, "practice"),
        Page("/search.html", "Search", "search", script="search"),
        Page("/licences.html", "Licences", "licences", {"notices": runtime.licences()}),
    ]
    bodies = [_body(site, page, shared) for page in pages]
    for page, body in zip(pages, bodies):
        links.point_to_pages(body, page.path, [each.path for each in pages], edition.links)
    prose.typeset(bodies)
    index = [
        section
        for page, body in zip(pages, bodies)
        if page.template in ("lesson", "manual", "solver", "practice", "contents")
        for section in search.sections(body, page.path, page.title)
    ]
    sources = sorted([*SHIPPED.glob("web/static/*"), *SHIPPED.glob("histlab/**/view/*")])
    files = {path.relative_to(SHIPPED).as_posix(): path.read_bytes() for path in sources}
    shared |= {"static": f"{site.assets(files)}/web/static", "version": VERSION}
    settings = {
        "python": python,
        "editor": site.asset("codemirror.js", editor()),
        "sections": site.asset("sections.json", json.dumps(index).encode()),
        "searcher": site.asset(
            "minisearch.js", (MODULES / "minisearch/dist/es/index.js").read_bytes()
        ),
    }
    texts = {}
    for page, body in zip(pages, bodies):
        modules = _imported(f"web/static/{page.script}.js", files)
        texts[page.path] = _whole(page, body, shared | {"settings": settings, "modules": modules})
    _finish(site, texts)


def _lesson_pages(course: list[lessons.Lesson]) -> list[Page]:
    return [Page(each.path, each.title, "lesson", {"lesson": each}, "lesson") for each in course]


def _explorer_pages(course: list[lessons.Lesson], gallery: lessons.Lesson) -> list[Page]:
    """A page for each explorer, as the gallery's notebook makes it, and one that shows them all."""
    found: dict[str, dict[str, Any]] = {}
    for lesson in sorted(course, key=lambda each: each.name[:2] == "00"):  # which borrows its own
        for block in lesson.of_kind("explorer"):
            own = {"explorer": block, "lesson": lesson, "title": block["name"].capitalize()}
            found.setdefault(block["name"], own)
    for heading, block in zip(gallery.blocks, gallery.blocks[1:]):
        if block["kind"] == "explorer":
            named = re.match(r"#+ +(?:\d[^.\n]*\. )?(.+)", heading.get("text", ""))
            title = named[1] if named else block["name"].capitalize()
            found.setdefault(block["name"], {"lesson": None}).update(explorer=block, title=title)
    return [
        Page(gallery.path, gallery.title, "gallery", {"explorers": found}),
        *(
            Page(f"/explorers/{quote(n)}.html", v["title"], "explorer", v, "lesson")
            for n, v in found.items()
        ),
    ]


def _manual() -> list[Page]:
    paths = [
        *sorted(SHIPPED.glob("docs/*.md")),
        SHIPPED / "data/README.md",
        SHIPPED / "CHANGELOG.md",
    ]
    readme = (SHIPPED / "README.md").read_text("utf-8")
    source = os.environ.get("HISTLAB_REPOSITORY")
    where = (
        f"The repository is <{source}>." if source else "Ask the site's owner for the repository."
    )
    opening = f"# The course as notebooks\n\n{where}"
    texts = {"/install.html": re.sub(r"^# .*", lambda _: opening, readme)}
    for path in paths:
        texts[f"/{path.relative_to(SHIPPED).with_suffix('.html').as_posix()}"] = path.read_text(
            "utf-8"
        )
    texts["/docs/reference.html"] = reference()
    return [
        Page(path, text.partition("\n")[0].lstrip("# "), "manual", {"text": text})
        for path, text in texts.items()
    ]


def _body(site: Site, page: Page, shared: dict[str, Any]) -> BeautifulSoup:
    body = prose.parsed(
        TEMPLATES.get_template(f"{page.template}.html").render(shared | page.values)
    )
    prose.name_headings(body)
    for image in body.select("img:not([src^='/'], [src^='data:'])"):
        if urlsplit(source := str(image["src"])).netloc:
            raise prose.Unfit(
                source, f"The site asks no other host. Save {source} in the folder data."
            )
        top = SHIPPED if page.template == "manual" else site.folder
        file = top / posixpath.dirname(page.path).lstrip("/") / unquote(source)
        with suppress(OSError):  # a drawing stays as it is, and a missing file is a broken link
            image.attrs |= {name: str(v) for name, v in site.figure(file.read_bytes()).items()}
    for paragraph in body.select("p:has(> a)"):
        if re.match("(Previous|Next): ", paragraph.get_text()):
            paragraph["class"] = "neighbours"
    for table in body.select("table"):
        table.wrap(body.new_tag("div", attrs={"class": "scrolls"}))
    for corner in body.select("th:empty"):
        corner.name = "td"
    for cell in body.select("td"):
        if len(cell.get_text()) > 30:
            cell["class"] = "wordy"
    for tag in body.select(".scrolls, pre"):
        tag["tabindex"] = "0"  # so that keys can scroll it
    return body


def _imported(module: str, files: dict[str, bytes]) -> list[str]:
    """A module and all that it imports, from web/static, for the browser to fetch side by side."""
    found = [module]
    for name in found:
        for other in re.findall(r'^(?:import|}) .*"(\.\S+)";', files[name].decode(), re.M):
            path = posixpath.normpath(posixpath.join(posixpath.dirname(name), other))
            if path not in found:
                found.append(path)
    return [posixpath.relpath(name, "web/static") for name in found]


def _whole(page: Page, body: BeautifulSoup, values: dict[str, Any]) -> str:
    outline = [(tag["id"], tag.get_text()) for tag in body.select("h2")]
    values |= {"page": page, "outline": outline, "body": Markup(body)}
    values["root"] = links.relative("/", page.path) + "/"
    text = TEMPLATES.get_template("page.html").render(values)

    def from_here(found: re.Match[str]) -> str:
        return found[1] + links.relative(found[2], page.path)

    return re.sub(r'(<\w[^<>]* (?:href|src|action)=")(/[^"]*)', from_here, text)


def _finish(site: Site, texts: dict[str, str]) -> None:
    """The version goes into each page, so that the service worker can refuse another one's."""
    worker = (SHIPPED / "web/offline.js").read_text("utf-8")
    version = digest(worker.encode(), *(text.encode() for text in texts.values()))
    for path, text in texts.items():
        site.write(path, text.replace(VERSION, version, 1).encode())
    listed = {"version": version, "pages": list(texts), "files": sorted(site.precached)}
    contents = json.dumps(
        listed | {"smaller": site.smaller, "optional": sorted(site.optional)}
    ).replace('"/', '"')
    site.write("/offline.js", f"const SITE = {contents};\n{worker}".encode())
    site.write("/.nojekyll", b"")
