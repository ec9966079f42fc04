"""The merge tree of a field from its reduced pieces: their union has the tree of the whole."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..pulse import pulse
from .branches import Ints
from .graph import Around, Edges, Graph, Mask, Reduced, Values
from .ties import Approaches, steepest_approaches

__all__ = ["Edges", "Mask", "Swept", "Union", "sweep"]


class Swept(NamedTuple):
    #: The vertex of each node. A vertex where several branches meet stands for several nodes.
    vertices: Ints
    #: The leaves come first, and every other node after its children.
    parents: Ints
    #: How many connected components were joined at the root.
    components: int

    @property
    def node_ids(self) -> Ints:
        """Their numbers. Saddles at one vertex share the first, as their order may vary."""
        ids = np.arange(len(self.vertices))
        ids[1:-1][self.vertices[1:-1] == self.vertices[:-2]] = 0
        return np.maximum.accumulate(ids)


def sweep(values: Values, edges: Edges, tree_type: str, present: Mask | None = None) -> Swept:
    """The merge tree of a graph in one piece."""
    graph = Graph(values, edges.ordered(), tree_type == "split", present)
    return Union([graph.reduced()], graph.rising).swept(
        lambda saddles: steepest_approaches(saddles, graph.rising, lambda _: graph.around)
    )[0]


class Union:
    """Pieces that share vertices by number, and `links`: further edges between kept vertices."""

    def __init__(
        self,
        pieces: Sequence[Reduced],
        rising: bool,
        links: Edges | None = None,
        check: Callable[[int], object] = int,
    ) -> None:
        self._whole, self._rising, self._links = pieces[0], rising, None
        self._graph = None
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
            self._links = Graph(values, Edges(lower[-1], upper[-1]), rising)
        edges = Edges(np.concatenate(lower), np.concatenate(upper)).ordered()
        self._graph = Graph(values, edges, rising, present)
        whole = self._graph.reduced(check=check)
        lowest = np.unique(index[starts - 1])
        whole.vertices[-1] = lowest[self._graph.order(lowest)[0]]
        self._whole = Reduced(self._vertices[whole.vertices], values[whole.vertices], *whole[2:])

    def swept(self, approaches: Callable[[Ints], Approaches] | None) -> tuple[Swept, Values]:
        """With each node's value. `approaches` is asked only where ties need it: see `ties`."""
        whole, count = self._whole, self._whole.n_peaks
        passes, first, second = np.arange(len(whole.first)), whole.first, whole.second
        parents, merging = _merge(first, second, count)
        heights = whole.values[:count].astype(np.float64)
        if approaches and (heights[1:] == heights[:-1]).any():
            saddles = whole.vertices[count:][merging]
            again = np.flatnonzero(saddles[1:] == saddles[:-1])
            manifold, at = np.unique(saddles[again], return_index=True)
            if len(manifold):
                rows, steepest, other = approaches(manifold)
                passes = np.append(merging[again[at]][rows], merging)
                first = np.append(self._number(steepest), first[merging])
                second = np.append(other := self._number(other), second[merging])
                order = np.lexsort((np.append(other, np.full(len(merging), count)), passes))
                passes = passes[order]
                parents, merging = _merge(first[order], second[order], count)
        nodes = np.concatenate([np.arange(count), count + passes[merging], [-1]])
        return Swept(whole.vertices[nodes], parents, count - len(merging)), whole.values[nodes]

    def leaves_over(self, peaks: Ints) -> Ints:
        """The number of a leaf over each of some peaks of the pieces."""
        if self._graph is not None:
            peaks = self._vertices[self._graph.summits[self._index(peaks)]]
        return self._number(peaks)

    def with_links(self, around: Callable[[Ints], Around], vertices: Ints) -> Around:
        """The surroundings of some vertices, with what the links add to them."""
        assert self._links is not None
        asked = np.flatnonzero((index := self._index(vertices)) >= 0)
        rows, found, values = self._links.around(index[asked])
        linked = asked[rows], self._vertices[found], values
        rows, found, values = map(np.concatenate, zip(around(vertices), linked))
        return rows, found, values

    def kept_values(self, vertices: Ints) -> Values:
        """Of ends of links; NaN for one that is left out."""
        assert self._graph is not None
        index = self._index(vertices)
        return np.where(index >= 0, self._graph.values[index], np.nan)

    def _index(self, vertices: Ints) -> Ints:
        at = np.minimum(np.searchsorted(self._vertices, vertices), len(self._vertices) - 1)
        return np.where(self._vertices[at] == vertices, at, -1)

    def _number(self, leaves: Ints) -> Ints:
        peaks = self._whole.vertices[: self._whole.n_peaks]
        order = peaks.argsort()
        return order[np.searchsorted(peaks[order], leaves)]


def _merge(first: Ints, second: Ints, count: int) -> tuple[Ints, Ints]:
    """The parents of `count` leaves, their saddles and the root; and the passes that merge."""
    lowest = list(range(count))  # union-find, whose representative is a component's lowest node
    merges = []
    for at, (one, other) in enumerate(zip(first.tolist(), second.tolist())):
        while (below := lowest[one]) != one:
            lowest[one] = one = lowest[below]
        while (below := lowest[other]) != other:
            lowest[other] = other = lowest[below]
        if one != other:
            lowest[one] = lowest[other] = saddle = len(lowest)
            lowest.append(saddle)
            merges += at, one, other
            if not saddle & 0xFFF:
                pulse()
    merging, ones, others = np.array(merges, dtype=np.int64).reshape(-1, 3).T
    parents = np.full(len(lowest) + 1, len(lowest))
    parents[ones] = parents[others] = np.arange(count, len(lowest))
    parents[-1] = -1
    return parents, merging
