"""The one engine behind every explorer: controls above one picture that is swapped in place."""

import gc
import html
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from itertools import chain
from typing import Any, TypeAlias

import ipywidgets as widgets
from IPython import get_ipython

from ...plots.outputs import PIXELS, WIDGET_VIEW, picture_output
from ...plots.style import INCHES
from .photo import Kind, Photo
from .picker import Picker
from .stage import HEIGHT, Stage

Update: TypeAlias = Callable[..., None]
REST = 0.3  # seconds without a move, after which the frame is sent again, lossless and sharper


class Explorer:
    """A few controls and one figure.

    Parameters
    ----------
    alt : what the figure shows, in words
    scene : called with a `Stage`, and with the `Photo` if there is an image. It lays out the
        panels and returns a function that updates them from the controls' values.
    controls : widgets, by the names of that function's arguments
    image, kind : the first image (a sample's name, a path or an array), and what to convert it to
    presets : buttons, each with the values that it sets
    ordered : two controls that cannot cross; moving one past the other takes it along
    limits : for a photo, the (lowest, highest) of the sliders that depend on it
    fit : for a photo, the values that suit it. Each new image starts there, and Reset goes there.
    idle : for the controls' values, the names of the controls that have no effect just then
    """

    def __init__(
        self,
        alt: str,
        scene: Callable[..., Update],
        controls: Mapping[str, Any],
        *,
        image: Any = None,
        kind: Kind = "gray",
        presets: Mapping[str, Mapping[str, Any]] | None = None,
        ordered: Sequence[str] = (),
        limits: Callable[[Photo], Mapping[str, tuple[int, int]]] | None = None,
        fit: Callable[[Photo], Mapping[str, Any]] | None = None,
        idle: Callable[[Mapping[str, Any]], Sequence[str]] | None = None,
    ) -> None:
        self.alt, self.controls = alt, dict(controls)
        self._scene, self._ordered, self._limits, self._idle = scene, ordered, limits, idle
        self._fit = fit
        self._lock, self._held = threading.RLock(), False
        self._cut_short: dict[str, tuple[Any, Any]] = {}
        self._sharpener: threading.Timer | None = None
        # Both have a fixed height, so the page never moves.
        self.picture = widgets.Image(
            width=PIXELS,
            height=round(PIXELS * HEIGHT / INCHES),
            layout={"width": "100%", "flex": "none", "margin": "4px 0 0 0"},
        )
        self.message = widgets.HTML(
            layout={"height": "40px", "overflow": "hidden auto", "flex": "none"}
        )
        self.picker = None if image is None else Picker(image, kind, self._use, self._complain)
        self.presets = {**(presets or {}), "Reset": self.values}
        self.buttons = {label: self._button(label) for label in self.presets}
        self.widget = self._lay_out()
        self._use(self.picker.photo if self.picker else None)
        for control in self.controls.values():
            control.observe(self._on_move, "value")
        _replace_earlier_run(self)

    @property
    def values(self) -> dict[str, Any]:
        """The controls' present values."""
        return {name: control.value for name, control in self.controls.items()}

    def set(self, **values: Any) -> None:
        """Move several controls, and redraw once."""
        with self._one_redraw():
            for name, value in values.items():
                self.controls[name].value = value

    def close(self) -> None:
        """Release the widgets and the figure."""
        with self._lock:
            if self._sharpener:
                self._sharpener.cancel()
            _forget_still(self.widget.model_id)
            _close(self.widget)
            self.picture.value = b""
            # A notebook's Out history keeps this object, so let go of everything large.
            for name in ("stage", "_update", "_scene", "picker", "controls", "buttons", "widget"):
                setattr(self, name, None)

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        if self.widget is None:
            return {"text/plain": "This explorer was closed. Run its cell again."}, {}
        with self._lock:
            data, metadata = picture_output("image/png", self.stage.png(small=True), self.alt)
        return self.widget._repr_mimebundle_() | data, metadata

    def _use(self, photo: Photo | None) -> None:
        with self._one_redraw(), ExitStack() as held:
            # The page clamps a value to its range, and sends that back. So it must get both in one
            # message, and the range first; hold_sync alone would send them in any order.
            for control in self.controls.values():
                held.enter_context(control.hold_sync())
            if photo and self._limits:
                for name, (low, high) in self._limits(photo).items():
                    self._set_range(name, low, high)
                    held.callback(self.controls[name].send_state, ["min", "max", "value"])
            if photo and self._fit:
                self.presets["Reset"] = {**self.presets["Reset"], **self._fit(photo)}
                self.set(**self.presets["Reset"])
            stage = Stage(photo.name if photo else "")
            self._update = self._scene(stage, photo) if photo else self._scene(stage)
            self.stage = stage

    def _set_range(self, name: str, low: int, high: int) -> None:
        """A value that a small image cut short comes back with the next image that has room."""
        control = self.controls[name]
        wanted, got = self._cut_short.get(name, (None, None))
        wanted = wanted if got == control.value else control.value
        with control.hold_trait_notifications():
            control.min, control.max, control.value = low, high, min(max(wanted, low), high)
        self._cut_short[name] = wanted, control.value

    def _on_move(self, change: Any) -> None:
        pair = [self.controls[name] for name in self._ordered]
        with self._one_redraw():
            if change.owner in pair and pair[0].value > pair[1].value:
                pair[0].value = pair[1].value = change.new

    @contextmanager
    def _one_redraw(self) -> Iterator[None]:
        """However many controls change inside, draw one frame at the end."""
        with self._lock:
            if self._held:
                yield
                return
            self._held = True
            try:
                yield
                self._redraw()
            except Exception as error:
                self._complain(f"{type(error).__name__}: {error}")
                raise
            finally:
                self._held = False

    def _redraw(self) -> None:
        if self._sharpener:
            self._sharpener.cancel()
        self._update(**self.values)
        self._send("jpeg", self.stage.jpeg())
        self._say(self.picker.note if self.picker else "", "content-font-color1")
        for name, control in self.controls.items() if self._idle else ():
            control.disabled = self._idle is not None and name in self._idle(self.values)
        if _kernel():
            self._sharpener = threading.Timer(REST, self._sharpen)
            self._sharpener.daemon = True
            self._sharpener.start()

    def _sharpen(self) -> None:
        with self._lock:
            if self.widget is not None and self._sharpener is threading.current_thread():
                self._send("png", self.stage.png(scale=2))

    def _send(self, kind: str, content: bytes) -> None:
        with self.picture.hold_sync():
            self.picture.format, self.picture.value = kind, content

    def _complain(self, text: str) -> None:
        self._say(text, "error-color1")

    def _say(self, text: str, color: str) -> None:
        """The line under the picture. It carries the alt text too, for which Image has no place."""
        style = f"line-height:18px;white-space:pre-wrap;color:var(--jp-{color})"
        self.message.value = (
            f'<div role="img" aria-label="{html.escape(self.alt)}"></div>'
            f'<div role="status" style="{style}">{html.escape(text)}</div>'
        )

    def _button(self, label: str) -> Any:
        button = widgets.Button(description=label, layout={"width": "auto"})
        button.on_click(lambda _: self.set(**self.presets[label]))
        return button

    def _lay_out(self) -> Any:
        choosers = [self.picker.menu, self.picker.upload] if self.picker else []
        for control in self.controls.values():
            if control.layout.width is None:
                control.layout.width, control.layout.min_width = "49%", "290px"
                control.style.description_width = "104px"
        rows = [[*choosers, *self.buttons.values()], list(self.controls.values())]
        boxes = [widgets.HBox(row, layout={"flex_flow": "row wrap"}) for row in rows]
        return widgets.VBox(
            [*boxes, self.picture, self.message], layout={"max_width": f"{PIXELS}px"}
        )


def _close(widget: Any) -> None:
    for part in [*getattr(widget, "children", ()), widget.layout, getattr(widget, "style", None)]:
        if hasattr(part, "layout"):
            _close(part)
        elif part is not None:
            part.close()
    widget.close()


def _forget_still(model_id: str) -> None:
    """IPython 9 keeps a copy of every output for the whole session, replaced or not."""
    history = getattr(getattr(get_ipython(), "history_manager", None), "outputs", {})
    for output in chain.from_iterable(history.values()):
        if output.bundle.get(WIDGET_VIEW, {}).get("model_id") == model_id:
            output.bundle.pop("image/png", None)


def _kernel() -> Any:
    return getattr(get_ipython(), "kernel", None)


_by_cell: dict[str, tuple[str, list[Explorer]]] = {}


def _replace_earlier_run(explorer: Explorer) -> None:
    """Widgets live until they are closed, so close those that this cell made when it last ran."""
    request = _kernel().get_parent() if _kernel() else {}
    cell = request.get("metadata", {}).get("cellId") or request.get("content", {}).get("code")
    if not cell:
        return
    run, made = _by_cell.get(cell, ("", []))
    if made and run != request["header"]["msg_id"]:
        for earlier in made:
            if earlier.widget is not None:
                earlier.close()
        made = []
        gc.collect()  # a figure is full of cycles, and its buffers are too large to leave waiting
    _by_cell[cell] = (request["header"]["msg_id"], [*made, explorer])
