"""The edits that might make a branch of a zigzag cheaper, of which one is drawn at random."""

from __future__ import annotations

import random
from collections.abc import Sequence
from typing import TypeVar

from ..reach import Reach
from .draft import Draft

Item = TypeVar("Item")

# The chances below were tuned on fields of smooth and of white noise. None of them is critical.
#: To pass the blame on along a chain of swaps, at each link; and at last to the parent.
_FOLLOW, _BLAME_PARENT = 0.5, 0.1
#: To change the BDTs and not the partners; and then for two leaves to exchange their branches.
_PROMOTE, _EXCHANGE = 0.35, 0.3
#: To leave a small pair unmatched.
_PART = 0.15
#: To look only at partners that keep the parent, and so need no swap; and only at free ones.
_KEEP_PARENT, _FREE = 0.85, 0.5
#: A promotion is mirrored in the other tree past this many saddles at most.
_CLIMB = 5
#: The most partners that are weighed for a leaf: those nearest in height.
_WINDOW = 500


class Edits:
    def __init__(
        self, draft: Draft, reach: Reach | None, target: float, rng: random.Random
    ) -> None:
        self._draft, self._reach, self._target = draft, reach, target
        self._random = rng.random  # the one method that is the same in every Python
        self._windows: dict[tuple[int, int], list[int]] = {}

    def make_one(self, branch: int) -> bool:
        """Edit the draft at a branch, or at one of its chain of swaps. False if that fell flat."""
        draft = self._draft
        while branch in draft.links and self._random() < _FOLLOW:
            branch = self._pick(draft.links[branch])
        side, leaf = self._pick(draft.ends(branch))
        parent = draft.bdts[side].parent[leaf]
        if parent >= 0 and self._random() < _BLAME_PARENT:
            leaf = parent
        if self._random() < _PROMOTE:
            return self._promote(side, leaf)
        partner = draft.partners[side].get(leaf)
        if partner is not None and self._are_small(side, leaf, partner) and self._random() < _PART:
            draft.part(side, leaf)
            return True
        return self._find_partner(side, leaf, draft.bdts[side].saddle[leaf])

    def _promote(self, side: int, leaf: int) -> bool:
        """Let a leaf continue past its parent, and mend what that does to the two saddles."""
        draft = self._draft
        own, other, partners = draft.bdts[side], draft.bdts[1 - side], draft.partners[side]
        rival = own.parent[leaf]
        partner, theirs = partners.get(leaf), partners.get(rival)
        if rival < 0 or (partner is None and own.saddle[leaf] <= own.tree.saddle[leaf]):
            return False
        if theirs is None:  # cut short, it will be no persistence pair, and must have a partner
            if not self._find_partner(side, rival, own.saddle[leaf]):
                return False
        elif partner is None:
            pass
        elif (
            self._random() < _EXCHANGE
            and self._may_pair(side, leaf, theirs)
            and self._may_pair(side, rival, partner)
        ):
            draft.pair(side, leaf, theirs)
            draft.pair(side, rival, partner)
        elif not self._mirror(1 - side, partner, theirs) and (
            abs(own.saddle[rival] - other.saddle[partner]) > self._target
        ):
            return False
        draft.promote(side, leaf)
        return True

    def _mirror(self, side: int, leaf: int, rival: int) -> bool:
        """Promote a leaf until it is past a rival, if that is one of its nearest ancestors."""
        parent, link = self._draft.bdts[side].parent, leaf
        for steps in range(1, 1 + _CLIMB):
            link = parent[link]
            if link == rival:
                for _ in range(steps):
                    self._draft.promote(side, leaf)
                return True
            if link < 0:
                break
        return False

    def _find_partner(self, side: int, leaf: int, saddle: float) -> bool:
        """Give a leaf another partner whose branch starts near `saddle`."""
        draft, target = self._draft, self._target
        own, other = draft.bdts[side], draft.bdts[1 - side]
        partners, holders = draft.partners[side], draft.partners[1 - side]
        former, window, saddles = partners.get(leaf), self._window(side, leaf), other.saddle
        draft.work += len(window) // 40
        found = [one for one in window if abs(saddles[one] - saddle) <= target and one != former]
        if not found:
            return False
        if self._random() < _KEEP_PARENT:
            parent = partners.get(own.parent[leaf])
            found = [one for one in found if other.parent[one] == parent] or found
        if self._random() < _FREE:
            found = [one for one in found if one not in holders] or found
        partner = self._pick(found)
        holder = holders.get(partner)
        draft.pair(side, leaf, partner)
        if (
            holder is not None
            and former is not None
            and abs(own.saddle[holder] - saddles[former]) <= target
            and self._may_pair(side, holder, former)
            and not self._are_small(side, holder, former)
        ):
            draft.pair(side, holder, former)
        return True

    def _window(self, side: int, leaf: int) -> list[int]:
        """The partners that a leaf could have in some BDTs."""
        if (side, leaf) not in self._windows:
            own, other = self._draft.bdts[side].tree, self._draft.bdts[1 - side].tree
            if self._reach is None:
                order, heights = other.by_height
                start = max(0, int(heights.searchsorted(own.leaf[leaf])) - _WINDOW // 2)
                near = order[start : start + _WINDOW]
            else:
                near = self._reach.near(side if self._draft.forward else 1 - side, leaf)
            apart = abs(other.leaf_array[near] - own.leaf[leaf])
            self._windows[side, leaf] = near[apart <= self._target].tolist()
            self._draft.work += 5
        return self._windows[side, leaf]

    def _may_pair(self, side: int, leaf: int, partner: int) -> bool:
        bdts = self._draft.bdts
        if abs(bdts[side].tree.leaf[leaf] - bdts[1 - side].tree.leaf[partner]) > self._target:
            return False
        pair = (partner, leaf) if side == self._draft.forward else (leaf, partner)
        return self._reach is None or self._reach.allows(*pair)

    def _are_small(self, side: int, leaf: int, partner: int) -> bool:
        bdts = self._draft.bdts
        return max(bdts[side].half(leaf), bdts[1 - side].half(partner)) <= self._target

    def _pick(self, items: Sequence[Item]) -> Item:
        return items[int(self._random() * len(items))]
