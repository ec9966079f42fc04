"""The merge tree of a field from its reduced pieces: their union has the tree of the whole."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..pulse import pulse
from .branches import Ints
from .graph import Edges, Graph, Mask, Reduced, Values, index_in
from .pairing import Pairs
from .ties import Approaches, Links, steepest_approaches

__all__ = ["Edges", "Nodes", "Swept", "Union", "sweep"]


class Nodes(NamedTuple):
    """The leaves from the lowest up, then the saddles from the highest down, and the root."""

    #: A vertex where several branches meet stands for several nodes.
    vertices: Ints
    values: Values
    #: For each saddle, the highest leaf on the side that ends there, and on the other side.
    leaves: Ints
    elders: Ints
    #: Whether equally high leaves leave the elder rule, or the order of the branches, open.
    has_ties: bool

    @property
    def components(self) -> int:
        """How many are joined at the root."""
        return len(self.vertices) - 1 - 2 * len(self.leaves)

    @property
    def pairs(self) -> Pairs:
        root = len(self.vertices) - 1
        count = root - len(self.leaves)
        leaves, saddles, elders = self.leaves, np.arange(count, root), self.elders
        if self.components > 1:
            others = np.setdiff1d(np.arange(count - 1), leaves)
            leaves, saddles = np.append(leaves, others), np.append(saddles, 0 * others + root)
            elders = np.append(elders, 0 * others + count - 1)
        return Pairs(leaves, saddles, elders, count - 1, root)

    @property
    def parents(self) -> Ints:
        """Each leaf's branch runs through the saddles that name it."""
        root = len(self.vertices) - 1
        own = np.arange(root - len(self.leaves))
        branches = np.concatenate([own, np.column_stack([self.leaves, self.elders]).ravel()])
        order = branches.argsort(kind="stable")
        nodes = np.append(own, np.arange(len(own), root).repeat(2))[order]
        goes_on = np.flatnonzero(np.diff(branches[order]) == 0)
        parents = np.append(np.full(root, root), -1)
        parents[nodes[goes_on]] = nodes[goes_on + 1]
        return parents

    @property
    def node_ids(self) -> Ints:
        """Their numbers. Saddles at one vertex share the first, as their order may vary."""
        ids = np.arange(len(self.vertices))
        if np.count_nonzero(again := self.vertices[1:-1] == self.vertices[:-2]):
            ids[1:-1][again] = 0
            np.maximum.accumulate(ids, out=ids)
        return ids


class Swept(NamedTuple):
    vertices: Ints
    parents: Ints
    components: int


def sweep(values: Values, edges: Edges, tree_type: str, present: Mask | None = None) -> Swept:
    """The merge tree of a graph in one piece, as the `Nodes` have it."""
    graph = Graph(values, edges.ordered(), tree_type == "split", present)
    swept = Union([graph.reduced()], graph.rising).swept(
        lambda saddles: steepest_approaches(saddles, graph.rising, lambda _: graph.around)
    )
    return Swept(swept.vertices, swept.parents, swept.components)


class Union:
    """Pieces that share vertices by number, and `links`: further edges between kept vertices."""

    def __init__(
        self,
        pieces: Sequence[Reduced],
        rising: bool,
        links: Edges | None = None,
        check: Callable[[int], object] = int,
    ) -> None:
        self._whole = pieces[0]
        self._graph: Graph | None = None
        self.links: Links | None = None
        if len(pieces) == 1 and links is None:
            return
        listed = np.concatenate([piece.vertices for piece in pieces])
        self._vertices, index = np.unique(listed, return_inverse=True)
        values = np.empty(len(self._vertices), dtype=pieces[0].values.dtype)
        values[index] = np.concatenate([piece.values for piece in pieces])
        present, lower, upper = np.zeros(len(values), dtype=bool), [], []
        starts = np.cumsum([len(piece.vertices) for piece in pieces])
        for piece, own in zip(pieces, np.split(index, starts)):
            present[own[:-1]] = True
            passes = own[piece.n_peaks :][: len(piece.first)]
            lower += [passes, own[piece.n_peaks : -1]]
            upper += [own[piece.first], own[piece.second], own[piece.tops]]
        if links is not None:
            first, second = map(self._index, links)
            found = (first >= 0) & (second >= 0)
            lower.append(first[found])
            upper.append(second[found])
            self.links = Links(self._vertices, values, Edges(lower[-1], upper[-1]))
        edges = Edges(np.concatenate(lower), np.concatenate(upper)).ordered()
        self._graph = Graph(values, edges, rising, present)
        whole = self._graph.reduced(check=check)
        lowest = np.unique(index[starts - 1])
        whole.vertices[-1] = lowest[self._graph.order(lowest)[0]]
        self._whole = Reduced(self._vertices[whole.vertices], values[whole.vertices], *whole[2:])

    def swept(self, approaches: Callable[[Ints], Approaches]) -> Nodes:
        """`approaches` is asked only where ties need it: see `ties`."""
        whole, count = self._whole, self._whole.n_peaks
        passes, leaves, elders = _merges(whole.first, whole.second, count)
        if has_ties := _is_left_open(whole.values, count, passes, leaves, elders):
            saddles = whole.vertices[count + passes]
            again = np.flatnonzero(saddles[1:] == saddles[:-1])
            manifold, at = np.unique(saddles[again], return_index=True)
            if len(manifold):
                rows, steepest, other = approaches(manifold)
                rest = passes[~np.isin(saddles, manifold)]
                first = np.append(self._number(steepest), whole.first[rest])
                second = np.append(self._number(other), whole.second[rest])
                passes = np.append(passes[again[at]][rows], rest)
                order = np.lexsort((second, passes))
                merging, leaves, elders = _merges(first[order], second[order], count)
                passes = passes[order[merging]]
        nodes = np.arange(count + len(passes) + 1)
        nodes[count:-1], nodes[-1] = count + passes, -1
        return Nodes(whole.vertices.take(nodes), whole.values.take(nodes), leaves, elders, has_ties)

    def leaves_over(self, peaks: Ints) -> Ints:
        """The number of a leaf over each of some peaks of the pieces."""
        if self._graph is not None:
            peaks = self._vertices[self._graph.summits[self._index(peaks)]]
        return self._number(peaks)

    def kept_values(self, vertices: Ints) -> Values:
        """Of ends of links; NaN for one that is left out."""
        assert self._graph is not None
        index = self._index(vertices)
        return np.where(index >= 0, self._graph.values[index], np.nan)

    def _index(self, vertices: Ints) -> Ints:
        return index_in(self._vertices, vertices)

    def _number(self, leaves: Ints) -> Ints:
        peaks = self._whole.vertices[: self._whole.n_peaks]
        order = peaks.argsort()
        return order[np.searchsorted(peaks[order], leaves)]


def _is_left_open(values: Values, count: int, passes: Ints, leaves: Ints, elders: Ints) -> bool:
    """Equally high leaves matter only if one ends on the other, or both end at one height."""
    heights = values[:count].astype(np.float64)
    if not np.count_nonzero(is_tied := heights[1:] == heights[:-1]):
        return False
    if np.count_nonzero(heights.take(leaves) == heights.take(elders)):
        return True
    ends = np.full(count, values[-1], dtype=np.float64)
    ends[leaves] = values.take(count + passes)
    tied = np.flatnonzero(np.append(is_tied, False) | np.append(False, is_tied))
    return len(set(zip(heights[tied].tolist(), ends[tied].tolist()))) < len(tied)


def _merges(first: Ints, second: Ints, count: int) -> Ints:
    """The passes at which `count` peaks merge, and the lower and the higher summit of each."""
    higher = list(range(count))  # union-find, whose representative is a component's summit
    merges: list[int] = []
    for at, one, other in zip(range(len(first)), first.tolist(), second.tolist()):
        while (above := higher[one]) != one:
            higher[one] = one = higher[above]
        while (above := higher[other]) != other:
            higher[other] = other = higher[above]
        if one != other:
            if one > other:
                one, other = other, one
            higher[one] = other
            merges += at, one, other
            if not at & 0xFFF:
                pulse()
    return np.array(merges, dtype=np.int64).reshape(-1, 3).T
