"""From a density to a histogram."""

from typing import Any

import numpy as np

from ...levels import Array
from .common import UNNORMALISED, Random, pick, some_counts
from .registry import exercise, question


def line(x: Any) -> Any:
    """2x"""
    return 2 * x


def parabola(x: Any) -> Any:
    """3x²"""
    return 3 * x**2


def bell(x: Any) -> Any:
    """exp(-50 (x - 0.4)²), whose area is not 1"""
    return np.exp(-50 * (x - 0.4) ** 2)


def rise(x: Any) -> Any:
    """1 + x, whose area is not 1"""
    return 1 + x


def some_density(rng: Random) -> Any:
    a, b, c = pick(rng, 1, 4), pick(rng, 1, 9), pick(rng, 2, 4)

    def density(x: Any) -> Any:
        return a + b * x**c

    density.__doc__ = f"{a} + {b} x^{c}, whose area is not 1"
    return density


def some_edges(rng: Random) -> Array:
    return np.union1d([0, 20], rng.integers(1, 20, pick(rng, 2, 5))) / 20


def some_specified(rng: Random) -> Any:
    """An image that often leaves a value of v unused."""
    v = np.union1d([0], rng.integers(1, 9, 4)) / 8
    return rng.choice(v, (2, pick(rng, 2, 5))), some_counts(rng, 20, len(v)) / 20, v


AREA = "area(low, high)"
HEIGHT = "You use the density's height at the midpoint. Integrate it over the interval."

question(
    "parabola_shares",
    {
        "These are the areas from 0. Subtract each from the next.": np.array([1, 8, 27, 64]) / 64,
        HEIGHT: np.array([3, 27, 75, 147]) / 64,
        "Midpoint height times width is exact only for a straight line. Integrate.": (
            np.array([3, 27, 75, 147]) / 256
        ),
        "Scaled midpoint heights only come close. Integrate.": np.array([1, 9, 25, 49]) / 84,
    },
    tolerance=0.0051,
)

question(
    "peak_on_an_edge",
    {
        "Write down the edges. Is 0.5 inside an interval?": "a",
        "Nearly all of a normal density lies within 3σ of its mean. How far is that here?": "c",
    },
)

exercise(
    "pdf2hist",
    [
        (np.array([0, 0.5, 1]), line),
        (np.array([0, 0.25, 1]), parabola),
        (np.linspace(0, 1, 6), bell),
        (np.array([0.25, 0.5, 0.75]), line),
    ],
    {
        HEIGHT: (AREA, "f((low + high) / 2)"),
        "Midpoint height times width is too rough on a curve. Integrate.": (
            AREA,
            "f((low + high) / 2) * (high - low)",
        ),
        "The areas are not normalised. Divide by their sum.": (" / total_area", ""),
        "Your values are the left edges. Use the midpoints.": ("(d[:-1] + d[1:]) / 2", "d[:-1]"),
        "Each integral starts at the first edge. Start it at its own left edge.": (
            AREA,
            "area(d[0], high)",
        ),
        "One trapezoid for a whole interval is too rough on a curve. Use many narrow ones.": (
            AREA,
            "(f(low) + f(high)) / 2 * (high - low)",
        ),
        "You add up heights without the step, so a wide interval counts as a narrow one.": (
            AREA,
            f"{AREA} / (high - low)",
        ),
        "You divide by the area over [0, 1], which the edges need not cover. Use the sum.": (
            "areas.sum()",
            "area(0, 1)",
        ),
    },
    random=lambda rng: (some_edges(rng), some_density(rng)),
    tolerance=1e-3,
    without=["quad", "hl.pdf2hist"],
)

exercise(
    "share_error",
    [
        (np.array([[0.0, 1.0]]), np.array([0.5, 0.5]), np.array([0.0, 1.0])),
        (np.array([[0, 0], [0, 0.5]]), np.array([0.5, 0.25, 0.25]), np.array([0, 0.5, 1])),
        (np.full((3, 3), 0.75), np.array([0.9, 0.1]), np.array([0.25, 0.75])),
    ],
    {
        "You always get 0, as when gaps cancel. Add up their absolute values.": (
            "np.abs(gaps)",
            "gaps",
        ),
        UNNORMALISED: (" / Y.size", ""),
        "That is the mean gap. The error is their sum.": (".sum()", ".mean()"),
        "You square the gaps. Use their absolute values.": ("np.abs", "np.square"),
        "An empty output is left out, but all that it wants is missing. Go through v.": (
            "achieved_probabilities - h",
            "(achieved_probabilities - h)[counts > 0]",
        ),
        "You count only the values found in Y, so an empty output is lost. Go through v.": (
            "np.array([np.sum(Y == value) for value in v])",
            "np.unique(Y, return_counts=True)[1]",
        ),
        "After an empty output, each fraction is paired with the wrong h. Go through v.": (
            "achieved_probabilities - h",
            "achieved_probabilities[counts > 0] - h[: (counts > 0).sum()]",
        ),
    },
    random=some_specified,
)

exercise(
    "equal_edges",
    [(line, 2), (rise, 3), (parabola, 4)],
    {
        "The edges are evenly spaced. It is the areas that must be equal.": lambda f, m: (
            np.linspace(0, 1, m + 1)
        ),
        "You evaluate the cumulative area at i/m. Invert it instead.": (
            "G / G[-1], x",
            "x, G / G[-1]",
        ),
        "The cumulative area is not scaled to end at 1.": ("G / G[-1]", "G"),
        "Include the outer edges, 0 and 1.": ("m + 1)", "m + 1)[1:-1]"),
    },
    random=lambda rng: (some_density(rng), pick(rng, 1, 7)),
    tolerance=3e-3,
)
