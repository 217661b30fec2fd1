"""An instructor's edits to a lesson, through everything that reads its exercises."""

import json

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell

from histlab.course.notebook import exercises_in, read_notebook
from tests.support.scratch import LESSON, STORED, cells_of, edit

OWN = """def twice(x):
    return 2 * x

doubling, white = hl.Exercise(twice, [1, 2]), hl.Question(7)"""


def tagged(new_cell, source, tag):
    return dict(new_cell(source, metadata={"tags": [tag]}))


def translate(cells):
    for cell in cells:
        cell["source"] = "".join(cell["source"]).replace("### Exercise ", "### Άσκηση ")


def add_own(cells):
    """Under the last solution, with no hint, no solution, and a heading with no number."""
    end = max(i for i, cell in enumerate(cells) if cell["metadata"].get("tags") == ["solution"]) + 1
    cells[end:end] = [
        dict(new_markdown_cell("### Διπλασιασμός\n\nDouble it.")),
        tagged(
            new_code_cell, "def mine(x):\n    pass\n\n\ndoubling.check(mine)  # run me", "exercise"
        ),
        tagged(new_markdown_cell, "### Übung 3.9", "statement"),
        tagged(new_markdown_cell, "What is white?", "statement"),
        tagged(new_code_cell, "white.check(None)", "exercise"),
    ]
    cells.insert(2, dict(new_code_cell(OWN)))


@pytest.fixture
def edited(project):
    edit(project.root / LESSON, lambda cells: (translate(cells), add_own(cells)))
    return project.root / LESSON


def test_the_reader_goes_by_tags(edited):
    found = exercises_in(cells_of(edited), edited.name)
    assert [each.number for each in found] == ["3.1", "3.2", "3.3", "3.4", "3.5", "3.6", "3.9"]
    third, own, pencil = found[2], *found[5:]
    assert (third.name, third.check.call) == (
        "equalization_table",
        'hl.check("equalization_table", my_table)',
    )
    assert third.starter == "def my_table(counts):\n    raise NotImplementedError"
    assert third.heading.startswith("Άσκηση 3.3") and third.solution.startswith("def my_table")
    assert (own.name, own.statement, own.check.call) == (None, "Double it.", "doubling.check(mine)")
    assert (pencil.statement, pencil.starter, pencil.solution) == ("What is white?", "", "")


def test_the_reader_takes_a_lesson_that_has_no_statement_tags():
    cells = read_notebook(STORED / "1223dd6/course" / LESSON)["cells"]
    found = exercises_in(cells, "03-equalization.ipynb")
    assert found and all(each.heading.startswith(f"Exercise {each.number}:") for each in found)


def test_homework_keeps_a_translated_exercise(project, edited, tmp_path):
    project.run("assignment", "hw", "3.3", "--seed", 1, "3.1")
    text = json.dumps(cells_of(tmp_path / "source/hw/hw.ipynb"))
    assert "3.3: the LUT" in text and "def my_table" in text and "answer_equalize_by_hand" in text


def test_a_handout_keeps_an_instructors_own_exercises_with_their_statements(
    project, edited, tmp_path
):
    report = project.run("handout", "week", "--lessons", 3)
    found = exercises_in(cells_of(tmp_path / "week" / LESSON), edited.name)
    assert [each.statement for each in found[5:]] == ["Double it.", "What is white?"]
    assert len(found) == 7 and not any(each.solution for each in found) and "left out" not in report
