"""CIELAB's lightness L*, read and changed a few rows at a time (lesson 12).

A colour's three values X, Y and Z, as fractions of white's, pass through one curve f. Then
L* = 116 f(Y) - 16, and a* and b* are differences between the three. So to change L* alone, add the
same amount to all three, and go back. The constants are scikit-image's, for sRGB under daylight.
"""

import numpy as np

from .levels import HALF, Array, Gray
from .speed import in_runs, tabulated

WHITE = np.array([0.95047, 1.0, 1.08883])
TO_XYZ = (
    np.array(
        [
            [0.412453, 0.357580, 0.180423],
            [0.212671, 0.715160, 0.072169],
            [0.019334, 0.119193, 0.950227],
        ]
    )
    / WHITE[:, None]
)
TO_RGB = np.linalg.inv(TO_XYZ)


def _light(value: Array) -> Array:
    """The amount of light that an sRGB value in [0, 1] stands for."""
    return np.where(value > 0.04045, ((value + 0.055) / 1.055) ** 2.4, value / 12.92)


@tabulated
def _value(light: Array) -> Array:
    return np.where(light > 0.0031308, 1.055 * light ** (1 / 2.4) - 0.055, 12.92 * light)


@tabulated
def _f(xyz: Array) -> Array:
    """A cube root, with a straight piece near black."""
    return np.where(xyz > 0.008856, np.cbrt(xyz), 7.787 * xyz + 16 / 116)


def _f_undone(f: Array) -> Array:
    xyz: Array = f * f * f
    dark = f <= 0.2068966
    xyz[dark] = (f[dark] - 16 / 116) / 7.787
    return xyz


def _star(f_of_y: Array) -> Array:
    """L*, as a fraction of 100."""
    return np.asarray((1.16 * f_of_y - 0.16).clip(0, 1))


def lightness(rgb: Gray, levels: int) -> Array:
    """Each pixel's L*, with 0..100 rounded to these levels. `rgb` has one row for each pixel."""
    light = _light(np.arange(rgb.levels) / (rgb.levels - 1))
    result = np.empty(len(rgb.pixels), np.min_scalar_type(levels - 1))

    def fill(run: slice) -> None:
        y = light.take(rgb.pixels[run]) @ TO_XYZ[1]
        result[run] = _star(_f(y)) * (levels - 1) + HALF

    in_runs(fill, len(result))
    return result


def relight(rgb: Gray, old: Array, table: Array, strength: float, result: Array) -> None:
    """Move each pixel's L* toward `table[old]`, and write the new R, G and B into `result`."""
    levels, top = np.arange(rgb.levels), rgb.levels - 1
    light, goal, units = _light(levels / top), table / top, rgb.in_units(levels)

    def fill(run: slice) -> None:
        f = _f(TO_XYZ @ light.take(rgb.pixels[run]).T)
        f += (goal.take(old[run]) - _star(f[1])) * (strength / 1.16)
        # Colours that a screen cannot show are clipped.
        np.maximum(f[2], 0, out=f[2])
        values = _value((_f_undone(f).T @ TO_RGB.T).clip(0, 1))
        result[run, :3] = units.take((values * top + HALF).astype(np.intp))

    in_runs(fill, len(result))
