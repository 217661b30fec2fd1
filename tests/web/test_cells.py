"""A lesson's code on its page: every cell's output, edits, links, loops and the photograph."""

import json
import re

import numpy as np
import pytest
from bs4 import BeautifulSoup
from PIL import Image
from playwright.sync_api import expect

import histlab as hl
from histlab.files.folders import SHIPPED
from histlab.plots.style import encoded
from tests.support.pages import canvas, stretched
from tests.support.reader import LESSONS, PYTHON, live, painted, reading, saved, write
from tests.support.scratch import cells_of
from tools.hosting import hosted

pytestmark = [pytest.mark.browser, pytest.mark.slow]
LESSON = "notebooks/03-equalization.html"
# Runs a cell as its page does, and draws what it gave at a phone's width.
RUN = f"""async cells => {{
  const {{run}} = await {PYTHON.replace("python.js", "runner.js")};
  const {{showOutputs}} = await {PYTHON.replace("python.js", "outputs.js")};
  const given = await run('cells', [cells], 120, new AbortController().signal);
  const main = document.querySelector('main');
  showOutputs(main, given);
  for (const _ of '12') await new Promise(requestAnimationFrame);
  const all = selector => [...main.querySelectorAll(selector)];
  return {{
    message: given.message,
    text: all('pre').map(part => part.textContent).join('\\n'),
    tables: all('table').length,
    figures: all('.histlab-view[data-frame]').length,
    wide: document.documentElement.scrollWidth > innerWidth,
  }};
}}"""


@pytest.fixture(scope="module")
def phone(browser, site):
    with hosted(site) as host, reading(browser, host, 390, 844) as page:
        page.goto(f"notebooks/{LESSONS[0]}.html")
        live(page, "gamma")
        yield page


def as_stored(cell):
    kinds = [each.get("data", {}) for each in cell["outputs"]]
    plain = (
        data["text/plain"] for data in kinds if set(data) <= {"text/plain", "text/html"} and data
    )
    text = "".join(
        ["".join(each.get("text", "")) for each in cell["outputs"]] + list(map("".join, plain))
    )
    markdown = "".join("".join(data.get("text/markdown", "")) for data in kinds)
    return {
        "message": "",
        "text": comparable(text),
        "tables": len(re.findall(r"(?m)^\| --:|begin\{array", markdown)),
        "figures": sum("image/" in str(list(data)) for data in kinds),
        "wide": False,
    }


def comparable(text):
    """Without times, and without the width of a plain whole number, which is 32 bits there."""
    return re.sub(r"[\d.]+ ms|, dtype=int(32|64)", "", text).split()


@pytest.mark.parametrize("lesson", LESSONS)
def test_every_cell_with_a_run_button_gives_what_the_notebook_stored(phone, site, lesson):
    html = BeautifulSoup((site / f"notebooks/{lesson}.html").read_bytes(), "html.parser")
    code = [{"code": each} for each in json.loads(html.select_one("#cells").text)]
    stored = {cell["id"]: cell for cell in cells_of(SHIPPED / f"notebooks/{lesson}.ipynb")}
    boxes, faults = html.select(".cell[data-name]"), {}
    assert boxes and len(html.select(".cell")) == len(boxes) + len(html.select(".why"))
    for box in boxes:
        own = {"code": box.select_one(".source").text}
        found = phone.evaluate(RUN, [*code[: int(box["data-index"])], own])
        expected = as_stored(stored[box["id"].removeprefix("cell-")])
        if found | {"text": comparable(found["text"])} != expected:
            faults[box["id"]] = found, expected
    assert not faults


def ran(cell):
    cell.get_by_role("button", name="Run", exact=True).click()
    expect(cell).to_have_attribute("aria-busy", "false", timeout=90_000)
    painted(cell.page)
    return cell.locator(".outputs").inner_text()


def lut_of(cell):
    """The column of new levels in a worked table."""
    return [int(row.split("\t")[-2]) for row in ran(cell).splitlines()[1:]]


def edit(cell, code):
    cell.evaluate("cell => cell.querySelector('details')?.toggleAttribute('open', true)")
    if (button := cell.get_by_role("button", name="Edit", exact=True)).is_visible():
        button.click()
    write(cell, code)


def test_an_edit_reaches_the_cells_below_is_kept_and_can_be_taken_back(browser, host):
    with reading(browser, host) as page:
        page.goto(LESSON)
        first, later = page.locator("#cell-03-005"), page.locator("#cell-03-008")
        live(page, "equalization_steps")
        assert not [path for path in host.sent if "codemirror" in path]
        edit(first, mine := "counts = [6, 2, 0, 0]\nprint('<b>όχι</b>')")
        for cell in (first, later):
            expect(cell).to_contain_text("without your changes")
        assert "without your" not in page.locator("#cell-03-002").inner_text()
        assert ran(first) == "<b>όχι</b>"
        later.scroll_into_view_if_needed()
        expect(later.locator("tr")).to_have_count(5)  # it follows, with no press of its own
        expect(later).not_to_contain_text("without your changes")
        assert lut_of(later) == [2, 3, 3, 3]
        page.reload()
        cells = {each["id"]: each for each in saved(page, page.locator("#notebook"))["cells"]}
        assert cells["03-005"]["source"] == mine

        edit(first, "while True:\n    pass")
        first.get_by_role("button", name="Run", exact=True).click()
        expect(first.locator(".outputs")).to_contain_text("Stopped after 20 seconds")
        first.get_by_role("button", name="Allow five minutes").click()
        first.get_by_role("button", name="Stop").click()
        expect(first.locator(".outputs")).to_have_text("Stopped.")
        edit(first, "counts = 1 / 0")
        assert 'Line 1 of the cell above that starts "counts = 1 / 0"' in ran(later)
        edit(first, "from scipy import ndimage")
        assert "needs SciPy" in ran(first) and "name 'counts' is not defined" in ran(later)

        first.get_by_role("button", name="Back to the original").click()
        expect(first.locator(".outputs img")).to_be_visible()
        assert lut_of(later) == [1, 3, 5, 6, 6, 7, 7, 7]
        first.get_by_role("button", name="set aside").click()
        expect(first.get_by_role("textbox")).to_have_text("from scipy import ndimage")


def test_tab_passes_through_an_editor_until_one_edits_and_the_way_out_is_shown(browser, host):
    with reading(browser, host) as page:
        page.goto("notebooks/06-otsu.html#answer-valley")
        form = page.locator("#answer-valley")
        editor, area = form.locator(".cm-content"), form.locator("textarea")
        starter = area.input_value()
        editor.press("Tab")
        expect(editor).not_to_be_focused()
        editor.press("x")
        editor.press("Tab")
        expect(area).to_have_value(f"    x{starter}")
        expect(form.get_by_text("Escape and then Tab")).to_be_visible()
        page.keyboard.press("Escape")
        page.keyboard.press("Tab")
        expect(editor).not_to_be_focused()


def test_code_from_a_link_or_a_file_waits_to_be_run(browser, host):
    permissions = ["clipboard-read", "clipboard-write"]
    with reading(browser, host, permissions=permissions) as page:
        page.goto(LESSON)
        first, later = page.locator("#cell-03-005"), page.locator("#cell-03-008")
        edit(first, "counts = [1, 1]\nprint('THEIRS' + ' RAN')")
        first.get_by_role("button", name="Copy a link").click()
        link, file = (
            page.evaluate("navigator.clipboard.readText()"),
            saved(page, page.locator("#unexported")),
        )
        edit(first, "counts = [1, 1, 1]")
        page.goto("contents.html")
        page.goto(link)
        expect(first).to_contain_text("From a link. Read it")
        assert lut_of(later) == [1, 1, 2] and "THEIRS RAN" not in page.inner_text("main")
        assert ran(first) == "THEIRS RAN" and lut_of(later) == [1, 1]
        first.get_by_role("button", name="set aside").click()
        expect(first.get_by_role("textbox")).to_have_text("counts = [1, 1, 1]")

        page.evaluate("localStorage.clear()")
        page.goto("contents.html")
        upload = {"name": "a.json", "mimeType": "text/plain", "buffer": json.dumps(file).encode()}
        page.locator("#file").set_input_files(upload)
        expect(page.locator("#imported")).to_contain_text("Imported 1")
        page.goto(LESSON)
        assert "which was imported" in ran(later)
        assert ran(first) == "THEIRS RAN" and lut_of(later) == [1, 1]


def test_a_photograph_is_chosen_once_for_every_lesson_and_a_result_is_saved(browser, host):
    large = np.tile(hl.load("coins"), (4, 4))
    name, photo = 'νόμισμα "1" $&.webp', large[::2, ::2]
    content = encoded(Image.fromarray(large), "WEBP", lossless=True, method=0)

    def pixels_saved(button):
        with page.expect_download() as download:
            button.click()
        return hl.load(download.value.path())

    with reading(browser, host) as page:
        page.goto("notebooks/06-otsu.html")
        chooser = page.locator(".photo [type=file]")
        chooser.set_input_files({"name": "a.tif", "mimeType": "image/tiff", "buffer": b"II*\0" * 9})
        expect(page.locator(".photo")).to_contain_text("cannot open a.tif")
        chooser.set_input_files({"name": name, "mimeType": "image/webp", "buffer": content})
        expect(page.locator(".photo")).to_contain_text("Choose another")
        expect(live(page, "threshold")).to_contain_text(f"Otsu: t = {hl.otsu(photo)}")

        page.goto(LESSON)
        cell = page.locator("#cell-03-002")
        expect(cell.locator(".histlab-view[data-frame]")).to_be_visible(timeout=90_000)
        assert np.array_equal(canvas(cell), stretched(photo, canvas(cell).shape))
        result = pixels_saved(cell.get_by_role("button", name="Save (b)"))
        assert np.array_equal(result, hl.equalize(photo))
        edit(cell, 'hl.save("mine.png", 255 - photo)')
        assert ran(cell) == ran(cell) == "Save mine.png"
        assert np.array_equal(pixels_saved(cell.get_by_text("Save mine.png")), 255 - photo)
        choice = page.locator("#cell-03-077")
        edit(choice, f"IMAGE = {json.dumps(name, ensure_ascii=False)}\nphoto = hl.load(IMAGE)")
        page.get_by_role("button", name="Back to the course's images").click()
        expect(choice.get_by_role("textbox")).to_contain_text('IMAGE = "rocket"')
        edit(choice, 'IMAGE = "coins"')
        ran(choice)
        expect(live(page, "brightness_contrast").locator("select")).to_have_value("coins")
