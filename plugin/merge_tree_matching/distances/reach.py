"""Which leaves lie near enough in space to be partners, under a maximum move."""

from __future__ import annotations

import math
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import cKDTree

from ..errors import InputError
from ..pulse import pulse
from ..tree.branches import Branches, Floats, Ints
from ..tree.merge_tree import MergeTree
from ..tree.periods import separation, shared_periods, wrapping_index

#: Past this, the square of a coordinate could overflow.
_FARTHEST = 1e100
#: Up to this many pairs of leaves, testing them all at once is faster than a k-d tree.
_TABLE_SIZE = 250_000
#: In spacings. On noisy copies, shorter moves bar true partners, and longer ones ease no search.
_SHORT_MOVE = 1.75
#: If this share of the pairs is that near already, a second search would find much the same.
_NEARLY_ALL = 0.999


class Reach:
    """Two leaves may be partners if they are at most `radius` apart, or are the global maxima.

    The way between them may cross the seams of a periodic domain.
    """

    def __init__(self, first: Branches, second: Branches, radius: float) -> None:
        assert first.places is not None and second.places is not None, "see `located`"
        self.radius = radius
        self._trees = first, second
        self._periods = shared_periods(first.periods, second.periods)
        self._places: tuple[Floats, Floats] = first.places, second.places

    def allows(self, leaf: int, partner: int) -> bool:
        """For a leaf of the first tree and one of the second."""
        if any(self._periods):
            return bool(self.allowed(leaf, partner))
        here, there = self._listed[0][leaf], self._listed[1][partner]
        x, y, z = here[0] - there[0], here[1] - there[1], here[2] - there[2]
        return math.sqrt(x * x + y * y + z * z) <= self.radius or not (leaf or partner)

    def allowed(self, leaves: Any, partners: Any) -> NDArray[np.bool_]:
        """`allows` for arrays of leaves, which are broadcast."""
        leaves, partners = np.asarray(leaves), np.asarray(partners)
        here, there = self._places
        near = separation(here[leaves], there[partners], self._periods) <= self.radius
        near |= (leaves == 0) & (partners == 0)
        return near

    def near(self, side: int, leaf: int) -> Ints:
        """The partners that a leaf of the first tree (side 0) or the second may have, in order."""
        if self._table is not None:
            return (self._table[:, leaf] if side else self._table[leaf]).nonzero()[0]
        index = self._indexes[1 - side]
        wide = min(self.radius, 4 * _FARTHEST)
        wide += 1e-9 * (wide + max(self._periods))  # only narrows what is then tested exactly
        found = np.union1d([0], index.query_ball_point(self._places[side][leaf], wide))
        found = found.astype(np.int64)
        return found[self.allowed(found, leaf) if side else self.allowed(leaf, found)]

    def binds(self) -> bool:
        """Whether it rules out any pair."""
        if self._table is not None:
            return not self._table.all()
        here, there = self._places
        x, y, z = np.maximum(here - there.min(axis=0), there.max(axis=0) - here).T
        partners = np.arange(len(there))
        for leaf in (np.sqrt(x * x + y * y + z * z) > self.radius).nonzero()[0]:
            pulse()
            if not self.allowed(leaf, partners).all():
                return True
        return False

    @cached_property
    def _indexes(self) -> list[cKDTree]:
        return [index_of_places(tree, self._periods) for tree in self._trees]

    @cached_property
    def _listed(self) -> list[list[list[float]]]:
        return [places.tolist() for places in self._places]

    @cached_property
    def _table(self) -> NDArray[np.bool_] | None:
        rows, columns = (tree.size for tree in self._trees)
        if rows * columns > _TABLE_SIZE:
            return None
        return self.allowed(np.arange(rows)[:, None], np.arange(columns))


def index_of_places(tree: Branches, periods: tuple[float, ...]) -> cKDTree:
    """The periods are those that a pair of trees share, so only a plain index can be kept."""
    assert tree.places is not None
    return wrapping_index(tree.places, periods) if any(periods) else tree.place_index


def reach_of(first: Branches, second: Branches, radius: float) -> Reach | None:
    """None if there is no limit, or if it rules out no pair. A lone leaf has only one choice."""
    if not radius or min(first.size, second.size) == 1:
        return None
    reach = Reach(first, second, radius)
    return reach if reach.binds() else None


def shorter_move(first: Branches, second: Branches, pairs: dict[int, int]) -> float:
    """How far noise may move a leaf. 0 if that is not known, or if the pairs keep to it already."""
    if first.places is None or second.places is None or min(first.size, second.size) < 2:
        return 0.0
    spacings = (tree.place_index.query(tree.places, [2])[0] for tree in (first, second))
    move = _SHORT_MOVE * float(max(map(np.median, spacings)))
    kept = Reach(first, second, move).allowed(list(pairs), list(pairs.values()))
    return move if kept.mean() < _NEARLY_ALL else 0.0


def has_positions(tree: MergeTree) -> bool:
    """A tree that was given no points has all its nodes at the origin, as a constant one may."""
    return bool(tree.points.any()) or not tree.value_range


def located(tree: MergeTree, label: str) -> Branches:
    """The branches of a tree, with the true positions of its leaves as their places."""
    if not has_positions(tree):
        raise InputError(
            f"{label} has no positions, and a maximum move (MaximumMove) needs them. Give the "
            "tree its points, or set the maximum move to 0 for no limit."
        )
    branches, places = tree.branches, tree.points[: tree.n_leaves]
    if not np.abs(places).max() < _FARTHEST:
        raise InputError(
            f"{label} has a leaf whose position is not a number below {_FARTHEST:g}, and a maximum "
            "move (MaximumMove) needs one. Mend its points, or set the maximum move to 0."
        )
    if branches.places is not None and np.array_equal(branches.places, places):
        return branches
    return Branches(branches.leaf, branches.saddle, branches.elder, places, tree.periods)
