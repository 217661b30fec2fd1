"""The site of an instructor's own edition, and homework from its page to the marks."""

import csv
import gzip
import json
import re
import zipfile

import pytest
from playwright.sync_api import expect

from histlab.course.command import main
from histlab.course.editions import read_edition
from histlab.course.notebook import source_of
from tests.support.edition import greek_edition
from tests.support.reader import check, live, reading, saved, write
from tests.support.scratch import cells_of, contents
from tools.benchmarks import marking
from tools.hosting import hosted
from web.builder import build, links, prose

pytestmark = [pytest.mark.browser, pytest.mark.slow]


@pytest.fixture(scope="module")
def edition(tmp_path_factory):
    folder = greek_edition(tmp_path_factory.mktemp("greek") / "έκδοση")
    main(
        [
            "assignment",
            "hw",
            "3.1",
            "3.3=2",
            "marked.py=4",
            "--seed",
            "80417",
            "--from",
            str(folder),
        ]
    )
    main(["release", "hw", "--from", str(folder)])
    build(folder.with_name("site"), read_edition(folder), "el")
    return folder


@pytest.fixture(scope="module")
def page(browser, edition):
    with hosted(edition.with_name("site")) as host, reading(browser, host) as page:
        yield page


def test_nothing_hidden_is_in_the_built_files(edition):
    files = contents(edition.with_name("site"))
    whole = b"".join(gzip.decompress(c) if n.endswith("gzip") else c for n, c in files.items())
    source = "".join(map(source_of, cells_of(edition / "source/hw/hw.ipynb")))
    seeds = re.findall(r"seed=(\d+)", source)
    secrets = ["secret_negative", "TOP_SECRET", "κρυφή", "ως έχει", "Question(4095", *seeds]
    assert len(seeds) == 2 and all(secret in source for secret in secrets)

    def published(text):
        return any(form.encode() in whole for form in (text, json.dumps(text)[1:-1]))

    assert not list(filter(published, [*secrets, "ANSWERED", "ΜΥΣΤΙΚΟ", "data/grades.csv"]))
    assert not published("The running totals are 2, 8, 12")  # the solution to 3.1
    assert all(map(published, ["FACTOR = 2", "Αντιστρέψτε", "Write the running totals first"]))


def test_an_own_image_own_exercises_and_an_own_lesson_work(page):
    page.goto("notebooks/20 δικό μου.html")
    live(page, "threshold"), live(page, "threshold-2")
    assert page.get_by_alt_text("α", exact=True).evaluate("image => image.naturalWidth") == 240
    page.get_by_role("link", name="3", exact=True).click()
    expect(page.locator("h1")).to_have_text("3. Ισοστάθμιση")
    expect(page.get_by_text("Τρέξτε το επόμενο κελί.")).to_be_visible()
    box = live(page, "brightness_contrast")
    expect(box.locator("[data-name=image] select")).to_have_value("κύτταρα.tif")
    ids = page.locator("form.exercise").evaluate_all("forms => forms.map(form => form.id)")
    doubling, white = (each.removeprefix("answer-") for each in ids[-2:])
    assert "Likely cause" in check(page, doubling, "def my_twice(x): return 3 * x")
    assert check(page, doubling, "def my_twice(x): return x + x").startswith("✓")
    assert "Από το 0." in check(page, white, "8") and check(page, white, "2^3 - 1") == "✓ Right."
    cells = saved(page, page.locator("#hand-in"))["cells"]
    assert 'white.check("2^3 - 1")' in map(source_of, cells)


def test_a_page_prints_with_its_explanations_and_its_whole_tables(page):
    page.goto("notebooks/03-ισοστάθμιση.html")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 680, "height": 900})  # A4, less its margins
    expect(page.get_by_text("The result hardly moves.")).to_be_visible()
    expect(page.get_by_text("Write the running totals first.")).to_be_hidden()
    expect(page.locator(".math rect.mjx-solid").first).to_have_css("fill", "none")  # a grid's frame
    edges = page.locator("table, pre, .still img").evaluate_all(
        "all => all.map(each => each.getBoundingClientRect().left + each.scrollWidth)"
    )
    assert len(edges) > 20 and max(edges) <= 680
    page.emulate_media(media="screen")


def test_homework_goes_from_its_page_to_the_marks(page, edition):
    page.goto("contents.html")
    page.get_by_role("link", name="hw", exact=True).click()
    holds, forms = page.locator("#holds"), page.locator("form.exercise")
    expect(holds).to_have_text("The download holds no answers yet.")
    table = forms.nth(1).get_attribute("id").removeprefix("answer-")
    forms.first.get_by_role("textbox").fill("1 4 5 5 6 7 7 7")
    assert check(page, table, marking.TABLE).startswith("✓")
    write(forms.nth(1), "def my_table(counts): return 0")
    expect(holds).to_contain_text("Not answered: 3, 4. For 2, a different answer passed earlier")
    page.reload()
    page.get_by_role("button", name="Restore the answer that passed").click()
    expect(forms.nth(1).locator("textarea")).to_have_value(marking.TABLE)
    expect(forms.nth(1)).to_contain_text("Show the answer set aside")
    write(forms.nth(2), marking.RIGHT["solarizing"] + "\nprint(hl.load('κύτταρα.tif').shape)")
    forms.nth(2).get_by_role("button", name="Run").click()
    expect(forms.nth(2).locator(".verdict")).to_contain_text("after you hand in.(200, 240)")
    forms.last.get_by_role("textbox").fill("4096")
    expect(holds).to_have_text("The download holds your answers to 1, 2, 3, 4, as they are now.")
    with zipfile.ZipFile(edition / "all.zip", "w") as archive:
        archive.writestr("maria_7_9_hw.ipynb", json.dumps(saved(page, page.locator("#hand-in"))))
    main(["mark", "hw", str(edition / "all.zip"), "--from", str(edition), "--trust"])
    with (edition / "marks/hw/marks.csv").open(encoding="utf-8-sig") as file:
        assert list(csv.reader(file))[1] == ["maria", "7", "1", "2", "4", "0", "7", ""]


@pytest.mark.parametrize("source", ["$\\lost{x}$", "[here](#No-such-heading)"])
def test_a_formula_or_a_link_that_fails_is_traced_to_its_cell(tmp_path, source):
    cells = [{"cell_type": "markdown", "source": each} for each in ("# Mine", source)]
    (tmp_path / "01.ipynb").write_text(json.dumps({"cells": cells}))
    body = prose.parsed(prose.rendered(source))
    links.point_to_pages(body, "/01.html", [], {})
    with pytest.raises(prose.Unfit) as fault:
        prose.typeset([body])
        (tmp_path / "01.html").write_text(str(body))
        links.require_whole(tmp_path)
    assert re.search(
        "01.ipynb, cell 2 .* Mend it", str(fault.value.located([tmp_path / "01.ipynb"]))
    )
