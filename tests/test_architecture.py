"""The direction of imports, what needs NumPy alone, and the names that a release offered."""

import ast
import importlib.util
import inspect
import json
import os
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from frames import snapshot
from scratch import released
from test_exercises import printed

import histlab as hl
from histlab._moved.released import NAMES
from histlab.files.folders import SHIPPED

MATHEMATICS = (
    "histograms point equalization specification density thresholds adaptive texture color "
    "convert classic threshold_rules windows light"
)
# Each may import its own line and the lines above it. Explorers and exercises keep apart.
LAYERS = [
    "_lazy",
    "levels _cautions",
    "_fast",
    MATHEMATICS,
    "files",
    "plots",
    "worked",
    "exercises explorers",
    "course __main__",
    "_moved __init__",
]
RELEASED_SCENES = "counting transforms equalizing specifying thresholding tiling pairing"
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
    # The ways up are to the released stage and the released Task, for programs that use them.
    upward = {(a, b) for a, b in used if HEIGHT[b] > HEIGHT[a]}
    assert upward == {("explorers", "_moved"), ("exercises", "_moved")}
    assert not used & {("exercises", "explorers"), ("explorers", "exercises")}


def test_numpy_alone_gives_the_same_results_with_no_threads():
    def results(*words):
        script = Path(__file__).with_name("numpy_alone.py")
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


SURVEY = """
import ast, importlib, inspect, json, pkgutil, histlab
found = {}
modules = [m.name for m in pkgutil.walk_packages(histlab.__path__, "histlab.")]
for name in ["histlab", *modules]:
    module, starred = importlib.import_module(name), {}
    exec(f"from {name} import *", starred)
    found[name], borrowed = {}, set()  # `np` and `Path` were never ours to offer
    for node in ast.parse(inspect.getsource(module)).body:
        if isinstance(node, ast.Import) or (isinstance(node, ast.ImportFrom) and not node.level):
            borrowed |= {alias.asname or alias.name.split(".")[0] for alias in node.names}
    for key in {key for key in dir(module) if not key.startswith("_")} - borrowed:
        item = getattr(module, key)
        own = getattr(item, "__module__", name) == name and not inspect.ismodule(item)
        about = found[name][key] = {"starred": own and key in starred}
        if inspect.isfunction(item):
            about["takes"] = [[p.name, p.kind] for p in inspect.signature(item).parameters.values()]
        if inspect.isclass(item):
            about["has"] = [member for member in dir(item) if not member.startswith("_")]
print(json.dumps(found))
"""


def test_every_released_path_name_and_argument_is_still_there(tmp_path):
    root = released(tmp_path / "release").root
    env = os.environ | {"PYTHONPATH": str(root)}
    offered = json.loads(subprocess.check_output([sys.executable, "-c", SURVEY], cwd=root, env=env))
    assert "histlab.speed" in offered and sum(map(len, offered.values())) > 700
    for name, names in offered.items():
        module, starred = importlib.import_module(name), {}
        exec(f"from {name} import *", starred)
        for key, about in names.items():
            item = getattr(module, key)
            assert key in starred or not about["starred"], (name, key)
            assert set(about.get("has", ())) <= set(dir(item)), (name, key)
            if "takes" in about:
                now = [[p.name, p.kind] for p in inspect.signature(item).parameters.values()]
                by_place = [each for each in about["takes"] if each[1] < 3]
                assert now[: len(by_place)] == by_place, (name, key)
                assert all(each in now for each in about["takes"]), (name, key)


@pytest.mark.parametrize("path", NAMES)
def test_every_name_on_the_list_imports_even_without_the_releases_history(path):
    names = " ".join(NAMES[path].values()).split()
    module = importlib.import_module(f"histlab.{path}")
    assert [name for name in names if not hasattr(module, name)] == []


def test_a_program_written_for_the_release_runs():
    from histlab.beyond_greedy import exact_assignment
    from histlab.explorers.stage import Stage
    from histlab.pasted import NUMBER
    from histlab.speed import count
    from histlab.tables import written

    from histlab import blending, tiles
    from histlab.equalization import equalizing_tables
    from histlab.histograms import counts_of, through
    from histlab.levels import as_gray

    gray = as_gray([[0, 1, 1, 3]], 4)
    assert counts_of(gray).tolist() == count(gray.pixels, 4).tolist() == [1, 2, 0, 1]
    assert counts_of(gray, [[0, 1, 0, 1]]).tolist() == [0, 1, 0, 1]
    assert through(np.array([3, 2, 1, 0]), gray).tolist() == [[3, 2, 2, 0]]
    assert equalizing_tables(np.array([[0.25, 0.5, 0, 0.25]]), "round").tolist() == [[1, 2, 2, 3]]
    assert exact_assignment(gray.pixels, np.array([1, 1])).tolist() == [[0, 0, 1, 1]]
    assert tiles.clip(np.array([0, 14, 2, 0]), 1.5).tolist() == [2, 8, 4, 2]
    lookup = tiles.row_lookup(gray.pixels, 4, 4, "round", None)
    down, across = blending.neighbours(1, 1), blending.neighbours(4, 4)
    assert blending.blend(gray, down, across, lambda _: lookup).tolist() == [[1, 2, 2, 3]]
    assert NUMBER.fullmatch("12.5%") and written(0.5) == "0.500"
    assert hl.explorers.stage.Stage is Stage
    assert Stage().chart("", ("x", 0, 1), ("y", 2, 3)).get_ylim() == (2, 3)
    assert pickle.loads(b"chistlab.tables\nTable\n.") is hl.Table


@pytest.mark.parametrize("name", RELEASED_SCENES.split())
def test_the_releases_own_scenes_run_on_todays_engine(name, tmp_path):
    source = released(tmp_path / "release").root / f"histlab/explorers/{name}.py"
    names = {"__package__": "histlab.explorers", "__name__": "theirs"}
    exec(source.read_text("utf-8"), names)
    makers = [names[key] for key in hl.explorers.__all__ if key in names]
    assert makers
    for explorer in (make() for make in makers):
        first = snapshot(explorer)
        key, slider = next((k, c) for k, c in explorer.controls.items() if hasattr(c, "max"))
        explorer.set(**{key: slider.max})
        assert snapshot(explorer) != first and explorer.stage.readout.get_text()


@pytest.mark.parametrize("stray", [-1, 8])
def test_the_released_count_refuses_a_stray_level_in_a_large_unchecked_image(stray):
    from histlab import speed

    pixels = np.zeros(speed.LARGE, np.int16)
    pixels[-1] = stray
    with pytest.raises(IndexError, match="outside 0..7"):
        speed.count(pixels, 8)


def test_a_name_that_was_never_released_is_not_made_up():
    with pytest.raises(ImportError):
        from histlab.point import load  # noqa: F401
    with pytest.raises(ModuleNotFoundError):
        import histlab.no_such_module  # noqa: F401


def test_an_explorer_is_not_hidden_by_the_file_of_its_name():
    importlib.import_module("histlab.explorers.density")
    assert callable(hl.explorers.density) and callable(hl.explorers.specification)
