"""What users stored with a release still opens. The files are frozen, in stored/."""

import json
import re
import shutil

import numpy as np
import pytest
from traitlets import import_item

import histlab as hl
from histlab.course.command import main
from histlab.course.delivery import course_files
from histlab.course.folder import digest
from histlab.exercises import all_exercises
from histlab.exercises.practice import USUAL_KINDS
from histlab.files.folders import SHIPPED
from tests.support.scratch import LESSON, START, STORED, cells_of, contents
from tests.support.solutions import last_value

RELEASES = ["4e21560", "1223dd6"]


def code_in(notebook):
    return ["".join(cell["source"]) for cell in cells_of(notebook) if cell["cell_type"] == "code"]


def record_of(folder):
    return json.loads((folder / ".histlab.json").read_bytes())


@pytest.mark.parametrize("release", RELEASES)
def test_a_course_folder_keeps_its_work_and_gets_the_rest(release, tmp_path):
    mine = shutil.copytree(STORED / release / "course", tmp_path / "mine")
    before, record = contents(mine), record_of(mine)
    main([str(mine), "--no-launch"])
    after = contents(mine)
    assert after.items() >= (before | course_files() | {LESSON: after[LESSON]}).items()
    assert before[LESSON] in after.values()  # itself, or its backup
    assert record_of(mine) | {"files": 0} == record | {"files": 0}
    assert last_value("\n".join(code_in(mine / LESSON))).passed


def test_a_file_that_its_record_is_unsure_of_is_never_renewed(project, tmp_path):
    work = (project.root / START).read_bytes()
    project.run("mine", "--no-launch")
    record = {"format": 1, "files": {START: f"?{digest(work)}"}}
    (tmp_path / "mine/.histlab.json").write_text(json.dumps(record))
    project.run("mine", "--no-launch")
    (project.root / START).write_text("second edition")
    assert "left alone" in project.run("mine", "--no-launch")
    assert (tmp_path / "mine" / START).read_bytes() == work


@pytest.mark.parametrize("name", ["4e21560/handout", "4e21560/opened-handout", "1223dd6/handout"])
def test_a_handout_gains_no_file_and_no_solution(name, tmp_path):
    week = shutil.copytree(STORED / name, tmp_path / "week-1")
    for words in ([week], [week, "--newer"], [week / "notebooks"]):
        main([*map(str, words), "--no-launch"])
        files = {key: text for key, text in contents(week).items() if "backups/" not in key}
        assert files.keys() == contents(STORED / name).keys()
        assert not any(b"<summary>Solution" in text for text in files.values())
    assert last_value("\n".join(code_in(week / LESSON))).passed


@pytest.mark.parametrize("release", RELEASES)
def test_every_exercise_keeps_its_name(release):
    names = (STORED / release / "exercises.txt").read_text().split()
    assert len(names) > 50 and set(names) <= set(all_exercises())


def test_an_assignment_still_marks_right_and_wrong_answers():
    imports, *cells = code_in(STORED / "1223dd6/week3.ipynb")
    assert len(cells) == 8 and "histlab.course.scripts import run_apart" in "".join(cells)
    for answer, test in zip(cells[::2], cells[1::2]):
        assert last_value(f"{imports}\n{answer}\n{test}\nTrue")
        wrong = re.sub(r"(?m)^( *return|answer_\w+ =) .*", r"\1 99", answer)
        with pytest.raises(AssertionError, match="Not right yet"):
            last_value(f"{imports}\n{wrong}\n{test}\nTrue")


def test_the_settings_that_a_class_server_names_are_there_and_name_what_exists():
    settings = json.loads((SHIPPED / "histlab/jupyter/jupyter_server_config.json").read_bytes())
    assert callable(import_item(settings["ContentsManager"]["pre_save_hook"]))
    assert callable(import_item(settings["ServerApp"]["kernel_websocket_connection_class"]))


@pytest.mark.parametrize("varied", ["varied", "not varied"])
@pytest.mark.parametrize("kind", USUAL_KINDS)
def test_a_printed_practice_problem_keeps_its_numbers_and_its_key(kind, varied):
    keys = json.loads((STORED / "1223dd6/practice-keys.json").read_bytes())[f"{kind}, {varied}"]
    rows = []
    for seed in range(1, 51):
        problem = hl.practice(kind, seed, varied=varied == "varied")
        columns = [column for table in problem.tables for column in table.columns.values()]
        given = [np.array(list(column), float).round(6).tolist() for column in columns]
        rows.append([given, np.array(problem.solution().answer).tolist()])
        assert problem.check(rows[-1][1]).passed
    assert [" ".join(map(str, np.ravel(key))) for _, key in rows[:3]] == keys["first answers"]
    assert digest(json.dumps(rows).encode())[:16] == keys["digest"]
