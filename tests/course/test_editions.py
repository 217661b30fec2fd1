"""One folder of an instructor's own gives the handout, the homework and the PDFs."""

import json
import re
import shutil
import subprocess

import pytest

import histlab as hl
from histlab.course.answers import without_answers
from histlab.course.command import main
from histlab.course.editions import read_edition
from histlab.course.notebook import exercises_in, new_notebook, serialized, source_of
from histlab.course.trial import tried
from tests.support.edition import OWN_LESSON, PIXELS, RENAMED, code, greek_edition, text
from tests.support.scratch import cells_of, contents, edit
from tests.support.solutions import last_value


@pytest.fixture
def edition(tmp_path):
    return greek_edition(tmp_path / "η έκδοσή μου")


def run(*words):
    main(list(map(str, words)))


def one_lesson(folder, *cells):
    (folder / "notebooks").mkdir(parents=True)
    (folder / "notebooks/01-mine.ipynb").write_bytes(serialized(new_notebook(cells)))
    return folder


@pytest.mark.slow
def test_a_handout_has_what_its_lessons_load_or_import_and_nothing_private(edition, tmp_path):
    run("handout", week := tmp_path / "week", "--from", edition)
    files = contents(week)
    own = {"data/κύτταρα.tif", "data/frame 1.png", "data/frame 2.png", "notebooks/βοηθός.py"}
    assert own | {RENAMED, OWN_LESSON, "notebooks/mine.py"} < files.keys()
    assert not re.search("grades|notes|κρυφή|marked|secret", " ".join(files))
    assert not re.search("ANSWERED|ΜΥΣΤΙΚΟ", files[RENAMED].decode())
    *_, doubling, white = exercises_in(cells_of(week / RENAMED))
    assert doubling.starter == "def my_twice(x):\n    raise NotImplementedError"
    assert source_of(white.cell) == "white.check(None)"
    link, printed = source_of(cells_of(week / OWN_LESSON)[1]), cells_of(week / OWN_LESSON)[3]
    assert re.fullmatch(r".*\[3\]\(03-%CE\S+.ipynb#Key-points\), όχι το 4\.", link)
    assert printed["outputs"][0]["text"] == [f"{PIXELS.max() // 2}\n"]
    shutil.rmtree(edition)
    run(week, "--no-launch")
    assert contents(week) == files
    tried(json.loads(files[RENAMED]), {name: week / name for name in files})


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        (text("![](../data/lost.png)"), "no file ../data/lost.png. Put it in the folder data"),
        (code(f"open({__file__!r})"), 'in the folder data, and write "test_editions.py"'),
        pytest.param(
            code("import lost"),
            "ModuleNotFoundError.*\n.*a module in the folder notebooks",
            marks=pytest.mark.slow,
        ),
    ],
)
def test_a_fault_names_the_notebook_the_cell_and_the_fix(tmp_path, cell, words):
    one_lesson(tmp_path / "mine", text("# Mine"), text("Answer", "solution"), cell)
    with pytest.raises(SystemExit, match=f"01-mine.ipynb, cell 3 \\(“.*{words}"):
        run("handout", tmp_path / "week", "--from", tmp_path / "mine")
    assert not (tmp_path / "week").exists()


@pytest.mark.slow
def test_a_module_that_only_an_exercises_cell_imports_is_brought(tmp_path):
    own = code("from mine import white\nwhite.check(7)", "exercise")
    one_lesson(tmp_path, text("What is white?"), own)
    (tmp_path / "notebooks/mine.py").write_text("import histlab as hl\nwhite = hl.Question(7)")
    assert list(read_edition(tmp_path).files) == ["notebooks/mine.py"]


def test_a_folder_with_no_lessons_is_refused(tmp_path):
    with pytest.raises(ValueError, match="has no lessons"):
        read_edition(tmp_path)


EMPTY = "def f(x):\n    raise NotImplementedError\n\n\n"


@pytest.mark.parametrize(
    ("answered", "starter"),
    [
        (
            "def f(x):\n    return 1\n    raise NotImplementedError\ne.check(f)",
            f"{EMPTY}e.check(f)",
        ),
        ("def f(x):\n    # return 1\n    pass\nprint(hl.check(e, f))", f"{EMPTY}e.check(f)"),
        ("def g(): return 1\ndef f(x): return g()\nm.e.check(f)\nf(2)", f"{EMPTY}m.e.check(f)"),
        ("def f(x):\n    n = ...  # εδώ\n\n\ne.check(f)",) * 2,
        ("q = hl.Question(7)\nn = 7\nq.check(n)", "q = hl.Question(7)\n\n\nq.check(None)"),
        ("q.check(2,33)", "q.check(None)"),
        ("hl.check('stripes', 'c', reveal=True)  # c", 'hl.check("stripes", None)'),
        (
            'def (:\nhl.check("median", f)',
            EMPTY.replace("f(x", "median(counts") + 'hl.check("median", median)',
        ),
    ],
)
def test_an_answered_cell_starts_afresh_unless_it_is_tagged_keep(answered, starter):
    for tags, expected in [([], starter), (["keep"], answered)]:
        (cell,), _ = without_answers([code(answered, "exercise", *tags)], None)
        assert source_of(cell) == expected


def test_a_second_try_at_an_own_exercise_is_left_out_and_the_next_exercise_is_not():
    first, second = (code(f"{EMPTY}{name}.check(f)", "exercise") for name in "ab")
    cells = [first, code("def f(x): return 1"), code("a.check(abs)"), code("n = 1"), second]
    assert list(map(source_of, without_answers(cells, None)[0])) == [
        source_of(cells[i]) for i in (0, 3, 4)
    ]


def test_homework_takes_its_files_along_and_releases_only_those_that_it_names(edition, monkeypatch):
    run("assignment", "hw", "3.3", "3.6", "white", "marked.py", "--seed", 1, "--from", edition)
    assert contents(edition / "source/hw").keys() == {"hw.ipynb", "data/κύτταρα.tif"}
    for name in ("marked.py", "secret_helper.py", "notebooks/mine.py", "data/κρυφή.png"):
        (edition / name).unlink()
    monkeypatch.chdir(edition / "source/hw")
    sources = list(map(source_of, cells_of(edition / "source/hw/hw.ipynb")))
    assert "## 2. Άσκηση 3.6: διπλασιασμός" in sources[5] and "def my_twice(x)" in sources[6]
    assert last_value(f"def my_twice(x): return x + x\n{sources[7]}\nTrue")
    with pytest.raises(AssertionError, match="ως έχει"):
        last_value(
            f"def solarize(a, t, n): return np.where(a < t, a, n - 1 - a)\n{sources[13]}\nTrue"
        )


def test_a_lessons_own_exercise_finds_its_image_when_it_is_marked(tmp_path, monkeypatch, capsys):
    own = (
        "import histlab as hl\ndef ref(a): return a // 2\ne = hl.Exercise(ref, [hl.load('a.png')])"
    )
    one_lesson(tmp_path, code(own), text("Halve it."), code(f"{EMPTY}e.check(f)", "exercise"))
    (tmp_path / "data").mkdir()
    hl.save(tmp_path / "data/a.png", PIXELS)
    run("assignment", "hw", "1.1", "--seed", 1, "--from", tmp_path)
    assert "Whoever has 01-mine.ipynb can read the reference of e" in capsys.readouterr().out
    shutil.rmtree(tmp_path / "data")
    monkeypatch.chdir(tmp_path / "source/hw")
    test = source_of(cells_of(tmp_path / "source/hw/hw.ipynb")[-1])
    assert last_value(f"def f(x): return x >> 1\n{test}\nTrue")


@pytest.mark.parametrize("how", ["notebooks/mine.py", "notebooks/01-mine.ipynb"])
def test_a_marked_reference_is_not_handed_out(tmp_path, monkeypatch, how):
    own = "import histlab as hl\ndef twice(x):\n    'Double.'\n    return 2 * x\n"
    (tmp_path / "own.py").write_text(f"{own}doubling = hl.Exercise(twice, [1])")
    one_lesson(tmp_path, text("Use `mine.py`." if how.endswith("py") else own))
    shutil.copy(tmp_path / "own.py", tmp_path / "notebooks/mine.py")
    run("assignment", "hw", "own.py", "--seed", 1, "--from", tmp_path)
    with pytest.raises(SystemExit, match=f"hw marks doubling, .* reference in {how}"):
        run("handout", tmp_path / "week", "--from", tmp_path)
    run("handout", tmp_path / "week", "--from", tmp_path, "--reveal")
    assert (tmp_path / "week" / how).is_file()


@pytest.mark.slow
@pytest.mark.browser
def test_a_lesson_and_its_deck_on_paper(browser, tmp_path):
    if not shutil.which("pdftotext"):
        pytest.skip("there is no pdftotext on PATH")

    def pages(name):
        printed = subprocess.check_output(["pdftotext", "-layout", mine / "pdf" / name, "-"])
        return [" ".join(page.split()) for page in printed.decode().split("\f")[:-1]]

    run(mine := tmp_path / "δικό μου", "--no-launch")
    path = mine / "notebooks/03-equalization.ipynb"
    edit(path, lambda cells: cells[0].update(source="# 3. Ισοστάθμιση"))
    run("pdf", mine, "--lessons", 3)
    lesson, deck = " ".join(pages("03-equalization.pdf")), pages("03-equalization-slides.pdf")
    assert lesson.startswith("3. Ισοστάθμιση") and "The result hardly moves." in lesson
    assert "Write the running totals first" in lesson and "Solution" not in lesson
    kinds = [cell["metadata"]["slideshow"]["slide_type"] for cell in cells_of(path)]
    assert len(deck) == kinds.count("slide") and deck[-1].startswith("Further: libraries")
    for printed in (lesson, " ".join(deck)):  # the last row of the book's table, to its last column
        assert re.search(r"7 81 0.020 ≈ 81/4096 1 7 7 448", printed)
    run("pdf", mine, "--lessons", 3)
    assert not (mine / "pdf/backups").exists()
    edit(path, lambda cells: cells[5].update(source=r"$\frac{a}{$"))
    with pytest.raises(SystemExit, match="03-equalization.ipynb, cell 6 .* Mend its formulas"):
        run("pdf", mine, "--lessons", 3)
