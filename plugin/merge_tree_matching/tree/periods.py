"""Lengths in a domain that may repeat. Periods are given along x, y and z, with 0 for none."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.spatial import cKDTree

#: A period of this share of another is taken for the same. A grid's is one cell short wherever
#: its last layer only happens to equal its first, as when nothing is near the seam.
_ALIKE = 0.75


def shared_periods(*periods: Sequence[float]) -> tuple[float, ...]:
    """The periods of several trees together, in whatever order they come.

    An axis repeats only if it does in all of them by about the same length, and then by the
    longest. Otherwise there is no common seam, and lengths along it are measured straight.
    """
    return tuple(max(axis) if min(axis) >= _ALIKE * max(axis) else 0.0 for axis in zip(*periods))


def displacement(start: ArrayLike, end: ArrayLike, periods: Sequence[float]) -> NDArray[np.float64]:
    """The shortest way from `start` to `end`, which are broadcast and have x, y, z last.

    Swapping them negates it exactly, and a way that crosses no seam is exactly `end - start`.
    """
    way: NDArray[np.float64] = np.subtract(end, start, dtype=np.float64)
    for axis, period in enumerate(periods):
        if period:
            way[..., axis] -= period * np.rint(way[..., axis] / period)
    return way


def separation(start: ArrayLike, end: ArrayLike, periods: Sequence[float]) -> NDArray[np.float64]:
    """The length of the `displacement`."""
    way = displacement(start, end, periods)
    x, y, z = way[..., 0], way[..., 1], way[..., 2]
    length: NDArray[np.float64] = np.sqrt(x * x + y * y + z * z)
    return length


def wrapping_index(points: ArrayLike, periods: Sequence[float]) -> cKDTree:
    """A k-d tree whose queries reach across the seams. Points and queries may lie anywhere.

    Its distances equal `separation` but for rounding, on the scale of the periods.
    """
    if not any(periods):
        return cKDTree(points)
    inside = np.array(points, dtype=np.float64)
    for axis, period in enumerate(periods):
        if period:
            inside[:, axis] %= period
            inside[inside[:, axis] >= period, axis] = 0  # a tiny negative rounds up to the period
    return cKDTree(inside, boxsize=periods)
