"""A lesson in Colab, as far as that can be copied here: its versions, its kernel and no files."""

import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

import nbformat
import pytest

import histlab as hl
from histlab.course import colab
from histlab.course.command import main
from histlab.course.notebook import is_code, source_of
from histlab.files.folders import SHIPPED
from tests.support.scratch import LESSON, cells_of, edit

COLAB = {"ipykernel": "6.17.1", "IPython": "7.34.0", "numpy": "2.1.3", "ipywidgets": "7.7.1"}
on_colabs_python = pytest.mark.skipif(sys.version_info >= (3, 14), reason="no NumPy 2.1 for it")
ADDRESS = "https://github.com/some-one/my.course"
OPENS = "https://colab.research.google.com/github/some-one/my.course/blob"
# What anywidget uses of Colab's own module.
AS_IN_COLAB = """import sys, types
output = types.SimpleNamespace(enable_custom_widget_manager=list)
output._widgets = types.SimpleNamespace(_installed_url="its manager")
sys.modules.update({"google.colab": types.SimpleNamespace(), "google.colab.output": output})"""


@pytest.mark.parametrize(
    ("address", "originals", "link"),
    [
        (ADDRESS, True, f"{OPENS}/main/notebooks/%C3%A9.ipynb"),
        (f"{ADDRESS}.git", True, f"{OPENS}/main/notebooks/%C3%A9.ipynb"),
        (
            f"{ADDRESS}/tree/spring/week%201/",
            False,
            f"{OPENS}/spring/week%201/notebooks/%C3%A9.ipynb",
        ),
        (f"{ADDRESS}/tree/main", False, ""),  # which would open the originals, with their solutions
        ("https://git.example.org/some-one/course", True, ""),
        (f'{ADDRESS}"; rm x', True, ""),
    ],
)
def test_a_link_is_made_only_where_the_notebook_is_known_to_be(
    monkeypatch, address, originals, link
):
    monkeypatch.setenv("HISTLAB_REPOSITORY", address)
    assert colab.link_to("é.ipynb", originals=originals) == link


def test_every_notebook_starts_with_the_same_cell():
    code = [list(filter(is_code, cells_of(path))) for path in SHIPPED.glob("notebooks/*.ipynb")]
    firsts = [cells[0] for cells in code if cells]
    assert len(firsts) == 21 and colab.sets_up(firsts[0]) and len(set(map(source_of, firsts))) == 1


@pytest.mark.slow
@pytest.mark.install
@on_colabs_python
@pytest.mark.skipif(not (SHIPPED / ".git").exists(), reason="it installs what git has committed")
def test_a_handouts_lesson_installs_the_course_and_its_own_image_and_changes_no_version(
    tmp_path, monkeypatch, capsys
):
    def run(*command, cwd=tmp_path):
        done = subprocess.run(command, cwd=cwd, env=env, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr

    def use_mine(cells):
        (cell,) = (cell for cell in cells if cell["metadata"].get("tags") == ["image"])
        cell["source"] = source_of(cell).replace('"rocket"', '"μου.png"')

    # Git takes the address on GitHub for a folder here.
    fork, content = tmp_path / "fork", tmp_path / "content"
    settings = {f"url.{fork.as_uri()}.insteadOf": ADDRESS, "user.name": "test"}
    settings |= {"user.email": "test@example.invalid", "commit.gpgsign": "false"}
    env = os.environ | {"PYTHONPATH": "", "GIT_CONFIG_COUNT": str(len(settings))}
    env["GIT_ALLOW_PROTOCOL"] = "file"
    for i, (key, value) in enumerate(settings.items()):
        env |= {f"GIT_CONFIG_KEY_{i}": key, f"GIT_CONFIG_VALUE_{i}": value}
    run("git", "archive", "-o", tmp_path / "course.zip", "HEAD", cwd=SHIPPED)
    shutil.unpack_archive(tmp_path / "course.zip", fork)
    main([str(edition := tmp_path / "edition"), "--no-launch"])
    hl.save(edition / "data/μου.png", hl.load("coins"))
    edit(edition / LESSON, use_mine)
    monkeypatch.setenv("HISTLAB_REPOSITORY", f"{ADDRESS}/tree/spring/week-3")
    main(["handout", str(fork / "week-3"), "--from", str(edition), "--lessons", "3"])
    assert f"{OPENS}/spring/week-3/{LESSON}" in capsys.readouterr().out
    for words in (["init", "-qb", "spring"], ["add", "."], ["commit", "-qm", "Week 3"]):
        run("git", *words, cwd=fork)

    venv.create(tmp_path / "env")
    python = shutil.which(
        "python", path=tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin")
    )
    pins = [f"{name}=={version}" for name, version in COLAB.items()]
    run(
        sys.executable,
        "-m",
        "pip",
        "--python",
        python,
        "install",
        "--no-compile",
        "pip",
        "nbclient",
        *pins,
    )
    notebook = nbformat.read(fork / "week-3" / LESSON, 4)
    versions = (
        f"from importlib.metadata import version\nprint(*map(version, {list(COLAB)}), photo.shape)"
    )
    first, last = map(nbformat.v4.new_code_cell, [AS_IN_COLAB, versions])
    notebook.cells = [first, *notebook.cells, last]
    content.mkdir()
    nbformat.write(notebook, path := content / "lesson.ipynb")
    env |= {"PIP_COMPILE": "0", "JUPYTER_PREFER_ENV_PATH": "1"}
    run(Path(python).with_name("jupyter-execute"), "--inplace", "--timeout=400", path)
    outputs = [output for cell in cells_of(path) for output in cell.get("outputs", [])]
    assert "".join(outputs[-1]["text"]).split(maxsplit=4) == [*COLAB.values(), "(303, 384)\n"]
    widgets = [each for each in outputs if "widget-view" in str(list(each.get("data", ())))]
    assert widgets and all("its manager" in str(each["metadata"]) for each in widgets)
