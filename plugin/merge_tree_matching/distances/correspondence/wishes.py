"""Which partners the leaves of two trees would like, of those that a given cost admits."""

from __future__ import annotations

from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from ...tree.branches import Ints
from ...tree.merge_tree import MergeTree
from ...tree.periods import separation, shared_periods
from ..interleaving.leaf_matching import LeafPairs
from ..reach import Reach
from .assignment import assigned, by_score
from .in_place import in_place
from .nearness import (
    Features,
    Links,
    diagram_places,
    links_in_diagram,
    links_in_space,
    prominence,
    share_a_domain,
)

#: Only so many of a tree's most persistent leaves get a wish, which bounds the work.
MOST_LEAVES = 50_000
#: A leaf whose wish fails is offered so many of the nearest leaves, and of the nearest large ones.
_OFFERS = 8
#: So many of the best links are assigned at once. The others, of noise, are granted one by one.
_ASSIGNED = 1000
#: A member of an ensemble is explained against several others.
_FEATURES: WeakKeyDictionary[MergeTree, Features] = WeakKeyDictionary()


def _features(tree: MergeTree, periods: tuple[float, ...]) -> Features:
    if tree not in _FEATURES or _FEATURES[tree].periods != periods:
        _FEATURES[tree] = Features(tree, MOST_LEAVES, periods)
    return _FEATURES[tree]


class Wishes:
    """`diagram_only` is for the bottleneck distance, which compares saddles and no merges."""

    def __init__(
        self,
        trees: tuple[MergeTree, MergeTree],
        delta: float,
        reach: Reach | None,
        diagram_only: bool,
    ) -> None:
        self.trees = first, second = trees[0].branches, trees[1].branches
        self.delta, self.diagram_only = delta, diagram_only
        self._reach = reach
        #: How many leaves of each tree must be matched.
        self.big = first.count_big(delta), second.count_big(delta)
        self.weights = prominence(first).tolist(), prominence(second).tolist()
        self._in_space: tuple[Features, Features, Links] | None = None
        if reach is not None or share_a_domain(*trees):
            self._periods = shared_periods(trees[0].periods, trees[1].periods)
            here, there = (_features(tree, self._periods) for tree in trees)
            self._places = here.places, there.places
            links = links_in_space(here, there)
            self._in_space = here, there, links
        else:
            unit = max(abs(end) for one in self.trees for end in (one.leaf[0], one.saddle[0])) or 1
            self._periods = (0.0, 0.0, 0.0)
            self._places = diagram_places(first, unit), diagram_places(second, unit)
            links = links_in_diagram(*(places[:MOST_LEAVES, :2] for places in self._places))
        links = by_score(links.where(self._admits(links.leaves, links.partners)))
        #: The best pairs, and then all that are better than none. Both start with the likeliest.
        self.first_choices = assigned(links.where(np.arange(min(len(links.scores), _ASSIGNED))))
        self.all_choices = list(zip(links.leaves.tolist(), links.partners.tolist()))

    def needs(self, leaf: int, partner: int) -> bool:
        return leaf < self.big[0] or partner < self.big[1]

    def offers(self, side: int, leaf: int) -> list[tuple[int, float]]:
        """Some partners for a big leaf of either tree, nearest first, with their distances."""
        own, other = self.trees[side], self.trees[1 - side]
        every = np.arange(other.size)
        partners = every[self._admits(every, leaf) if side else self._admits(leaf, every)]
        apart = separation(
            self._places[side][leaf], self._places[1 - side][partners], self._periods
        )
        order = apart.argsort(kind="stable")
        large = partners[order] < other.count_big(own.half[leaf] - self.delta)
        large |= np.arange(len(order)) < _OFFERS
        order = order[large][: 2 * _OFFERS]
        return list(zip(partners[order].tolist(), apart[order].tolist()))

    def denied(self, matched: Ints) -> LeafPairs:
        """Leaves that their places show to be one feature, against some rows (leaf, partner)."""
        return in_place(*self._in_space, matched) if self._in_space else {}

    def _admits(self, leaves: Any, partners: Any) -> NDArray[np.bool_]:
        first, second = self.trees
        fits: NDArray[np.bool_] = (
            np.abs(first.leaf_array[leaves] - second.leaf_array[partners]) <= self.delta
        )
        if self.diagram_only:
            fits &= np.abs(first.saddle_array[leaves] - second.saddle_array[partners]) <= self.delta
            fits &= (leaves == 0) == (partners == 0)
        if self._reach is not None:
            fits &= self._reach.allowed(leaves, partners)
        return fits
