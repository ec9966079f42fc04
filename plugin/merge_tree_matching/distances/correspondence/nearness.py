"""How likely two leaves are to be one feature: by their places in space, or else in the diagram."""

from __future__ import annotations

import copy
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import cKDTree

from ...pulse import pulse
from ...tree.branches import Branches, Floats, Ints
from ...tree.merge_tree import MergeTree
from ...tree.periods import separation, shared_periods, wrapping_index

#: A feature with this share of its tree's range counts half, and much smaller ones count as noise.
_HALF_WEIGHT = 0.03
#: Leaves are looked up in classes, each of half the persistence of the last. One takes the rest.
_CLASSES = 12
#: A leaf's peers are those of its own class, of all earlier ones, and of so many later ones.
_PEER_CLASSES = 2
#: Candidates for each leaf: so many among its peers, and as many among all leaves.
_NEIGHBOURS = 4
#: Even in a crowd, a leaf may have gone this many typical moves.
_MOVES = 3
#: Where nothing moves, a distance below this share of the room around a leaf counts as none.
_BLUR = 0.02
#: Nodes span a little less than their domain, so their box is widened by this share of its size.
_MARGIN = 0.05
#: Past this, the square of a coordinate could overflow.
_FARTHEST = 1e100


class Links(NamedTuple):
    """Candidate pairs of a leaf of the first tree and one of the second."""

    leaves: Ints
    partners: Ints
    #: Positive, and higher for a likelier pair.
    scores: Floats

    def where(self, chosen: NDArray[np.bool_] | Ints) -> Links:
        return Links(self.leaves[chosen], self.partners[chosen], self.scores[chosen])


def prominence(tree: Branches) -> Floats:
    """For each leaf, a weight from 0 for noise to nearly 1 for any clear feature."""
    share = _shares(tree)
    return share / (share + _HALF_WEIGHT)


def _shares(tree: Branches) -> Floats:
    persistence = tree.leaf_array - tree.saddle_array
    shares: Floats = persistence / (persistence[0] or 1)
    return shares


def weighted_quantile(values: Floats, weights: Floats, share: float) -> float:
    order = values.argsort(kind="stable")
    total = np.cumsum(weights[order])
    return float(values[order[np.searchsorted(total, share * total[-1])]])


class Features:
    """The leaves of a tree as points in space. Only the first `count` are looked at, if given.

    The first `clear` leaves are all peers, however their persistence differs.
    """

    def __init__(
        self,
        tree: MergeTree,
        count: int | None = None,
        periods: Sequence[float] = (0.0, 0.0, 0.0),
        clear: int = 1,
    ) -> None:
        points = tree.points
        self.tree, self.periods = tree.branches, periods
        self.places = points[: tree.n_leaves]
        self.count = min(count or tree.n_leaves, tree.n_leaves)
        #: Each leaf's persistence as a share of the range. That of a constant tree is 0.
        self.shares = _shares(self.tree)[: self.count]
        self.weights = prominence(self.tree)[: self.count]
        self.diameter = float(np.linalg.norm(np.ptp(points, axis=0)))
        least = 0.5 ** np.arange(1, _CLASSES)
        ends = np.maximum(clear, np.searchsorted(-self.shares, -least)).tolist()
        self._ends: list[int] = ends + [self.count] * (1 + _PEER_CLASSES)
        self._indexes: dict[int, cKDTree] = {}
        #: The distance from each leaf to its nearest peer, or else across the tree.
        self.room = np.empty(self.count)
        for number, leaves in self.classes():
            apart = self.peers(number).query(self.places[leaves], k=[2])[0][:, 0]
            self.room[leaves] = np.minimum(apart, self.diameter)

    def shifted(self, by: Floats) -> Features:
        """The same features, each moved by its row, with the room that it had."""
        moved = copy.copy(self)
        moved.places, moved._indexes = self.places[: self.count] + by, {}
        return moved

    def classes(self) -> Iterator[tuple[int, Ints]]:
        for number, (start, end) in enumerate(zip([0, *self._ends], self._ends[:_CLASSES])):
            if start < end:
                pulse()
                yield number, np.arange(start, end)

    def peers(self, number: int = _CLASSES - 1) -> cKDTree:
        """The places of the peers of a class. Those of the last class are all the leaves."""
        end = self._ends[number + _PEER_CLASSES]
        if end not in self._indexes:
            self._indexes[end] = wrapping_index(self.places[:end], self.periods)
        return self._indexes[end]

    def nearest_in(self, other: Features) -> tuple[Ints, Ints, Floats]:
        """Leaves with their candidates in another tree, and each one's way to its nearest peer."""
        found = [nearest(other.peers(), self.places, np.arange(self.count))[:2]]
        moves = np.empty(self.count)
        for number, leaves in self.classes():
            own, partners, moves[leaves] = nearest(other.peers(number), self.places, leaves)
            found.append((own, partners))
        own, partners = (np.concatenate(part) for part in zip(*found))
        return own, partners, moves


def nearest(
    index: cKDTree, places: Floats, leaves: Ints, norm: float = 2
) -> tuple[Ints, Ints, Floats]:
    """Each leaf with each of its few nearest points of the index, and its way to the nearest."""
    ranks = list(range(1, 1 + min(_NEIGHBOURS, index.n)))
    apart, partners = index.query(places[leaves], k=ranks, p=norm)
    return leaves.repeat(len(ranks)), partners.ravel().astype(np.int64), apart[:, 0]


def _each_once(leaves: list[Ints], partners: list[Ints], size: int) -> tuple[Ints, Ints]:
    return np.divmod(np.unique(np.concatenate(leaves) * size + np.concatenate(partners)), size)


def links_in_space(first: Features, second: Features) -> Links:
    """A pair scores by how much nearer its leaves lie than chance would put two such features.

    So noise, which is dense, cannot take the partner of a peak that has moved past it.
    """
    forward, backward = first.nearest_in(second), second.nearest_in(first)
    leaves, partners = _each_once(
        [forward[0], backward[1]], [forward[1], backward[0]], second.count
    )
    moves = np.concatenate([forward[2], backward[2]])
    typical = weighted_quantile(moves, np.concatenate([first.shares, second.shares]) ** 2, 0.5)

    unit = max(first.diameter, second.diameter) or 1.0
    room = np.minimum(first.room[leaves], second.room[partners])
    room = np.maximum(room, max(_MOVES * typical, 1e-9 * unit))
    apart = separation(first.places[leaves], second.places[partners], first.periods)
    surprise = np.log(room / np.hypot(apart, np.maximum(typical, _BLUR * room)))
    span = 2 * max(first.tree.half[0], second.tree.half[0]) or 1.0
    change = np.abs(first.tree.leaf_array[leaves] - second.tree.leaf_array[partners])
    weights = np.minimum(first.weights[leaves], second.weights[partners])
    links = Links(leaves, partners, surprise * weights * (span / (span + 2 * change)))
    return links.where(links.scores > 0)


def diagram_places(tree: Branches, unit: float) -> Floats:
    """Rows (leaf, saddle, 0)."""
    places: Floats = np.column_stack([tree.diagram, np.zeros(tree.size)]) / unit
    return places


def links_in_diagram(first: Floats, second: Floats) -> Links:
    """Of rows (leaf, saddle). A pair scores what it saves in the 2-Wasserstein distance."""
    forward = nearest(cKDTree(second), first, np.arange(len(first)), np.inf)
    backward = nearest(cKDTree(first), second, np.arange(len(second)), np.inf)
    roots = np.zeros(1, dtype=np.int64)
    leaves, partners = _each_once(
        [roots, forward[0], backward[1]], [roots, forward[1], backward[0]], len(second)
    )
    here, there = first[leaves], second[partners]
    removal = (np.ptp(here, axis=1) ** 2 + np.ptp(there, axis=1) ** 2) / 4
    links = Links(leaves, partners, removal - np.abs(here - there).max(axis=1) ** 2)
    links.scores[0] = 2 * np.abs(links.scores).max() + 1  # the global pairs belong together
    return links.where(links.scores > 0)


def is_located(tree: MergeTree) -> bool:
    """A tree that was given no points has them all at the origin."""
    return bool(0 < np.abs(tree.points).max() < _FARTHEST)


def share_a_domain(first: MergeTree, second: MergeTree) -> bool:
    """Whether both have positions, and one's middle lies within the other's box, seams aside."""
    if not (is_located(first) and is_located(second)):
        return False
    points = first.points, second.points
    sizes = np.maximum(*(np.ptp(one, axis=0) for one in points))
    here, there = (one.min(axis=0) + one.max(axis=0) for one in points)
    overlaps = np.abs(here - there) / 2 <= sizes / 2 + _MARGIN * np.linalg.norm(sizes)
    return bool(np.all(overlaps | np.greater(shared_periods(first.periods, second.periods), 0)))
