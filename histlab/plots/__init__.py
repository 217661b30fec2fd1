"""The lessons' figures. Images of levels are always drawn on the fixed range 0..L-1.

Each function that takes a dict draws one lettered panel for each entry, titled by its key, and
returns a figure that shows when it is the last line of a cell. A single array gives one panel.
`alt` says what the figure shows.
"""

import lazy_loader

# Lazy, so that `Table` needs no matplotlib.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
