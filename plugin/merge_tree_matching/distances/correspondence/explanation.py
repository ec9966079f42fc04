"""The feature that sets a distance, as a sentence in the terms of the field."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np

from ...tree.periods import separation, shared_periods
from .cause import Reason, cause_of, keeps_parent, merge_levels
from .pairing import BDT, Pairing

#: A feature that moves by so many hundredths of its tree's size is named in both places.
_FAR = 5


def sentence(matching: Pairing) -> str:
    cause = cause_of(matching)
    words = Words(matching.first, matching.second, matching.cost)
    first, second = cause.pair[:2]
    if cause.reason is Reason.NOTHING:
        return words.nothing(_keeps_every_parent(matching))
    if first is None or second is None:
        return words.unmatched(int(first is None), first or second or 0, cause.pair.cost)
    if cause.reason is Reason.LEAF:
        return words.leaf(first, second)
    if cause.reason is Reason.ROOT:
        return words.root()
    if cause.reason is Reason.MERGE:
        return words.merge((first, second), matching.pairs[cause.other][:2])
    is_same = keeps_parent(matching, first, second)
    return words.joins(first, second, cause.reason is Reason.SADDLE, is_same)


def _keeps_every_parent(matching: Pairing) -> bool:
    return all(
        first is not None and second is not None and keeps_parent(matching, first, second)
        for first, second, *_ in matching.pairs
    )


def rounded(value: float, resolution: float, least_digits: int = 4) -> str:
    """A number with enough digits to show a difference of `resolution`."""
    if not value:
        return "0"
    magnitude = math.floor(math.log10(abs(value)))
    needed = magnitude + 1 - math.floor(math.log10(resolution)) if resolution else 0
    whole = magnitude + 1 if magnitude < 7 else 0  # up to millions, an exponent is harder to read
    return f"{value:.{min(max(least_digits, needed, whole), 17)}g}"


class Words:
    """A method for each kind of sentence. `side` is 0 or 1, and a branch is that side's."""

    def __init__(self, first: BDT, second: BDT, cost: float) -> None:
        """Numbers get the digits that show a difference of `cost`."""
        self._bdts, self.cost = (first, second), cost
        self._is_split = first.tree.tree_type == "split"
        self._noun = "peak" if self._is_split else "pit"
        names = [bdt.tree.name for bdt in self._bdts]
        self._in = [
            f"in '{name}'" if name and names[0] != names[1] else f"in the {ordinal} tree"
            for name, ordinal in zip(names, ["first", "second"])
        ]
        self._points = [bdt.tree.points for bdt in self._bdts]
        #: For a tree with positions, a hundredth of its size.
        self._grain = [
            float(np.ptp(own, axis=0).max()) / 100 if own.any() and np.isfinite(own).all() else None
            for own in self._points
        ]
        self._axes = 1 + np.flatnonzero(np.vstack(self._points).any(axis=0)).max(initial=0)

    def nothing(self, is_same: bool) -> str:
        if is_same:
            return "The trees are the same."
        return (
            f"Every {self._noun} {self._in[0]} has a partner {self._in[1]} with the same value "
            "and the same saddle level."
        )

    def unmatched(self, side: int, branch: int, cost: float) -> str:
        bdt = self._bdts[side]
        length = abs(bdt.leaf[branch] - bdt.saddle[branch])
        stands = "stands {} above" if self._is_split else "lies {} below"
        why = f"so removing it costs {self._number(cost)}"
        if length / 2 != cost:
            why = f"and another {self._noun} moves past that saddle"
        return (
            f"The {self._placed(side, branch)} {self._in[side]} has no partner "
            f"{self._in[1 - side]}. It {stands.format(self._number(length))} its saddle, {why}."
        )

    def leaf(self, first: int, second: int) -> str:
        before, after = self._bdts[0].leaf[first], self._bdts[1].leaf[second]
        place = self._at(1, second)
        return (
            f"The {self._placed(0, first)} {self._in[0]} {'rises' if after > before else 'falls'} "
            f"to {self._number(after)}{place * (place != self._at(0, first))} {self._in[1]}."
        )

    def alone(self, side: int, branch: int) -> str:
        bdt = self._bdts[side]
        length = self._number(abs(bdt.leaf[branch] - bdt.saddle[branch]))
        stands = f"{length} {'above' if self._is_split else 'below'} its saddle"
        if side:
            return f"A {self._placed(1, branch)} appears {self._in[1]}, {stands}."
        return f"The {self._placed(0, branch)} {self._in[0]}, {stands}, vanishes {self._in[1]}."

    def saddle(self, first: int, second: int) -> str:
        before, after = self._bdts[0].saddle[first], self._bdts[1].saddle[second]
        periods = shared_periods(*(bdt.tree.periods for bdt in self._bdts))
        move = separation(self._points[0][first], self._points[1][second], periods)
        is_far = move > _FAR * (self._grain[0] or math.inf)
        becomes = f", where it is the {self._placed(1, second)}" if is_far else ""
        return (
            f"The saddle of the {self._placed(0, first)} {'rises' if after > before else 'falls'} "
            f"from {self._number(before)} {self._in[0]} to {self._number(after)} {self._in[1]}"
            f"{becomes}."
        )

    def root(self) -> str:
        here, there = (
            f"{self._number(bdt.tree.values[-1])}{self._at(side, -1)} {self._in[side]}"
            for side, bdt in enumerate(self._bdts)
        )
        return f"The {'lowest' if self._is_split else 'highest'} value is {here} but {there}."

    def joins(self, first: int, second: int, with_levels: bool, is_same: bool) -> str:
        """`is_same` tells whether the two branches hang on partners."""
        branches = first, second
        parents = [int(bdt.parent[branch]) for bdt, branch in zip(self._bdts, branches)]
        levels = [
            f" at level {self._number(bdt.saddle[branch])}" * with_levels
            for bdt, branch in zip(self._bdts, branches)
        ]
        here, there = (self._named(side, parent) for side, parent in enumerate(parents))
        if is_same:
            return self._contrast(branches, f"joins the {here}{levels[0]}", levels[1].strip())
        article = "another" if here == there else "the"
        if here == there:
            here, there = (self._placed(side, parent) for side, parent in enumerate(parents))
        return self._contrast(
            branches, f"joins the {here}{levels[0]}", f"{article} {there}{levels[1]}"
        )

    def merge(self, branches: tuple[int, int], others: tuple[int | None, int | None]) -> str:
        here, there = (
            f"at level {self._number(merge_levels(bdt, branch, np.array([other]))[0])}"
            for bdt, branch, other in zip(self._bdts, branches, others)
        )
        return self._contrast(
            branches, f"merges with the {self._placed(0, others[0] or 0)} {here}", there
        )

    def _contrast(self, branches: tuple[int, int], here: str, there: str) -> str:
        subject, partner = (self._placed(side, branch) for side, branch in enumerate(branches))
        is_in_place = self._at(0, branches[0]) == self._at(1, branches[1])
        becomes = f", where it is the {self._named(1, branches[1]) if is_in_place else partner}"
        becomes *= partner != subject
        return f"The {subject} {here} {self._in[0]} but {there} {self._in[1]}{becomes}."

    def _number(self, value: float) -> str:
        return rounded(value, self.cost / 50)

    def _named(self, side: int, branch: int) -> str:
        return f"{self._noun} of {self._number(self._bdts[side].leaf[branch])}"

    def _placed(self, side: int, branch: int) -> str:
        return self._named(side, branch) + self._at(side, branch)

    def _at(self, side: int, node: int) -> str:
        """Empty for a tree without positions. Trailing axes along which all is 0 are left out."""
        if (grain := self._grain[side]) is None:
            return ""
        return _place(tuple(self._points[side][node, : self._axes].tolist()), grain)


@lru_cache(maxsize=256)
def _place(point: tuple[float, ...], grain: float) -> str:
    place = [rounded(one if abs(one) > grain * 1e-6 else 0, grain, 3) for one in point]
    return f" at ({', '.join(place)})" if len(point) > 1 else f" at x = {place[0]}"
