"""The web edition in Chromium: loading, offline, links, photographs, answers, solver and search."""

import json
import re
import shutil
from collections import Counter

import nbformat
import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

import histlab as hl
from histlab.plots.style import encoded
from tests.explorers.test_view import AXE
from tests.files.test_profiles import with_profile
from tests.support.frames import opened
from tests.support.pages import canvas, choose, halves
from tests.support.reader import LESSONS, check, live, painted, reading, saved, write
from tests.support.scratch import STORED
from tests.support.solutions import printed
from tools.browser import redrawn, spot, stroke

pytestmark = [pytest.mark.browser, pytest.mark.slow]
CAMERA = hl.load("camera")
TAG = '<img src=x onerror="window.ran=1">'
PLACES = """() => [...document.querySelectorAll('main > *, .control, .stage, footer')]
  .map(part => part.getBoundingClientRect()).map(box => [box.top + scrollY, box.height])"""


def with_python_held_back(page):
    held = []
    page.context.route("**/wasm.gzip", lambda route: held.append(route))
    return held


def test_it_reads_without_javascript(browser, host):
    with reading(browser, host, java_script_enabled=False) as page:
        page.goto("notebooks/06-otsu.html")
        expect(page.locator("#threshold img")).to_be_visible()
        expect(page.locator("#threshold")).to_contain_text("only with JavaScript")
        expect(page.locator(".equations svg").first).to_be_visible()
        assert not re.search(r"\$|<\w+>", page.locator("main").text_content())
        page.get_by_text("Hint").first.click()
        expect(page.locator("details[open]")).to_have_count(1)


@pytest.mark.parametrize("width", [390, 1440])
def test_progress_shows_and_nothing_moves_when_python_arrives(browser, host, width):
    with reading(browser, host, width) as page:
        held = with_python_held_back(page)
        page.goto("notebooks/02-point-transforms.html")
        page.wait_for_function("document.querySelector('#python progress').position > 0.5")
        expect(page.locator("#gamma .still img")).to_be_visible()
        before = page.evaluate(PLACES)
        held[0].continue_()
        live(page, "tails")
        expect(page.locator("#python")).to_be_hidden()
        expect(page.locator("#gamma .still img")).to_be_hidden()
        assert page.evaluate(PLACES) == before


@pytest.mark.parametrize(
    ("fault", "file", "words"),
    [
        ("drop", "wasm.gzip", "its download failed"),
        ("missing", "libraries.gzip", "404"),
        ("garbage", "stdlib.gzip", "damaged"),
        ("missing", "worker.js", "script is missing"),
    ],
)
def test_if_python_fails_the_stills_stay_and_a_line_says_why(browser, host, fault, file, words):
    host.fault = lambda path: fault if path.endswith(file) else ""
    with reading(browser, host) as page:
        page.goto("notebooks/06-otsu.html")
        expect(page.locator("#threshold figcaption")).to_contain_text(words)
        expect(page.locator("#threshold img")).to_be_visible()
        assert words in check(page, "between_by_hand", "3") and words in check(page, "otsu")
        if fault == "garbage":  # which must not have been stored
            host.fault = lambda path: ""
            page.reload()
            live(page, "threshold")


def next_version(site, folder):
    """A copy whose pages, and whose Python for the course, are another version's."""
    shutil.copytree(site, folder)
    version = re.search(r'data-version="(\w+)"', (site / "index.html").read_text("utf-8"))[1]
    old = next(folder.glob("assets/*/course.gzip")).parent
    old.rename(old.with_name("newer-course"))
    for path in [*folder.rglob("*.html"), folder / "offline.js"]:
        text = path.read_text("utf-8").replace(version, "newer-version")
        path.write_text(text.replace(old.name, "newer-course"), "utf-8")
    return version


def test_it_is_fetched_once_works_offline_and_never_mixes_versions(browser, host, site, tmp_path):
    def version_shown():
        page.goto("notebooks/09-clahe.html")
        live(page, "clahe")
        assert page.evaluate("[...document.images].every(image => image.naturalWidth)")
        return page.locator("html").get_attribute("data-version")

    def update():
        """The state in which a new service worker ends."""
        return page.evaluate("""async () => {
          const {installing} = await (await navigator.serviceWorker.ready).update();
          while (!['activated', 'redundant'].includes(installing.state))
            await new Promise(changed => installing.onstatechange = changed);
          return installing.state;
        }""")

    first = next_version(site, tmp_path / "newer")
    with reading(browser, host, service_workers="allow") as page:
        page.goto("")
        expect(page.locator("#offline")).to_contain_text("stored", timeout=90_000)
        assert version_shown() == first
        assert check(page, "clip", printed()["clip"][0].solution).startswith("✓")
        assert set(Counter(p for p in host.sent if p.endswith(".gzip")).values()) == {1}

        host.fault = lambda path: "drop"
        for path in ("", "notebooks/12-colour-and-depth.html"):  # the second was never opened
            page.goto(path)
            assert page.evaluate("document.querySelector('.enlarge img').naturalWidth")
        assert saved(page, page.locator("#notebook"))["cells"]
        page.goto("search.html?q=otsu")
        expect(page.locator("#results .title").first).to_be_visible()

        host.folder, host.fault = tmp_path / "newer", lambda p: "drop" * ("newer-course" in p)
        assert update() == "redundant"
        host.fault = lambda path: "drop"
        assert version_shown() == first
        host.fault = lambda path: ""
        assert update() == "activated"
        host.fault = lambda path: "drop"
        assert version_shown() == "newer-version"
        assert sum(path.endswith("wasm.gzip") for path in host.sent) == 1


def test_a_large_sample_is_fetched_once_when_it_is_chosen(browser, host):
    with reading(browser, host) as page:
        page.goto("explorers/threshold.html")
        box = live(page, "threshold")
        menu = box.locator("[data-name=image] select")
        assert not [path for path in host.sent if path.endswith("ihc.png")]
        host.fault = lambda path: "drop"
        menu.select_option("ihc")
        expect(box).to_contain_text("Connect to the network")
        host.fault = lambda path: ""
        host.sent.clear()
        for name, t in [("ihc", 169), ("coins", 107), ("ihc", 169)]:
            menu.select_option(name)
            expect(box).to_contain_text(f"Otsu: t = {t}")
        assert sum(path.endswith("ihc.png") for path in host.sent) == 1


def test_a_link_carries_settings_and_the_dark_theme_keeps_every_level(browser, host):
    permissions = ["clipboard-read", "clipboard-write"]
    with reading(browser, host, color_scheme="dark", permissions=permissions) as page:
        page.goto("notebooks/02-point-transforms.html?image=camera&exponent=2#gamma")
        box = live(page, "gamma")
        expect(box.get_by_label("as a number")).to_have_value(re.compile(r"^2\.0*$"))
        squared = np.floor(255 * (CAMERA / 255) ** 2 + 0.5)
        shown = canvas(box)
        assert np.array_equal(shown, halves(CAMERA, squared, shown.shape[:2]))
        on_screen = opened(box.locator("canvas").first.screenshot())[9:200, 9:200, :3]
        assert set(np.unique(on_screen)) <= set(np.unique(shown)) and on_screen.min() < 26
        figure = page.locator(".outputs > figure img").first
        assert np.median(opened(figure.screenshot())[8:12, 8:40]) == 255

        box = live(page, "any_curve")
        box.scroll_into_view_if_needed()
        table = box.locator(".histlab-plot:has(.histlab-knob)")
        with redrawn(box.locator(".histlab-view")):
            stroke(page, spot(table, 0.2, 0.1), spot(table, 0.7, 0.9), steps=1)
        page.wait_for_timeout(500)
        drawn = box.locator(".histlab-readout").inner_text()
        box.get_by_role("button", name="Copy a link").click()
        assert page.evaluate("navigator.clipboard.readText()").endswith("#any_curve")
        box.get_by_role("link", name="own page").click()
        expect(live(page, "any_curve").locator(".histlab-readout")).to_have_text(drawn)
        assert "at." in page.url and page.locator(".stage").bounding_box()["height"] > 700

        page.goto("licences.html")
        source = f"{host.url}explorers/threshold.html?t={TAG}"
        page.evaluate("src => document.body.append(Object.assign(document.createElement('iframe'), {src, width: 900, height: 600}))", source)  # fmt: skip # noqa: E501
        frame = page.frame_locator("iframe")
        expect(frame.locator(".histlab-error")).to_contain_text(f'not "{TAG}"')
        expect(frame.locator("header")).to_be_hidden()


def as_file(pixels, kind, **options):
    return encoded(Image.fromarray(pixels), kind, **options)


def test_only_the_explorers_of_light_apply_a_profile(browser, host):
    with reading(browser, host) as page:
        for name, srgb in [("exposure.html?stops=0", True), ("gamma.html?exponent=1", False)]:
            page.goto(f"explorers/{name}&image=rocket")
            box = live(page, name.partition(".")[0])
            for source in ("rocket", with_profile("PNG"), with_profile("JPEG")):
                if source != "rocket":
                    choose(page, box, file := f"{len(source)}.image", source)
                    expect(box.locator("select")).to_have_value(f"upload/{file}")
                painted(page)
                shown = canvas(box)
                right, wrong = (hl.load_photo(source, srgb=each) for each in (srgb, not srgb))
                gaps = [
                    np.abs(shown - halves(x, x, shown.shape[:2])).mean() for x in (right, wrong)
                ]
                assert gaps[0] < 0.5 < gaps[1], (name, source[:6])


def test_a_readers_photograph_opens_upright_and_never_leaves(browser, host):
    coins, turned = hl.load("coins"), Image.Exif()
    turned[274] = 6
    with reading(browser, host) as page:
        page.goto("explorers/gamma.html?exponent=1")
        box, asked = live(page, "gamma"), []
        page.context.on("request", lambda request: asked.append(request.url))
        note, menu = box.locator(".histlab-error"), box.locator("select")
        for name, content, levels in [
            (f"{TAG}.webp", as_file(coins, "WEBP", lossless=True), coins),
            ("turned.png", as_file(coins, "PNG", exif=turned), np.rot90(coins, -1)),
            ("a.jpg", jpeg := as_file(coins, "JPEG", exif=turned), hl.load(jpeg)),
        ]:
            choose(page, box, name, content)
            expect(menu).to_have_value(f"upload/{name}")
            painted(page)
            shown = canvas(box)
            assert np.abs(shown - halves(levels, levels, shown.shape[:2])).max() <= (
                name == "a.jpg"
            )
        for name, content, words in [
            ("scan.tif", as_file(coins, "TIFF"), "cannot open scan.tif. The notebooks"),
            ("empty.png", b"", "empty"),
            ("cut.png", as_file(coins, "PNG")[:999], "truncated"),
        ]:
            choose(page, box, name, content)
            expect(note).to_contain_text(words)
        expect(menu).to_have_value("upload/a.jpg")
        assert all(url.endswith("icon.svg") for url in asked)
        assert "upload" not in page.url and not page.evaluate("window.ran")


def test_an_endless_loop_is_stopped_and_later_exercises_use_earlier_answers(browser, host):
    with reading(browser, host) as page:
        page.goto("notebooks/13-capstone.html")
        box, form = live(page, "alignment"), page.locator("#answer-mutual_information")
        later = printed()["find_shift"][0].solution
        assert "exercise 13.3, which you have not written" in check(page, "find_shift", later)
        write(form, "while True:\n    print('again')")
        form.get_by_role("button", name="Check").click()
        expect(form.get_by_role("button", name="Stop")).to_be_visible()
        with redrawn(box.locator(".histlab-view")):
            box.locator("[type=range]").first.press("End")
        expect(form.locator(".verdict")).to_contain_text("Stopped after 10 seconds")
        form.get_by_role("button", name="Allow a minute").click()
        form.get_by_role("button", name="Stop").click()
        expect(form.locator(".verdict")).to_have_text("Stopped.")
        assert "cannot read line 1" in check(page, "mutual_information", "def f(:")
        assert TAG in check(page, "mutual_information", f"print({TAG!r})")
        assert "needs SciPy" in check(page, "mutual_information", "import scipy")
        assert "✓" in check(page, "mutual_information", printed()["mutual_information"][0].solution)
        assert "✓" in check(page, "find_shift")
        form.get_by_role("button", name="Start again").click()
        expect(form.locator(".state")).to_have_text("A different answer passed earlier.")
        form.get_by_role("button", name="set aside").click()
        expect(form.locator(".state")).to_have_text("✓ Passed earlier")


def test_answers_go_to_a_file_and_a_notebook_and_come_back_without_running(browser, host):
    def imported(content):
        page.goto("contents.html")
        file = {"name": f"{TAG}.json", "mimeType": "text/plain", "buffer": content.encode()}
        page.locator("#file").set_input_files(file)
        expect(page.locator("#imported")).not_to_be_empty()
        return page.locator("#imported").inner_text()

    lesson, code = (
        "notebooks/13-capstone.html",
        "print('RAN')\n" + printed()["mutual_information"][0].solution,
    )
    with reading(browser, host) as page:
        with_python_held_back(page)
        page.goto(lesson)
        write(page.locator("#answer-mutual_information"), code)
        page.locator("#answer-information_by_hand input").fill('1"); print("RAN')
        page.locator("#answer-with_its_negative").get_by_label("(b)").check()
        notebook = nbformat.from_dict(saved(page, page.locator("#notebook")))
        nbformat.validate(notebook)
        cells = [
            "".join(c.source) for c in notebook.cells if c.metadata.get("tags") == ["exercise"]
        ]
        assert cells == [
            r'hl.check("information_by_hand", "1\"); print(\"RAN")',
            'hl.check("with_its_negative", "b")',
            f'{code}\n\nhl.check("mutual_information", my_information)',
            "".join(printed()["find_shift"][0].cell["source"]),
        ]
        page.goto("contents.html")
        file = saved(page, page.get_by_role("button", name="Export answers"))
    assert (
        file["format"] == "histlab-answers" and file["version"] == 1 and len(file["answers"]) == 3
    )

    with reading(browser, host) as page:
        page.goto(lesson)
        other_tab = page.context.new_page()
        other_tab.goto(lesson)
        other_tab.locator("#answer-information_by_hand input").fill("mine")
        other_tab.close()
        expect(page.locator("#answer-information_by_hand input")).to_have_value("mine")
        assert "later version" in imported(json.dumps(file | {"version": 2}))
        damaged = file | {"answers": file["answers"] | {"x": {"text": 1}}}
        assert imported(json.dumps(damaged)).startswith(f"{TAG}.json is damaged")
        assert page.evaluate("localStorage.length") == 1
        assert "Imported 3" in imported(json.dumps(file))
        page.goto(lesson)
        form = page.locator("#answer-information_by_hand")
        expect(form.locator("input")).to_have_value("mine")
        form.get_by_role("button", name="set aside").click()
        expect(form.locator("input")).to_have_value('1"); print("RAN')
        assert "which was imported" in check(
            page, "find_shift", printed()["find_shift"][0].solution
        )
        assert "RAN" not in "".join(page.locator(".verdict").all_inner_texts())
        assert check(page, "mutual_information").endswith("RAN")
        assert "✓" in check(page, "find_shift")


def test_answers_that_a_release_stored_open_from_the_browser_and_from_a_file(browser, host):
    file = STORED / "1223dd6/answers.json"
    for way in ("browser", "file"):
        with reading(browser, host) as page:
            page.goto("contents.html")
            if way == "file":
                page.locator("#file").set_input_files(file)
                expect(page.locator("#imported")).to_contain_text("Imported 2")
            else:
                for name, record in json.loads(file.read_bytes())["answers"].items():
                    pair = [f"histlab-answers/1/{name}", json.dumps(record)]
                    page.evaluate("pair => localStorage.setItem(...pair)", pair)
            page.goto("notebooks/03-equalization.html")
            expect(page.locator("#answer-equalize_by_hand input")).to_have_value("1 4 5 5 6 7 7 7")
            form = page.locator("#answer-brighter_then_equalized")
            expect(form.get_by_label("(b)")).to_be_checked()


def test_the_windows_presets_follow_its_image(browser, host):
    with reading(browser, host) as page:
        page.goto("explorers/window.html?image=ct")
        box = live(page, "window")
        box.get_by_role("button", name="Soft tissue").click()
        expect(box).to_contain_text("black at -160 and below")
        box.locator("select").select_option("coins")
        expect(box.locator(".presets button")).to_have_text(["Reset"])


def test_a_reload_or_back_keeps_settings_and_a_practice_answer(browser, host):
    with reading(browser, host) as page:
        page.goto("notebooks/06-otsu.html?t=60#threshold")
        field = live(page, "threshold").get_by_label("as a number")
        field.fill("333/3")
        expect(field).to_contain_class("histlab-pending")
        page.get_by_role("heading", level=1).click()
        expect(page.locator("#threshold .histlab-readout")).to_contain_text("t = 111:")
        page.goto("practice.html?kind=equalization&seed=7")
        page.locator("td input").first.fill("0.25")
        page.reload()
        expect(page.locator("td input").first).to_have_value("0.25")
        page.go_back()
        expect(live(page, "threshold").locator(".histlab-readout")).to_contain_text("t = 111:")
        page.goto("practice.html?kind=equalization&seed=8")
        expect(page.locator("td input").first).to_have_value("")
        page.goto("notebooks/06-otsu.html?t=70#threshold")  # a link that is followed anew wins
        expect(live(page, "threshold").locator(".histlab-readout")).to_contain_text("t = 70:")


def test_the_solver_and_practice(browser, host):
    with reading(browser, host, permissions=["clipboard-read", "clipboard-write"]) as page:
        page.goto("solver.html")
        text, working = page.locator("[name=paste]"), page.locator(".working")
        text.fill(f"Table 3.1 {TAG}\nk 0 1 2 3 4 5 6 7\nn 790 1023 850 656 329 245 122 81")
        expect(working).to_contain_text("the LUT is 1, 3, 5, 6, 6, 7, 7, 7")
        expect(page.locator("mark")).to_have_count(16)
        page.locator("[name=rule]").select_option("floor")
        expect(working).to_contain_text('By the "floor" rule the LUT is 1, 3, 4, 5, 6, 6, 6, 7')
        expect(page.locator(".charts .histlab-tile:visible")).to_have_count(3)
        page.get_by_text("As LaTeX").click()
        page.get_by_role("button", name="Copy", exact=True).click()
        assert "0 & 790 &" in page.evaluate("navigator.clipboard.readText()")
        page.locator("[name=levels]").fill(TAG)
        expect(page.locator(".notice.wrong")).to_contain_text(TAG)
        assert not page.locator("main img").count() and not page.evaluate("window.ran")

        page.get_by_role("button", name="Clear").click()
        expect(page.locator(".notice.wrong")).to_contain_text("Type the counts")
        page.get_by_label("count at level 0").first.click()
        page.keyboard.type("2\n6\n4\n0\n2\n1\n1\n10")  # faster than Python answers
        expect(working).to_contain_text("8 levels, 26 pixels")
        page.get_by_role("button", name="Copy a link").click()
        link = page.evaluate("navigator.clipboard.readText()")
        page.get_by_role("button", name="Clear").click()
        expect(working).to_have_count(0)
        page.goto(link)
        expect(working).to_contain_text("8 levels, 26 pixels")
        page.set_viewport_size({"width": 390, "height": 844})
        for method in ("otsu", "statistics", "equalization"):
            page.locator("[name=method]").select_option(method)
            page.wait_for_url(f"**#method={method}*")
            assert working.locator(".scrolls").evaluate("e => e.scrollWidth <= e.clientWidth")

        page.goto("practice.html?kind=equalization&seed=7")
        page.get_by_role("button", name="Next").click()
        counts = hl.practice("equalization", 8).tables[0].columns["pixels"]
        expect(page.locator("table").first.locator("td")).to_have_text(
            ["pixels", *map(str, counts)]
        )
        page.locator("td input").first.click()
        page.keyboard.type(f"{counts[0]}/{sum(counts)}\n7\n")
        expect(page.locator(".notice")).to_contain_text("At k = 1, your p_k (7) is too high")
        expect(page.locator("[aria-invalid]")).to_have_value("7")
        page.get_by_role("button", name="Show the working").click()
        expect(page.locator(".charts .histlab-tile:visible")).to_have_count(2)  # and one by a tab


def test_search_finds_the_lesson_first_in_either_spelling_and_no_furniture(browser, host, site):
    with reading(browser, host) as page:
        page.goto("docs/api.html")
        page.evaluate("scrollTo(0, 2000)")
        page.mouse.click(*spot(page.get_by_label("Search the course")))
        page.keyboard.type("otsu", delay=50)
        assert page.evaluate("scrollY") == 2000
        page.keyboard.press("Enter")
        for words, first in [
            ("otsu", "6. "), ("Otsu's", "6. "), ("equalisation", "3. "), ("equalize", "3. "),
            ("color", "12. "), ("cooccurrence", "8. "), ("clahe", "9. "), ("specifcation", "4. "),
            ("equalizaton", "3. "), ("equalisaton", "3. "), ("ostu", "6. "),
        ]:  # fmt: skip
            page.locator("#search input").fill(words)
            expect(page.locator("#results .title").first).to_contain_text(first)
            furniture = "Previous:|Download this|Skip to|still picture|Start again|Hint"
            assert not re.search(furniture, page.locator("#results").inner_text())
        page.locator("#search input").fill("GLMC")
        expect(page.locator("#count")).to_contain_text("pages found for “glcm”")
        for section in json.loads(next(site.glob("assets/*/sections.json")).read_bytes()):
            if section["id"].startswith("notebooks"):
                assert not re.search(r"[\\^$]|mu_|sigma_|mathbf|mathrm", str(section["text"])), (
                    section
                )


def test_a_figure_enlarges_on_a_phone(browser, host):
    with reading(browser, host, 390, 844, has_touch=True, is_mobile=True) as page:
        with_python_held_back(page)
        page.goto("notebooks/06-otsu.html")
        page.locator(".outputs > figure img").first.tap()
        assert page.locator("#enlarged img").bounding_box()["width"] >= 960
        page.get_by_role("button", name="Close").tap()
        expect(page.locator("#enlarged")).to_be_hidden()


@pytest.mark.parametrize(("width", "scheme"), [(390, "dark"), (1440, "light")])
def test_no_page_is_wider_than_the_window_or_fails_axe(browser, host, site, width, scheme):
    paths = [path.relative_to(site).as_posix() for path in sorted(site.rglob("*.html"))]
    assert {f"explorers/{name}.html" for name in hl.explorers.__all__} - set(paths) == {
        "explorers/explore.html"
    }
    for_axe = [path for path in paths if "/" not in path] + [f"notebooks/{LESSONS[3]}.html"]
    faults = []
    with reading(browser, host, width, color_scheme=scheme) as page:
        page.context.route(
            "**/worker.js", lambda route: route.fulfill(content_type="text/javascript")
        )
        for path in paths if width < 1000 else for_axe:
            page.goto(path)
            if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
                faults.append(path)
            if path in for_axe:
                page.evaluate(AXE.read_text("utf-8"))
                rules = {"empty-table-header": {"enabled": False}}  # it does not read MathML
                found = page.evaluate("async rules => (await axe.run({rules})).violations", rules)
                faults += [(path, each["id"], each["nodes"][0]["html"]) for each in found]
    assert faults == []
