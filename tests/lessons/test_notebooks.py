"""What nbval cannot see: the notebooks' form, and that nbval itself would notice a fault."""

import base64
import io
import json
import re
import subprocess
import sys

import nbformat
import pytest
from PIL import Image

from histlab import explorers
from histlab.course.editions import read_edition
from histlab.course.history import HISTORY
from histlab.exercises.lessons.registry import SOLUTIONS
from histlab.files.folders import SHIPPED
from histlab.plots.style import encoded
from tools import generate
from tools.refresh import refreshed

NOTEBOOKS = sorted(SHIPPED.glob("notebooks/*.ipynb"))


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.name)
def test_a_notebook_reads_without_a_kernel(path):
    text = path.read_text("utf-8")
    assert len(text) < (2_950_000 if path.stem == "explorers" else 1_550_000)
    assert "vnd.jupyter.widget" not in text and '"stderr"' not in text
    for cell in json.loads(text)["cells"]:
        assert cell["metadata"]["slideshow"]["slide_type"] in ("slide", "fragment", "-", "skip")
        assert cell.get("execution_count", "not code") is not None
        for output in cell.get("outputs", []):
            for kind in (kind for kind in output.get("data", {}) if kind.startswith("image/")):
                assert len(output["metadata"][kind]["alt"]) > 15
    for link in re.findall(r"\]\(([^)#]+\.(?:ipynb|md))\)", text):
        assert (path.parent / link).is_file(), link


def test_every_explorer_is_in_a_lesson_and_in_the_explorers_notebook():
    used = {p.stem: set(re.findall(r"explorers\.(\w+)\(", p.read_text("utf-8"))) for p in NOTEBOOKS}
    gathered, lessons = used.pop("explorers"), used.values()
    offered = {name for name in explorers.__all__ if name.islower()} - {"explore"}
    assert gathered == set().union(*lessons) == offered


def test_what_is_generated_from_the_notebooks_is_not_stale():
    advice = "run: python start.py refresh"
    assert generate.history() == json.loads(HISTORY.read_bytes()), advice
    assert generate.solutions() == json.loads(SOLUTIONS.read_bytes()), advice
    assert read_edition(SHIPPED).notes == [], "an answer or a stray file is left in the originals"


def test_refreshing_keeps_the_bytes_of_an_unchanged_figure_and_no_other(tmp_path):
    path, title = tmp_path / "lesson.ipynb", 'plots.images({"t = 102": np.eye(9)})'
    cells = ["import numpy as np; from histlab import plots", title, title]
    cells.append("import time; print(f'{time.time() * 1000:.3f} ms')")
    nbformat.write(
        nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells))), path
    )
    before = nbformat.reads(refreshed(path).decode(), 4)
    for cell in before.cells[1:3]:  # as another version of the encoder would have stored them
        data = cell.outputs[0].data
        picture = Image.open(io.BytesIO(base64.b64decode(data["image/png"])))
        data["image/png"] = base64.b64encode(encoded(picture, "PNG", compress_level=1)).decode()
    before.cells[2].source = title.replace("102", "103")
    before.cells[2].outputs[0].data["text/plain"] = "t = 103"
    nbformat.write(before, path)
    after = nbformat.reads(refreshed(path).decode(), 4)
    same = [old == new for old, new in zip(before.cells, after.cells)]
    assert same == [True, True, False, True]
    assert (
        after.cells[2].outputs[0].data["image/png"] != before.cells[2].outputs[0].data["image/png"]
    )


def test_nbval_fails_when_a_printed_number_changes(tmp_path):
    stored = nbformat.v4.new_output("stream", text="t = 101\n")
    source = 'import histlab as hl; print("t =", hl.otsu(hl.load("camera")))'
    cell = nbformat.v4.new_code_cell(source, outputs=[stored], execution_count=1)
    nbformat.write(nbformat.v4.new_notebook(cells=[cell]), tmp_path / "lesson.ipynb")
    settings = ["-c", "pyproject.toml", "-p", "no:cacheprovider", "--color=no"]
    run = subprocess.run(
        [sys.executable, "-m", "pytest", *settings, tmp_path / "lesson.ipynb"],
        cwd=SHIPPED,
        capture_output=True,
        errors="replace",
    )
    assert run.returncode == 1 and "Cell outputs differ" in run.stdout and "t = 102" in run.stdout
