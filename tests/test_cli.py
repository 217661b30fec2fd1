"""The `histlab` command: copying the course, handouts and worksheets."""

import json
import re
import shutil

import nbformat
import pytest

import histlab as hl
from histlab import cli, copies
from histlab.folders import SHIPPED
from histlab.launcher import WIDGET_VIEW, keep_stills

LESSON = "notebooks/03-equalization.ipynb"


@pytest.fixture
def release(tmp_path, monkeypatch):
    """A stand-in for the installed course, which a test can upgrade."""
    folder = tmp_path / "release"
    for name in (LESSON, "notebooks/06-otsu.ipynb", "data/shapes.png"):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(SHIPPED / name, folder / name)
    monkeypatch.setattr(copies, "SHIPPED", folder)
    return folder


def run(capsys, *words):
    cli.main(list(map(str, words)))
    return capsys.readouterr().out


def test_an_upgrade_adds_and_renews_but_never_overwrites(release, tmp_path, capsys):
    mine = tmp_path / "my course é"
    assert "Added 3 files" in run(capsys, mine, "--no-launch")
    (mine / LESSON).write_text("my work")
    assert "up to date" in run(capsys, "--no-launch", mine)

    for name in (LESSON, "notebooks/06-otsu.ipynb", "notebooks/15-new.ipynb"):
        (release / name).write_text("second edition")
    for _ in range(2):  # it keeps saying so until the student has the new version
        report = run(capsys, mine, "--no-launch")
        assert LESSON in report.partition("newer version")[2] and "--newer" in report
    assert (mine / "notebooks/06-otsu.ipynb").read_text() == "second edition"
    assert (mine / "notebooks/15-new.ipynb").read_text() == "second edition"

    taken = mine / "notebooks/03-equalization-newer.ipynb"
    taken.write_text("more of my work")
    run(capsys, mine, "--no-launch", "--newer")
    assert taken.with_stem("03-equalization-newer-2").read_text() == "second edition"
    assert (taken.read_text(), (mine / LESSON).read_text()) == ("more of my work", "my work")
    assert "up to date" in run(capsys, mine, "--no-launch")


@pytest.mark.parametrize("record", ["", "[]", '{"files": 3}', "\xff{"])
def test_with_a_damaged_record_a_changed_file_is_kept(release, tmp_path, capsys, record):
    run(capsys, tmp_path, "--no-launch")
    (tmp_path / LESSON).write_text("my work")
    (tmp_path / copies.RECORD).write_text(record, "latin-1")
    assert "left alone" in run(capsys, tmp_path, "--no-launch")
    assert (tmp_path / LESSON).read_text() == "my work"


def test_a_file_in_place_of_the_folder_gets_one_line(release, tmp_path):
    (tmp_path / "taken").write_text("mine")
    with pytest.raises(SystemExit, match="Cannot use .*taken.* another folder"):
        cli.main([str(tmp_path / "taken"), "--no-launch"])


@pytest.mark.parametrize(
    ("words", "folder"),
    [(["here", "--port", "8890"], "here"), (["--port", "8890", "--newer"], "histlab-course")],
)
def test_other_options_go_to_jupyterlab(release, tmp_path, monkeypatch, words, folder):
    launched = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(cli, "launch", lambda *given: launched.extend(given))
    cli.main(words)
    assert (launched[0].name, launched[1]) == (folder, ["--port", "8890"])


@pytest.mark.parametrize(
    ("flag", "words"), [("--help", "--no-launch"), ("--version", "histlab 0.")]
)
def test_help_and_version(capsys, flag, words):
    with pytest.raises(SystemExit, match="0"):
        cli.main([flag])
    assert words in capsys.readouterr().out


def test_saving_drops_a_widget_only_where_a_still_stands_in():
    outputs = [{"data": {WIDGET_VIEW: {}, "image/png": "x"}}, {"data": {WIDGET_VIEW: {}}}, {}]
    keep_stills({"type": "notebook", "content": {"cells": [{"outputs": outputs}, {}]}})
    assert outputs == [{"data": {"image/png": "x"}}, {"data": {WIDGET_VIEW: {}}}, {}]


def test_a_handout_has_hints_but_no_solutions_and_spares_changed_files(tmp_path, capsys):
    run(capsys, "handout", tmp_path)
    assert (tmp_path / "data/three-bit.pgm").is_file()
    for path in SHIPPED.glob("notebooks/*.ipynb"):
        full, handed = (
            path.read_text("utf-8"),
            (tmp_path / "notebooks" / path.name).read_text("utf-8"),
        )
        nbformat.validate(json.loads(handed))
        assert "<summary>Solution" not in handed
        assert handed.count("<summary>Hint") == full.count("<summary>Solution")
    (tmp_path / LESSON).write_text("my edits")
    with pytest.raises(SystemExit, match="nothing was written"):
        cli.main(["handout", str(tmp_path)])
    assert (tmp_path / LESSON).read_text() == "my edits"


def test_a_worksheet_has_seeded_variants_and_a_separate_key(tmp_path, capsys):
    for folder in "ab":
        run(capsys, "worksheet", tmp_path / folder, "--variants", 3, "--seed", 7)
    sheet, key = (
        (tmp_path / "a" / n).read_text("utf-8") for n in ("worksheet.html", "answer-key.html")
    )
    assert sheet == (tmp_path / "b/worksheet.html").read_text("utf-8")
    assert re.findall(r"variant (\d+)", sheet) == re.findall(r"variant (\d+)", key) == list("789")
    counts = hl.practice("equalization", 9).tables[0].columns["pixels"]
    answer = ", ".join(map(str, hl.equalization_lut(counts)))
    assert answer in key and answer not in sheet
    assert sheet.count("<article>") == 15 and "$" not in key
    with pytest.raises(SystemExit, match="nothing was written"):
        cli.main(["worksheet", str(tmp_path / "a")])


def test_a_varied_worksheet_has_every_kind_and_says_which_it_is(tmp_path, capsys):
    run(capsys, "worksheet", tmp_path, "--varied", "--seed", 7)
    sheet, key = ((tmp_path / n).read_text("utf-8") for n in ("worksheet.html", "answer-key.html"))
    assert "varied practice, variant 7" in sheet and sheet.count("<article>") == 7
    assert hl.practice("otsu", 7, varied=True).tables[0].to_html() in sheet
    assert "<i>G(z<sub>q</sub>)</i>" in key and "$" not in key
