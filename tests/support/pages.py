"""What the browser tests share: a notebook with explorers in it, and what its canvases hold."""

import base64
import secrets
from contextlib import contextmanager

import numpy as np
from playwright.sync_api import expect

from tests.support.frames import opened
from tools.browser import CURRENT, KERNEL_READY, command, spot, view_of

expect.set_options(timeout=40_000)
SET_UP = "import numpy as np, histlab as hl\nfrom histlab import explorers"


def switch_to(page, name):
    """Close the open notebook, end its kernel, and show another."""
    page.keyboard.press("Escape")
    page.evaluate("""async () => {
      await jupyterapp.serviceManager.sessions.shutdownAll();
      for (const open of [...jupyterapp.shell.widgets('main')]) if (open.context) open.dispose();
    }""")
    command(page, "docmanager:open", path=f"notebooks/{name}")
    page.wait_for_function(f"{CURRENT}?.context?.path.endsWith('{name}') && {KERNEL_READY}")


@contextmanager
def running(browser, lab, *cells, **options):
    """A new page on which these cells have run, and the last one's view."""
    name = lab.write(f"{secrets.token_hex(4)}.ipynb", [SET_UP, *cells])
    with lab.open(browser, name, **options) as page, _run_all(page, len(cells)) as both:
        yield both


@contextmanager
def running_in(window, lab, *cells):
    """The same in the shared `window`, for a test that changes nothing but its notebook."""
    switch_to(window, lab.write(f"{secrets.token_hex(4)}.ipynb", [SET_UP, *cells]))
    window.wait_for_timeout(1600)  # a closed explorer may still ask its ended kernel for a still
    with _run_all(window, len(cells)) as both:
        yield both


@contextmanager
def _run_all(page, last):
    """No script of ours may fail."""
    errors = []
    page.set_default_timeout(60_000)
    page.on("pageerror", lambda error: "blob:" in (error.stack or "") and errors.append(error))
    command(page, "notebook:run-all-cells")
    yield page, view_of(page, last)
    assert not errors, [error.stack for error in errors]


def canvas(view, which=0):
    """A picture's pixels, read back as RGB."""
    url = view.locator(".histlab-picture canvas").nth(which).evaluate("c => c.toDataURL()")
    return opened(base64.b64decode(url.partition(",")[2]))[..., :3]


def stretched(image, shape):
    """The pixels of an image that lie under the centres of a canvas's."""
    picked = [(2 * np.arange(m) + 1) * n // (2 * m) for m, n in zip(shape, image.shape[:2])]
    return np.atleast_3d(image[np.ix_(*picked)]) * np.ones(3, int)


def halves(left, right, shape):
    middle = (shape[1] + 1) // 2
    return np.hstack([stretched(left, shape)[:, :middle], stretched(right, shape)[:, middle:]])


def chart(view, title):
    return view.locator(f".histlab-tile[aria-label^='{title}:'] .histlab-plot")


def at_levels(plot, x, y=128):
    """A point on a chart whose axes run over 256 levels, and 3% more at each end."""
    return spot(plot, (x + 7.68) / 271.36, 1 - (y + 7.68) / 271.36)


def knob(view, label):
    return view.get_by_role("slider", name=label, exact=True).first


def choose(page, view, name, content):
    with page.expect_file_chooser() as chooser:
        view.get_by_role("button", name="Upload").click()
    file = {"name": name, "mimeType": "image/png", "buffer": content}
    chooser.value.set_files(file if isinstance(content, bytes) else content)


def type_beside(page, label, keys):
    """Type over the number beside a notebook's slider, and return that field."""
    field = page.locator(".widget-slider", has_text=label).locator(".widget-readout")
    field.select_text()
    page.keyboard.type(keys)
    return field
