"""Each lesson's page, in Chromium: the notebooks' numbers and verdicts, from Pyodide."""

import base64
import hashlib
import json

import numpy as np
import pytest
from bs4 import BeautifulSoup
from imagecodecs import png_encode
from playwright.sync_api import expect

import histlab as hl
from histlab.exercises import all_exercises
from histlab.explorers.engine.values import named_options
from histlab.files.folders import SHIPPED
from histlab.files.loading import SAMPLES
from tests.exercises.wrong_solutions import WRONG
from tests.support.pages import choose
from tests.support.reader import LESSONS, PYTHON, check, in_pyodide, live, reading
from tests.support.scratch import cells_of
from tests.support.solutions import FUNCTIONS, last_value, mistaken, printed, solved
from tests.web import reference_values
from tools.browser import redrawn, spot, stroke
from tools.hosting import hosted

pytestmark = [pytest.mark.browser, pytest.mark.slow]
DEEP = png_encode(hl.load("coins")[:211, :333].astype(np.uint16) * 199 + 77)

# Notes each event that an explorer sends, with the frame that answers it. Pixels become a hash.
RECORD = f"""async () => {{
  const python = (await {PYTHON}).python(), call = python.call, arrays = {{}};
  window.exchanges = [];
  window.underWay = 0;
  python.call = async function (job, [name, event], bytes) {{
    underWay++;
    const answer = await call.apply(this, arguments);
    if (job.startsWith('explorers.')) {{
      const own = arrays[name] = {{...arrays[name], ...answer.arrays}};
      const ours = name == window.shown?.box?.id;
      if (ours && job == 'explorers.send') exchanges.push({{event, text: answer.text, own}});
    }}
    setTimeout(() => underWay--, 40);
    return answer;
  }};
}}"""
# Puts a part of another lesson on the page, and starts it as lesson.js does.
SHOW = f"""async html => {{
  const main = document.querySelector('main');
  window.shown?.view?.close();
  sessionStorage.clear();  // two lessons may have an explorer of one name
  main.innerHTML = html;
  const part = main.firstElementChild;
  window.shown = part.matches('form')
    ? new (await {PYTHON.replace("python.js", "exercise.js")}).Exercise(part, [])
    : new (await {PYTHON.replace("python.js", "explorer.js")}).Explorer(part, false);
}}"""
RUN = f"""async job => (await {PYTHON.replace("python.js", "runner.js")})
  .run('exercises', job, 10, new AbortController().signal)"""
RECORDED = """async () => {
  const text = bytes => btoa(Array.from(bytes, byte => String.fromCharCode(byte)).join(''));
  const found = [];
  for (const {event, text: frame, own} of exchanges.splice(0)) {
    const arrays = {};
    for (const [, name, type] of frame.matchAll(/"array": "(\\d+)", "type": "(\\w+)"/g)) {
      const hash = async () => new Uint8Array(await crypto.subtle.digest('SHA-1', own[name]));
      arrays[name] = text(type == 'float32' ? own[name] : await hash());
    }
    found.push([event, frame, arrays]);
  }
  return JSON.stringify(found);
}"""


def use_everything(page, box):
    """Each preset, each control at both ends, each knob, a box, a zoom, and other images."""

    def done():
        page.wait_for_function("underWay == 0", polling=20)

    def knobs():
        for knob in box.locator(".histlab-knob:visible").all()[:2]:
            x, y = spot(knob)
            stroke(page, (x, y), (x + 25, y - 15), steps=2)
            knob.press("ArrowLeft")
            done()

    box.evaluate("box => box.scrollIntoView({block: 'center'})")
    for button in box.locator(".presets button").all():
        button.click()
        done()
    knobs()
    for menu in box.locator(".sliders select").all():
        for index in reversed(range(menu.locator("option").count())):
            menu.select_option(index=index)
            done()
    for tick in box.get_by_role("checkbox").all() * 2:
        tick.click(force=True)
        done()
    for slider in box.locator("[type=range]").all():
        for key in ("End", "Home") if slider.is_enabled() else ():
            slider.press(key)
            done()
    box.get_by_role("button", name="Reset").click()
    if box.locator("[data-name=image]").count():
        box.locator("[data-name=image] select").select_option("phantom")
        done()
        with redrawn(box.locator(".histlab-view")):
            choose(page, box, "deep.png", DEEP)
        expect(box.locator("[data-name=image] select")).to_have_value("upload/deep.png")
        done()
        knobs()
        picture = box.locator(".histlab-picture canvas").first
        stroke(page, spot(picture, 0.1, 0.2), spot(picture, 0.4, 0.7), steps=2)
        box.get_by_role("button", name="Zoom in").click()
    done()


def in_a_notebook(code):
    """The explorer that a cell makes, with its widgets."""
    return last_value(f"from histlab import explorers\n{code}")


def replay(explorer, event):
    """The same event, on the notebook's explorer with its widgets."""
    if event["type"] == "press":
        explorer.press(event["handle"])
    elif event["type"] == "set":
        control = explorer.controls.get(event["handle"]) or explorer.picker.menu
        if hasattr(control, "options"):
            control.value = named_options(control)[event["text"]]
        else:
            control.value = type(control.value)(float(event["text"]))
    else:
        explorer.receive(event, DEEP)


def assert_same(theirs, ours, arrays, where):
    if isinstance(ours, np.ndarray):
        assert [theirs["type"], *theirs["shape"]] == [ours.dtype.name, *ours.shape], where
        sent = base64.b64decode(arrays[theirs["array"]])
        if ours.dtype == np.float32:
            got = np.frombuffer(sent, np.float32)
            np.testing.assert_allclose(got, ours.ravel(), 1e-5, 1e-6, err_msg=where)
        else:
            assert sent == hashlib.sha1(ours.tobytes()).digest(), where
    elif isinstance(ours, dict):
        for key, value in ours.items():
            assert_same(theirs[key], value, arrays, f"{where}, {key}")
    elif isinstance(ours, list | tuple):
        assert len(theirs) == len(ours), where
        for their, our in zip(theirs, ours):
            assert_same(their, our, arrays, where)
    else:
        assert theirs == (pytest.approx(ours) if isinstance(ours, float) else ours), where


@pytest.fixture(scope="module")
def blank_page(browser, site):
    """One page for every lesson's explorers and forms, since its Python is slow to start."""
    with hosted(site) as host, reading(browser, host) as page:
        page.goto(f"notebooks/{LESSONS[0]}.html")
        expect(page.locator("section.explorer:not(.live)")).to_have_count(0)
        page.evaluate("document.querySelector('main').replaceChildren()")
        page.evaluate(RECORD)
        yield page


@pytest.mark.parametrize("lesson", LESSONS[1:])
def test_explorers_give_cpythons_numbers_and_pencil_answers_pass(blank_page, site, lesson):
    page, cells = blank_page, cells_of(SHIPPED / f"notebooks/{lesson}.ipynb")
    html = BeautifulSoup((site / f"notebooks/{lesson}.html").read_bytes(), "html.parser")
    sections = html.select("section.explorer")
    live_ones = [str(cell) for cell in cells if "Run this cell to make it live" in str(cell)]
    assert len(sections) == sum("'image/" in cell for cell in live_ones) > 0  # a form has none
    for section in sections:
        page.evaluate("exchanges.length = 0")
        page.evaluate(SHOW, str(section))
        name, box = section["id"], live(page, section["id"])
        use_everything(page, box)
        explorer = in_a_notebook(json.loads(section.script.text)["code"])
        exchanges = json.loads(page.evaluate(RECORDED))
        assert len(exchanges) > 3
        for event, text, arrays in exchanges:
            replay(explorer, event)
            assert not json.loads(text)["error"], (name, event)
            assert_same(json.loads(text), explorer.frame, arrays, f"{name} after {event}")
        expect(box.locator(".histlab-readout")).to_have_text(explorer.frame["readout"])
        explorer.close()

    for name in (name for name, (*_, home) in printed().items() if lesson in home):
        folded = html.select_one(f"#answer-{name} + details + details pre")
        assert folded.text == printed()[name][0].solution.strip()
        if name not in FUNCTIONS:
            page.evaluate(SHOW, str(html.select_one(f"#answer-{name}")))
            assert check(page, name) == "Not tried yet."
            assert check(page, name, as_typed(name)) == solved(name).message


def as_typed(name):
    """The printed solution; or of a choice, its letter."""
    answer = getattr(all_exercises()[name], "answer", None)
    return answer if isinstance(answer, str) else printed()[name][0].solution


def test_a_lessons_answers_pass_and_survive_a_reload(browser, host):
    names = [name for name, (*_, home) in printed().items() if LESSONS[3] in home]
    with reading(browser, host) as page:
        page.goto(f"notebooks/{LESSONS[3]}.html")
        for name in names:
            assert check(page, name) == "Not tried yet."
            assert check(page, name, as_typed(name)).startswith(solved(name).message), name
        page.reload()
        for name in names:
            form = page.locator(f"#answer-{name}")
            expect(form).to_contain_text("✓ Passed earlier")
            assert form.evaluate("form => form.answer.value").strip() == as_typed(name).strip()
        page.goto("contents.html")
        expect(page.locator("#progress")).to_contain_text(f"{len(names)} of {len(printed())}")


def test_every_function_gets_cpythons_verdict(blank_page, site):
    """With what each lesson's page would send."""

    def verdict(about, code):
        job = [about | {"code": code}, earlier, cells]
        return blank_page.evaluate(RUN, job)["message"]

    tried = []
    for lesson in LESSONS[1:]:
        html = BeautifulSoup((site / f"notebooks/{lesson}.html").read_bytes(), "html.parser")
        cells, earlier = json.loads(html.select_one("#cells").text), []
        forms = [json.loads(form["data-about"]) for form in html.select("form.exercise")]
        for about in (about for about in forms if about["form"] == "code"):
            name = about["name"]
            old, new, words = WRONG[name][0]
            assert words in verdict(about, mistaken(name, old, new)).partition("Likely cause")[2]
            assert verdict(about, as_typed(name)) == solved(name).message, name
            earlier.append(about | {"code": as_typed(name), "imported": False, "blank": False})
            tried.append(name)
    assert sorted(tried) == sorted(FUNCTIONS)


def test_reference_values_large_images_and_samples_in_32_bits(blank_page):
    assert reference_values.mismatches() == []
    samples = f"[digest(hl.load(name, color=c)) for name in {SAMPLES} for c in (False, True)]"
    code = (SHIPPED / "tests/web/reference_values.py").read_text("utf-8")
    assert in_pyodide(blank_page, code, "[np.intp().itemsize, mismatches()]") == [4, []]
    assert in_pyodide(blank_page, "", "on_large_images()") == reference_values.on_large_images()
    assert in_pyodide(blank_page, "", samples) == eval(samples, vars(reference_values))
