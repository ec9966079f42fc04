"""Hierarchical clusters, their silhouette, and whether they are more than cuts through a crowd."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from scipy.cluster.hierarchy import linkage
from scipy.spatial.distance import squareform

from ...pulse import pulse
from ...tree.branches import Floats, Ints

LINKAGES = "average", "complete", "single", "ward"
#: The most clusters that are tried unasked. More would be no summary.
MOST_CLUSTERS = 50
#: Kaufman and Rousseeuw's bound: up to this silhouette there is no substantial structure.
NO_STRUCTURE = 0.25
#: The silhouettes of an evenly filled line in two parts and in three, which no more parts exceed.
_HALVES, _THIRDS = 0.63, 0.59
#: What chance adds to those in few random samples, times the root of the sample's size.
_CHANCE = 0.7
#: How much wider than the longest step within a cluster a gap between clusters must be to count.
_CLEAR_GAP = 1.4


class Split(NamedTuple):
    clusters: int
    silhouette: float
    #: "clear", "outliers" (one cluster, and single members), "doubtful" or "none".
    structure: str


class Hierarchy:
    """The dendrogram, laid out in a row in which every cluster is a stretch."""

    def __init__(self, values: Floats, method: str, along: Floats) -> None:
        """Of two clusters that merge, the one that is lower on average `along` comes first."""
        pairs = squareform(values, checks=False)
        # Ward's squares must neither overflow nor vanish. A power of two changes no tie.
        merges = linkage(np.ldexp(pairs, -math.frexp(pairs.max())[1]), method)
        self.order, self._cuts = _laid_out(merges[:, :2].astype(np.int64), along)
        self._values = values[np.ix_(self.order, self.order)]
        #: The most clusters there can be without parting identical members.
        self.distinct = 1 + int(np.count_nonzero(merges[:, 2]))

    def starts(self, count: int) -> Ints:
        """Where in `order` each of so many clusters starts."""
        return np.sort(self._cuts[:count])

    def labels(self, count: int) -> Ints:
        """The cluster of each place in `order`."""
        return self.starts(count).searchsorted(np.arange(len(self.order)), side="right") - 1

    def silhouettes(self, count: int) -> Floats:
        """For each place in `order`. It is 0 for a member alone, and where all are one cluster."""
        places, own = np.arange(len(self.order)), self.labels(count)
        if count == 1:
            return np.zeros(len(places))
        pulse()
        sizes = np.bincount(own)
        sums = np.add.reduceat(self._values, self.starts(count), axis=1)
        within = sums[places, own] / np.maximum(sizes[own] - 1, 1)
        sums[places, own] = np.inf
        beside = (sums / sizes).min(axis=1)
        larger = np.maximum(within, beside)
        return np.where(sizes[own] > 1, (beside - within) / np.where(larger > 0, larger, 1), 0)

    def best_split(self) -> Split:
        """The fewest clusters that have the highest silhouette."""
        counts = range(2, min(self.distinct, len(self.order) - 1, MOST_CLUSTERS) + 1)
        scores = {count: float(self.silhouettes(count).mean()) for count in counts}
        if not scores:
            return Split(1, 0.0, "none")
        best = max(scores, key=scores.__getitem__)
        return Split(best, scores[best], self._structure(best, scores[best]))

    def medoids(self, count: int) -> tuple[Ints, Floats]:
        """Each cluster's member of the least total distance, and its distance to the farthest."""
        blocks = self._blocks(count)
        centres = [int(block.sum(axis=1).argmin()) for block in blocks]
        radii = np.array([block[centre].max() for block, centre in zip(blocks, centres)])
        return self.order[self.starts(count) + centres], radii

    def _blocks(self, count: int) -> list[Floats]:
        edges = [*self.starts(count), len(self.order)]
        return [self._values[start:end, start:end] for start, end in zip(edges, edges[1:])]

    def _structure(self, count: int, silhouette: float) -> str:
        if silhouette <= NO_STRUCTURE:
            return "none"
        own = self.labels(count)
        gap = self._values.min(where=own[:, None] != own, initial=np.inf)
        groups = [block for block in self._blocks(count) if len(block) > 1]
        apart = gap > _CLEAR_GAP * max(map(_longest_step, groups))
        continuum = (_HALVES if count == 2 else _THIRDS) + _CHANCE / math.sqrt(len(own))
        if not apart and silhouette <= continuum:
            return "doubtful"
        return "clear" if len(groups) > 1 else "outliers"


def _laid_out(merged: Ints, along: Floats) -> tuple[Ints, Ints]:
    """The members in a row, and the places at which it is cut, from the root down after 0."""
    count = len(along)
    sizes, totals = [1] * count, along.tolist()
    for one, other in merged.tolist():
        sizes.append(sizes[one] + sizes[other])
        totals.append(totals[one] + totals[other])
    starts, cuts = [0] * len(sizes), [0]
    for node in range(len(sizes) - 1, count - 1, -1):
        first, second = sorted(merged[node - count], key=lambda at: totals[at] / sizes[at])
        starts[first], starts[second] = starts[node], starts[node] + sizes[first]
        cuts.append(starts[second])
    return np.argsort(starts[:count]), np.array(cuts)


def _longest_step(values: Floats) -> float:
    """The longest edge of the minimum spanning tree."""
    pulse()
    return float(linkage(squareform(values, checks=False), "single")[-1, 2])
