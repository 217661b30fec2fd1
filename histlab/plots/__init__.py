"""The lessons' figures. Images of levels are always drawn on the fixed range 0..L-1.

Each function that takes a dict draws one lettered panel for each entry, titled by its key, and
returns a figure that shows when it is the last line of a cell. A single array gives one panel.
`alt` says what the figure shows.
"""

from .. import _lazy

_lazy.attach(__name__)  # so that `Table` needs no matplotlib
