"""A student's copy inside a clone: git never sees it."""

import shutil

import pytest

from tests.support.scratch import LESSON, OTSU, START, Project, contents, edit

pytestmark = pytest.mark.skipif(not shutil.which("git"), reason="there is no git on PATH")


def titled(title):
    """A change to a notebook's first line, so that two of them conflict."""
    return lambda cells: cells[0]["source"].__setitem__(0, f"# {title}\n")


@pytest.fixture
def clone(project, tmp_path):
    """A student's clone, one commit behind a course that has changed lessons 3 and 6."""
    project.git("init")
    project.git("add", ".")
    project.git("commit", "-m", "first")
    project.git("clone", ".", tmp_path / "clone")
    for name in (LESSON, OTSU):
        edit(project.root / name, titled("Second edition"))
    project.git("commit", "-am", "second")
    return Project(tmp_path / "clone")


def start(clone, *more, **env):
    return clone.run(clone.root / "histlab-course", "--no-launch", *more, **env)


def test_saved_work_is_never_in_the_way_of_a_pull(clone, project):
    start(clone)
    mine = clone.root / "histlab-course"
    work = edit(mine / LESSON, titled("Mine"))
    (mine / "data/photo.png").write_bytes(b"mine")
    assert clone.git("status", "--porcelain") == ""
    clone.git("pull")
    assert "python start.py --newer" in start(clone)
    assert (mine / LESSON).read_bytes() == work
    assert (mine / OTSU).read_bytes() == (project.root / OTSU).read_bytes()


def test_a_first_start_copies_the_course_and_nothing_else(clone):
    (clone.root / "web").mkdir()
    (clone.root / "web/serve.py").write_text("")
    assert len(start(clone).splitlines()) == 2
    assert contents(clone.root / "histlab-course").keys() == {
        START,
        LESSON,
        OTSU,
        "data/shapes.png",
    }
