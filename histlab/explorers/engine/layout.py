"""Which panel goes where. The view and the still only scale this to their size."""

from collections.abc import Sequence

from .axes import Panel
from .image_panel import ImagePanel
from .marks import Data

WIDE = 2.3  # two images of this aspect ratio fit one above the other, and need no divider


def layout(panels: Sequence[Panel]) -> Data:
    """The `main` image panels, whether they are `stacked`, and the places of the rest.

    The rest go in a `grid` of two columns, or where that is too wide, in one `column`.
    """
    images = [panel for panel in panels if isinstance(panel, ImagePanel)]
    compared = [images[i : i + 2] for i, image in enumerate(images) if image.under]
    main = compared[0] if compared else images[:1]
    rest = [panel for panel in panels if panel not in main]
    alone = 2 if main and len(rest) == 2 else len(rest) % 2  # so many get a row of their own
    rows = [[panel] for panel in rest[:alone]]
    rows += [rest[i : i + 2] for i in range(alone, len(rest), 2)]
    return {
        "main": [image.index for image in main],
        "stacked": len(main) == 2 and main[0].shape[1] > WIDE * main[0].shape[0],
        "grid": _cells(rows),
        "column": _cells([[panel] for panel in rest]),
    }


def _cells(rows: list[list[Panel]]) -> list[Data]:
    """Each panel's place, in fractions of the room that they share."""
    cells, top, total = [], 0.0, sum(row[0].weight for row in rows)
    for row in rows:
        width, height = 1 / len(row), row[0].weight / total
        for column, panel in enumerate(row):
            place = {"left": column * width, "top": top, "width": width, "height": height}
            cells.append({"panel": panel.index} | place)
        top += height
    return cells
