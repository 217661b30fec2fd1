"""A Greek instructor's edition: lesson 3 adapted, a lesson of their own, and the rest dropped."""

import base64

import numpy as np
from nbformat.v4 import new_code_cell, new_markdown_cell

import histlab as hl
from histlab.course.delivery import copy_course
from histlab.course.notebook import new_notebook, serialized
from tests.support.scratch import LESSON, edit

RENAMED, OWN_LESSON = "notebooks/03-ισοστάθμιση.ipynb", "notebooks/20 δικό μου.ipynb"
MINE = '''import numpy as np
import histlab as hl
from βοηθός import FACTOR

def twice(x):
    """Double each."""
    return FACTOR * x

doubling = hl.Exercise(twice, [np.array([1, 2]), hl.load("κύτταρα.tif")[:4, :4].astype(int)])
'''
MARKED = '''import warnings
import numpy as np
import histlab as hl
from secret_helper import TOP_SECRET

warnings.warn("my own warning")

def solarize(image, t, levels):
    """Αντιστρέψτε τα επίπεδα πάνω από `t`, όπως 1*2*3 if x<y. Try it on "κύτταρα.tif"."""
    secret_negative = levels - TOP_SECRET - image
    return np.where(image > t, secret_negative, image)

inputs = [(np.array([[0, 3, 7]], np.uint8), 3, 8), (hl.load("κρυφή.png"), 123, 256)]
wrong = {"Το t μένει <b>ως έχει</b>.": lambda image, t, levels: solarize(image, t - 1, levels)}
solarizing = hl.Exercise(solarize, inputs, wrong)
λευκό = hl.Question(4095, {"Από το 0.": 4096}, text="Ποιο είναι το λευκό στα 12 bit;")
'''
PIXELS = hl.load("coins")[:200, :240]


def code(source, *tags):
    return dict(new_code_cell(source, metadata={"tags": list(tags)}))


def text(source, *tags):
    return dict(new_markdown_cell(source, metadata={"tags": list(tags)}))


def adapt(cells):
    for cell in cells:
        source = "".join(cell["source"]).replace("### Exercise ", "### Άσκηση ")
        source = source.replace("# 3. Equalization", "# 3. Ισοστάθμιση")
        source = source.replace("Run the next cell.", "Τρέξτε το επόμενο κελί.")
        source = source.replace('IMAGE = "rocket"', 'IMAGE = "κύτταρα.tif"')
        source = source.replace('"equalize_by_hand", None', '"equalize_by_hand", "ANSWERED"')
        cell["source"] = source.replace("raise NotImplementedError", "return 'ANSWERED'")
    end = max(i for i, cell in enumerate(cells) if cell["metadata"].get("tags") == ["solution"]) + 1
    cells[end:end] = [
        code("tried = 'ANSWERED'"),
        code("from mine import doubling\n\nwhite = hl.Question(7, {'Από το 0.': 8})"),
        text("### Άσκηση 3.6: διπλασιασμός\n\nΔιπλασιάστε το $x$."),
        code(
            "def my_twice(x):\n    return x + x  # ANSWERED\n\n\ndoubling.check(my_twice)",
            "exercise",
        ),
        text("<details>\n<summary>Λύση</summary>\n\nΜΥΣΤΙΚΟ\n\n</details>", "solution"),
        text("### Άσκηση 3.7\n\nΠοιο είναι το λευκό;"),
        code("hl.check(white, 7)", "exercise"),
    ]


def greek_edition(folder):
    copy_course(folder)
    for path in folder.glob("notebooks/*.ipynb"):
        if path != folder / LESSON:
            path.unlink()
    hl.save(folder / "data/κύτταρα.tif", PIXELS)
    hl.save(folder / "data/κρυφή.png", np.arange(120, 129, dtype=np.uint8).reshape(3, 3))
    for number in (1, 2):
        hl.save(folder / f"data/frame {number}.png", PIXELS // number)
    (folder / "data/grades.csv").write_text("private")
    (folder / "notebooks/mine.py").write_text(MINE, "utf-8")
    (folder / "notebooks/βοηθός.py").write_text("FACTOR = 2")
    (folder / "marked.py").write_text(MARKED, "utf-8")
    (folder / "secret_helper.py").write_text("TOP_SECRET = 1")
    edit(folder / LESSON, adapt)
    (folder / LESSON).rename(folder / RENAMED)
    pasted = base64.b64encode((folder / "data/frame 1.png").read_bytes()).decode()
    own = [
        code("%matplotlib inline\nimport histlab as hl"),
        text(
            "Χωρίς τίτλο. Δείτε το [3](03-equalization.ipynb#Key-points), όχι το [4](04-x.ipynb)."
        ),
        text("![α](attachment:a.png)") | {"attachments": {"a.png": {"image/png": pasted}}},
        code('frames = [hl.load(f"frame {n}" + ".png") for n in (1, 2)]\nprint(frames[1].max())'),
        code("hl.explorers.threshold(\n    frames[0],\n)"),
        code("hl.explorers.threshold(frames[1])"),
    ]
    (folder / OWN_LESSON).write_bytes(serialized(new_notebook(own)))
    (folder / "notebooks/notes.ipynb").write_bytes(serialized(new_notebook([text("private")])))
    return folder
