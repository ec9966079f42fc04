"""A box of a regular grid, triangulated as TTK does it. Shapes and indices are (z, y, x).

Seven shifted comparisons give each point a code with a bit for each higher neighbour. A table tells
from the code whether the point is a peak, a saddle or regular. Only the saddles walk uphill.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..pulse import pulse
from .branches import Ints
from .graph import NONE, Around, Edges, Mask, Part, Reduced, Values, jumped

Shape = tuple[int, ...]
Box = tuple[slice, ...]
Codes = NDArray[np.uint16]

_AHEAD = np.array([(1, 1, 0), (1, 1, -1), (1, 0, 0), (1, 0, -1), (0, 1, 0), (0, 1, -1), (0, 0, 1)])
_STEPS = np.concatenate([_AHEAD, -_AHEAD])
#: Points compared at a time, so that the temporaries stay in the cache.
_CHUNK = 1 << 16
#: A walk costs as much as this many points do when all of them jump, and its calls as much as all
#: the points of a small box.
_WALK, _SMALL_BOX = 20, 8000


def steps_in(whole: Shape) -> Ints:
    """To a point's neighbours. A flat grid is cut in its own axes, whichever axis it lacks."""
    return _STEPS[:, np.argsort(np.argsort([size > 1 for size in whole], kind="stable"))]


class _Links(NamedTuple):
    #: For each code: a bit from each connected part of the higher neighbours, whether there is
    #: not just one such part, and the number of the lowest bit, or 14.
    heads: Codes
    is_critical: Mask
    lowest_bit: NDArray[np.uint8]


@lru_cache(None)
def _links() -> _Links:
    near, codes = {tuple(step) for step in _STEPS}, np.arange(1 << 14, dtype=np.uint16)
    touching = np.zeros(1, dtype=np.uint16)  # the neighbours that touch a set of neighbours
    for one in _STEPS:
        bits = sum(1 << at for at, other in enumerate(_STEPS) if tuple(one - other) in near)
        touching = np.append(touching, touching | np.uint16(bits))
    left, heads = codes.copy(), np.zeros_like(codes)
    while left.any():
        heads |= (part := left & -left)
        while (grown := touching.take(part) & left & ~part).any():
            part |= grown
        left &= ~part
    lowest = np.where(codes, np.frexp(codes & -codes)[1] - 1, 14).astype(np.uint8)
    return _Links(heads, (heads == 0) | (heads & (heads - 1) != 0), lowest)


class _Frame(NamedTuple):
    #: The bit and the offset of each step ahead that fits into the box.
    ahead: list[tuple[int, int]]
    #: For each code, the offset of a higher neighbour.
    moves: Ints
    #: Each face, and the bits that do not point out of it.
    faces: list[tuple[tuple[Any, ...], np.uint16]]


@lru_cache(16)
def _frame(shape: Shape, whole: Shape) -> _Frame:
    steps = steps_in(whole)
    offsets = steps @ (shape[1] * shape[2], shape[2], 1)
    fits = np.flatnonzero(np.all(abs(steps[:7]) < shape, axis=1)).tolist()
    faces = [
        ((*[slice(None)] * axis, end), np.uint16((steps[:, axis] != way) @ (1 << np.arange(14))))
        for axis in range(3)
        for end, way in ((0, -1), (-1, 1))
        if shape[axis] > 1
    ]
    ahead = [(1 << bit, int(offsets[bit])) for bit in fits]
    return _Frame(ahead, np.append(offsets, 0).take(_links().lowest_bit), faces)


class Grid(Part):
    """A box of a grid whose shape is `whole`. Points that are `loose` have no edges in it."""

    def __init__(
        self,
        values: Values,
        whole: Shape,
        rising: bool,
        present: Mask | None = None,
        loose: Mask | None = None,
    ) -> None:
        super().__init__(values.ravel(), rising, None if present is None else present.ravel())
        self.shape, self._whole, self._joined = values.shape, whole, self.present
        if loose is not None:
            self._joined = ~loose.ravel() if present is None else (present & ~loose).ravel()
        self._frame = _frame(self.shape, whole)

    def reduced(
        self, shared: Sequence[Box] = (), kept: Ints = NONE, check: Callable[[int], object] = int
    ) -> Reduced:
        """Of the boxes that are `shared` with other pieces, only the peaks within each are kept."""
        codes, moves = self._codes, self._frame.moves
        critical, kept = self._critical(shared, kept)
        is_peak = codes.take(critical) == 0
        peaks, saddles = critical[is_peak], critical[~is_peak]
        lower = kept[codes.take(kept) != 0] if len(kept) else kept
        check(leaves := len(peaks) - len(kept) + len(lower))
        heads, owners = _links().heads.take(codes.take(saddles)), [np.arange(len(saddles))]
        starts = [saddles + moves.take(heads)]
        while len(left := (heads := heads & (heads - 1)).nonzero()[0]):
            heads = heads.take(left)
            owners.append(owners[-1].take(left))
            starts.append(saddles.take(owners[-1]) + moves.take(heads))
        tops, owner = self._climb(np.concatenate([*starts, lower])), np.concatenate(owners)
        joins = (tops.take(owner) != tops[: len(owner)]).nonzero()[0]
        passes = (owner := owner.take(joins)), tops.take(owner), tops.take(joins)
        found = self._reduced(peaks, saddles, passes, lower, tops[len(tops) - len(lower) :])
        return Reduced(*found, leaves)

    def count_peaks(self, shared: Sequence[Box], kept: Ints) -> int:
        """Those that are peaks of the whole field for sure."""
        critical, kept = self._critical(shared, kept)
        return int((self._codes[critical] == 0).sum() - (self._codes[kept] == 0).sum())

    @property
    def summits(self) -> Ints:
        """A peak over each point."""
        return jumped(np.arange(len(self.values)) + self._frame.moves.take(self._codes))

    def around(self, points: Ints) -> Around:
        rows, found = neighbours(self.shape, points, np.vstack([steps_in(self._whole), [0, 0, 0]]))
        if self._joined is not None:
            joined = self._joined[found] & self._joined[points[rows]]
            rows, found = rows[joined], found[joined]
        return rows, found, self.values[found]

    @cached_property
    def _codes(self) -> Codes:
        compare, ahead = np.less_equal if self.rising else np.greater, self._frame.ahead
        codes = _bits(self.values, compare, ahead)
        codes ^= np.uint16(sum(bit for bit, _ in ahead) << 7)
        if self._joined is not None:
            codes &= _bits(self._joined, np.logical_and, ahead)
        cube = codes.reshape(self.shape)
        for face, inward in self._frame.faces:
            cube[face] &= inward
        return codes

    def _critical(self, shared: Sequence[Box], kept: Ints) -> tuple[Ints, Ints]:
        """The peaks and saddles, and all that must be kept."""
        codes, found = self._codes, np.empty(len(self.values), dtype=bool)
        for start in range(0, len(codes), _CHUNK):
            chunk = slice(start, start + _CHUNK)
            _links().is_critical.take(codes[chunk], out=found[chunk], mode="wrap")
        for box in shared:
            within = codes.reshape(self.shape)[box].copy()
            frame = _frame(within.shape, self._whole)
            within &= np.uint16(129 * sum(bit for bit, _ in frame.ahead))
            for face, inward in frame.faces:
                within[face] &= inward
            index = [at + side.start for at, side in zip(np.nonzero(within == 0), box)]
            kept = np.union1d(kept, np.ravel_multi_index(index, self.shape))
        if self.present is None:
            return found.nonzero()[0], kept
        return np.flatnonzero(found & self.present), kept[self.present[kept]]

    def _climb(self, starts: Ints) -> Ints:
        """A peak over each start."""
        codes, moves = self._codes, self._frame.moves
        if len(codes) < _SMALL_BOX + _WALK * len(starts):
            return self.summits.take(starts)
        which, at = np.arange(len(starts)), starts
        while len(at):
            pulse()
            for _ in range(8):
                at = at + moves.take(codes.take(at))
            starts[which] = at
            going = codes.take(at).nonzero()[0]
            which, at = which.take(going), at.take(going)
        return starts


def _bits(values: Values, compare: np.ufunc, ahead: list[tuple[int, int]]) -> Codes:
    """Where an edge passes the comparison, its start gets a low bit and its end a high one."""
    count = len(values)
    starts, ends = np.zeros((2, count), dtype=np.uint8)
    for start in range(0, count, _CHUNK):
        pulse()
        for bit, step in ahead:
            stop = max(start, min(start + _CHUNK, count - step))
            found = compare(values[start:stop], values[start + step : stop + step]).view(np.uint8)
            found *= bit
            starts[start:stop] |= found
            ends[start + step : stop + step] |= found
    codes = np.multiply(ends, 128, dtype=np.uint16)
    codes |= starts
    return codes


def neighbours(
    shape: Shape,
    points: Ints,
    steps: Ints,
    periodic: Sequence[bool] = (False, False, False),
    cells: Mask | None = None,
) -> tuple[Ints, Ints]:
    """The edges along these steps, as an index into `points` and the other end.

    With `cells`, which has the grid's shape and marks their first corners, only their edges exist.
    """
    index = np.unravel_index(points, shape)
    exists, found = np.ones((len(points), len(steps)), dtype=bool), 0
    for at, along, size, wraps in zip(index, steps.T, shape, periodic):
        there = at[:, None] + along
        exists &= (there >= 0) & (there < size) | (wraps and size > 1)
        found = found * size + there % size
    if cells is not None:
        held = np.zeros_like(exists)
        for sides in product((0, 1), repeat=3):
            back = np.where(steps, steps < 0, sides)
            held |= cells[tuple(at[:, None] - by for at, by in zip(index, back.T))]
        exists &= held
    return np.nonzero(exists)[0], np.asarray(found)[exists]


def grid_edges(shape: Shape, points: Ints, periodic: Sequence[bool], cells: Mask | None) -> Edges:
    """All edges at some points, and all that close a periodic axis. `cells` marks those that exist.

    A last layer that repeats the first needs no care: each edge across then doubles one within it.
    """
    cells = None if cells is None else cells.reshape(cell_shape(shape))
    steps, asked = steps_in(shape), [(points, steps_in(shape))] * bool(len(points))
    for axis, size in enumerate(shape):
        wraps = periodic[axis] and size > 1
        if wraps:
            asked.append((layer(shape, axis, size - 1), steps[steps[:, axis] > 0]))
        if cells is not None and size > 1:
            across = (cells.take([0], axis) | cells.take([-1], axis)) & wraps
            cells = np.concatenate([cells, across], axis)
    first, second = [NONE], [NONE]
    for starts, ways in asked:
        for step in ways:
            pulse()
            rows, ends = neighbours(shape, starts, step[None], periodic, cells)
            first.append(starts[rows])
            second.append(ends)
    return Edges(np.concatenate(first), np.concatenate(second))


def layer(shape: Shape, axis: int, at: int) -> Ints:
    """The points with one index along an axis."""
    index = [np.arange(size) if one != axis else np.array([at]) for one, size in enumerate(shape)]
    return np.ravel(np.ravel_multi_index(np.ix_(*index), shape))


def cell_shape(shape: Sequence[int]) -> Shape:
    return tuple(max(size - 1, 1) for size in shape)


def touched(cells: Mask, shape: Sequence[int]) -> Mask:
    """The points of a grid of this shape that lie in these cells."""
    found = np.zeros(shape, dtype=bool)
    for corner in corners(found):
        corner |= cells.reshape(corner.shape)
    return found.ravel()


def corners(at_points: NDArray[Any]) -> list[NDArray[Any]]:
    """An array on a grid's points, as one on its cells for each corner."""
    found = [at_points]
    for axis in reversed(range(3)):
        if at_points.shape[axis] > 1:
            sides = slice(None, -1), slice(1, None)
            found = [one[(*[slice(None)] * axis, side)] for side in sides for one in found]
    return found
