"""An instructor's image in any lesson, and the plain Python that the lessons promise."""

import ast
import re
from itertools import product
from pathlib import Path

import numpy as np
import pydicom
import pytest
from PIL import Image

import histlab as hl
from histlab.explorers.engine import Explorer
from histlab.files.folders import SHIPPED
from histlab.plots import Figure
from tests.support.scratch import cells_of

LESSONS = sorted(SHIPPED.glob("notebooks/[0-9]*.ipynb"))[1:]
each_lesson = pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem)


def code_of(lesson):
    return [
        ("".join(cell["source"]), cell["metadata"].get("tags", []))
        for cell in cells_of(lesson)
        if cell["cell_type"] == "code"
    ]


def run_with(lesson, path):
    """Run every cell as a notebook does, with only the line that names the image changed."""
    names = {}
    for source, _ in code_of(lesson):
        *body, last = ast.parse(
            re.sub(r'^IMAGE = "\w+"', lambda _: f"IMAGE = {str(path)!r}", source)
        ).body
        exec(compile(ast.Module(body, []), lesson.name, "exec"), names)
        shown = (eval if isinstance(last, ast.Expr) else exec)(ast.unparse(last), names)
        if isinstance(shown, Explorer):
            assert not shown.error
            shown.close()
        elif isinstance(shown, Figure):
            shown.draw_without_rendering()
    return names


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    """Each kind's path, and the width and height that a lesson makes of it."""
    folder = tmp_path_factory.mktemp("images")
    Image.fromarray(hl.load("chelsea", color=True)).resize((4000, 3000)).save(folder / "phone.jpg")
    cells = hl.load("cell")[150:483, 200:411] * np.uint16(4) + 100
    cells.flat[::14001] = 65535
    hl.save(folder / "κύτταρα.tif", cells)
    scan = Path(pydicom.__file__).parent / "data/test_files/examples_overlay.dcm"
    return {
        "phone": (folder / "phone.jpg", (1000, 750)),
        "microscope": (folder / "κύτταρα.tif", (211, 333)),
        "scanner": (scan, (484, 300)),
    }


@pytest.mark.slow
@pytest.mark.parametrize(
    ("lesson", "kind"),
    [*product(LESSONS, ["phone", "microscope"]), (LESSONS[11], "scanner")],  # the one on depth
    ids=lambda each: getattr(each, "stem", each),
)
def test_a_lesson_runs_with_a_file_of_ones_own(lesson, kind, files):
    path, size = files[kind]
    photo = run_with(lesson, path)["photo"]
    assert photo.shape[1::-1] == size and photo.std() > 20


@pytest.mark.slow
@each_lesson
@pytest.mark.filterwarnings("ignore")  # a ratio of two zeros is rightly not a number
@pytest.mark.parametrize("kind", ["black", "tiny"])
def test_a_lesson_runs_with_a_useless_image_or_says_to_choose_another(lesson, kind, tmp_path):
    pixels = (
        hl.load("coins")[:240:30, :320:40] if kind == "tiny" else np.zeros((100, 130), np.uint8)
    )
    hl.save(tmp_path / "useless.png", pixels)
    if lesson.name[:2] in (("07", "10", "17") if kind == "tiny" else ("02", "06", "13")):
        with pytest.raises(AssertionError, match="Choose (another|a larger) IMAGE"):
            run_with(lesson, tmp_path / "useless.png")
    else:
        assert run_with(lesson, tmp_path / "useless.png")["photo"].shape[:2] == pixels.shape


def test_each_lesson_chooses_its_image_in_one_cell():
    for lesson in LESSONS:
        ((_, tags),) = (cell for cell in code_of(lesson) if "IMAGE =" in cell[0])
        assert tags == ["image"]


def clever(code):
    """What lesson 1 does not teach."""
    for node in ast.walk(ast.parse(code)):
        if isinstance(node, ast.DictComp | ast.SetComp | ast.GeneratorExp | ast.Starred):
            yield ast.unparse(node)
        elif isinstance(node, ast.Lambda | ast.NamedExpr | ast.MatMult):
            yield type(node).__name__
        elif isinstance(node, ast.ListComp):
            if sum(isinstance(part, ast.comprehension) for part in ast.walk(node)) > 1:
                yield ast.unparse(node)
        elif isinstance(node, ast.BinOp) and ast.Dict in (type(node.left), type(node.right)):
            yield ast.unparse(node)


@each_lesson
def test_cells_and_solutions_keep_to_plain_python(lesson):
    assert len(list(clever("{a: b for a in c} | {}, f(*x), [[a for a in b] for b in c]"))) == 4
    text = "\n".join("".join(cell["source"]) for cell in cells_of(lesson))
    pieces = [source for source, _ in code_of(lesson)] + re.findall(
        r"```python\n(.*?)```", text, re.S
    )
    assert [found for code in pieces for found in clever(code)] == []
