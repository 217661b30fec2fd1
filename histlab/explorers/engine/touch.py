"""What an event from the view does to an explorer."""

from typing import TYPE_CHECKING

from .controls import nearest, stepped
from .handles import Changes
from .marks import Data
from .picture import Picture
from .window import Window

if TYPE_CHECKING:
    from .explorer import Explorer


class Touch:
    """One method for each kind of event. Each returns the changes that it asks for."""

    def __init__(self, explorer: "Explorer") -> None:
        self._explorer = explorer
        self._before_hover: Data | None = None

    def drag(self, event: Data) -> Changes:
        self._before_hover = None
        return self._follow(event)

    def hover(self, event: Data) -> Changes:
        """As a drag, but `leave` takes it back."""
        changes, now = self._follow(event), self._explorer.values | self._explorer.stage.memory
        if self._before_hover is None:
            self._before_hover = {name: now.get(name) for name in changes}
        return changes

    def leave(self, event: Data) -> Changes:
        changes, self._before_hover = self._before_hover or {}, None
        return changes

    def key(self, event: Data) -> Changes:
        self._before_hover = None
        panel = self._explorer.stage.panels[event["panel"]]
        handle = panel.handles[event["handle"]]
        dx, dy = (n * step for n, step in zip(event["by"], handle.step))
        if not handle.keys:
            return handle.stepped([panel.x.within(handle.x + dx), panel.y.within(handle.y + dy)])
        steps = dict.fromkeys(handle.keys, 0)
        for name, n in zip(handle.keys, (dx, dy)):
            steps[name] += round(n)
        return {name: stepped(self._explorer.controls[name], n) for name, n in steps.items() if n}

    def play(self, event: Data) -> Changes:
        played = self._explorer.stage.played
        return {played[0]: event["value"]} if played else {}

    def look(self, event: Data) -> Changes:
        """The part of the pictures that is in view, and how many of the screen's pixels show it."""
        for picture in self._pictures(event):
            picture.in_view = event["box"] and _window(event["box"], picture, event["size"])
        return {}

    def region(self, event: Data) -> Changes:
        for picture in self._pictures(event):
            picture.region = event["box"] and _window(event["box"], picture, picture.shape)
        return {}

    def _follow(self, event: Data) -> Changes:
        panel, controls = self._explorer.stage.panels[event["panel"]], self._explorer.controls
        path = [(panel.x.within(x), panel.y.within(y)) for x, y in event["path"]]
        changes = panel.handles[event["handle"]].dragged(path)
        return {k: nearest(controls[k], v) if k in controls else v for k, v in changes.items()}

    def _pictures(self, event: Data) -> list[Picture]:
        pictures = (panel for panel in self._explorer.stage.panels if isinstance(panel, Picture))
        return [picture for picture in pictures if list(picture.shape) == list(event["shape"])]


def _window(box: list[int], picture: Picture, size: tuple[int, int]) -> Window:
    top, left = (min(max(n, 0), length - 1) for n, length in zip(box[:2], picture.shape))
    bottom, right = (min(n, length) for n, length in zip(box[2:], picture.shape))
    height, width = max(bottom - top, 1), max(right - left, 1)
    return Window(top, left, top + height, left + width, min(height, size[0]), min(width, size[1]))
