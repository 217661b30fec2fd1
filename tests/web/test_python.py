"""The web edition's Python and its commands, with no browser."""

import inspect
import json
import os
import re
import subprocess
import sys
import urllib.request

import nbformat
import numpy as np
import pytest

import histlab as hl
from histlab.course.editions import read_edition
from histlab.explorers.engine.host import hosted_by
from histlab.files.decoders import NoDecoder
from histlab.files.folders import SHIPPED
from tests.support.solutions import printed
from web import serve
from web.builder import fetching, lessons, links
from web.builder.site import Site
from web.python import answer, exercises, explorers
from web.python import cells as web_cells
from web.python import plots as web_plots


def test_without_node_the_build_says_what_to_install(tmp_path):
    env = os.environ | {"PATH": str(tmp_path)}
    done = subprocess.run(
        [sys.executable, "-m", "tools.site"], cwd=SHIPPED, env=env, capture_output=True, text=True
    )
    assert done.returncode == 1 and done.stderr.strip() == fetching.NO_NODE


def test_serve_is_on_loopback_and_says_when_there_is_nothing_or_no_port(tmp_path, monkeypatch):
    monkeypatch.setattr(serve, "SITE", tmp_path)
    with serve.Server(tmp_path, 0) as taken:
        assert urllib.request.urlparse(taken.url).hostname == taken.server_address[0] == "127.0.0.1"
        monkeypatch.setattr(sys, "argv", ["serve", "--no-browser", f"--port={taken.server_port}"])
        with pytest.raises(SystemExit, match="python start.py site"):
            serve.main()
        (tmp_path / "index.html").touch()
        if os.name != "nt":  # which lets two servers share a port
            with pytest.raises(SystemExit, match="Choose another with --port"):
                serve.main()


def test_broken_links_are_found(tmp_path):
    (tmp_path / "a.html").write_text('<a id=x href="a.html#x"></a><a href="#y"></a><img src=b.png>')
    assert links.broken(tmp_path) == ["a.html: #y", "a.html: b.png"]


@pytest.mark.slow
def test_only_the_exercises_that_use_another_library_say_so(site):
    pages = "".join(path.read_text("utf-8") for path in sorted(site.glob("notebooks/*.html")))
    noted = r'id="answer-(\w+)">\s*<p class="aside">The check works here.*? uses ([\w-]+)'
    assert re.findall(noted, pages) == [("equalize_channel", "scikit-image")]


def test_web_metadata_that_no_longer_fits_stops_our_build_and_not_an_editions(
    tmp_path, monkeypatch
):
    cell = nbformat.v4.new_markdown_cell("# One\n\nWhy?", metadata={"web": {"How": "What"}})
    (tmp_path / "notebooks").mkdir()
    nbformat.write(nbformat.v4.new_notebook(cells=[cell]), tmp_path / "notebooks/1.ipynb")
    edition = read_edition(tmp_path)
    assert lessons.read(Site(tmp_path), edition, "1.ipynb").question == "Why?"
    monkeypatch.setattr(lessons, "SHIPPED", edition.folder)
    with pytest.raises(ValueError, match="1.ipynb, cell 1 .* must find 'How' once"):
        lessons.read(Site(tmp_path), edition, "1.ipynb")


@pytest.mark.parametrize(
    ("given", "kept", "words"),
    [
        ({"t": "77", "utm_source": "x"}, "77", ""),
        ({"t": "999"}, "255", "a whole number from 0 to 255"),
        ({"t": "nan"}, "50", 'not "nan"'),
        ({"t": "1/0"}, "50", 'not "1/0"'),
        ({"image": "../../secret.png"}, "50", "image can be camera"),
        ({"t": "77", "at.x": "inf"}, "50", "damaged"),
    ],
)
def test_a_links_settings_are_taken_or_refused_in_words(given, kept, words):
    opened = explorers.start("test", "explorers.threshold()", given)
    error = json.loads(opened["text"])["error"]
    assert opened["settings"] == {"image": "camera", "t": kept}
    assert words in error and bool(error) == bool(words)


@pytest.mark.parametrize("span", [(1, 255), (0.5, 2.5, 0.25), (0.2, 3.0), (1, 10, 4)])
def test_explore_starts_without_widgets_where_it_does_with_them(span):
    def start():
        return hl.explore(lambda image, a: image, "three-bit", a=span).values

    usual = start()
    with hosted_by("web.python.host"):
        assert start() == pytest.approx(usual)


def test_a_missing_decoder_is_not_called_a_damaged_file(monkeypatch):
    monkeypatch.setitem(sys.modules, "tifffile", None)
    with pytest.raises(NoDecoder, match="is a TIFF image. Install its decoder"):
        hl.load(b"II*\0" + bytes(200))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("0.6 * 0.4 * 3.5^2", "✓"),
        ("0.6 × 0.4 × (4.5 − 1)²", "✓"),
        ("1 / 0", "cannot be worked out"),
        ("9**9**9", "cannot be worked out"),
        ("exit(1) + 1", "needs one number"),
    ],
)
def test_a_pencil_answer_may_be_a_sum_but_is_never_code(text, words):
    assert (
        words
        in json.loads(answer("checks.pencil", json.dumps(["between_by_hand", text]))[0])["message"]
    )


def ran(code, lesson=(), earlier=()):
    own = {"code": code, "check": 'hl.check("brighten", brighten)', "number": "2.3"}
    others = [{"code": c, "number": "2.1", "imported": False, "blank": False} for c in earlier]
    return exercises.ready(own, others, list(lesson)) or exercises.run(10)


def test_an_answer_sees_the_lesson_and_earlier_answers_but_no_earlier_run():
    right = printed()["brighten"][0].solution
    found = ran(f"{right}\nprint(a, b)\nnp.eye(20)", ["a = 1\nb = 2\nprint('no')"], ["b = a + 4"])
    text, picture = found["outputs"]
    assert found["passed"] and text == {"text": "1 5\n"} and "frame" in picture
    assert "a function called brighten" in ran("x = 1")["message"]
    assert "Line 2 of exercise 2.3" in ran("x = 1\nraise SystemExit")["message"]
    assert len(ran("for _ in range(9999): print('many')")["outputs"][0]["text"]) < 5100


def test_what_an_answer_printed_outlasts_the_making_of_exercises():
    """The first check on a page makes them all."""
    making = "question = hl.Exercise(abs, [1], mistakes={'Signed.': lambda x: x}).question(-1)"
    assert ran(f"print('mine')\n{making}\n{printed()['brighten'][0].solution}")["outputs"] == [
        {"text": "mine\n"}
    ]


@pytest.mark.parametrize("typed", ["1,5", "3/2", "11", "<b>", "1e99", ""])
def test_a_typed_stop_gets_the_same_value_and_message_in_a_notebook_and_on_the_web(typed):
    notebook = hl.explorers.clahe(np.eye(8))
    notebook.receive({"type": "set", "handle": "limit", "text": typed})
    explorers.start("test", "explorers.clahe(np.eye(8))", {})
    page = explorers.send("test", {"type": "set", "handle": "limit", "text": typed})
    assert (page["settings"]["limit"], json.loads(page["text"])["error"]) == (
        notebook.controls["limit"].label,
        notebook.error,
    )
    assert bool(notebook.error) == (typed not in ("1,5", "3/2"))


def test_a_typed_fraction_is_kept_between_a_sliders_steps():
    explorers.start("test", "explorers.gamma('camera')", {})
    page = explorers.send("test", {"type": "set", "handle": "exponent", "text": "1/3"})
    assert "level 64 goes to 161" in json.loads(page["text"])["readout"]  # 255 * cbrt(64 / 255)


@pytest.mark.parametrize(
    "cells",
    [
        ["a = [1]", "a.append(2)", "b = 5", "print(a)"],
        ["def f():\n    return n", "n = 1", "n += 1", "print(f())"],
        ["rng = np.random.default_rng(1)", "x = rng.random(9)", "print(rng.random())"],
        ["np.random.seed(1)", "np.random.rand()", "print(np.random.rand())"],
        ["h = np.zeros(2)", "np.add.at(h, [1, 1], 1)", "print(h)"],
        ["t = 0", "for i in range(4):\n    if i > 9:\n        t = i", "print(t)"],
        ["i = 7", "x = [i for i in range(2)]", "print(i, x)"],
        ["a = np.zeros(2)", "b = a", "b[0] = 1", "print(a)"],
        ["a = [1]", "def grow(x):\n    x.append(2)\ngrow(a)", "print(a)"],
        ["n = 1", "def up():\n    global n\n    n += 1", "up()", "print(n)"],
    ],
)
def test_a_cell_gives_what_it_would_after_all_the_readers_cells_above(cells, capsys):
    exec("\n".join(cells), {"np": np})
    assert not web_cells.ready([{"code": code, "edited": True} for code in cells])
    assert web_cells.run(1)["outputs"] == [{"text": capsys.readouterr().out}]


def test_a_run_leaves_nothing_behind_but_reads_what_a_cell_above_saved(tmp_path, monkeypatch):
    def run(*cells):
        found = web_cells.ready([{"code": code, "edited": True} for code in cells])
        return found.get("refusal") or web_cells.run(1)

    monkeypatch.chdir(tmp_path)
    run("hl.negative = hl.from_lab = 2\nnp.set_printoptions(precision=1)")
    found = run("hl.save('a.png', [[5]])", "hl.negative(hl.load('a.png')) / 7")
    assert found["outputs"] == [{"text": "array([[35.71428571]])\n"}] and callable(hl.from_lab)
    assert not list(tmp_path.iterdir())
    assert "only in the notebook" in run("%timeit 1")
    wrong = "from web.python import plots\nplots.histograms(np.eye(30))"
    assert "Give hl.histogram(image)" in run(wrong)["message"]


@pytest.mark.parametrize("name", web_plots.__all__)
def test_a_figure_takes_the_same_arguments_on_the_web(name):
    def arguments(module):
        given = inspect.signature(getattr(module, name)).parameters.values()
        return [(each.name, each.kind, each.default) for each in given]

    assert arguments(web_plots) == arguments(hl.plots)


@pytest.mark.parametrize("solutions", [True, False])
def test_a_lesson_links_to_colab_and_its_download_names_the_repository(
    tmp_path, monkeypatch, solutions
):
    monkeypatch.setenv("HISTLAB_REPOSITORY", "https://github.com/a/b/tree/main")
    name = "00-start-here.ipynb"
    lesson = lessons.read(Site(tmp_path), read_edition(SHIPPED, ["0"], solutions=solutions), name)
    link = f"https://colab.research.google.com/github/a/b/blob/main/notebooks/{name}"
    assert lesson.colab == (link if solutions else "") and "REPOSITORY" not in str(lesson.blocks)
    assert (
        'REPOSITORY = \\"https://github.com/a/b\\"' in (tmp_path / lesson.notebook[1:]).read_text()
    )


def test_each_lesson_can_be_published_without_those_that_it_links_to():
    for path in SHIPPED.glob("notebooks/*.ipynb"):
        cells = read_edition(SHIPPED, [path.name]).notebooks[path.name]["cells"]
        assert list(lessons._for_the_web(cells, originals=True))  # or it raises a fault
