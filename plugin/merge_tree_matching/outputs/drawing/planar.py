"""Columns for the branches of a BDT, such that none crosses another.

A branch is a vertical line, joined to its parent by a horizontal one at its saddle. On either side
of a branch, the children are placed from the highest saddle down. Each stands just outside the
earlier ones that it reaches up to, so a horizontal line passes only beneath other subtrees.
"""

from __future__ import annotations

from bisect import bisect_left

import numpy as np

from ...distances.correspondence.branch_pairs import BDT
from ...tree.branches import Floats
from ...tree.merge_tree import MergeTree

#: A branch with more minor children than this gives them one side, and the others the other.
_CROWD = 30


def columns(
    bdt: BDT, drawn: list[int], minor: set[int], sides: dict[int, int]
) -> tuple[dict[int, float], dict[int, int]]:
    """A place between 0 and 1 for each branch that is drawn, the root first, and its side.

    A branch takes its side, -1 or 1, from `sides`, or else goes to the side that is less full.
    """
    parent, saddle = bdt.parent.tolist(), (bdt.tree.sign * bdt.saddle).tolist()
    top = (bdt.tree.sign * bdt.leaf).tolist()
    clearance = bdt.tree.value_range / 40
    narrow = min(0.4, 5 / max(len(minor), 1))  # all minor branches take the room of a few others
    children: dict[int, list[int]] = {branch: [] for branch in (-1, *drawn)}
    for branch in sorted(drawn, key=lambda one: (-saddle[one], top[one])):
        children[parent[branch]].append(branch)
    order = list(children[-1])
    for branch in order:
        order += children[branch]

    side = dict(sides)
    offset: dict[int, float] = {}
    reach: dict[int, dict[int, float]] = {}
    for branch in reversed(order):
        own = (narrow if branch in minor else 1) / 2
        if not children[branch]:
            reach[branch] = {-1: own, 1: own}
            continue
        outline = {-1: _Outline(own), 1: _Outline(own)}
        crowded = len(minor.intersection(children[branch])) > _CROWD
        for child in children[branch]:
            height = top[child] + clearance * (child not in minor)
            if crowded:
                side[child] = -1 if child in minor else 1
            elif child not in side:
                side[child] = 1 if outline[1].edge(height) <= outline[-1].edge(height) else -1
            way = side[child]
            inner = outline[way].edge(height) + reach[child][-way]
            offset[child] = way * inner
            outline[way].add(saddle[child], inner + reach[child][way])
            top[branch] = max(top[branch], top[child])
        reach[branch] = {way: one.edge(float("inf")) for way, one in outline.items()}

    root = order[0]
    place = {root: reach[root][-1]}
    for branch in order[1:]:
        place[branch] = place[parent[branch]] + offset[branch]
    width = reach[root][-1] + reach[root][1]
    return {branch: at / width for branch, at in place.items()}, side


def elbows(bdt: BDT, across: dict[int, float]) -> Floats:
    """For each branch that has a column, three points: the leaf, the saddle, and the parent's."""
    branches, x = np.array(list(across)), np.zeros(len(bdt))
    x[branches] = list(across.values())
    parents = np.where(bdt.parent < 0, np.arange(len(bdt)), bdt.parent)
    points: Floats = np.array([[x, x, x[parents]], [bdt.leaf, bdt.saddle, bdt.saddle]]).T[branches]
    return points


def tree_lines(tree: MergeTree, most: int) -> dict[int, list[tuple[float, float]]]:
    """The `elbows` of the most persistent branches of one tree, between 0 and 1 across."""
    bdt = BDT.of(tree.simplified(max_nodes=2 * most))
    across = columns(bdt, list(range(len(bdt))), set(), {})[0]
    lines = {at: [(x, y) for x, y in own] for at, own in zip(across, elbows(bdt, across).tolist())}
    return {**lines, 0: lines[0][:2]}


class _Outline:
    """How far one side of a branch is taken up to each height. Subtrees come highest first."""

    def __init__(self, least: float) -> None:
        self._least = least
        self._depths: list[float] = []
        self._edges: list[float] = []

    def edge(self, height: float) -> float:
        first = bisect_left(self._depths, -height)
        return self._edges[first] if first < len(self._edges) else self._least

    def add(self, saddle: float, edge: float) -> None:
        while self._edges and self._edges[-1] <= edge:
            del self._edges[-1], self._depths[-1]
        self._depths.append(-saddle)
        self._edges.append(edge)
