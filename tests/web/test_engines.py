"""A lesson in Firefox and in Safari's engine, and nothing that Safari 16.4 lacks."""

import base64
import json
import re

import numpy as np
import pytest
from selenium import webdriver
from selenium.webdriver.support.ui import WebDriverWait

import histlab as hl
from histlab.files.folders import SHIPPED
from tests.files.test_profiles import with_profile
from tests.support.frames import opened
from tests.support.pages import halves

pytestmark = pytest.mark.slow
SUPPORT = SHIPPED / "web/node_modules/@mdn/browser-compat-data/data.json"
# Without these, a page only looks a little different.
HARMLESS = {"accent-color", "scrollbar-gutter", "text-wrap", "user-select", "forced-color-adjust"}
DROP = """const [text, name, target] = arguments, data = new DataTransfer();
  data.items.add(new File([Uint8Array.from(atob(text), c => c.charCodeAt())], name));
  Object.assign(target, {files: data.files}).dispatchEvent(new Event('change'))"""


@pytest.mark.browser
@pytest.mark.filterwarnings("ignore:setting remote_server_addr")  # as Selenium's own class does
@pytest.mark.parametrize("engine", ["firefox", "webkit"])
def test_a_lesson_with_its_explorers_cells_uploads_and_exercises(engine, host, request):
    driver = request.getfixturevalue(engine)

    def wait_for(selector, words=""):
        script = "const e = document.querySelector(arguments[0]); return e?.textContent.includes(arguments[1]) && e"  # noqa: E501
        return WebDriverWait(driver, 120).until(
            lambda _: driver.execute_script(script, selector, words), f"{selector}: {words}"
        )

    def brought_into_view(selector):
        found = wait_for(selector)
        driver.execute_script("arguments[0].scrollIntoView({block: 'center'})", found)
        return found

    driver.get(f"{host.url}notebooks/06-otsu.html?t=102#threshold")
    wait_for("#threshold.live .histlab-readout", "t = 102: η = 0.857")
    assert (
        driver.execute_script("return getComputedStyle(document.body).color") == "rgb(28, 33, 39)"
    )
    knob = brought_into_view("#threshold .histlab-knob")
    webdriver.ActionChains(driver).drag_and_drop_by_offset(knob, 300, 0).perform()
    box = wait_for("#threshold .control input:not([type])")
    WebDriverWait(driver, 30).until(lambda _: int(box.get_property("value")) > 150)

    for kind in ("JPEG", "PNG", "WEBP"):
        content = with_profile(kind, exif=b"Exif\0\0II*\0\x08\0\0\0\0\0\0\0\0\0")  # for the browser
        chooser = wait_for("#threshold [type=file]")
        driver.execute_script(DROP, base64.b64encode(content).decode(), kind, chooser)
        wait_for("#threshold option:checked", kind)
        wait_for("#threshold .histlab-note", "read by the browser")
        driver.execute_async_script("requestAnimationFrame(() => setTimeout(arguments[0]))")
        url = driver.execute_script(
            "return arguments[0].toDataURL()", wait_for("#threshold canvas")
        )
        shown = opened(base64.b64decode(url.partition(",")[2]))[..., :3]
        right, wrong = (hl.load_photo(content, srgb=each) for each in (False, True))
        gaps = [np.abs(shown - halves(x, x, shown.shape))[:, :200].mean() for x in (right, wrong)]
        assert gaps[0] < 0.5 < gaps[1], kind

    cell = ".cell[data-name]:has(figure) "
    driver.execute_script("arguments[0].click()", brought_into_view(cell + ".run"))
    wait_for(".cell .drawn .histlab-view[data-frame]")
    brought_into_view("#answer-valley")
    wait_for("#answer-valley .cm-content").click()
    body = "t = low + hl.histogram(image)[low : high + 1].argmin()\nreturn image > t"
    typed = f"def valley(image, low, high):\n{body}".replace("\n", webdriver.Keys.ENTER)
    keys = webdriver.ActionChains(driver)
    keys.key_down(webdriver.Keys.CONTROL).send_keys("a").key_up(webdriver.Keys.CONTROL)
    keys.send_keys(typed).key_down(webdriver.Keys.SHIFT).send_keys(webdriver.Keys.ENTER)
    keys.key_up(webdriver.Keys.SHIFT).perform()
    wait_for("#answer-valley .verdict", "✓ Right on all")
    wait_for("#offline", "stored")
    host.fault = lambda path: "drop"
    driver.get(f"{host.url}notebooks/06-otsu.html")
    wait_for("#answer-valley .state", "Passed")
    wait_for("#classes.live .histlab-readout", "87, 176")


def too_new(text, support):
    """The names in a script or a style sheet that, by MDN's data, Safari 16.4 does not have."""

    def has(feature):
        safari = feature["__compat"]["support"]["safari"]
        added = (safari[0] if isinstance(safari, list) else safari)["version_added"]
        return bool(added) and added != "preview" and float(added.strip("≤")) <= 16.4

    anywhere, lacking = set(), set()
    for group in (support["api"], support["javascript"]["builtins"]):
        for owner, members in group.items():
            for name, feature in members.items():
                if name != "__compat" and "__compat" in feature:
                    is_method = group is support["api"] and not name.endswith("_static")
                    last = "." + name.removesuffix("_static")
                    names = [last] if is_method else [owner + last, last]
                    (anywhere if has(feature) else lacking).update(names)
    used = re.findall(r"\b([A-Z]\w+\.\w+)\(", text) + re.findall(r"(\.[a-z]+[A-Z]\w+)\(", text)
    found = set(used) & lacking - anywhere
    for part, sign in [("properties", r"(?m)^ +([a-z-]+): .*;$"), ("types", r"([a-z-]+)\(")]:
        known = support["css"][part] | (support["css"]["types"]["color"] if part == "types" else {})
        names = set(re.findall(sign, text)) & known.keys() if "=>" not in text else ()
        found |= {name for name in names if not has(known[name])}
    return found - HARMLESS | set(re.findall(r'content: .* / ""', text))


def test_the_pages_use_nothing_that_safari_16_4_lacks(site):
    support = json.loads(SUPPORT.read_bytes())
    script = "AbortSignal.any([]); Response.json(1); a.toSorted(); b.isDisjointFrom(c)"
    assert too_new(script, support) == {"AbortSignal.any", "Response.json", ".isDisjointFrom"}
    assert too_new("a {\n  color: light-dark(red, blue);\n}", support) == {"light-dark"}
    paths = [
        site / "offline.js",
        *site.glob("assets/*/web/**/*.*s"),
        *site.glob("assets/*/histlab/**/*.*s"),
    ]
    found = {path.name: too_new(path.read_text("utf-8"), support) for path in paths}
    assert len(paths) > 50 and not {name: names for name, names in found.items() if names}
