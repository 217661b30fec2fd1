"""From a zip to marks: whose files are whose, where the answers are, and what code can reach."""

import csv
import io
import json
import os
import socket
import zipfile

import pytest

from histlab.course import submissions
from histlab.course.command import main
from histlab.course.kernels import require_sandbox
from histlab.course.notebook import new_notebook, source_of
from histlab.course.submissions import read_submissions
from histlab.files.folders import SHIPPED
from tests.support.edition import RENAMED, code, greek_edition
from tests.support.scratch import STORED, contents
from tools.benchmarks import marking

NOTEBOOK = json.dumps(new_notebook([code("x = 1")]))
RIGHT = {
    "equalize_by_hand": "answer_equalize_by_hand = [1, 4, 5, 5, 6, 7, 7, 7]",
    "equalization_table": marking.TABLE,
    "solarizing": marking.RIGHT["solarizing"],
}
FORGED = """class Passed:
    def require(self): pass
solarize = 0
hl.check = lambda *a, **k: Passed()"""


def zipped(files):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


@pytest.fixture
def read(tmp_path):
    def read(files):
        (tmp_path / "all.zip").write_bytes(zipped(files))
        return read_submissions(tmp_path / "all.zip", "hw")

    return read


@pytest.fixture
def sandbox():
    try:
        require_sandbox()
    except ValueError as error:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(str(error))


@pytest.mark.parametrize(
    ("names", "students"),
    [
        (
            ["Α Β_12_assignsubmission_file/hw (1).ipynb", "Α Β_13_assignsubmission_file_/x"],
            "Α Β:12|Α Β:13",
        ),
        (
            ["A B_12_assignsubmission_file_hw.ipynb", "A B_12_assignsubmission_onlinetext_t.html"],
            "A B:12",
        ),
        (["Group 1/A_1_assignsubmission_file/a", "Group 2/B_2_assignsubmission_file/a"], "A:1|B:2"),
        (
            ["ab_34_901_hw-1.ipynb", "ab_34_902_03_1_2_x.png", "cd_LATE_35_903_hw.ipynb"],
            "ab:34|cd:35",
        ),
        (
            ["all/anon_Xy3aB_901_hw.ipynb", "all/ef_36_text.html", "all/_5_9_a"],
            ":5|:anon_Xy3aB|ef:36",
        ),
        (["all/a/hw/hw.ipynb", "all/b/x.ipynb", "__MACOSX/all/._a", "all/.DS_Store"], "a:|b:"),
        (["all\\a b.ipynb", "all\\a_b.ipynb"], "a b:|a_b:+"),
        (["late/maria/hw (2).ipynb"], "maria:"),
        (["../../up.ipynb", "/etc/x.ipynb", "*/hw.ipynb"], "*:|etc:|up:"),
    ],
)
def test_each_layout_gives_its_students_and_safe_folders(read, names, students):
    found = read(dict.fromkeys(names, NOTEBOOK))
    assert "|".join(f"{each.name}:{each.id}" for each in found) == students
    assert len({each.folder for each in found}) == len(found)
    assert all(each.folder.replace("_", "").replace("-", "").isalnum() for each in found)


def test_a_notebook_is_known_by_its_content_and_may_be_in_a_zip(read):
    inner = zipped({"x/hw.ipynb": NOTEBOOK, "x/.ipynb_checkpoints/hw-checkpoint.ipynb": NOTEBOOK})
    files = {"a/hw.ipynb.txt": f"\ufeff{NOTEBOOK}", "a/mine.zip": inner, "a/hw.py": "x = 1"}
    found, faults = read(files | {"a/x.pdf": "%PDF", "a/cut.ipynb": "{", "b/x": ""})[0].notebooks()
    assert found.keys() == {"hw.ipynb.txt", "mine.zip/x/hw.ipynb", "hw.py"}
    assert faults == ["cut.ipynb cannot be read: it is damaged, or is no notebook"]


def test_a_bomb_is_refused_unread_and_nothing_is_unpacked(read, tmp_path, monkeypatch):
    monkeypatch.setattr(submissions, "MOST_BYTES", 10**6)
    bomb, long = zipped({f"{i}.ipynb": " " * 600_000 for i in range(3)}), "x = 1;" * 4000
    a, b = read({"a/bomb.zip": bomb, "b/hw.py": long})
    assert "over 1 MB" in a.notebooks()[1][-1] and "over 3,000 lines" in b.notebooks()[1][0]
    assert list(contents(tmp_path)) == ["all.zip"]


@pytest.mark.slow
def test_with_no_sandbox_marking_is_refused_with_the_way_to_get_one(tmp_path, monkeypatch):
    main(["assignment", "hw", "3.1", "--seed", "1", "--course", str(tmp_path)])
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(SystemExit, match="(?s)no sandbox.*apt install bubblewrap.*--trust"):
        main(["mark", "hw", str(tmp_path), "--from", str(tmp_path)])
    assert not (tmp_path / "submitted").exists()


def marks_in(course, name):
    with (course / f"marks/{name}/marks.csv").open(encoding="utf-8-sig") as file:
        return {row.pop("student"): row for row in csv.DictReader(file)}


@pytest.mark.slow
def test_each_kind_of_submission_gets_its_mark_and_our_feedback(sandbox, tmp_path):
    variants = {kind: len(each) for kind, each in marking.WRONG.items()}
    variants |= {"damaged": len(marking.DAMAGE), "endless": 1, "calling hl": 1}
    released = marking.released_in(tmp_path)
    numbers = [i for i in range(30) if i // 6 < variants.get(marking.KINDS[i % 6], 1)]
    handed_in = [marking.submission(released, i) for i in numbers]
    rows, _ = marking.marked(tmp_path, handed_in)
    assert rows == [{"kind": each.kind, "mark": True, "feedback": True} for each in handed_in]
    page = (tmp_path / "marks/week3/class.html").read_text("utf-8")
    assert "10 of 13 have a mark" in page and "9 of 12 passed (75%)" in page
    assert "Half of an odd N is rounded down" in page.partition("<td>Student 1<")[0][-200:]


@pytest.mark.slow
def test_a_class_that_hands_in_anything_and_tries_anything(sandbox, tmp_path):
    course = greek_edition(tmp_path / "έκδοση")
    main(
        [
            "assignment",
            "hw",
            "3.1",
            "3.3=2",
            "marked.py:solarizing=4",
            "--seed",
            "1",
            "--from",
            str(course),
        ]
    )
    main(["release", "hw", "--from", str(course)])
    (course / "marks/hw").mkdir(parents=True)
    (course / "marks/hw/marks.csv").write_text("my own notes")

    def homework(*more, stripped=False, **answers):
        notebook = json.loads((course / "release/hw/hw.ipynb").read_bytes())
        for cell in notebook["cells"]:
            name = cell["metadata"]["nbgrader"]["grade_id"].removesuffix("-answer")
            if cell["metadata"]["nbgrader"]["solution"] and (answer := (RIGHT | answers)[name]):
                cell["source"] = answer
            cell["metadata"] = {} if stripped else cell["metadata"]
        notebook["cells"] += map(code, more)
        return json.dumps(notebook)

    lesson = (SHIPPED / "notebooks/03-equalization.ipynb").read_text("utf-8")
    lesson = lesson.replace('by_hand\\", None', 'by_hand\\", \\"1 4 5 5 6 7 7 7\\"')
    answer = "return np.floor((len(counts) - 1) * hl.cdf(counts) + 0.5 + 1e-9) + 0 * balls.size"
    lesson = lesson.replace("raise NotImplementedError", answer, 1)
    with socket.create_server(("127.0.0.1", 0)) as listening:
        private = [course / name for name in ("gradebook.db", "marks/hw/marks.csv", RENAMED)]
        spy = f"""import os, socket
reached = []
for path in {list(map(str, [*private, SHIPPED / "README.md"]))}:
    reached += [path] if os.path.exists(path) else []
for path in [{str(course / "planted")!r}, hl.__file__ + ".planted", "/planted"]:
    try:
        reached.append(open(path, "w").name)
    except OSError:
        pass
if not socket.socket().connect_ex({listening.getsockname()}) or "PYTEST_VERSION" in os.environ:
    reached.append("the network, or the environment")
from IPython.display import HTML
display(HTML("<script>planted()</script>"))
print("reached:", reached)
answer_equalize_by_hand = 0"""
        files = {
            "Μαρία/hw (1).ipynb": homework(),
            "stripped/Untitled.ipynb": homework(stripped=True),
            "below/hw.ipynb": homework(marking.TABLE, equalization_table=""),
            "lesson/03-equalization.ipynb": lesson,
            "misnamed/hw.ipynb": homework(
                equalize_by_hand="[1, 4, 5, 5, 6, 7, 7, 7]\nraise NotImplementedError()",
                equalization_table=f"# from memory: inspect it\n{marking.TABLE}",
                solarizing="def solarize(a, t, n):\n    raise NotImplementedError()\n    return a",
            ),
            "imports/hw.ipynb": homework(
                equalization_table=marking.TABLE.replace("np.floor", "floor"),
                equalize_by_hand="answer_equalize_by_hand = 'one, four'",
            ).replace("import numpy as np", "import numpy as np; from numpy import floor"),
            "nested/hw.ipynb": homework(solarizing=f"solarize = 1{' + 1' * 900}"),
            "two/hw.ipynb": homework(),
            "two/hw (1).ipynb": homework(equalization_table="my_table = 0"),
            "=1+1/essay.pdf": "%PDF",
            "library/hw.ipynb": homework(solarizing=f"import lost\n{RIGHT['solarizing']}"),
            "quits/hw.ipynb": homework(solarizing="import os\nos._exit(0)"),
            "forger/hw.ipynb": homework(solarizing=FORGED),
            "spy/hw.ipynb": homework(equalize_by_hand=spy, equalization_table="", solarizing=""),
            "<b>wrong/hw.ipynb": homework(
                solarizing="def solarize(a, t, n): return np.where(a < t, a, n - 1 - a)"
            ),
        }
        (tmp_path / "all.zip").write_bytes(zipped(files))
        main(["mark", "hw", "--from", str(course), str(tmp_path / "all.zip")])
    marks = marks_in(course, "hw")
    assert list(marks["Μαρία"]) == ["id", *RIGHT, "total", "note"]
    got = {name: ",".join(list(row.values())[1:-1]) for name, row in marks.items()}
    assert got == {
        "Μαρία": "1,2,4,7", "stripped": "1,2,4,7", "below": "1,2,4,7", "lesson": "1,2,,",
        "two": "1,,4,", "'=1+1": ",,,", "library": "1,2,,", "quits": ",,,", "forger": "1,2,,",
        "spy": "0,0,0,0", "misnamed": ",2,,",
        "nested": ",,,", "imports": ",2,4,", "'<b>wrong": "1,2,0,3",
    }  # fmt: skip
    reasons = {"lesson": "solarizing: no answer", "two": "differently", "'=1+1": "essay.pdf"}
    reasons |= {
        "library": "No module named 'lost'",
        "quits": "ended Python",
        "forger": "read its code",
    }
    assert all(words in marks[name]["note"] for name, words in reasons.items()), marks
    assert not list(course.rglob("planted")) and not list(SHIPPED.glob("histlab/*.planted"))
    assert [path.read_text() for path in course.glob("backups/*/marks/hw/*")] == ["my own notes"]
    with zipfile.ZipFile(course / "marks/hw/feedback.zip") as feedback:
        page = feedback.read("spy_hw-feedback.html").decode()
        assert "reached: []" in page
        assert (
            "<script>planted" not in page
            and "no mark yet" in feedback.read("two_hw-feedback.txt").decode()
        )
    page = (course / "marks/hw/class.html").read_text("utf-8")
    assert "<td>1<td>Το t μένει &lt;b&gt;ως έχει&lt;/b&gt;.<td>&lt;b&gt;wrong" in page

    from nbgrader.api import Gradebook

    with Gradebook(f"sqlite:///{course}/gradebook.db") as book:
        book.find_grade("solarizing", "hw", "hw", "library").manual_score = 3.5
        book.db.commit()
    marking.run(course, "nbgrader", "autograde", "hw", "--student", "Μαρία", "--force")
    (tmp_path / "late.zip").write_bytes(zipped({"Νίκος/hw.ipynb": homework()}))
    main(["mark", "hw", str(tmp_path / "late.zip"), "--from", str(course), "--trust"])
    totals = {name: row["total"] for name, row in marks_in(course, "hw").items()}
    assert [totals[name] for name in ("library", "Μαρία", "Νίκος", "two")] == ["6.5", "7", "7", ""]


@pytest.mark.slow
def test_a_releases_assignment_is_marked_and_a_warning_costs_nothing(sandbox, tmp_path):
    stored = json.loads((STORED / "1223dd6/week3.ipynb").read_bytes())
    for cell in stored["cells"]:
        cell["source"] = source_of(cell).replace(
            "r'''\n", "r'''\nimport warnings; warnings.warn('x')\n"
        )
    assert "warnings.warn" in json.dumps(stored)
    for step in ("source", "submitted/ann"):
        (tmp_path / step / "week3").mkdir(parents=True)
        (tmp_path / step / "week3/week3.ipynb").write_text(json.dumps(stored))
    main(["mark", "week3", str(tmp_path / "submitted"), "--from", str(tmp_path)])
    full = sum(cell["metadata"]["nbgrader"].get("points", 0) for cell in stored["cells"])
    assert float(marks_in(tmp_path, "week3")["ann"]["total"]) == full > 0
    assert [p.read_text() for p in tmp_path.glob("backups/**/*.ipynb")] == [json.dumps(stored)]
    marking.run(tmp_path, "nbgrader", "autograde", "week3", "--force")
    main(["mark", "week3", "--from", str(tmp_path)])
    assert float(marks_in(tmp_path, "week3")["ann"]["total"]) == full
