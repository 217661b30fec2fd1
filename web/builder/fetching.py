"""What the build takes from npm and PyPI, at the versions and hashes that are pinned."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

from histlab.course.folder import digest
from histlab.files.folders import SHIPPED

WEB = SHIPPED / "web"
MODULES = WEB / "node_modules"
WHEELS = Path(__file__).with_name("wheels.txt")
PLATFORM = ["--platform", "pyemscripten_2026_0_wasm32", "--python-version", "3.14"]
NO_NODE = (
    "Building the web edition needs Node.js 20 or later, with npm. Install it from "
    "https://nodejs.org or with your package manager, and run this again. The notebooks need none."
)


def program(name: str) -> str:
    """The path of node or npm."""
    return shutil.which(name) or sys.exit(NO_NODE)


def npm_packages() -> None:
    """Install them, unless they are there. npm checks package-lock.json's hashes."""
    npm, version = program("npm"), subprocess.check_output([program("node"), "--version"])
    if int(version.lstrip(b"v").partition(b".")[0]) < 20:
        sys.exit(f"This is Node.js {version.decode().strip()}. {NO_NODE}")
    wanted = json.loads((WEB / "package.json").read_bytes())["dependencies"]
    if any(_installed(name) != version for name, version in wanted.items()):
        options = ["--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"]
        if subprocess.call([npm, "ci", *options], cwd=WEB):
            sys.exit("npm could not install the packages. The first build needs the internet.")


def editor() -> bytes:
    """CodeMirror with our settings, as one module."""
    script = """require("esbuild").buildSync({entryPoints: ["codemirror.js"], bundle: true,
        minify: true, format: "esm", target: "safari16.4", write: false}).outputFiles[0].text"""
    return subprocess.check_output([program("node"), "-p", script], cwd=WEB)


def _installed(name: str) -> str:
    about = MODULES / name / "package.json"
    return str(json.loads(about.read_bytes())["version"]) if about.exists() else ""


def wheels() -> dict[str, Path]:
    """Each wheel by its project's name. pip checks the hashes, and so does this, of cached ones."""
    folder = MODULES / ".cache" / "wheels"
    pinned = dict(re.findall(r"^(\w+)==\S+ --hash=sha256:(\w+)", WHEELS.read_text("utf-8"), re.M))

    def at_hand() -> dict[str, Path]:
        cached = {digest(p.read_bytes()): p for p in folder.glob("*.whl")}
        return {name: cached[wanted] for name, wanted in pinned.items() if wanted in cached}

    if len(found := at_hand()) < len(pinned):
        shutil.rmtree(folder, ignore_errors=True)
        pip = [sys.executable, "-m", "pip", "download", "-q", "--disable-pip-version-check"]
        options = ["--no-deps", "--only-binary", ":all:", "--require-hashes", *PLATFORM]
        if subprocess.call([*pip, *options, "-r", str(WHEELS), "-d", str(folder)]):
            sys.exit("pip could not fetch the wheels. The first build needs the internet.")
        found = at_hand()
    return found
