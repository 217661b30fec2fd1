"""Drive a real JupyterLab in Chromium. The browser tests and the benchmarks share this."""

import ast
import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat
from playwright.sync_api import Browser, Locator, Page, expect, sync_playwright

from histlab.course.delivery import copy_course

# The headless shell is the same engine with no browser around it, and starts pages sooner.
NAMES = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"]
CHROMIUM = next(filter(None, map(shutil.which, NAMES)), None)
FLAGS = ["--disable-gpu", "--disable-background-networking", "--disable-component-update"]
FLAGS += ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


@contextmanager
def chromium() -> Iterator[Browser]:
    """The Chromium on PATH, with no window, and no way to any host but 127.0.0.1."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=FLAGS)
        yield browser
        browser.close()


def free_port() -> int:
    """A loopback port that nothing listens on."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


@contextmanager
def serving(command: Sequence[str], ready_url: str, log: Path, **options: Any) -> Iterator[int]:
    """Run a server until the block ends. Gives its process id once `ready_url` answers."""
    with log.open("wb") as output:
        process = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=output, stderr=output, **options
        )
        try:
            deadline = time.monotonic() + 900  # a first start installs everything
            while not _answers(ready_url):
                if process.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError(f"The server did not start:\n{log.read_text()[-3000:]}")
                time.sleep(0.2)
            yield process.pid
        finally:
            process.terminate()
            try:
                process.wait(30)
            except subprocess.TimeoutExpired:
                process.kill()


def _answers(url: str) -> bool:
    with suppress(OSError), DIRECT.open(url, timeout=5):
        return True
    return False


@dataclass(frozen=True)
class Lab:
    """A running JupyterLab, on a copy of the course in `folder`."""

    url: str
    token: str
    folder: Path
    tabs: bool = True  # as JupyterLab has, and Notebook has not

    def address(self, name: str) -> str:
        """A notebook's URL, in a workspace of its own."""
        app = f"lab/workspaces/{secrets.token_hex(4)}/tree" if self.tabs else "notebooks"
        return f"{self.url}/{app}/notebooks/{name}?token={self.token}"

    def write(self, name: str, cells: Sequence[str]) -> str:
        """Make a notebook of these code cells, and return its name."""
        notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
        notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
        nbformat.write(notebook, self.folder / "notebooks" / name)
        return name

    @contextmanager
    def open(
        self, browser: Browser, name: str, width: int = 1366, height: int = 768, **options: Any
    ) -> Iterator[Page]:
        """A notebook in a window of its own, with its kernel ready."""
        page = browser.new_page(viewport={"width": width, "height": height}, **options)
        page.set_default_timeout(120_000)
        page.goto(self.address(name))
        page.wait_for_function(KERNEL_READY)
        try:
            yield page
        finally:
            page.evaluate("jupyterapp.serviceManager.sessions.shutdownAll()")
            page.close()


CURRENT = "window.jupyterapp?.shell.currentWidget"
KERNEL_READY = f"{CURRENT}?.sessionContext?.session?.kernel?.status == 'idle'"


def jupyter_env(scratch: Path, token: str) -> dict[str, str]:
    """The environment for a Jupyter server that keeps its settings under `scratch`."""
    places = ["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "IPYTHONDIR"]
    return os.environ | {name: str(scratch / name) for name in places} | {"JUPYTER_TOKEN": token}


@contextmanager
def jupyterlab(scratch: Path, stock: str = "", **more_env: str) -> Iterator[Lab]:
    """Start the course with the `histlab` command, with its files and settings under `scratch`.

    With `stock`, "jupyterlab" or "notebook", start that instead, with none of our settings.
    """
    port, token, folder = free_port(), secrets.token_hex(16), scratch / "course"
    command = [sys.executable, "-m", stock or "histlab", str(folder), "--no-browser"]
    command += ["--port", str(port), "--expose-app-in-browser"]
    if stock:
        copy_course(folder)
        command += ["--ip", "127.0.0.1", "--allow-root", "--LabApp.news_url=None"]
        command += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    url, env = f"http://127.0.0.1:{port}", jupyter_env(scratch, token) | more_env
    with serving(command, f"{url}/api", scratch / "server.log", env=env):
        yield Lab(url, token, folder, tabs=stock != "notebook")


def command(page: Page, name: str, **arguments: Any) -> None:
    """Do what one of JupyterLab's menu items does, and wait for it."""
    page.evaluate("async ([n, a]) => {await jupyterapp.commands.execute(n, a)}", [name, arguments])


def cell(page: Page, index: int) -> Locator:
    """Scroll to a cell of the open notebook, which draws only the cells in view."""
    page.evaluate(f"i => {CURRENT}.content.scrollToItem(i, 'start')", index)
    return page.locator(f".jp-Notebook:visible .jp-Cell[data-windowed-list-index='{index}']")


def python(page: Page, code: str, value: str = "None") -> Any:
    """Run code in the open notebook's kernel, and get the value of an expression."""
    request = {"code": code, "silent": True, "user_expressions": {"value": f"repr({value})"}}
    kernel = f"{CURRENT}.sessionContext.session.kernel"
    reply = page.evaluate(f"async r => (await {kernel}.requestExecute(r).done).content", request)
    assert reply["status"] == reply["user_expressions"]["value"]["status"] == "ok", reply
    return ast.literal_eval(
        ast.literal_eval(reply["user_expressions"]["value"]["data"]["text/plain"])
    )


def view_of(page: Page, index: int) -> Locator:
    """Scroll to the explorer in a cell, and wait for its first frame."""
    view = cell(page, index).locator(".histlab-view[data-frame]")
    view.wait_for()
    view.evaluate("view => view.closest('.histlab-explorer').scrollIntoView({block: 'end'})")
    settled(page)
    return view


def spot(element: Locator, across: float = 0.5, down: float = 0.5) -> tuple[float, float]:
    """A point of an element, in the window's pixels."""
    box = element.bounding_box()
    assert box
    return box["x"] + across * box["width"], box["y"] + down * box["height"]


def stroke(page: Page, *points: tuple[float, float], steps: int = 6) -> None:
    """Drag with the mouse, from the first point through the others."""
    page.mouse.move(*points[0])
    page.mouse.down()
    for point in points[1:]:
        page.mouse.move(*point, steps=steps)
    page.mouse.up()


def drag(page: Page, slider: Locator, to: float, steps: int = 6) -> None:
    """Drag a slider's handle with the mouse, to a fraction of its length."""
    stroke(
        page, spot(slider.locator(".noUi-handle, .ui-slider-handle")), spot(slider, to), steps=steps
    )


@contextmanager
def redrawn(view: Locator) -> Iterator[None]:
    """Wait for the block to make an explorer's view paint a new frame."""
    before = view.get_attribute("data-frame") or ""
    yield
    expect(view).not_to_have_attribute("data-frame", before, timeout=60_000)


def settled(page: Page) -> None:
    """Wait until the kernel has answered every message, and the page has stopped moving."""
    page.evaluate(
        f"""async () => {{
          const kernel = {CURRENT}.sessionContext.session.kernel;
          const layout = () => JSON.stringify(
            [...document.querySelectorAll('.jp-Cell, mjx-container, .noUi-handle, .histlab-view')]
              .map(part => [part.getBoundingClientRect(), part.dataset.frame]));
          for (let before = null; before != layout(); ) {{
            before = layout();
            await kernel.requestExecute({{code: '', silent: true}}).done;
            await new Promise(later => setTimeout(later, 60));  // widgets have a queue of their own
            await document.fonts.ready;
            for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
          }}
        }}"""
    )
