"""What an event from the view does to an explorer."""

from collections.abc import Mapping
from typing import Any

from .handles import Changes
from .image_panel import ImagePanel
from .marks import Data
from .stage import Stage
from .values import nearest, stepped
from .window import Window

EVENTS = ("drag", "hover", "leave", "key", "play", "look", "region")


class Events:
    """One method for each kind of event. Each returns the changes that it asks for."""

    def __init__(self, controls: Mapping[str, Any]) -> None:
        self._controls = controls
        self._before_hover: Data | None = None

    def changes(self, event: Data, stage: Stage) -> Changes:
        found: Changes = getattr(self, event["type"])(event, stage)
        return found

    def drag(self, event: Data, stage: Stage) -> Changes:
        self._before_hover = None
        return self._follow(event, stage)

    def hover(self, event: Data, stage: Stage) -> Changes:
        """As a drag, but `leave` takes it back."""
        changes = self._follow(event, stage)
        now = {name: each.value for name, each in self._controls.items()} | stage.memory
        if self._before_hover is None:
            self._before_hover = {name: now.get(name) for name in changes}
        return changes

    def leave(self, event: Data, stage: Stage) -> Changes:
        changes, self._before_hover = self._before_hover or {}, None
        return changes

    def key(self, event: Data, stage: Stage) -> Changes:
        self._before_hover = None
        panel = stage.panels[event["panel"]]
        handle = panel.handles[event["handle"]]
        dx, dy = (n * step for n, step in zip(event["by"], handle.step))
        if not handle.keys:
            return handle.stepped([panel.x.within(handle.x + dx), panel.y.within(handle.y + dy)])
        steps = dict.fromkeys(handle.keys, 0)
        for name, n in zip(handle.keys, (dx, dy)):
            steps[name] += round(n)
        return {name: stepped(self._controls[name], n) for name, n in steps.items() if n}

    def play(self, event: Data, stage: Stage) -> Changes:
        return {stage.played[0]: event["value"]} if stage.played else {}

    def look(self, event: Data, stage: Stage) -> Changes:
        """The part of the pictures that is in view, and how many of the screen's pixels show it."""
        for picture in self._pictures(event, stage):
            picture.in_view = event["box"] and _window(event["box"], picture, event["size"])
        return {}

    def region(self, event: Data, stage: Stage) -> Changes:
        for picture in self._pictures(event, stage):
            picture.region = event["box"] and _window(event["box"], picture, picture.shape)
        return {}

    def _follow(self, event: Data, stage: Stage) -> Changes:
        panel, controls = stage.panels[event["panel"]], self._controls
        path = [(panel.x.within(x), panel.y.within(y)) for x, y in event["path"]]
        changes = panel.handles[event["handle"]].dragged(path)
        return {k: nearest(controls[k], v) if k in controls else v for k, v in changes.items()}

    def _pictures(self, event: Data, stage: Stage) -> list[ImagePanel]:
        pictures = (panel for panel in stage.panels if isinstance(panel, ImagePanel))
        return [picture for picture in pictures if list(picture.shape) == list(event["shape"])]


def _window(box: list[int], picture: ImagePanel, size: tuple[int, int]) -> Window:
    top, left = (min(max(n, 0), length - 1) for n, length in zip(box[:2], picture.shape))
    bottom, right = (min(n, length) for n, length in zip(box[2:], picture.shape))
    height, width = max(bottom - top, 1), max(right - left, 1)
    return Window(top, left, top + height, left + width, min(height, size[0]), min(width, size[1]))
