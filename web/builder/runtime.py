"""Python for the browser: Pyodide, the parts of the wheels that are used, and our own code."""

import gzip
import io
import json
import re
import zipfile
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
from imagecodecs import png_encode

from histlab.course.editions import COURSE_DATA
from histlab.explorers.engine.picker import NOT_IMAGES
from histlab.files.decoders import Request
from histlab.files.folders import SHIPPED
from histlab.files.loading import COPIES, OWN_IMAGES, PHOTOGRAPHS, read

from .fetching import MODULES, wheels
from .site import Site

PYODIDE = MODULES / "pyodide"
USED = {
    "numpy": r"(?!.*(/tests/|_tests\.|/f2py/|_simd\.|conftest))numpy/.*\.(py|so)",
    "imagecodecs": r"imagecodecs/(__init__\.py|imagecodecs\.py|_(png|shared)\..*\.so)",
    "lazy_loader": r"lazy_loader/__init__\.py",
}
ONLY_FOR_NOTEBOOKS = r"histlab/(jupyter/|course/(?!(__init__|notebook|scripts)\.py))"
DRAWN_BY_THE_PAGE = b"from web.python.plots import *\nfrom web.python.plots import __getattr__\n"
# These are fetched only when something names them, to keep a first visit under 15 MB.
LARGE = ("astronaut", "grass", "gravel", "hubble", "ihc", "motorcycle", "retina")
# Of the standard library, what needs a socket, a process or a terminal, or builds and tests code.
NO_USE_HERE = (
    r"(dbm|http|multiprocessing|pydoc_data|sqlite3|wsgiref|xml|xmlrpc|zoneinfo)/"
    r"|(bdb|cProfile|doctest|ftplib|imaplib|mailbox|modulefinder|pdb|pickletools|plistlib|poplib"
    r"|profile|pstats|smtplib|socketserver|trace|_pydatetime|_pyio)\.py"
    r"|encodings/(cp(?!437\.)|mac_|iso|koi|euc|shift|big5|gb)"
)


def pack(site: Site, own: Mapping[str, Path]) -> dict[str, Any]:
    """Each part's path and size. They are compressed here, since not every host would do it.

    `own` are the edition's files, by their path in its folder.
    """
    samples, large = _samples(own)
    libraries: dict[str, bytes] = {}
    for name, wheel in wheels().items():
        libraries |= _unzipped(wheel, USED[name])
    parts = {
        "loader": (PYODIDE / "pyodide.mjs").read_bytes(),
        "module": (PYODIDE / "pyodide.asm.mjs").read_bytes(),
        "wasm": (PYODIDE / "pyodide.asm.wasm").read_bytes(),
        "stdlib": _zipped(_unzipped(PYODIDE / "python_stdlib.zip", rf"(?!{NO_USE_HERE}).*[^/]")),
        "libraries": _zipped(libraries),
        "samples": _zipped(samples),
        "course": _zipped(_course()),
    }
    packed = {name: gzip.compress(content, mtime=0) for name, content in parts.items()}
    # A host may mark a .gz file as encoded, and the browser would then unpack it before we do.
    files = {
        name: {"path": site.asset(f"{name}.gzip", content), "size": len(content)}
        for name, content in packed.items()
    }
    lock = json.loads((PYODIDE / "pyodide-lock.json").read_bytes())
    later = {
        Path(name).stem if name.startswith(COPIES.name) else Path(name).name: {
            "path": site.asset(
                re.sub(r"[^A-Za-z0-9.]", "-", Path(name).name), content, precache=False
            ),
            "size": len(content),
            "file": name,
        }
        for name, content in large.items()
    }
    return {"files": files, "large": later, "lock": {"info": lock["info"], "packages": {}}}


def licences() -> dict[str, str]:
    """The notices of what the site passes on, as far as their packages carry them."""
    files = {"histlab": SHIPPED / "LICENSE", "MiniSearch": MODULES / "minisearch/LICENSE.txt"}
    files["MathJax, which set the formulas"] = MODULES / "mathjax/LICENSE"
    files["CodeMirror, the editor"] = MODULES / "@codemirror/view/LICENSE"
    found = {name: path.read_text("utf-8") for name, path in files.items()}
    for name, wheel in wheels().items():
        notices = _unzipped(wheel, r".*\.dist-info/licenses/.*[^/]|.*/LICENSE-(libpng|zlib)\w*")
        found[name] = b"\n\n".join(notices.values()).decode()
    return found


def _course() -> dict[str, bytes]:
    patterns = ["histlab/**/*.py", "histlab/**/*.pyi", "histlab/exercises/**/*.json"]
    patterns += ["web/__init__.py", "web/python/*.py"]
    names = sorted(path.relative_to(SHIPPED) for each in patterns for path in SHIPPED.glob(each))
    used = (n.as_posix() for n in names if not re.match(ONLY_FOR_NOTEBOOKS, n.as_posix()))
    drawing = dict.fromkeys(
        ["histlab/plots/drawing.py", "histlab/plots/figures.py"], DRAWN_BY_THE_PAGE
    )
    return {name: (SHIPPED / name).read_bytes() for name in used} | drawing


def _samples(own: Mapping[str, Path]) -> tuple[dict[str, bytes], dict[str, bytes]]:
    """The files that come at once, and the images that come when they are named.

    Losslessly, in formats that Python reads there, so that no browser can alter a level.
    """
    files = {f"{COPIES.name}/{name}.png": _lossless(name) for name in PHOTOGRAPHS}
    for name in PHOTOGRAPHS:  # the browser's Python cannot apply a profile
        read(name, request := Request(srgb=True))
        if request.converted:
            files[f"{COPIES.name}/{name}-srgb.png"] = _lossless(name, srgb=True)
    large = [f"{COPIES.name}/{name}.png" for name in LARGE]
    files |= {
        f"data/{name}": (SHIPPED / "data" / name).read_bytes() for name in OWN_IMAGES.values()
    }
    modules = "".join(p.read_text("utf-8", "replace") for p in own.values() if p.suffix == ".py")
    for name, path in ((name, path) for name, path in own.items() if name not in COURSE_DATA):
        files[name] = path.read_bytes()
        if path.suffix.lower() not in (*NOT_IMAGES, ".npy"):
            with suppress(ValueError):  # it is no image
                files[name] = _lossless(path)
        if len(files[name]) > 500_000 and path.name not in modules and path.suffix != ".py":
            large.append(name)
    return {n: files[n] for n in files if n not in large}, {n: files[n] for n in large}


def _lossless(source: str | Path, srgb: bool = False) -> bytes:
    pixels = read(source, Request(srgb=srgb))[0]
    if pixels.dtype in (np.uint8, np.uint16) and pixels.shape[2] in (1, 3):
        planes = pixels if pixels.shape[2] == 3 else pixels[..., 0]
        return bytes(png_encode(np.ascontiguousarray(planes), level=9))
    np.save(stream := io.BytesIO(), pixels)
    return stream.getvalue()


def _unzipped(path: Path, pattern: str) -> dict[str, bytes]:
    with zipfile.ZipFile(path) as archive:
        return {n: archive.read(n) for n in archive.namelist() if re.fullmatch(pattern, n)}


def _zipped(files: Mapping[str, bytes]) -> bytes:
    """With no compression, which works better on the whole; and no dates, so that builds agree."""
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content)
    return stream.getvalue()
