"""An exam and a quiz from an instructor's own numbers."""

import re
from xml.etree import ElementTree

import pytest
from bs4 import BeautifulSoup
from markdown_it import MarkdownIt

import histlab as hl
from histlab.course.command import main
from histlab.course.exams import read_exam
from histlab.course.notebook import source_of
from histlab.worked.form.questions import QUESTIONS
from tests.support.scratch import cells_of

TYPED = "1*2*3 if x<y and a_b_c {1:SA:=x} &amp; [0](1)"
EXAM = f"""title = "Εξέταση <Ιουνίου>"
words = {{ Name = "Όνομα", marks = "μονάδες", level = "|h - a|", row = "γραμμή" }}

[[problem]]
question = "equalization"
text = '{TYPED}'
marks = 4
counts = "790 1023 850 656 329 245 122 81"

[[problem]]
question = "specification"
text = "Match it."
marks = 2.5
counts = [0.19, 0.25, 0.21, 0.16, 0.08, 0.06, 0.03, 0.02]
target = "0 0 0 0.15 0.20 0.30 0.20 0.15"
method = "textbook"

[[problem]]
question = "cooccurrence"
text = "Count the pairs."
image = [[0, 0, 1], [1, 1, 0]]
levels = 2
offset = [0, 1]

[[problem]]
question = "negative"
text = "Negate it."
image = "[10 200; 10 55]"
levels = 256
"""
# Gonzalez and Woods' two examples, and two by hand.
ANSWERS = [[1, 3, 5, 6, 6, 7, 7, 7], [3, 4, 5, 6, 6, 7, 7, 7], [1, 1, 1, 1], [245, 200, 55]]


@pytest.fixture
def exam(tmp_path):
    (tmp_path / "exam.toml").write_text(EXAM, "utf-8-sig", newline="\r\n")
    return tmp_path / "exam.toml"


def shown(html):
    return BeautifulSoup(html, "html.parser").get_text(" ")


def test_an_exam_has_its_title_marks_and_words_and_only_the_key_has_answers(exam, tmp_path):
    main(["worksheet", str(tmp_path), "--problems", str(exam)])
    sheet, key = (
        shown((tmp_path / n).read_text("utf-8")) for n in ("worksheet.html", "answer-key.html")
    )
    for words in ["Εξέταση <Ιουνίου>", "(8.5 μονάδες)", f"(4 μονάδες) {TYPED}", "|h - a|", "1023"]:
        assert words in sheet and words in key
    assert "Όνομα" in sheet and "γραμμή 1" in sheet and "Answer" not in sheet
    answers = re.findall(r"Answer: ([-\d\[\];,→ ]+\d\]?)", key)
    assert answers[:2] == ["1, 3, 5, 6, 6, 7, 7, 7", "3, 4, 5, 6, 6, 7, 7, 7"]
    assert answers[2:] == ["[1 1; 1 1]", "10 → 245, 55 → 200, 200 → 55"]


def test_a_quiz_takes_the_same_file(exam, tmp_path):
    main(["quiz", str(tmp_path / "bank.xml"), "--problems", str(exam)])
    texts = [
        each.text
        for each in ElementTree.parse(tmp_path / "bank.xml").iterfind("*/questiontext/text")
    ]
    assert [list(map(int, re.findall(r"\{1:NUMERICAL:=(\d+):0\}", t))) for t in texts] == ANSWERS
    assert texts[0].count("{") == 8 and TYPED in shown(texts[0])


@pytest.mark.parametrize(
    ("image", "answer"),
    [
        ("0 1 2 3\n2 2 1 0", [1, 2, 3, 3]),
        ("0 1 1 3\n2 2 1 0", [1, 2, 3, 3]),
    ],
)
def test_an_image_is_never_read_as_counts(exam, image, answer):
    stated = f"question = 'equalization'\ntext = '?'\nlevels = 4\nimage = '''{image}'''"
    exam.write_text(f"[[problem]]\n{stated}")
    assert list(read_exam(exam).problems[0][0].solution().answer) == answer


def test_a_quiz_takes_every_threshold_that_ties(exam, tmp_path):
    exam.write_text("[[problem]]\nquestion = 'otsu'\ntext = '?'\ncounts = [3, 5, 1, 0, 2, 4]")
    main(["quiz", str(tmp_path / "bank.xml"), "--problems", str(exam)])
    assert "{1:NUMERICAL:=2:0~=3:0}" in (tmp_path / "bank.xml").read_text("utf-8")


@pytest.mark.parametrize("question", QUESTIONS)
def test_each_of_the_solvers_questions_can_be_set(exam, tmp_path, question):
    more = {"threshold": "t = 3", "slice": "low = 2\nhigh = 4", "gamma": "gamma = 0.5"}
    more |= {"broken line": "points = [[2, 1], [5, 6]]", "bit_planes": "plane = 1"}
    more |= {"specification": 'target = [1, 1, 1, 1]\nmethod = "cdf"'}
    stated = f'question = "{question}"\ntext = "?"\nimage = "[6 2 3; 1 5 0; 4 3 7]"\nlevels = 8'
    exam.write_text(f"[[problem]]\n{stated}\n{more.get(question, '')}")
    main(["worksheet", str(tmp_path), "--problems", str(exam)])
    assert "6 2 3 1 5 0 4 3 7" in shown((tmp_path / "worksheet.html").read_text("utf-8"))
    assert re.search(r"Answer: [^<]*\d", (tmp_path / "answer-key.html").read_text("utf-8"))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"equalization"', '"equalisation"', "problem 1: .*equalization"),
        ("marks = 4", "mark = 4", "problem 1: .*rule"),
        ("marks = 2.5", 'marks = "2,5"', "problem 2: Its marks must be a number"),
        ("marks = 2.5", "marks = 2,5", "cannot be read: .*line 13"),
        ("target =", "goal =", "problem 2: Give it a target"),
        ("image = [[0, 0, 1], [1, 1, 0]]", "", "problem 3: .*either counts or an image"),
        ('method = "textbook"', "", "problem 2: Give it a method"),
        ("levels = 256", "", "problem 4: Give its number of levels"),
        ("Match it.", r"Use 7 \times c.", "problem 2: Its text has a backslash"),
        ("[[problem]]", "[[problems]]", r"\[\[problem\]\] before each"),
    ],
)
def test_a_fault_names_its_problem(exam, old, new, words):
    exam.write_text(EXAM.replace(old, new), "utf-8")
    with pytest.raises(ValueError, match=words):
        read_exam(exam)


def test_a_statement_and_a_heading_show_as_they_were_typed(tmp_path):
    markdown = MarkdownIt().enable("table").render
    table = markdown(hl.Table({"|h - a|": [1], "$|x|$ *2* <b>": [2]}).to_markdown())
    headings = [each.text for each in BeautifulSoup(table, "html.parser").select("th")]
    assert headings == ["|h - a|", r"$\vert x\vert $ *2* <b>"]
    own = f"def f(x):\n    '{TYPED} `a*b`'\n    return x\ne = hl.Exercise(f, [1])"
    (tmp_path / "own.py").write_text(
        f"import histlab as hl\n{own}\nq = hl.Question(1, text='{TYPED}')"
    )
    main(["assignment", "hw", str(tmp_path / "own.py"), "--seed", "1", "--course", str(tmp_path)])
    pages = [markdown(source_of(cell)) for cell in cells_of(tmp_path / "source/hw/hw.ipynb")]
    assert TYPED in shown(pages[2]) and "<code>a*b</code>" in pages[2] and TYPED in shown(pages[5])
