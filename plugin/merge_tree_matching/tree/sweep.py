"""The split tree of a function on a graph, be it a mesh, a grid or another tree's arcs.

Only maxima are swept one by one. Every vertex first climbs to a maximum, which parts the graph into
regions; two regions can merge only at the highest edge between them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import minimum_spanning_tree

from ..pulse import pulse
from .branches import Ints

Ranks = NDArray[Any]
Mask = NDArray[np.bool_]

#: Edges handled between two pulses. Before numpy 1.25, `maximum.at` takes 0.1 s for as many.
_BATCH = 1 << 20


class Graph(Protocol):
    """What the sweep asks of a domain. Arrays hold one entry per vertex."""

    def highest_neighbours(self, ranks: Ranks) -> Ranks:
        """The highest rank among each vertex and its neighbours."""

    def crossings(self, regions: Ranks) -> Iterator[tuple[Ints, Ints]]:
        """The two ends of all edges whose ends differ in region, in batches."""


class Edges(NamedTuple):
    """A graph given by the two ends of each edge."""

    first: Ints
    second: Ints

    def highest_neighbours(self, ranks: Ranks) -> Ranks:
        highest = ranks.copy()
        for start in range(0, len(self.first), _BATCH):
            pulse()
            first, second = self.first[start : start + _BATCH], self.second[start : start + _BATCH]
            np.maximum.at(highest, first, ranks[second])
            np.maximum.at(highest, second, ranks[first])
        return highest

    def crossings(self, regions: Ranks) -> Iterator[tuple[Ints, Ints]]:
        differ = regions[self.first] != regions[self.second]
        yield self.first[differ], self.second[differ]


class Glued(NamedTuple):
    """A graph of which several vertices stand for one, as along a seam."""

    cut: Graph
    #: What each vertex of the cut graph stands for.
    vertices: Ints

    def highest_neighbours(self, ranks: Ranks) -> Ranks:
        found = self.cut.highest_neighbours(ranks[self.vertices])
        highest = ranks.copy()
        highest[self.vertices] = found
        overwritten = found > highest[self.vertices]
        np.maximum.at(highest, self.vertices[overwritten], found[overwritten])
        return highest

    def crossings(self, regions: Ranks) -> Iterator[tuple[Ints, Ints]]:
        for one, other in self.cut.crossings(regions[self.vertices]):
            yield self.vertices[one], self.vertices[other]


class Swept(NamedTuple):
    #: The vertex of each node. A vertex where several branches meet stands for several nodes.
    vertices: Ints
    #: The leaves come first, and every other node after its children.
    parents: Ints
    #: How many connected components were joined at the root.
    components: int


def sweep(values: NDArray[Any], graph: Graph, tree_type: str, valid: Mask | None = None) -> Swept:
    """The merge tree of `values`, without the vertices that are not `valid`.

    Of two equal values the later one counts as higher, as in TTK.
    """
    return sweep_with_regions(values, graph, tree_type, valid)[0]


def sweep_with_regions(
    values: NDArray[Any],
    graph: Graph,
    tree_type: str,
    valid: Mask | None,
    check_leaves: Callable[[int], object] = int,
) -> tuple[Swept, Ranks]:
    """Also the leaf that each vertex climbs to, or -1. `check_leaves` hears their number early."""
    order = _rising(values)
    if tree_type == "join":
        order = order[::-1]
    if valid is not None:
        order = order[valid[order]]
    ranks = np.full(len(values), -1, dtype=np.int32 if len(values) < 2**31 else np.int64)
    ranks[order] = np.arange(len(order), dtype=ranks.dtype)

    uphill = graph.highest_neighbours(ranks)[order]
    peaks = np.flatnonzero(uphill == np.arange(len(uphill), dtype=ranks.dtype))
    check_leaves(len(peaks))
    regions = _climb(uphill, peaks, ranks)
    first, second, passes = _highest_passes(graph, ranks, regions, len(peaks))
    parents, components = _merge_regions(first, second, len(peaks))
    return Swept(order[np.concatenate([peaks, passes, [0]])], parents, components), regions


def _rising(values: NDArray[Any]) -> Ints:
    """A stable argsort."""
    if values.dtype != np.float32 or len(values) >= 2**32:
        return np.argsort(values, kind="stable")
    # A plain sort of each value's bits over its index is several times faster.
    bits = (values + np.float32(0)).view(np.int32)  # the sum makes both zeros alike
    bits ^= (bits >> 31) & 0x7FFFFFFF
    packed: Ints = bits.astype(np.int64)
    packed <<= 32
    packed |= np.arange(len(values), dtype=np.uint32)
    packed.sort()
    packed &= 0xFFFFFFFF
    return packed


def _climb(uphill: Ranks, peaks: Ints, ranks: Ranks) -> Ranks:
    """For each vertex the number of its maximum, or -1."""
    while True:
        pulse()
        further = uphill[uphill]
        if np.array_equal(further, uphill):
            break
        uphill = further
    number = np.zeros(len(uphill), dtype=ranks.dtype)
    number[peaks] = np.arange(len(peaks))
    return np.where(ranks >= 0, number[uphill][ranks], -1)


def _highest_passes(
    graph: Graph, ranks: Ranks, regions: Ranks, count: int
) -> tuple[Ints, Ints, Ints]:
    """The edges at which regions merge, highest first: both regions, and the lower end's rank."""
    found = [(np.zeros(0, dtype=np.int64), np.zeros(0, dtype=np.int64))]
    for one, other in graph.crossings(regions):
        pulse()
        level = np.minimum(ranks[one], ranks[other])
        here, there = regions[one], regions[other]
        border = np.minimum(here, there).astype(np.int64) * count + np.maximum(here, there)
        inside = level >= 0
        found.append(_highest_of_each(border[inside], level[inside]))
    border, level = _highest_of_each(*(np.concatenate(part) for part in zip(*found)))
    depth = (len(ranks) - level).astype(np.float64)
    forest = minimum_spanning_tree(
        coo_matrix((depth, divmod(border, count)), (count, count))
    ).tocoo()
    order = np.lexsort((forest.col, forest.row, forest.data))
    return forest.row[order], forest.col[order], len(ranks) - forest.data[order].astype(np.int64)


def _highest_of_each(keys: Ints, levels: Ranks) -> tuple[Ints, Ints]:
    if not len(keys):
        return keys, levels
    bits = int(levels.max()).bit_length()
    if int(keys.max()).bit_length() + bits < 63:  # one plain sort is several times faster
        packed = np.sort(keys << bits | levels)
        keys, levels = packed >> bits, packed & ((1 << bits) - 1)
    else:
        order = np.lexsort((levels, keys))
        keys, levels = keys[order], levels[order]
    last = np.append(keys[1:] != keys[:-1], True)
    return keys[last], levels[last]


def _merge_regions(first: Ints, second: Ints, count: int) -> tuple[Ints, int]:
    """Parents for the nodes: `count` leaves, a saddle for each edge, and the root."""
    root = count + len(first)
    parents = [root] * root + [-1]
    lowest = list(range(root))  # union-find, whose representative is a component's lowest node
    for saddle, ends in enumerate(zip(first.tolist(), second.tolist()), count):
        if not saddle & 0xFFF:
            pulse()
        for node in ends:
            while lowest[node] != node:
                lowest[node] = lowest[lowest[node]]
                node = lowest[node]
            parents[node] = lowest[node] = saddle
    return np.array(parents, dtype=np.int64), count - len(first)
