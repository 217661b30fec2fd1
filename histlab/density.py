"""From a density to the probabilities of a histogram (lesson 05)."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .levels import Array, as_numbers

PANELS = 2**13


def pdf2hist(edges: ArrayLike, pdf: Callable[[Any], Any]) -> tuple[Array, Array]:
    """Turn a density into a histogram's shares, by integrating it between the edges.

    Parameters
    ----------
    edges : d, two or more rising numbers
    pdf : the density f. It may take an array or one number at a time. Jumps and narrow peaks are
        found and refined, down to a peak about 1/100,000 as wide as the whole range.

    Returns
    -------
    h : each interval's share; they add up to 1
    v : each interval's midpoint

    Examples
    --------
    >>> shares, values = pdf2hist([0, 0.5, 1], lambda x: 2 * x)
    >>> shares.round(12), values
    (array([0.25, 0.75]), array([0.25, 0.75]))
    """
    d = _checked_edges(edges, pdf)
    A = _areas(d, pdf)  # A_i is the integral of f from d_i to d_(i+1)
    if not A.any():
        raise ValueError(
            f"The density is 0 wherever it was tried from {d[0]:g} to {d[-1]:g}. "
            "Move the edges to where it has its mass."
        )
    h = A / A.sum()
    v = (d[:-1] + d[1:]) / 2
    return h, v


def _checked_edges(edges: ArrayLike, pdf: Callable[[Any], Any]) -> Array:
    d = as_numbers(edges, "list of edges").astype(np.float64)
    if d.ndim != 1 or d.size < 2 or (np.diff(d) <= 0).any():
        raise ValueError("The edges must be two or more rising numbers, as np.linspace(0, 1, 11).")
    if not callable(pdf):
        raise TypeError("pdf must be a function, such as lambda x: 2 * x or norm(0.5, 0.1).pdf.")
    return d


def _areas(edges: Array, pdf: Callable[[Any], Any]) -> Array:
    """Adaptive Simpson's rule on thousands of panels at once.

    `scipy.integrate.quad` starts from 21 points, and returns 0 for a peak that falls between them.
    """
    intervals = len(edges) - 1
    parts = max(1, PANELS // intervals)
    owner = np.repeat(np.arange(intervals), parts)
    width = np.diff(edges)[owner] / parts
    left = edges[owner] + width * np.tile(np.arange(parts), intervals)
    areas = np.zeros(intervals)
    # Just inside the panel, so that a jump or a pole on an edge is not taken for its content.
    nodes = np.array([1e-9, 0.25, 0.5, 0.75, 1 - 1e-9])
    for rounds_left in reversed(range(7)):
        x = left[:, None] + width[:, None] * nodes
        heights = _heights(
            pdf, x.clip(np.nextafter(edges[0], np.inf), np.nextafter(edges[-1], -np.inf))
        )
        coarse = width * (heights @ [1, 0, 4, 0, 1]) / 6
        fine = width * (heights @ [1, 4, 2, 4, 1]) / 12
        rough = np.abs(fine - coarse) > 1e-11 * (areas.sum() + fine.sum())
        if not rounds_left or rough.sum() > 4 * PANELS:
            fine[rough] = (width * heights[:, 2])[rough]  # the midpoint, well clear of a pole
            rough[:] = False
        areas += np.bincount(owner[~rough], fine[~rough], intervals)
        if not rough.any():
            break
        owner, width = np.repeat(owner[rough], 8), np.repeat(width[rough] / 8, 8)
        left = np.repeat(left[rough], 8) + width * np.tile(np.arange(8), rough.sum())
    return areas


def _heights(pdf: Callable[[Any], Any], x: Array) -> Array:
    try:
        heights = np.asarray(pdf(x.ravel()), np.float64).reshape(x.shape)
    except (TypeError, ValueError):  # written for one number, with `if` or `math`
        heights = np.array([pdf(point) for point in x.ravel().tolist()], float).reshape(x.shape)
    wrong = ~np.isfinite(heights) | (heights < 0)
    if wrong.any():
        raise ValueError(
            f"A density must be finite and not negative, but pdf({x[wrong][0]:g}) is "
            f"{heights[wrong][0]:g}. Make it 0 outside its range."
        )
    return heights
