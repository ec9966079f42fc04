"""A regular grid as a graph, triangulated as TTK does it."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from .branches import Ints
from .sweep import Ranks

#: With their opposites, the neighbours of a grid point, as steps in (x, y, z).
STEPS = ((1, 0, 0), (0, 1, 0), (0, 0, 1), (-1, 1, 0), (-1, 0, 1), (0, 1, 1), (-1, 1, 1))

_Window = tuple[slice, ...]
_FROM = {-1: slice(1, None), 0: slice(None), 1: slice(None, -1)}


class Grid:
    """Points in VTK's order, x fastest. Edges are never listed: a step is a shifted view."""

    def __init__(self, dimensions: tuple[int, ...]) -> None:
        # TTK triangulates a flat grid in its own two axes, whichever axis it lacks.
        x, y, z = ([size for size in dimensions if size > 1] + [1, 1, 1])[:3]
        self._shape = (z, y, x)
        self._steps: list[tuple[_Window, _Window, int]] = [
            (
                (_FROM[dz], _FROM[dy], _FROM[dx]),
                (_FROM[-dz], _FROM[-dy], _FROM[-dx]),
                dx + x * (dy + y * dz),
            )
            for dx, dy, dz in STEPS
            if abs(dx) < x and dy < y and dz < z
        ]

    def highest_neighbours(self, ranks: Ranks) -> Ranks:
        ranks = ranks.reshape(self._shape)
        highest = ranks.copy()
        for here, there, _ in self._steps:
            np.maximum(highest[here], ranks[there], out=highest[here])
            np.maximum(highest[there], ranks[here], out=highest[there])
        return highest.ravel()

    def crossings(self, regions: Ranks) -> Iterator[tuple[Ints, Ints]]:
        regions = regions.reshape(self._shape)
        for here, there, offset in self._steps:
            differ = np.zeros(self._shape, dtype=bool)
            np.not_equal(regions[here], regions[there], out=differ[here])
            starts = np.flatnonzero(differ)
            yield starts, starts + offset
