"""What every explorer is built from: controls above a figure that is redrawn as they move."""

from .explorer import Explorer as Explorer
from .explorer import Update as Update
from .photo import Photo as Photo
from .stage import Stage as Stage
