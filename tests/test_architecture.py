"""The direction of imports, and what needs NumPy alone."""

import ast
import importlib.util
import json
import subprocess
import sys

import histlab as hl
from histlab.files.folders import SHIPPED
from tests.support.solutions import printed

MATHEMATICS = (
    "histograms point equalization specification density thresholds adaptive texture color "
    "convert classic threshold_rules windows light floats matching"
)
# Each may import its own line and the lines above it. Explorers and exercises keep apart.
LAYERS = [
    "_lazy _blocks _messages",
    "display",
    "levels",
    "counts",
    "_fast",
    MATHEMATICS,
    "files",
    "plots",
    "worked",
    "exercises explorers",
    "course __main__",
    "__init__",
]
HEIGHT = {part: height for height, layer in enumerate(LAYERS) for part in layer.split()}


def parts_imported(path):
    """The parts of the package that a file imports, at its top or inside a function."""
    package = ".".join(path.relative_to(SHIPPED).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        if isinstance(node, ast.ImportFrom):
            base = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            names = [f"{base}.{alias.name}" for alias in node.names]
        yield from (
            f"{name}.__init__".split(".")[1] for name in names if name.startswith("histlab")
        )


def test_imports_run_one_way():
    used = {
        (path.relative_to(SHIPPED).parts[1].removesuffix(".py"), part)
        for path in SHIPPED.glob("histlab/**/*.py")
        for part in parts_imported(path)
    }
    assert ("adaptive", "_fast") in used and ("course", "exercises") in used
    assert not {(a, b) for a, b in used if HEIGHT[b] > HEIGHT[a]}
    assert not used & {("exercises", "explorers"), ("explorers", "exercises")}


def test_numpy_alone_gives_the_same_results_with_no_threads():
    def results(*words):
        script = SHIPPED / "tests/support/numpy_alone.py"
        solutions = {name: [code, earlier] for name, (_, code, earlier, _) in printed().items()}
        checks = {name: start.strip().splitlines()[-1] for name, (start, *_) in printed().items()}
        given = json.dumps([solutions, checks])
        done = subprocess.run(
            [sys.executable, script, *words], input=given, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)

    alone, usual = results("alone"), results()
    assert alone.pop("could import") == [] and len(usual.pop("could import")) == 6
    assert alone == usual and len(alone) > 100


def test_an_explorer_is_not_hidden_by_the_file_of_its_name():
    importlib.import_module("histlab.explorers.density")
    assert callable(hl.explorers.density) and callable(hl.explorers.specification)
