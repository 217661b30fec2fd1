"""Load and save images. The decoders' libraries are imported only when a file needs them."""

from .loading import SAMPLES as SAMPLES
from .loading import load as load
from .loading import load_photo as load_photo
from .saving import save as save
