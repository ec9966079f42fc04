"""The cover of one side where many branches are alike, and single exchanges would grow long.

At a cost that is too low, a largest matching leaves a crowd of branches with too few partners
among them. The cost rises to the least at which that crowd has enough, so it never overshoots, and
like Newton's method it needs few rounds.
"""

from __future__ import annotations

import numpy as np

from ...pulse import pulse
from .graphs import Graph, InReach, Runs, Squares
from .neighbours import Side

#: The branches are taken in batches that grow by this factor, as a rising cost makes most small.
_GROWTH = 16


def cover_crowds(side: Side, cost: float) -> tuple[float, list[int]]:
    """The least cost, from `cost` up, at which the big branches have partners, and those."""
    own = side.own
    if own.count_big(cost) == 1:
        return cost, [0]
    graph: Graph = Squares(side) if side.reach is None else InReach(side)
    halves = np.array(own.half)
    batch = own.size if side.reach is None else _GROWTH
    mates = [-1]
    while True:
        count = min(batch, own.count_big(cost))
        matching = _Matching(graph.runs(count, cost), len(graph.partners))
        matching.sweep(graph.in_sweep_order(count).tolist())
        matching.prefer(mates[:count] + [-1] * (count - len(mates)))
        crowd, unreached = matching.enlarge()
        mates = matching.mates
        if crowd:
            branches = np.array(crowd)
            # Each partner that comes into range, and each branch that becomes small, helps one.
            ranks = np.frombuffer(unreached, dtype=np.uint8).nonzero()[0]
            reliefs = np.concatenate([graph.distances(branches, ranks), halves[branches]])
            lacking = mates.count(-1) - 1
            cost = float(np.partition(reliefs, lacking - 1)[lacking - 1])
        elif count < own.count_big(cost):
            batch *= _GROWTH
        else:
            return cost, [0, *graph.partners[mates[1:]].tolist()]


class _Pool:
    """Partners that can each be taken once. A search of a run is one call of `bytearray.find`."""

    def __init__(self, runs: Runs, present: bytearray) -> None:
        self.present = present
        self._listed, self._first, self._start, self._stop = (
            np.ascontiguousarray(part).data for part in runs
        )
        #: A partner is listed in several places, and is struck from each when it is met there.
        self._marks = bytearray(np.frombuffer(present, dtype=np.uint8)[runs.listed].tobytes())

    def take(self, branch: int, upward: bool = True, lowest: bool = False) -> int:
        """Remove a partner of a branch, any or the `lowest`, and return it; -1 if it has none."""
        marks, listed, present = self._marks, self._listed, self.present
        find = marks.find if upward else marks.rfind
        best = -1
        for run in range(self._first[branch], self._first[branch + 1]):
            start, stop = self._start[run], self._stop[run]
            while (place := find(1, start, stop)) >= 0 and not present[listed[place]]:
                marks[place] = 0
            if place >= 0 and (best < 0 or listed[place] < best):
                best = listed[place]
                if not lowest:
                    break
        if best >= 0:
            present[best] = 0
        return best


class _Matching:
    def __init__(self, runs: Runs, partners: int) -> None:
        self._runs, self._partners = runs, partners
        #: The rank of each branch's partner, or -1.
        self.mates = [-1] * (len(runs.first) - 1)

    def sweep(self, order: list[int]) -> None:
        """Give each the partner that the sweep would leave behind first: on a line, the best."""
        free = _Pool(self._runs, bytearray([1]) * self._partners)
        for branch in order:
            pulse()
            self.mates[branch] = free.take(branch, lowest=True)

    def prefer(self, mates: list[int]) -> None:
        if mates.count(-1) < self.mates.count(-1):
            self.mates = mates

    def enlarge(self) -> tuple[list[int], bytearray]:
        """Make it a largest matching, by the depth-first phases of Pothen and Fan.

        Returns the branches that exchanges reach from the unmatched, and the partners they do not.
        """
        holders = {rank: branch for branch, rank in enumerate(self.mates)}
        free = _Pool(self._runs, bytearray(rank not in holders for rank in range(self._partners)))
        upward = True
        while True:
            waiting = [branch for branch, rank in enumerate(self.mates) if branch and rank < 0]
            unseen = _Pool(self._runs, bytearray([1]) * self._partners)
            crowd: list[int] = []
            placed = [self._place(one, holders, free, unseen, upward, crowd) for one in waiting]
            if not any(placed):
                return crowd, unseen.present
            upward = not upward

    def _place(
        self,
        start: int,
        holders: dict[int, int],
        free: _Pool,
        unseen: _Pool,
        upward: bool,
        seen: list[int],
    ) -> bool:
        path = [start]
        while (rank := free.take(path[-1])) < 0:
            pulse()
            seen.append(path[-1])
            while (rank := unseen.take(path[-1], upward)) < 0:
                path.pop()
                if not path:
                    return False
            path.append(holders[rank])
        unseen.present[rank] = 0
        for branch in reversed(path):
            holders[rank] = branch
            self.mates[branch], rank = rank, self.mates[branch]
        return True
