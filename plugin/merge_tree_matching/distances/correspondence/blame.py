"""Which pairs make a zigzag dear. A pair is named by its leaf in the first tree."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from ..interleaving.leaf_matching import inverse
from ..matching.zigzag import Witness


class Blame:
    def __init__(self, witness: Witness) -> None:
        self._zigzag, self._forward = witness
        self._back = inverse(self._zigzag.pairs)
        self._passed_by: dict[int, list[int]] = defaultdict(list)
        for mover, passed in self._zigzag.swaps.items():
            for other in passed:
                self._passed_by[other].append(mover)

    def dearer_than(self, delta: float) -> list[int]:
        """Branches of the zigzag, as the other methods take them."""
        return [branch for branch, cost in self._zigzag.costs.items() if cost > delta]

    def around(self, branch: int) -> list[int]:
        """The pairs of a branch, of those that it passes, and of their parents in both BDTs."""
        involved = [branch, *self._zigzag.swaps.get(branch, ())]
        return self._pairs_of([*involved, *self._parents(involved)])

    def nearest_among(self, spare: set[int], branches: Iterable[int]) -> set[int]:
        """For each branch, the spare pairs that are the fewest swaps away from it."""
        found: set[int] = set()
        reached: set[int] = set()
        for branch in branches:
            ring = {branch}
            while ring and not (near := spare.intersection(self._pairs_of(ring))):
                reached |= ring
                ring = self._swapping_with(ring) - reached
            found |= near
        return found

    def history(self, branch: int) -> list[int]:
        """The pairs that the cost of a branch can depend on."""
        ring, reached = {branch}, set[int]()
        while ring:
            reached |= ring
            ring = self._swapping_with(ring) - reached
        while parents := self._parents(ring or reached) - reached:
            ring = parents
            reached |= parents
        return self._pairs_of(sorted(reached))

    def _swapping_with(self, branches: set[int]) -> set[int]:
        swaps = self._zigzag.swaps
        return {one for at in branches for one in (*swaps.get(at, ()), *self._passed_by[at])}

    def _parents(self, branches: Iterable[int]) -> set[int]:
        zigzag = self._zigzag
        parents = set()
        for branch in branches:
            parents.add(zigzag.start.parent.get(branch, -1))
            if branch in zigzag.pairs:
                parents.add(self._back.get(zigzag.end.parent[zigzag.pairs[branch]], -1))
        return parents - {-1}

    def _pairs_of(self, branches: Iterable[int]) -> list[int]:
        pairs = self._zigzag.pairs
        return [one if self._forward else pairs[one] for one in branches if one in pairs]


def behind_the_cost(witness: Witness) -> list[list[int]]:
    """The pairs around the dearest branch, and then all that its cost can depend on."""
    costs, blame = witness.zigzag.costs, Blame(witness)
    dearest = max(costs, key=costs.__getitem__)
    return [blame.around(dearest), blame.history(dearest)]
