"""Drive a real JupyterLab in Chromium. The browser tests and the benchmarks share this."""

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
from playwright.sync_api import Browser, Locator, Page, sync_playwright

NAMES = ["chromium", "chromium-browser", "google-chrome"]
CHROMIUM = next(filter(None, map(shutil.which, NAMES)), None)
FLAGS = ["--disable-gpu", "--disable-background-networking", "--disable-component-update"]
DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


@contextmanager
def chromium() -> Iterator[Browser]:
    """The Chromium on PATH, with no window."""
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

    def write(self, name: str, cells: Sequence[str]) -> str:
        """Make a notebook of these code cells, and return its name."""
        notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
        notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
        nbformat.write(notebook, self.folder / "notebooks" / name)
        return name

    @contextmanager
    def open(
        self, browser: Browser, name: str, width: int = 1280, height: int = 720
    ) -> Iterator[Page]:
        """A notebook in a window of its own, with its kernel ready."""
        page = browser.new_page(viewport={"width": width, "height": height})
        page.set_default_timeout(120_000)
        workspace = f"workspaces/{secrets.token_hex(4)}"
        page.goto(f"{self.url}/lab/{workspace}/tree/notebooks/{name}?token={self.token}")
        page.wait_for_function(f"{CURRENT}?.sessionContext?.session?.kernel?.status == 'idle'")
        try:
            yield page
        finally:
            page.evaluate("jupyterapp.serviceManager.sessions.shutdownAll()")
            page.close()


CURRENT = "window.jupyterapp?.shell.currentWidget"


def jupyter_env(scratch: Path, token: str) -> dict[str, str]:
    """The environment for a Jupyter server that keeps its settings under `scratch`."""
    places = ["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "IPYTHONDIR"]
    return os.environ | {name: str(scratch / name) for name in places} | {"JUPYTER_TOKEN": token}


@contextmanager
def jupyterlab(scratch: Path) -> Iterator[Lab]:
    """Start the course with the `histlab` command, with its files and settings under `scratch`."""
    port, token, folder = free_port(), secrets.token_hex(16), scratch / "course"
    command = [sys.executable, "-m", "histlab", str(folder), "--no-browser", "--port", str(port)]
    command += ["--expose-app-in-browser"]
    url = f"http://127.0.0.1:{port}"
    with serving(command, f"{url}/api", scratch / "server.log", env=jupyter_env(scratch, token)):
        yield Lab(url, token, folder)


def command(page: Page, name: str, **arguments: Any) -> None:
    """Do what one of JupyterLab's menu items does, and wait for it."""
    page.evaluate("async ([n, a]) => {await jupyterapp.commands.execute(n, a)}", [name, arguments])


def cell(page: Page, index: int) -> Locator:
    """Scroll to a cell of the open notebook, which draws only the cells in view."""
    page.evaluate(f"i => {CURRENT}.content.scrollToItem(i, 'start')", index)
    return page.locator(f".jp-Notebook:visible .jp-Cell[data-windowed-list-index='{index}']")


def drag(page: Page, slider: Locator, to: float, steps: int = 6) -> None:
    """Drag a slider's handle with the mouse, to a fraction of its length."""
    slider.locator(".noUi-handle").hover()
    box = slider.bounding_box()
    assert box
    page.mouse.down()
    page.mouse.move(box["x"] + to * box["width"], box["y"] + box["height"] / 2, steps=steps)
    page.mouse.up()


@contextmanager
def redrawn(picture: Locator) -> Iterator[None]:
    """Wait for the block to cause a new frame. The sharper copy sent at rest does not count."""
    picture.evaluate(
        """img => {
          img.fresh = false;
          img.onload = () => { img.fresh ||= img.naturalWidth == img.getAttribute('width') }
        }"""
    )
    yield
    picture.page.wait_for_function("img => img.fresh", arg=picture.element_handle())


def settled(page: Page) -> None:
    """Wait until the kernel has answered every message, and the page has stopped moving."""
    page.evaluate(
        f"""async () => {{
          const kernel = {CURRENT}.sessionContext.session.kernel;
          const layout = () => JSON.stringify(
            [...document.querySelectorAll('.jp-Cell, .jp-Cell img, mjx-container, .noUi-handle')]
              .map(part => [part.getBoundingClientRect(), part.src]));
          for (let before = null; before != layout(); ) {{
            before = layout();
            await kernel.requestExecute({{code: '', silent: true}}).done;
            await document.fonts.ready;
            for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
          }}
        }}"""
    )
