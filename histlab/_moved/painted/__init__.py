"""The released stage, on matplotlib's own axes, for scenes that call on more than marks can do."""

from collections.abc import Callable
from typing import Any

from ...plots.outputs import PIXELS
from .stage import Stage


def painted(scene: Callable[..., Callable[..., None]]) -> Callable[..., Callable[..., None]]:
    """A scene that draws this one with matplotlib, and shows the figure as its only picture."""

    def around(stage: Any, *photo: Any) -> Callable[..., None]:
        figure = Stage(stage.heading)
        update = scene(figure, *photo)
        picture = stage.picture("", (360, PIXELS))
        stage.hint = "Move the controls above."

        def paint(**values: Any) -> None:
            update(**values)
            picture.show(figure._frame(1)[..., :3].copy())
            stage.readout.set_text(figure.readout.get_text())
            stage.remark.set_text(figure.remark.get_text())

        return paint

    return around
