"""Recognizes a leaf in another tree by the shape of the tree around it, with no positions.

Only basic arithmetic is used, which rounds alike on every machine.
"""

from __future__ import annotations

import math
from functools import reduce

import numpy as np
from scipy.spatial import cKDTree

from ...pulse import pulse
from ...tree.branches import Branches, Floats, Ints
from ..bottleneck.neighbours import Side, Sides

#: A profile has at most so many sizes, each half the last.
_SIZES = 16
#: Subtrees shorter than this many times the cost come and go with the noise.
_SHORTEST = 3
#: So many partners with like profiles are weighed for a leaf, and so many for all leaves together.
#: Time and memory go with their product.
_SHORTLIST, _ALL_WEIGHED = 16, 120_000
#: Rounds in which neighbours bear each other out. More gain nothing.
_ROUNDS = 4
#: The support that a neighbour gives even if none of its partners fits.
_DOUBT = 0.02


def profiles(sides: Sides, cost: float) -> list[Floats]:
    """For each side, a row for each leaf."""
    largest = max(math.fsum(tree.half) for tree in sides.trees) / 2
    sizes = np.ldexp(largest, -np.arange(_SIZES, dtype=np.int32))
    return [_profile(tree, sizes[sizes >= _SHORTEST * cost]) for tree in sides.trees]


def by_shape(side: Side, own: Floats, other: Floats, cost: float) -> list[int]:
    """A partner for each big leaf, given the profiles. Its neighbours' partners bear it out."""
    own = own[: side.own.count_big(cost)]
    distinct, leaves = np.unique(other, axis=0, return_index=True)  # a k-d tree needs that
    count = max(1, min(_SHORTLIST, len(distinct), _ALL_WEIGHED // len(own)))
    partners = leaves[cKDTree(distinct).query(own, range(1, count + 1), p=np.inf)[1]]
    if count > 1 and cost:
        partners = _likeliest_first(side, partners, own, other, cost)
        partners = _likeliest_first(side, _with_suggested(side, partners), own, other, cost)
    best: list[int] = partners[:, 0].tolist()
    return best


def _neighbours(tree: Branches, count: int, step: int) -> Ints:
    """For each of the first leaves, the one of them that comes `step` before it, depth first."""
    order = tree.position_array[:count].argsort()
    near: Ints = np.roll(order, step)[order.argsort()]
    return near


def _apart(side: Side, partners: Ints) -> tuple[Floats, Floats]:
    """How a row of partners for each of the first leaves differs in height and half persistence."""
    own, other, count = side.own, side.other, len(partners)
    higher = own.leaf_array[:count, None] - other.leaf_array[partners]
    return abs(higher), abs(np.array(own.half)[:count, None] - np.array(other.half)[partners])


def _likeliest_first(side: Side, partners: Ints, own: Floats, other: Floats, cost: float) -> Ints:
    """Sort each leaf's row by chance. The partners of two neighbours should merge where they do."""
    shape = np.abs(own[:, None] - other[partners]).max(axis=2)
    height, half = _apart(side, partners)
    gaps = shape.clip(0, 1.2 * cost), height, half.clip(0, cost)  # two of them can jump by chance
    prior = reduce(np.multiply, (_likelihood(gap, 1.4 * cost) for gap in gaps))
    links: list[tuple[Ints, Floats]] = []
    for step in 1, 2:
        pulse()
        near = _neighbours(side.own, len(partners), step)
        here, there = partners[:, :, None], partners[near][:, None]
        merges = side.own.merge_heights(side.own.numbers[: len(near)], near)[:, None, None]
        fit = _likelihood(merges - side.other.merge_heights(here, there), cost) * (here != there)
        back = near.argsort()
        links += (near, fit), (back, fit[back].swapaxes(1, 2))
    belief = _shared_out(prior, partners)
    for _ in range(_ROUNDS):
        pulse()
        support = math.prod(
            _DOUBT + (fit * belief[near][:, None]).sum(axis=2) for near, fit in links
        )
        belief = _shared_out(prior * np.sqrt(support), partners)
    return np.take_along_axis(partners, (-belief).argsort(axis=1, kind="stable"), axis=1)


def _with_suggested(side: Side, partners: Ints) -> Ints:
    """Replace the worse half of each row by leaves that lie beside the neighbours' best partners.

    So one leaf that is recognized leads to its whole subtree.
    """
    own, other, (count, width) = side.own, side.other, partners.shape
    rows, misfits = [partners[:, : width // 2]], [np.full((count, width // 2), -1.0)]
    depth_first = other.position_array.argsort()
    for step in -2, -1, 1, 2:
        pulse()
        near = _neighbours(own, count, step)
        theirs = partners[near, :1]
        places = other.position_array[theirs] + np.arange(-(width // 2), width // 2 + 1)
        rows.append(depth_first.take(places, mode="wrap"))
        merges = own.merge_heights(own.numbers[:count], near)[:, None]
        gaps = abs(merges - other.merge_heights(rows[-1], theirs)), *_apart(side, rows[-1])
        misfits.append(np.max(gaps, axis=0))
    row, misfit = np.hstack(rows), np.hstack(misfits)
    order = np.lexsort((misfit, row))
    row, misfit = (np.take_along_axis(table, order, axis=1) for table in (row, misfit))
    misfit[:, 1:][row[:, 1:] == row[:, :-1]] = np.inf
    return np.take_along_axis(row, misfit.argsort(axis=1, kind="stable")[:, :width], axis=1)


def _likelihood(gap: Floats, scale: float) -> Floats:
    """A bell that is 1 at no gap, 1/16 at the scale, and never 0."""
    ratio = np.minimum(abs(gap), 5 * scale) / scale
    bell: Floats = 1 / np.square(np.square(1 + np.square(ratio)))
    return bell


def _shared_out(weights: Floats, partners: Ints) -> Floats:
    """Chances that add up to 1 for each leaf, and to not much more for any partner."""
    for _ in range(3):
        weights = weights / weights.sum(axis=1, keepdims=True)
        weights /= np.maximum(1, np.bincount(partners.ravel(), weights.ravel()))[partners]
    chances: Floats = weights / weights.sum(axis=1, keepdims=True)
    return chances


def _profile(tree: Branches, sizes: Floats) -> Floats:
    """For each leaf: its height, and the saddles at which its subtree reaches some total lengths.

    Noise moves these little, even where it changes the elders, and they tell apart the many leaves
    that are alike in the diagram.
    """
    level, size = list(tree.leaf), [0.0] * tree.size
    parent, lowest = list(range(2 * tree.size - 1)), list(range(tree.size))
    for branch in tree.downward:
        elder, saddle = tree.elder[branch], tree.saddle[branch]
        one, other = lowest[branch], lowest[elder]
        parent[one] = parent[other] = lowest[elder] = len(level)
        size.append(size[one] + size[other] + (level[one] - saddle) + (level[other] - saddle))
        level.append(saddle)
    parents, nodes = np.array(parent), np.arange(len(parent))
    level_below, size_below = np.array(level)[parents], np.array(size)[parents]
    columns = [tree.leaf_array]
    for wanted in sizes:
        pulse()
        last = np.where(size_below < wanted, parents, nodes)
        while not np.array_equal(further := last[last], last):
            last = further
        columns.append(level_below[last[: tree.size]])
    return np.column_stack(columns)
