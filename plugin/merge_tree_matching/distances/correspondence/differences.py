"""The changes between two trees as a table with a sentence for each, led by the distance's."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...errors import whole_number
from ...tree.periods import separation, shared_periods
from .cause import Cause, Reason, cause_of, keeps_parent, merge_levels
from .changes import Change, Changes, What
from .explanation import Words, rounded, sentence
from .pairing import BDT, Pairing

_BY_REASON = {
    Reason.UNMATCHED: What.PRESENCE,
    Reason.LEAF: What.LEAF,
    Reason.SADDLE: What.SADDLE,
    Reason.ROOT: What.ROOT,
    Reason.PARENT: What.NEIGHBOUR,
    Reason.MERGE: What.SADDLE,
}
_SUBJECTS = {What.LEAF: "", What.SADDLE: "saddle ", What.ROOT: "root "}


class _Row(NamedTuple):
    change: Change
    #: Of the end that changed, in either tree.
    values: tuple[float, float]
    description: str

    @property
    def kind(self) -> str:
        if self.change.what is What.PRESENCE:
            return "appeared" if self.change.first < 0 else "vanished"
        if self.change.what is What.NEIGHBOUR:
            return "rejoined"
        before, after = self.values
        return _SUBJECTS[self.change.what] + ("rose" if after > before else "fell")


class Differences:
    """Sentences are made only for the rows that are asked for."""

    def __init__(self, matching: Pairing) -> None:
        self._matching = matching
        self._rows: list[_Row] = []
        #: By falling cost.
        self.changes: list[Change] = []
        if matching.cost:
            self._changes = changes = Changes(matching)
            self._words = Words(changes.first, changes.second, matching.cost)
            self._rows = [self._leader(cause_of(matching))]
            leader = self._rows[0].change
            self.changes = [leader, *(one for one in changes.listed if not _is_same(one, leader))]

    def table(self, most: int | None) -> dict[str, NDArray[Any]]:
        matching = self._matching
        most = None if most is None else whole_number("most", most, 1)
        self._rows += map(self._row, self.changes[len(self._rows) : most])
        rows = self._rows[:most]
        first, second, what = np.array([row.change[:3] for row in rows], int).reshape(-1, 3).T
        trees = matching.first.tree, matching.second.tree
        here, there = (
            tree.points[np.where(what == What.ROOT, -1, leaves)]
            for tree, leaves in zip(trees, (first, second))
        )
        move = separation(here, there, shared_periods(*(tree.periods for tree in trees)))
        values = np.array([row.values for row in rows]).reshape(-1, 2)
        pair = np.where(first < 0, matching.pair_of[1][second], first)
        return {
            "Rank": np.arange(1, len(rows) + 1, dtype=np.int32),
            "Cost": np.array([row.change.cost for row in rows]),
            "Kind": np.array([row.kind for row in rows], dtype=str),
            "Description": np.array([row.description for row in rows], dtype=str),
            **dict(zip("XYZ", np.where(first[:, None] < 0, there, here).T)),
            "FirstValue": values[:, 0],
            "SecondValue": values[:, 1],
            "Move": np.where(what == What.PRESENCE, np.nan, move),
            "Pair": pair.astype(np.int32),
            "FirstBranch": first.astype(np.int32),
            "SecondBranch": second.astype(np.int32),
        }

    def _leader(self, cause: Cause) -> _Row:
        """The critical pair's change; or, if that only makes way for another, the other."""
        matching, chain, cost = self._matching, self._changes.chain, self._matching.cost
        critical = int(matching.costs.argmax())
        is_crossed = cause.reason is not Reason.ROOT and np.sum(chain == chain[critical]) > 1
        own = self._explained(cause, critical)
        involved = set(chain[self._involved(cause, critical)].tolist())
        listed = [one for one in self._changes.listed if 2 * one.size >= cost]
        listed = [one for one in listed if one.what is not What.ROOT]
        near = [one for one in listed if chain[self._pair(one)] in involved]
        if is_crossed:
            near = near or listed
        elif own.change.what in (What.SADDLE, What.NEIGHBOUR):
            near = [one for one in near if one.what in (What.SADDLE, What.NEIGHBOUR)]
            near = [one for one in near if one.cost == cost or _is_same(one, own.change)]
            near = near or [one for one in listed if one.size > cost]
        elif len(involved) == 1:
            return own
        largest = max(near, key=lambda one: (one.size, _is_same(one, own.change)), default=None)
        if largest is None or (largest[:3] == own.change[:3] and not is_crossed):
            return own
        row = self._row(largest._replace(cost=cost))
        if largest.size > cost:
            cheaper = f" Matched otherwise, it costs only {rounded(cost, 0)}."
            return row._replace(description=row.description + cheaper)
        return row

    def _pair(self, change: Change) -> int:
        return change.first if change.first >= 0 else int(self._matching.pair_of[1][change.second])

    def _involved(self, cause: Cause, critical: int) -> list[int]:
        """The pairs whose change can be what the critical one pays for."""
        matching = self._matching
        if cause.reason in (Reason.LEAF, Reason.ROOT):
            return [critical]
        pairs = [critical, *cause.pair.swaps, *[cause.other] * (cause.other >= 0)]
        pairs += [at for at, pair in enumerate(matching.pairs) if critical in pair.swaps]
        if cause.reason is Reason.UNMATCHED:
            return pairs
        for side, bdt in enumerate((matching.first, matching.second)):
            parent = bdt.parent[matching.ends[critical, side]]
            pairs += [matching.pair_of[side][parent]] * int(parent >= 0)
        return pairs

    def _explained(self, cause: Cause, critical: int) -> _Row:
        """The critical pair as `explain` tells it."""
        matching = self._matching
        bdts, (first, second) = (matching.first, matching.second), matching.ends[critical].tolist()
        what = _BY_REASON[cause.reason]
        if cause.reason is Reason.SADDLE and not keeps_parent(matching, first, second):
            what = What.SADDLE if matching.diagram_only else What.NEIGHBOUR
        change = Change(first, second, what, matching.cost, matching.cost)
        values = _values(bdts, change)
        if cause.reason is Reason.MERGE:
            here, there = (
                float(merge_levels(bdt, leaf, other[None])[0])
                for bdt, leaf, other in zip(bdts, (first, second), matching.ends[cause.other])
            )
            values = here, there
        return _Row(change, values, sentence(matching))

    def _row(self, change: Change) -> _Row:
        words, (first, second, what, size, _) = self._words, change
        values = _values((self._changes.first, self._changes.second), change)
        words.cost = min(size, self._matching.cost)
        if what is What.PRESENCE:
            said = words.alone(int(first < 0), max(first, second))
        elif what is What.NEIGHBOUR:
            said = words.joins(first, second, values[0] != values[1], False)
        elif what is What.ROOT:
            said = words.root()
        else:
            said = (words.leaf if what is What.LEAF else words.saddle)(first, second)
        return _Row(change, values, said)


def _is_same(one: Change, other: Change) -> bool:
    """Whether two changes are of one feature. The root counts as a feature of its own."""
    if other.what is What.ROOT:
        return one.what is What.ROOT
    shares_a_leaf = one.first == other.first >= 0 or one.second == other.second >= 0
    return shares_a_leaf and one.what is not What.ROOT


def _values(bdts: tuple[BDT, BDT], change: Change) -> tuple[float, float]:
    if change.what is What.ROOT:
        here, there = (bdt.saddle[bdt.parent.argmin()] for bdt in bdts)
    else:
        is_leaf = change.what in (What.LEAF, What.PRESENCE)
        here, there = (
            np.nan if leaf < 0 else (bdt.leaf if is_leaf else bdt.saddle)[leaf]
            for bdt, leaf in zip(bdts, (change.first, change.second))
        )
    return float(here), float(there)
