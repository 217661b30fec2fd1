"""Worked solutions, their tables, and practice problems."""

import subprocess
import sys
from collections import Counter
from fractions import Fraction as F

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import histlab as hl
from histlab.exercises.practice import KINDS
from tests.support import oracles

TEXTBOOK = [790, 1023, 850, 656, 329, 245, 122, 81]
small_counts = st.lists(st.integers(0, 12), min_size=2, max_size=8).filter(any)


def test_the_textbooks_table_exactly_and_as_printed():
    exact = hl.worked.equalization(TEXTBOOK)
    assert exact.answer == [1, 3, 5, 6, 6, 7, 7, 7]
    assert exact.table.columns["new histogram at $k$"] == [0, 790, 0, 1023, 0, 850, 985, 448]
    assert "| 1813/4096 ≈ 0.443 | 12691/4096 ≈ 3.098 | 3 |" in exact.to_markdown()
    rounded = hl.worked.equalization(TEXTBOOK, decimals=2).table.columns["$7 c_k$"]
    assert rounded == [1.33, 3.08, 4.55, 5.67, 6.23, 6.65, 6.86, 7.0]


def test_the_other_reference_cases():
    assert "1813, 1506, 777, 0" in hl.worked.specification(TEXTBOOK, [1] * 4).conclusion
    by_cdf = hl.worked.specification(TEXTBOOK, "0 0 0 .15 .20 .30 .20 .15", method="cdf")
    assert by_cdf.answer == [3, 4, 5, 6, 6, 7, 7, 7]
    pairs = hl.worked.cooccurrence("0 0 0 0\n0 1 1 1\n0 1 2 2\n0 1 2 3")
    assert pairs.answer == [[3, 3, 0, 0], [0, 2, 2, 0], [0, 0, 1, 1], [0, 0, 0, 0]]
    assert all(figure in pairs.conclusion for figure in ["0.5,", "0.75,", "0.194", "0.830"])


@given(small_counts, small_counts)
def test_exact_fractions_agree_with_the_package(counts, shares):
    for rule in ("round", "floor", "shift", "first"):
        table = hl.equalization_lut(counts, rule=rule)
        assert hl.worked.equalization(counts, rule=rule).answer == table.tolist()
    loops = {"textbook": oracles.textbook, "cdf": oracles.nearest_cdf, "group": oracles.group}
    for method, loop in loops.items():
        assert hl.worked.specification(counts, shares, method=method).answer == loop(counts, shares)
    walked = np.repeat(hl.worked.specification(counts, shares).answer, counts)
    assert walked.tolist() == oracles.greedy(np.repeat(range(len(counts)), counts).tolist(), shares)
    image = np.repeat(range(len(counts)), counts)
    stretched = np.take(hl.worked.stretch(counts).answer, image)
    assert stretched.tolist() == hl.stretch(image, levels=len(counts)).tolist()
    assert hl.worked.otsu(counts).answer == hl.otsu(np.repeat(range(len(counts)), counts))


@pytest.mark.parametrize(
    "image",
    [
        "[4 4 4; 3 4 5; 3 5 5]",
        "I = [4,4,4;3,4,5;3,5,5];",
        "4 4 4\n3 4 5\n3 5 5",
        "Image:\r\n4\t4\t4\r\n3\t4\t5\r\n3\t5\t5\r\n",
        "4,4,4\n3,4,5\n3,5,5",
        "array([[4, 4, 4],\n [3, 4, 5],\n [3, 5, 5]], dtype=uint8)",
        r"\begin{bmatrix} 4 & 4 & 4 \\ 3 & 4 & 5 \\ 3 & 5 & 5 \end{bmatrix}",
        [[4, 4, 4], [3, 4, 5], [3, 5, 5]],
        np.array([[4, 4, 4], [3, 4, 5], [3, 5, 5]], np.uint8),
    ],
)
def test_a_small_image_is_counted_and_looked_up(image):
    # By hand: 2, 6 and 9 of 9 pixels are at or below 3, 4 and 5. Times 7, that is 1.6, 4.7 and 7.
    solution = hl.worked.equalization(image)
    assert solution.answer == [0, 0, 0, 2, 5, 7, 7, 7]
    assert "3 by 3 image with L = 8" in solution.conclusion
    assert "becomes [5 5 5; 2 5 7; 2 7 7]" in solution.conclusion
    assert "becomes [0 0 0; 0 0 1; 0 1 1]" in hl.worked.specification(image, "1 1").conclusion
    assert "foreground is [0 0 0; 0 0 1; 0 1 1]" in hl.worked.otsu(image).conclusion


def test_levels_sets_l_for_an_image_and_for_counts():
    assert hl.worked.equalization("[1 2; 3 4]", levels=5).answer == [0, 1, 2, 3, 4]
    assert hl.worked.equalization("1 1", levels=4).answer == [2, 3, 3, 3]
    for numbers, words in [("[1 2; 3 4]", "holds 4"), ("1 1 1 1 1", "5 counts")]:
        with pytest.raises(ValueError, match=words):
            hl.worked.equalization(numbers, levels=4)


@pytest.mark.parametrize("counts", ["5 0", "0 0 5", "0.2 0.2 0.2", "1/3 2/3", [1] * 256])
def test_every_figure_draws(counts):
    for solution in [
        hl.worked.equalization(counts, rule="first"),
        hl.worked.specification(counts, "1"),
        hl.worked.otsu(counts),
        hl.worked.stretch(counts, onto=(0, 9)),
    ]:
        assert solution.figure._repr_mimebundle_()[0]["image/png"]


def test_a_tables_text_stays_text_in_every_export():
    table = hl.Table({"$n_k$ & co": ["<b>|$x_1$", F(1, 8)]})
    assert table.to_markdown().splitlines()[2:] == [r"| \<b\>\|\$x\_1\$ |", "| 1/8 = 0.125 |"]
    assert table.to_latex().splitlines()[1:4] == [
        r"$n_k$ \& co \\",
        r"\hline",
        r"\textless{}b\textgreater{}\textbar{}\$x\_1\$ \\",
    ]
    assert "<th><i>n<sub>k</sub></i> &amp; co</th>" in table.to_html()
    assert "<td>&lt;b&gt;|$x_1$</td>" in table.to_html()


@pytest.mark.parametrize("kind", KINDS)
def test_practice_problems_differ_and_check_their_own_solutions(kind):
    problems = [hl.practice(kind, seed) for seed in range(40)]
    assert len(set(map(repr, problems))) > 35
    for problem in problems:
        answer = problem.solution().answer
        assert problem.check(answer).passed and problem.check(str(answer)).passed
        assert not problem.check(np.add(answer, 1)).passed


def test_varied_otsu_problems_have_every_answer():
    problems = [hl.practice("otsu", seed) for seed in range(120)]
    answers = Counter(problem.solution().answer for problem in problems)
    assert len(answers) == 5 and max(answers.values()) < 36
    for problem in problems:
        pixels = np.repeat(range(8), problem.tables[0].columns["pixels"]).tolist()
        assert problem.check(oracles.otsu(pixels, 2)[0])


def test_the_textbooks_method_has_the_books_columns():
    solution = hl.worked.specification(TEXTBOOK, "0 0 0 .15 .20 .30 .20 .15", method="textbook")
    assert solution.table.columns["$s_k$"] == [1, 3, 5, 6, 6, 7, 7, 7]
    assert solution.target.columns["$G(z_q)$"] == [0, 0, 0, 1, 2, 5, 6, 7]
    assert solution.table.columns["nearest $G(z_q)$"] == [1, 2, 5, 6, 6, 7, 7, 7]
    actual = [4096 * share for share in solution.target.columns["actual $p_z(z_q)$"]]
    assert actual == [0, 0, 0, 790, 1023, 850, 985, 448]
    assert solution.to_latex().count("begin{tabular}") == 2


def test_group_mapping_shows_where_each_output_ends():
    # c is .1 .3 .6 1, and G is .4 .7 .9 1.
    columns = hl.worked.specification("1 2 3 4", "4 3 2 1", method="group").target.columns
    assert columns["at level $k$"] == [1, 2, 3, None]
    assert columns["takes the levels"] == ["0..1", "2", "3", None]


@pytest.mark.parametrize(
    ("solution", "said", "unsaid"),
    [
        (
            lambda: hl.worked.equalization(TEXTBOOK),
            ['"floor", the LUT is 1, 3, 4, 5, 6, 6, 6, 7', '"first", the LUT is 0, 2, 4, 5, 6'],
            ['With rule="round"', "decimals"],
        ),
        (
            lambda: hl.worked.equalization("3 6\n4 14\n5 5"),
            ["8, the LUT is 0, 0, 0, 2, 6, 7"],
            [],
        ),
        (
            lambda: hl.worked.specification("1 2 3 4", "4 3 2 1", method="textbook"),
            ['"cdf", the LUT is 0, 0, 1, 3', '"greedy", the LUT is 0, 0, 0, 1'],
            ['"group"'],
        ),
        (lambda: hl.worked.otsu("2 3 1 0 1 3"), ["t = 2", "T = 3", "MATLAB, is 2.5"], []),
        (lambda: hl.worked.otsu("4 1 2 3"), ["T = 2"], ["MATLAB"]),
        (lambda: hl.worked.cooccurrence("[0 0 1; 0 1 1]"), ["the matrix is [2 2; 2 2]"], []),
        (lambda: hl.worked.stretch("0 0 5 3 1 7 0 0"), ["the LUT is 0, 0, 0, 2, 4, 7"], []),
        (
            lambda: hl.worked.specification("4 1 3 2 5 5", "30% 30% 30%"),
            ["add up to 0.9, not 1", "LUT is 0, 0, 0, 1, 1, 2"],
            [],
        ),
    ],
)
def test_another_convention_is_named_only_where_it_differs(solution, said, unsaid):
    text = repr(solution())
    assert text.startswith("Read as ")
    assert [words for words in said + unsaid if words in text] == said


def test_a_stretch_by_hand():
    assert hl.worked.stretch([1] * 8, 2, 6).answer == [0, 0, 0, 2, 4, 5, 7, 7]
    solution = hl.worked.stretch("[2 3; 4 4]", onto=(10, 255))
    assert "becomes [10 133; 255 255]" in solution.conclusion
    assert hl.worked.stretch("0 5 0").answer == [0, 1, 2]


@pytest.mark.parametrize(
    "target", ["[3 5; 5 5]", [[3, 5], [5, 5]], "level 3 5\nshare 25% 75%", {3: 1, 5: 3}]
)
def test_a_target_may_be_an_image_or_only_its_occupied_levels(target):
    solution = hl.worked.specification(TEXTBOOK, target, method="textbook")
    assert solution.target.columns["$G(z_q)$"] == [0, 0, 0, 2, 2, 7, 7, 7]
    assert solution.answer == [0, 3, 5, 5, 5, 5, 5, 5]


def test_a_long_table_lists_the_occupied_levels():
    solution = hl.worked.equalization("[52 55; 55 200]")
    assert solution.table.columns["$k$"] == [52, 55, 200] and len(solution.answer) == 256
    assert solution.table.columns["new histogram at $s_k$"] == [1, 2, 1]
    assert "52 → 64, 55 → 191, 200 → 255" in solution.conclusion


@pytest.mark.parametrize("kind", [np.float32, np.float64])
def test_float_shares_print_as_decimals(kind):
    camera = hl.load("camera")[:301, :403]
    shares, bell = (
        kind(hl.histogram(camera) / camera.size),
        kind(np.exp(-(np.linspace(-9, 9, 256) ** 2))),
    )
    solutions = [hl.worked.equalization(shares), hl.worked.otsu(shares), hl.worked.otsu(bell)]
    solutions += [hl.worked.specification(shares, bell, method=m) for m in ("greedy", "textbook")]
    assert solutions[0].answer == hl.equalization_lut(hl.histogram(camera)).tolist()
    assert solutions[1].answer == hl.otsu(camera)
    for text in map(repr, solutions):
        assert "/" not in text and max(map(len, text.split())) < 20
    assert hl.worked.equalization([1 / 6, 1 / 3, 1 / 3, 1 / 6]).answer == [1, 2, 3, 3]  # ties


def test_a_refusal_shows_in_a_notebook_as_its_message_alone():
    cell = "import histlab as hl; hl.worked.otsu('[4 4 4; 3 4; 3 5 5]')"
    command = [sys.executable, "-m", "IPython", "--HistoryManager.enabled=False", "-c", cell]
    shown = subprocess.run(command, capture_output=True, text=True).stdout
    assert "rows hold 3, 2, 3" in shown
    assert len(shown.strip().splitlines()) == 1
