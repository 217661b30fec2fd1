"""A notebook as an explorer's host: ipywidgets controls, above a view that anywidget carries."""

import gc
import hashlib
from functools import cache
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets as widgets
import traitlets
from IPython import get_ipython

from ...plots.outputs import WIDGET_VIEW, picture_output
from .explorer import Explorer
from .marks import Data
from .values import kind_of

VIEW = Path(__file__).parent.parent / "view"
MAKE_LIVE = "Run this cell to make it live, after those above it."
WIDGETS = {"Count": "BoundedIntText", "Stops": "SelectionSlider"}


def control(kind: str, **attributes: Any) -> Any:
    made = getattr(widgets, WIDGETS.get(kind, kind))(**attributes)
    made.kind = kind
    return made.add_class("histlab-count") if kind == "Count" else made


from_shorthand = widgets.interactive.widget_from_abbrev


def is_fixed(shorthand: Any) -> bool:
    return isinstance(shorthand, widgets.fixed)


def set_range(control: Any, low: int, high: int, value: int) -> None:
    """The page clamps a value to its range and sends that back, so it must get both at once."""
    with control.hold_sync():
        with control.hold_trait_notifications():
            control.min, control.max, control.value = low, high, value
        control.send_state(["min", "max", "value"])  # in this order


@cache
def modules_of(entry: str, *folders: Path) -> Data:
    """For loader.js: the JavaScript in these folders, and the module that shows the widget."""
    paths = sorted(path for folder in folders for path in folder.glob("*.js"))
    sources = {path.name: path.read_text("utf-8") for path in paths}
    version = hashlib.sha256(repr(sources).encode()).hexdigest()
    return {"version": version, "sources": sources, "entry": entry}


def metadata_of(view: anywidget.AnyWidget) -> Data:
    """What its output needs in Colab, which shows no such widget otherwise."""
    return dict((view._repr_mimebundle_() or ({}, {}))[1])


class View(anywidget.AnyWidget):
    """Frames go out as state, so that one sent before the page is ready is not lost."""

    _esm = (VIEW / "loader.js").read_text("utf-8")
    _css = "".join(path.read_text("utf-8") for path in sorted(VIEW.glob("*.css")))
    modules = traitlets.Any().tag(sync=True)
    frame = traitlets.Any().tag(sync=True)
    box_id = traitlets.Unicode().tag(sync=True)


class Page:
    """The widgets of one explorer."""

    def __init__(self, explorer: Explorer) -> None:
        self._explorer, self._still_of = explorer, (0, 0.0)
        _replace_earlier_run(explorer)
        self.buttons: dict[str, Any] = {}
        controls = list(explorer.controls.values())
        for control in controls:
            if kind_of(control) in (*WIDGETS, "IntSlider", "FloatSlider"):
                control.add_class("histlab-typed")  # for typing.js
        self._menu = [explorer.picker.menu] if explorer.picker else []
        rows = [widgets.HBox().add_class("histlab-presets")]
        rows.append(widgets.HBox(controls).add_class("histlab-controls"))
        self.box = widgets.VBox(rows).add_class("histlab-explorer")
        modules = modules_of("jupyter.js", VIEW)
        self.view = View(modules=modules, box_id=self.box.model_id).add_class("histlab-host")
        self.view.on_msg(self._on_message)
        self.box.children = [*rows, self.view]

    def show(self) -> None:
        """Send the explorer's present frame."""
        if list(self.buttons) != list(self._explorer.presets):
            old = list(self.buttons.values())
            self.buttons.clear()
            self.buttons |= {label: self._button(label) for label in self._explorer.presets}
            self.box.children[0].children = [*self._menu, *self.buttons.values()]
            for button in old:
                _close(button)
        self.view.frame = self._explorer.packed

    def output(self) -> tuple[Data, Data]:
        """The widget, and for where that cannot live, the still."""
        data, metadata = picture_output("image/png", self._still(), self._explorer.alt)
        data["text/plain"] += f" {MAKE_LIVE}"
        data[WIDGET_VIEW] = {"version_major": 2, "version_minor": 0, "model_id": self.box.model_id}
        return data, metadata | metadata_of(self.view)

    def close(self) -> None:
        self.view.send({"type": "closed"})
        self.view.frame = self.view.modules = None  # the page keeps a closed widget's state
        _close(self.box)

    def _still(self) -> bytes:
        from .still import still

        self._still_of = self._explorer.revision, self._explorer.stage.divider
        return still(self._explorer.stage.describe(), "PNG", caption=MAKE_LIVE, compress_level=3)

    def _on_message(self, _: Any, event: Data, buffers: list[Any]) -> None:
        if event["type"] == "still":
            with self._explorer._lock:
                self._explorer.stage.divider = event["divider"]
                same = self._still_of == (self._explorer.revision, event["divider"])
                self.view.send({"type": "still"}, [] if same else [self._still()])
        elif event["type"] == "set":  # the page knows a control by its place
            name = list(self._explorer.controls)[event["handle"]]
            self._explorer.receive(event | {"handle": name})
        else:
            self._explorer.receive(event, b"".join(buffers or []))

    def _button(self, label: str) -> Any:
        button = widgets.Button(description=label)
        button.on_click(lambda _: self._explorer.press(label))
        return button


page = Page


def _close(widget: Any) -> None:
    for part in [*getattr(widget, "children", ()), widget.layout, getattr(widget, "style", None)]:
        if hasattr(part, "layout"):
            _close(part)
        elif part is not None:
            part.close()
    widget.close()


_by_cell: dict[str, tuple[str, list[Explorer]]] = {}


def _replace_earlier_run(explorer: Explorer) -> None:
    """Widgets live until they are closed, so close those that this cell made when it last ran."""
    kernel = getattr(get_ipython(), "kernel", None)
    request = kernel.get_parent() if hasattr(kernel, "get_parent") and kernel else {}
    cell = request.get("metadata", {}).get("cellId") or request.get("content", {}).get("code")
    if not cell:
        return
    run, made = _by_cell.get(cell, ("", []))
    replacing = bool(made) and run != request["header"]["msg_id"]
    if replacing:
        _uploads[cell] = [earlier.picker for earlier in made if getattr(earlier, "picker", None)]
        for earlier in made:
            earlier.close()
        made = []
    if explorer.picker and _uploads.get(cell):
        explorer.picker.inherit(_uploads[cell].pop(0))
    if replacing:
        gc.collect()  # an explorer is full of cycles, and its pixels are too large to leave waiting
    _by_cell[cell] = (request["header"]["msg_id"], [*made, explorer])


_uploads: dict[str, list[Any]] = {}  # each cell's last pickers, until new ones take their files
