"""A student's copy inside a clone: git never sees it, and older work comes along."""

import re
import shutil

import pytest
from scratch import LESSON, OTSU, START, Project, contents, edit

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


STASH, PULL = ("stash",), ("pull", "--no-rebase")
UPGRADES = {
    "no pull yet": [],
    "stash": [STASH, PULL],
    "stash with new files": [("stash", "-u"), PULL],
    "stash, and a pop that conflicts": [STASH, PULL, ("stash", "pop", "!")],
    "a conflict, added as it is": [STASH, PULL, ("stash", "pop", "!"), ("add", "notebooks")],
    "commit, and a merge that conflicts": [("commit", "-am", "mine"), (*PULL, "!")],
    "commit, and a rebase that conflicts": [("commit", "-am", "mine"), ("pull", "--rebase", "!")],
    "commit, and no pull yet": [("commit", "-am", "mine")],
}


@pytest.mark.parametrize("steps", UPGRADES.values(), ids=UPGRADES)
def test_work_in_a_clone_comes_along_whole_and_stays(clone, project, steps):
    work = {name: edit(clone.root / name, titled("Mine")) for name in (LESSON, START)}
    for name in (
        "data/my photo é.png",
        "notebooks/out/a.txt",
        "hw/week 1.ipynb",
        "hw/helpers.py",
        "b.TIF",
    ):
        work[name] = f'{{"{name}": 1}}'.encode()
        (clone.root / name).parent.mkdir(exist_ok=True)
        (clone.root / name).write_bytes(work[name])
    for step in steps:
        clone.git(*(word for word in step if word != "!"), fails="!" in step)
    before, mine = clone.git("status", "--porcelain"), clone.root / "histlab-course"
    report = start(clone)
    assert "Your work in the clone was copied" in report
    assert clone.git("status", "--porcelain") == before
    assert contents(mine).items() >= work.items()
    assert "copied" not in start(clone)

    # The printed commands let a pull through. Then the copy keeps the work, and gets the rest.
    for advice in re.findall(r"(?m)^  git (.*)", report):
        clone.git(*advice.split())
    clone.git(*PULL)
    assert clone.git("diff", "@{upstream}") == ""
    clone.git("stash", "clear")
    assert LESSON in start(clone).partition("newer version")[2]
    assert contents(mine).items() >= work.items()
    assert (mine / OTSU).read_bytes() == (project.root / OTSU).read_bytes()


def test_a_renamed_lesson_comes_along_from_a_conflict(clone):
    clone.git("mv", LESSON, "notebooks/mine.ipynb")
    work = edit(clone.root / "notebooks/mine.ipynb", titled("Mine"))
    clone.git("commit", "-am", "mine")
    clone.git(*PULL, fails=True)
    assert "from-clone" not in start(clone)
    assert (clone.root / "histlab-course/notebooks/mine.ipynb").read_bytes() == work


def test_an_old_edition_in_the_clone_is_no_work(clone, project):
    clone.git(*PULL)
    clone.git("restore", "--source=HEAD~", "notebooks")
    assert "Your work" not in start(clone)
    assert (clone.root / "histlab-course" / OTSU).read_bytes() == (project.root / OTSU).read_bytes()


def test_later_work_in_the_clone_goes_beside_work_in_the_copy(clone):
    start(clone)
    mine = clone.root / "histlab-course"
    here, there = edit(mine / LESSON, titled("Here")), edit(clone.root / LESSON, titled("There"))
    assert "03-equalization-from-clone.ipynb" in start(clone)
    assert (mine / LESSON).read_bytes() == here
    assert (mine / "notebooks/03-equalization-from-clone.ipynb").read_bytes() == there


def test_without_git_no_copied_file_is_taken_for_an_original(clone):
    work = edit(clone.root / LESSON, titled("Mine"))
    start(clone, PATH="")
    clone.git("restore", "notebooks")
    assert "may hold your work" in start(clone, PATH="")
    assert (clone.root / "histlab-course" / LESSON).read_bytes() == work
    start(clone)  # nor later, when git is there
    assert (clone.root / "histlab-course" / LESSON).read_bytes() == work


def test_work_that_an_earlier_copy_took_for_the_course_is_not_renewed_away(clone):
    work = edit(clone.root / LESSON, titled("Mine"))
    clone.run("elsewhere", "--no-launch")  # a plain copy, as the release made them
    (clone.root.parent / "elsewhere").rename(clone.root / "histlab-course")
    start(clone)
    assert (clone.root / "histlab-course" / LESSON).read_bytes() == work
