"""Build the web edition in site/, with warnings as errors, and check its internal links."""

import shutil
import sys
import tempfile
from pathlib import Path
from urllib.parse import unquote, urlsplit

import nbformat
from bs4 import BeautifulSoup
from sphinx.cmd.build import build_main

import histlab as hl
from histlab import classic, explorers, plots, worked
from histlab.files.folders import SHIPPED

SITE = SHIPPED / "site"


def gather(source: Path) -> None:
    """Lay the pages out as they are in the repository, so that the links between them hold."""
    shutil.copytree(SHIPPED / "docs", source / "docs")
    (source / "docs/reference.rst").write_text(reference(), "utf-8")
    for folder in ("data", "notebooks"):
        (source / folder).mkdir()
    shutil.copy(SHIPPED / "data/README.md", source / "data")
    lessons = sorted(SHIPPED.glob("notebooks/*.ipynb"))
    for path in lessons:
        notebook = nbformat.read(path, as_version=4)
        for cell in notebook.cells:
            for output in cell.get("outputs", []):
                for picture in output.get("metadata", {}).values():
                    cell.metadata.mystnb = {"image": {"alt": picture["alt"]}}
        nbformat.write(notebook, source / "notebooks" / path.name)
    manual = [f"docs/{path.stem}" for path in sorted(source.glob("docs/*.[mr][ds]*"))]
    parts = {
        "Lessons": [f"notebooks/{p.stem}" for p in lessons],
        "Manual": [*manual, "data/README"],
    }
    index = (SHIPPED / "README.md").read_text("utf-8")
    for caption, pages in parts.items():
        index += "\n".join(["\n```{toctree}", ":hidden:", f":caption: {caption}", *pages, "```\n"])
    (source / "index.md").write_text(index, "utf-8")


def reference() -> str:
    """A page that asks autodoc for every public function and class."""
    lines = ["Function reference", "=================="]
    for module in (hl, classic, worked, plots, explorers):
        lines += ["", module.__name__, "-" * len(module.__name__), ""]
        own = [
            n for n, f in vars(module).items() if getattr(f, "__module__", "") == module.__name__
        ]
        for name in vars(module).get("__all__", own):
            item = getattr(module, name)
            if callable(item) and item is not plots.Figure:  # whose members are matplotlib's
                kind = "class" if isinstance(item, type) else "function"
                lines.append(f".. auto{kind}:: {module.__name__}.{name}")
                lines += ["   :members:"] * (kind == "class")
    return "\n".join([*lines, ""])


def broken_links(site: Path) -> list[str]:
    """Links and images that point to no file, or to no place in their page."""
    paths = (path for path in site.rglob("*.html") if "_static" not in path.parts)
    pages = {path: BeautifulSoup(path.read_bytes(), "html.parser") for path in paths}
    places = {path: {tag["id"] for tag in page.select("[id]")} for path, page in pages.items()}
    broken = []
    for path, page in pages.items():
        for tag in page.select("a[href], img[src]"):
            link = urlsplit(str(tag.get("href") or tag.get("src")))
            target = (path.parent / unquote(link.path)).resolve() if link.path else path
            lost = link.fragment and unquote(link.fragment) not in places.get(target, ())
            if not link.scheme and (lost or not target.is_file()):
                broken.append(f"{path.relative_to(site)}: {link.geturl()}")
    return broken


if __name__ == "__main__":
    shutil.rmtree(SITE, ignore_errors=True)
    with tempfile.TemporaryDirectory() as scratch:
        (source := Path(scratch, "source")).mkdir()
        gather(source)
        settings, built = Path(__file__).parent / "sphinx", Path(scratch, "html")
        options = ["-q", "-W", "--keep-going", "-c", settings, "-d", Path(scratch, "cache")]
        if build_main([*map(str, options), str(source), str(built)]):
            sys.exit("Sphinx found the faults above.")
        shutil.copytree(built, SITE)
    if faults := broken_links(SITE):
        sys.exit("\n".join(["Broken links:", *faults]))
    print(f"Built the site. Open {SITE / 'index.html'}")
