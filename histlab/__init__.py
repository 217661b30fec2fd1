"""Image histograms, written to be read: count, build a table, look up."""

from . import _lazy

_lazy.attach(__name__)  # the names are listed in __init__.pyi
