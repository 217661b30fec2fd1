"""What every explorer is built from.

    controls' values -> a scene, on a Stage -> a frame of plain data -> the view, or the still

Only `jupyter.py` and `still.py` need more than NumPy.
"""

from .chart import Chart as Chart
from .explorer import Explorer as Explorer
from .explorer import Update as Update
from .handles import Handle as Handle
from .handles import Pen as Pen
from .source_image import SourceImage as SourceImage
from .stage import Stage as Stage
from .window import Window as Window
