"""A regular grid as a graph, triangulated as TTK does it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..pulse import pulse
from .branches import Ints
from .sweep import Edges, Glued, Graph, Mask, Ranks

#: With their opposites, the neighbours of a grid point, as steps in (x, y, z).
STEPS = ((1, 0, 0), (0, 1, 0), (0, 0, 1), (-1, 1, 0), (-1, 0, 1), (0, 1, 1), (-1, 1, 1))

_FROM = {-1: slice(1, None), 0: slice(None), 1: slice(None, -1)}


class _Step(NamedTuple):
    here: tuple[slice, ...]
    there: tuple[slice, ...]
    offset: int
    #: Which of these edges exist.
    where: Any


class Grid:
    """Points in VTK's order, x fastest. Edges are never listed: a step is a shifted view.

    `shape` is (z, y, x). Where a mask of `cells` is given, only their edges exist.
    """

    def __init__(self, shape: Sequence[int], cells: Mask | None = None) -> None:
        # TTK triangulates a flat grid in its own two axes, whichever axis it lacks.
        z, y, x = self._shape = tuple(([1, 1, 1] + [size for size in shape if size > 1])[-3:])
        if cells is not None:
            cells = cells.reshape(cell_shape(self._shape))
        self._steps = [
            _Step(
                (_FROM[dz], _FROM[dy], _FROM[dx]),
                (_FROM[-dz], _FROM[-dy], _FROM[-dx]),
                dx + x * (dy + y * dz),
                True if cells is None else touched(cells, self._shape, (dz, dy, dx)),
            )
            for dx, dy, dz in STEPS
            if abs(dx) < x and dy < y and dz < z
        ]

    def highest_neighbours(self, ranks: Ranks) -> Ranks:
        ranks = ranks.reshape(self._shape)
        highest = ranks.copy()
        for here, there, _, where in self._steps:
            pulse()
            np.maximum(highest[here], ranks[there], out=highest[here], where=where)
            np.maximum(highest[there], ranks[here], out=highest[there], where=where)
        return highest.ravel()

    def crossings(self, regions: Ranks) -> Iterator[tuple[Ints, Ints]]:
        regions = regions.reshape(self._shape)
        for here, there, offset, where in self._steps:
            differ = np.zeros(self._shape, dtype=bool)
            np.not_equal(regions[here], regions[there], out=differ[here], where=where)
            starts = np.flatnonzero(differ)
            yield starts, starts + offset

    def edges(self) -> Edges:
        none = np.zeros(0, dtype=np.int64)
        batches = self.crossings(np.arange(np.prod(self._shape)))
        return Edges(*(np.concatenate(ends) for ends in zip((none, none), *batches)))

    def strict_extrema(self, values: NDArray[Any], tree_type: str) -> Mask:
        """The points beyond all their neighbours. They are leaves, and are found without a sort."""
        beyond = np.greater if tree_type == "split" else np.less
        values = values.reshape(self._shape)
        found = np.ones(self._shape, dtype=bool)
        for here, there, _, _ in self._steps:
            pulse()
            found[here] &= beyond(values[here], values[there])
            found[there] &= beyond(values[there], values[here])
        return found.ravel()


def wrapped_grid(shape: Sequence[int], cells: Mask | None, periodic: Sequence[bool]) -> Graph:
    """A grid whose last layer lies next to its first along each periodic axis.

    A last layer that repeats the first needs no care: each edge across then doubles one within it.
    """
    added = [(0, int(wraps and size > 1)) for size, wraps in zip(shape, periodic)]
    if not np.any(added):
        return Grid(shape, cells)
    vertices = np.pad(np.arange(np.prod(shape)).reshape(shape), added, "wrap")
    for axis, (_, wraps) in enumerate(added):
        if wraps and cells is not None:
            across = cells.take([0], axis) | cells.take([-1], axis)
            cells = np.concatenate([cells, across], axis)
    return Glued(Grid(vertices.shape, cells), vertices.ravel())


def cell_shape(shape: Sequence[int]) -> tuple[int, ...]:
    return tuple(max(size - 1, 1) for size in shape)


def touched(cells: Mask, shape: Sequence[int], step: Sequence[int] = (0, 0, 0)) -> Mask:
    """The points of a grid of this shape, or its edges along a step, that lie in these cells."""
    for axis, (size, moves) in enumerate(zip(shape, step)):
        if size > 1 and not moves:
            none = np.zeros_like(cells.take([0], axis))
            cells = np.concatenate([none, cells], axis) | np.concatenate([cells, none], axis)
    return cells


def corners(at_points: NDArray[Any]) -> list[NDArray[Any]]:
    """An array on a grid's points, as one on its cells for each corner."""
    found = [at_points]
    for axis in reversed(range(3)):
        if at_points.shape[axis] > 1:
            before = (slice(None),) * axis
            found = [one[(*before, _FROM[side])] for side in (1, -1) for one in found]
    return found
