"""The `histlab` command: copying the course, worksheets and quizzes."""

import os
import re
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pytest

import histlab as hl
from histlab.course.command import main
from histlab.jupyter.server import keep_stills
from tests.support.scratch import LESSON, OTSU, START
from tools.browser import DIRECT, free_port, jupyter_env, serving

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


def run(capsys, *words):
    main(list(map(str, words)))
    return capsys.readouterr().out


def test_an_upgrade_adds_and_renews_but_never_overwrites(project, tmp_path):
    mine = tmp_path / "my course é"
    assert "Added 4 files" in project.run(mine, "--no-launch")
    (mine / LESSON).write_text("my work")
    assert "up to date" in project.run("--no-launch", mine)

    for name in (LESSON, OTSU, "notebooks/15-new.ipynb"):
        (project.root / name).write_text("second edition")
    for _ in range(2):  # it keeps saying so until the student has the new version
        report = project.run(mine, "--no-launch")
        assert LESSON in report.partition("has corrected")[2] and "--newer" in report
    assert (mine / OTSU).read_text() == "second edition"
    assert (mine / "notebooks/15-new.ipynb").read_text() == "second edition"

    taken = mine / "notebooks/03-equalization-newer.ipynb"
    taken.write_text("more of my work")
    project.run(mine, "--no-launch", "--newer")
    assert taken.with_stem("03-equalization-newer-2").read_text() == "second edition"
    assert (taken.read_text(), (mine / LESSON).read_text()) == ("more of my work", "my work")
    assert "up to date" in project.run(mine, "--no-launch")


@pytest.mark.parametrize("record", ["", "[]", '{"files": 3}', "\xff{"])
def test_with_a_damaged_record_a_changed_file_is_kept(tmp_path, capsys, record):
    run(capsys, tmp_path, "--no-launch")
    (tmp_path / LESSON).write_text("my work")
    (tmp_path / ".histlab.json").write_text(record, "latin-1")
    assert "left alone" in run(capsys, tmp_path, "--no-launch")
    assert (tmp_path / LESSON).read_text() == "my work"


def test_a_windows_pipe_prints_what_it_cannot_encode(project, tmp_path):
    assert r"\u0141ukasz" in project.run("Łukasz", "--no-launch", PYTHONIOENCODING="cp1252")
    assert (tmp_path / "Łukasz" / LESSON).is_file()
    code = "import histlab as hl; print(hl.check('blend_by_hand', 118), hl.worked.otsu([1, 2]))"
    env = os.environ | {"PYTHONIOENCODING": "cp1252"}
    assert subprocess.check_output([sys.executable, "-c", code], env=env).startswith(
        rb"\u2713 Right"
    )


def test_a_command_is_a_command_beside_a_folder_of_its_name(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert "Added" in run(capsys, "./quiz", "--no-launch")
    with pytest.raises(SystemExit, match="2"):
        main(["quiz"])
    assert "histlab quiz: error" in capsys.readouterr().err


def test_a_file_in_place_of_the_folder_gets_one_line(tmp_path):
    (tmp_path / "taken").write_text("mine")
    with pytest.raises(SystemExit, match="Cannot use .*taken.* another folder"):
        main([str(tmp_path / "taken"), "--no-launch"])


@pytest.mark.parametrize(
    ("word", "meant"),
    [
        ("handouts", "histlab handout"),
        ("Hand-out", "histlab handout"),
        ("worksheets", "histlab worksheet"),
        ("workshet", "histlab worksheet"),
        ("assignments", "histlab assignment"),
        ("help", "histlab --help"),
    ],
)
def test_a_near_miss_of_a_command_writes_nothing(tmp_path, monkeypatch, capsys, word, meant):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(SystemExit, match=f"Did you mean: {meant}\n.*histlab ./{word}"):
        main([word, "week-1", "--no-launch"])
    assert not list(tmp_path.iterdir())
    assert "Added" in run(capsys, f"./{word}", "--no-launch")
    assert "up to date" in run(capsys, word, "--no-launch")  # now it is a folder


def test_a_near_miss_of_an_option_is_not_passed_to_jupyterlab(tmp_path):
    with pytest.raises(SystemExit, match="Did you mean --newer"):
        main([str(tmp_path), "--newr"])


def test_an_unknown_word_is_a_folder_and_the_command_says_where(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(SystemExit, match="2"):
        main(["grade", "submissions"])
    assert "'grade' is no command" in capsys.readouterr().err and not list(tmp_path.iterdir())
    first, *_ = run(capsys, "grade", "--no-launch").splitlines()
    assert first == f"Making a new course folder, {tmp_path.resolve() / 'grade'}"


@pytest.mark.parametrize(
    ("before", "after", "folder", "first"),
    [([], ["--newer"], "histlab-course", START), (["week-3"], [], "week-3", OTSU)],
)
def test_jupyterlab_gets_the_other_options_and_opens_a_lesson_that_is_there(
    tmp_path, before, after, folder, first
):
    main(["handout", str(tmp_path / "week-3"), "--lessons", "6-7"])
    port = free_port()
    command = [
        sys.executable,
        "-m",
        "histlab",
        *before,
        "--port",
        str(port),
        "--no-browser",
        *after,
    ]
    url, env = f"http://127.0.0.1:{port}/", jupyter_env(tmp_path, "test")
    with serving(command, f"{url}api", tmp_path / "log", env=env, cwd=tmp_path):
        (tmp_path / folder / "mine.txt").touch()
        assert b"mine.txt" in DIRECT.open(f"{url}api/contents?token=test").read()
        assert f"/lab/tree/{first}" in DIRECT.open(f"{url}?token=test").url


@pytest.mark.parametrize(
    ("flag", "words"), [("--help", "--no-launch"), ("--version", "histlab 0.")]
)
def test_help_and_version(capsys, flag, words):
    with pytest.raises(SystemExit, match="0"):
        main([flag])
    assert words in capsys.readouterr().out


def test_saving_drops_a_widget_only_where_a_still_stands_in():
    outputs = [{"data": {WIDGET_VIEW: {}, "image/png": "x"}}, {"data": {WIDGET_VIEW: {}}}, {}]
    keep_stills({"type": "notebook", "content": {"cells": [{"outputs": outputs}, {}]}})
    assert outputs == [{"data": {"image/png": "x"}}, {"data": {WIDGET_VIEW: {}}}, {}]


def test_a_worksheet_has_seeded_variants_and_a_separate_key(tmp_path, capsys):
    for folder in "ab":
        run(capsys, "worksheet", tmp_path / folder, "--variants", 3, "--seed", 7, "--no-varied")
    sheet, key = (
        (tmp_path / "a" / n).read_text("utf-8") for n in ("worksheet.html", "answer-key.html")
    )
    assert sheet == (tmp_path / "b/worksheet.html").read_text("utf-8")
    sides = re.findall(r"variant (\d+), side (\d)</h1>\n<p>Name:", sheet)
    assert sides == [(variant, side) for variant in "789" for side in "12"]
    counts = hl.practice("equalization", 9).tables[0].columns["pixels"]
    answer = ", ".join(map(str, hl.equalization_lut(counts)))
    assert f"<article><p><b>Variant 9, answer 1: {answer}</b>" in key and answer not in sheet
    assert sheet.count("<article>") == 15 and "$" not in key
    with pytest.raises(SystemExit, match="nothing was written"):
        main(["worksheet", str(tmp_path / "a")])


@pytest.mark.parametrize("words", [[], ["--varied"]])
def test_a_worksheet_is_varied_has_every_kind_and_says_so(tmp_path, capsys, words):
    run(capsys, "worksheet", tmp_path, *words, "--seed", 7)
    sheet, key = ((tmp_path / n).read_text("utf-8") for n in ("worksheet.html", "answer-key.html"))
    assert "varied practice, variant 7" in sheet and sheet.count("<article>") == 7
    assert hl.practice("otsu", 7, varied=True).tables[0].to_html() in sheet
    assert "<i>G(z<sub>q</sub>)</i>" in key and "$" not in key


def test_a_quiz_has_the_parts_that_moodles_importer_reads(tmp_path, capsys):
    run(capsys, "quiz", tmp_path / "bank.xml", "--variants", 3, "--seed", 7)
    assert (tmp_path / "bank.xml").read_bytes().startswith(b"<?xml version='1.0' encoding='UTF-8'")
    quiz = ElementTree.parse(tmp_path / "bank.xml").getroot()
    assert quiz.tag == "quiz"
    assert not re.search(r"(rule|method|offset|symmetric|decimals)=", "".join(quiz.itertext()))
    assert [each.get("type") for each in quiz] == ["category", "cloze", "cloze", "cloze"] * 7
    for question in quiz.findall("question[@type='cloze']"):
        kind, seed = question.findtext("name/text").split(", variant ")
        text, feedback = (
            question.findtext(f"{t}/text") for t in ("questiontext", "generalfeedback")
        )
        boxes = [int(number) for number in re.findall(r"\{1:NUMERICAL:=(\d+):0\}", text)]
        problem = hl.practice(kind, int(seed), varied=True)
        assert problem.check(np.reshape(boxes, np.shape(problem.solution().answer))).passed
        assert text.count("{") == len(boxes) and "$" not in text + feedback
        assert feedback.startswith("<p><b>Answer: ") and "<table" in feedback
    with pytest.raises(SystemExit, match="nothing was written"):
        main(["quiz", str(tmp_path / "bank.xml")])
