"""The one engine behind every explorer: it keeps controls, a scene and its frames in step."""

import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, TypeAlias

from .events import EVENTS, Events
from .host import current_host
from .marks import Data
from .picker import Picker, upload_limit
from .serializer import Serializer
from .source_image import Kind, SourceImage
from .stage import Stage
from .values import in_words, nearest, stepped, validate

Update: TypeAlias = Callable[..., None]
Presets: TypeAlias = Mapping[str, Mapping[str, Any]]


class Explorer:
    """A few controls and one figure.

    Parameters
    ----------
    alt : what the figure shows, in words
    scene : called with a `Stage`, and with the `SourceImage` if there is an image. It lays out the
        panels and returns a function that updates them from the controls' values.
    controls : widgets, by the names of that function's arguments
    image, kind : the first image (a sample's name, a path or an array), and what to convert it to
    srgb : convert a file from its colour profile too, for a scene that computes CIELAB or light
    presets : buttons, each with the values that it sets; or a function that gives a photo's
    ordered : two controls that cannot cross; moving one past the other takes it along
    limits : for a photo, the (lowest, highest) of the sliders that depend on it
    fit : for a photo, the values that suit it. Each new image starts there, and Reset goes there.
    idle : for the controls' values, the names of the controls that have no effect just then
    lengths : the sliders with `limits` that are lengths in pixels, and so grow with a large image

    Attributes
    ----------
    frame : the present frame, as `Stage.describe` gives it
    widget, buttons : the whole explorer, and its presets' buttons. They exist only in a notebook.
    """

    stage: Stage
    _page: Any = None

    def __init__(
        self,
        alt: str,
        scene: Callable[..., Update],
        controls: Mapping[str, Any],
        *,
        image: Any = None,
        kind: Kind = "gray",
        srgb: bool = False,
        presets: Presets | Callable[[SourceImage], Presets] | None = None,
        ordered: Sequence[str] = (),
        limits: Callable[[SourceImage], Mapping[str, tuple[int, int]]] | None = None,
        fit: Callable[[SourceImage], Mapping[str, Any]] | None = None,
        idle: Callable[[Mapping[str, Any]], Sequence[str]] | None = None,
        lengths: Sequence[str] = (),
    ) -> None:
        self.alt, self.controls = alt, dict(controls)
        self._scene, self._ordered, self._limits, self._idle = scene, ordered, limits, idle
        self._fit, self._lengths, self._scale = fit, lengths, 1
        # Jupyter may deliver the page's messages on another thread than the one that runs cells.
        self._lock, self._held, self._stale = threading.RLock(), False, False
        self._clamped: dict[str, tuple[Any, Any]] = {}
        self._memory: Data = {}
        self._serializer, self._events = Serializer(), Events(self.controls)
        self._scenes, self._answered = 0, ""
        self.frame: Data = {}
        self.packed: Data = {}
        self.error, self.revision = "", 0  # which rises whenever the figure may look different
        self.picker = (
            None if image is None else Picker(image, kind, srgb, self._use, self.show_error)
        )
        self._opening = self.values
        self._presets = presets if callable(presets) else lambda _: presets or {}
        self.presets = {**({} if callable(presets) else presets or {}), "Reset": self._opening}
        self._host = current_host()
        self._page = self._host.page(self)
        self.widget: Any = self._page and self._page.box
        self.buttons: Any = self._page and self._page.buttons
        self._use(self.picker.photo if self.picker else None)
        for control in self.controls.values():
            control.observe(self._on_move, "value")

    @property
    def values(self) -> dict[str, Any]:
        """The controls' present values."""
        return {name: control.value for name, control in self.controls.items()}

    @property
    def inputs(self) -> dict[str, Any]:
        """The controls, after the menu of images, since an image sets some sliders' ranges."""
        return ({"image": self.picker.menu} if self.picker else {}) | self.controls

    def set(self, **values: Any) -> None:
        """Move several controls, and redraw once."""
        with self.one_redraw():
            self._stale = True
            for name, value in values.items():
                self.controls[name].value = value

    def press(self, preset: str) -> None:
        """Do what a preset's button does."""
        with self.one_redraw():
            if preset == "Reset":
                self._memory.clear()
            self.set(**self.presets.get(preset, {}))  # it may have been the last image's

    def show_error(self, text: str) -> None:
        """Show this under the figure, until the next move."""
        with self.one_redraw():
            self.error = text

    def receive(self, event: Data, content: bytes = b"") -> None:
        """Act on an event from the view. One frame answers it, whatever happens."""
        with self.one_redraw():
            self._answered = event.get("id", "")
            if event["type"] == "resend":
                self._serializer.forget()
            elif event["type"] == "piece" and self.picker:
                self.error = ""
                self.picker.add_piece(event["name"], event["start"], event["size"], content)
            elif event["type"] == "set":
                self._type_into(self.inputs[event["handle"]], event)
            elif event["type"] in EVENTS and event.get("scene", self._scenes) == self._scenes:
                if event["type"] in ("look", "region"):
                    self.revision += 1
                for name, value in self._events.changes(event, self.stage).items():
                    if name in self.controls:
                        self.controls[name].value = value
                    else:
                        self._memory[name], self._stale = value, True

    def close(self) -> None:
        """Release the widgets and the figure."""
        with self._lock:
            if self._page:
                self._page.close()
            # A notebook's Out history keeps this object, so let go of everything large.
            public = ("stage", "picker", "controls", "buttons", "widget", "frame", "packed")
            private = ("_update", "_scene", "_photo", "_serializer", "_page", "_events")
            for name in public + private:
                setattr(self, name, None)

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        if self._page is None:
            return {"text/plain": "This explorer was closed. Run its cell again."}, {}
        with self._lock:
            data, metadata = self._page.output()
        return data, metadata

    def _type_into(self, control: Any, event: Data) -> None:
        """The event has a `text`, or the number of steps to go `by`."""
        self._stale, error = True, ""
        if "by" in event:
            control.value = stepped(control, event["by"][0])
        else:
            control.value, error = validate(control, event["text"])
        self.error = error or self.error

    def _use(self, photo: SourceImage | None) -> None:
        with self.one_redraw():
            if photo:
                self._suit(photo)
            self._photo, self._stale, self._staged = photo, True, False

    def _suit(self, photo: SourceImage) -> None:
        """A value that a small image clamped comes back with the next image that has room."""
        growth, self._scale = photo.scale / self._scale, photo.scale
        reset = {k: v * photo.scale if k in self._lengths else v for k, v in self._opening.items()}
        reset |= self._fit(photo) if self._fit else {}
        for name, (low, high) in (self._limits(photo) if self._limits else {}).items():
            control = self.controls[name]
            wanted, got = self._clamped.get(name, (None, None))
            if got != control.value:  # the user has moved it since
                wanted = control.value
            if self._fit:
                wanted = reset[name]
            elif name in self._lengths:
                wanted *= growth
            self._host.set_range(control, low, high, min(max(wanted, low), high))
            if name in self._lengths:
                control.value, reset[name] = nearest(control, wanted), nearest(control, reset[name])
            self._clamped[name] = wanted, control.value
        self.presets = {**self._presets(photo), "Reset": reset}
        if self._fit:
            self.set(**reset)

    def _on_move(self, change: Any) -> None:
        pair = [self.controls[name] for name in self._ordered]
        with self.one_redraw():
            self._stale = True
            if change.owner in pair and pair[0].value > pair[1].value:
                pair[0].value = pair[1].value = change.new

    @contextmanager
    def one_redraw(self) -> Iterator[None]:
        """However much changes inside, send one frame at the end: after an error, the last one."""
        with self._lock:
            if self._held:
                yield
                return
            self._held, earlier_error = True, self.error
            try:
                yield
                if self._stale and self.error is earlier_error:
                    self.error = ""
                self._redraw()
            except Exception as error:
                self.error = f"{type(error).__name__}: {error}"
                raise
            finally:
                self._held = self._stale = False
                if self.frame:
                    self._send()

    def _redraw(self) -> None:
        if self._stale:
            self.revision += 1
            self._run_scene()
        self.stage.settings = ";  ".join(map(in_words, self.controls, self.controls.values()))
        self.frame = self.stage.describe() | {"scene": self._scenes}
        if self._idle:
            for name, control in self.controls.items():
                control.disabled = name in self._idle(self.values)

    def _run_scene(self) -> None:
        photo = self._photo
        stage = self.stage if self._staged else Stage(photo.name if photo else "")
        stage.memory = self._memory
        if not self._staged:
            self._update = self._scene(stage, photo) if photo else self._scene(stage)
            self.stage, self._staged, self._scenes = stage, True, self._scenes + 1
        self._update(**self.values)

    def _send(self) -> None:
        played = self.stage.played and self.controls[self.stage.played[0]]
        self.packed = self._serializer.pack(
            self.frame
            | {
                "alt": self.alt,
                "note": self.picker.note if self.picker else "",
                "error": self.error,
                "answers": self._answered,
                "revision": self.revision,
                "upload": upload_limit() if self.picker else 0,
                "play": played and {"value": played.value, "min": played.min, "max": played.max},
            }
        )
        if self._page:
            self._page.show()
