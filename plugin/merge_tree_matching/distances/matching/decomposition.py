"""Branch decomposition trees (BDTs). A branch has the number of its leaf."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NamedTuple

from ...tree.branches import Branches


class Decomposition(NamedTuple):
    """A BDT, or the part of one that is left when whole subtrees of persistence pairs are cut."""

    tree: Branches
    saddle: dict[int, float]
    #: -1 for the root branch.
    parent: dict[int, int]

    def half(self, branch: int) -> float:
        """Half the length of a branch: the cost of inserting or deleting it."""
        return (self.tree.leaf[branch] - self.saddle[branch]) / 2


def by_persistence(tree: Branches, leaves: Iterable[int]) -> Decomposition:
    """The elder-rule BDT on some leaves, which must include the elder of each."""
    saddle, elder = tree.saddle, tree.elder
    parent = {leaf: elder[leaf] for leaf in leaves}
    return Decomposition(tree, {leaf: saddle[leaf] for leaf in parent}, parent)


def by_priority(tree: Branches, rank: Mapping[int, float]) -> Decomposition:
    """The BDT in which the leaf of least rank continues at each saddle.

    Their elders that have no rank are unmatched, and are put in as their persistence pairs.
    """
    heights, elders = tree.saddle, tree.elder
    head = {leaf: leaf for leaf in rank}  # the leaf that runs along each elder-rule branch
    for leaf in rank:
        while leaf and elders[leaf] not in head:
            leaf = elders[leaf]
            head[leaf] = leaf
    saddle: dict[int, float] = {}
    parent: dict[int, int] = {}
    for branch in sorted(head, key=heights.__getitem__, reverse=True):
        if branch:
            winner, loser = head[elders[branch]], head[branch]
            if loser in rank and winner in rank and rank[loser] < rank[winner]:
                winner, loser = loser, winner
                head[elders[branch]] = winner
            saddle[loser], parent[loser] = heights[branch], winner
    for branch in reversed(parent):  # of three or more children, an early winner may lose later
        if saddle.get(parent[branch]) == saddle[branch]:
            parent[branch] = parent[parent[branch]]
    saddle[head[0]], parent[head[0]] = heights[0], -1
    return Decomposition(tree, saddle, parent)


def completed(part: Decomposition) -> Decomposition:
    """The whole BDT: each leaf that was left out hangs on as its persistence pair."""
    tree, saddle, parent = part.tree, dict(part.saddle), dict(part.parent)
    for leaf in range(tree.size):
        if leaf not in parent:
            carrier = tree.elder[leaf]
            while parent[carrier] >= 0 and saddle[carrier] >= tree.saddle[leaf]:
                carrier = parent[carrier]
            saddle[leaf], parent[leaf] = tree.saddle[leaf], carrier
    return Decomposition(tree, saddle, parent)


class Removable(NamedTuple):
    """Which branches may go unmatched: those that one tie-break makes persistence pairs."""

    branches: frozenset[int]
    #: Groups of tied leaves that start at one saddle. One of each must be the elder.
    rivals: tuple[frozenset[int], ...]

    def allows(self, unmatched: set[int]) -> bool:
        return unmatched <= self.branches and not any(tied <= unmatched for tied in self.rivals)


#: Whether a leaf's branch may start at a height, given whether it is a persistence pair there.
Allowed = Callable[[int, float, bool], bool]


class _Junction(NamedTuple):
    height: float
    #: The elder-rule branches that meet here, the elder first.
    children: list[int]


class Decompositions:
    """Lists the BDTs of a small tree: there are about two to the power of its leaves.

    Without `any_tie_break`, the persistence pairs are the tree's own and no others.
    """

    def __init__(self, tree: Branches, any_tie_break: bool) -> None:
        self._tree = tree
        self._any_tie_break = any_tie_break
        meeting: dict[tuple[float, int], list[int]] = {}
        for branch in tree.downward:
            elder = tree.elder[branch]
            meeting.setdefault((tree.saddle[branch], elder), [elder]).append(branch)
        self._junctions = [_Junction(height, meet) for (height, _), meet in meeting.items()]

    def where(
        self, allowed: Allowed = lambda *_: True
    ) -> Iterator[tuple[Decomposition, Removable]]:
        """All BDTs whose branches are allowed."""
        empty = Decomposition(self._tree, {}, {})
        heads = list(range(self._tree.size))
        return self._from(0, heads, empty, Removable(frozenset(), ()), allowed)

    def _from(
        self, index: int, heads: list[int], part: Decomposition, may: Removable, allowed: Allowed
    ) -> Iterator[tuple[Decomposition, Removable]]:
        tree = self._tree
        if index == len(self._junctions):
            if allowed(heads[0], tree.saddle[0], False):
                part.saddle[heads[0]], part.parent[heads[0]] = tree.saddle[0], -1
                yield part, may
            return
        height, children = self._junctions[index]
        top = tree.leaf[children[0]]
        highest = [child for child in children if tree.leaf[child] == top]
        paired = {
            heads[child]
            for child in children
            if tree.leaf[heads[child]] == tree.leaf[child] and highest != [child]
        }
        rivals = (frozenset(heads[child] for child in highest),) if len(highest) > 1 else ()
        if not self._any_tie_break:
            paired, rivals = {child for child in children[1:] if heads[child] == child}, ()
        for winner in (heads[child] for child in children):
            ending = [heads[child] for child in children if heads[child] != winner]
            if all(allowed(leaf, height, leaf in paired) for leaf in ending):
                after = heads.copy()
                after[children[0]] = winner
                saddle = {**part.saddle, **dict.fromkeys(ending, height)}
                parent = {**part.parent, **dict.fromkeys(ending, winner)}
                removable = Removable(
                    may.branches | paired.intersection(ending),
                    may.rivals + tuple(tied for tied in rivals if winner not in tied),
                )
                yield from self._from(
                    index + 1, after, Decomposition(tree, saddle, parent), removable, allowed
                )
