"""What the web edition's tests share: a reader's browser, and a way into a page's Python."""

import json
from contextlib import contextmanager

from playwright.sync_api import expect

from histlab.files.folders import SHIPPED

expect.set_options(timeout=40_000)
LESSONS = [path.stem for path in sorted(SHIPPED.glob("notebooks/[0-9]*.ipynb"))]
PYTHON = "import(new URL('python.js', document.querySelector('script[type=module]').src))"


@contextmanager
def reading(browser, host, width=1440, height=900, **options):
    """A new reader's page. No script may fail, and none may ask another host for anything."""
    options.setdefault("service_workers", "block")
    context = browser.new_context(
        viewport={"width": width, "height": height}, base_url=host.url, **options
    )
    context.set_default_timeout(60_000)
    faults, own = [], (host.url, "blob:", "data:")
    context.on("weberror", lambda fault: faults.append(fault.error))
    context.on("request", lambda asked: asked.url.startswith(own) or faults.append(asked.url))
    context.on("console", lambda line: "Security Policy" in line.text and faults.append(line.text))
    try:
        yield context.new_page()
    finally:
        context.close()
    assert not faults


def live(page, name):
    """An explorer, once it has painted a frame of Python's."""
    box = page.locator(f"section#{name}")
    expect(box).to_contain_class("live")
    painted(page)
    return box


def painted(page):
    page.evaluate("async () => { for (const _ of '12') await new Promise(requestAnimationFrame) }")


def in_pyodide(page, code, value):
    """Run code in the page's own Python, and get the value of an expression, by way of JSON."""
    install = """
import web.python.checks
names = vars(web.python.checks).setdefault("probe", {"__name__": "probe"})
def evaluate(code, value):
    exec(code, names)
    return {"value": eval(value, names)}
web.python.checks.evaluate = evaluate
explorers.density()"""
    script = f"""async ([install, ...given]) => {{
      const python = (await {PYTHON}).python();
      await python.call('explorers.start', ['probe', install, {{}}]);
      return JSON.stringify((await python.call('checks.evaluate', given)).value);
    }}"""
    return json.loads(page.evaluate(script, [install, code, value]))


def write(form, text):
    """Put a text in place of what a box or an editor holds."""
    if not form.locator(".editor").count():
        return form.get_by_role("textbox").fill(text)
    form.scroll_into_view_if_needed()
    form.locator(".cm-content").press("Control+a")
    form.page.keyboard.insert_text(text)
    expect(form.locator("textarea")).to_have_value(text)


def check(page, name, answer=None):
    """Answer an exercise as a reader does, and return the verdict."""
    form = page.locator(f'[id="answer-{name}"]')
    if answer is not None and form.get_by_role("radio").count():
        form.get_by_label(f"({answer})").check()
    elif answer is not None:
        write(form, answer)
    form.get_by_role("button", name="Check").click()
    expect(form).not_to_have_attribute("aria-busy", "true", timeout=90_000)
    return form.locator(".verdict").inner_text()


def saved(page, button):
    """The JSON file that a click saves."""
    with page.expect_download() as download:
        button.click()
    return json.loads(download.value.path().read_bytes())
