"""A piece of a field as a graph, and the small graph that any piece is reduced to.

Vertices are ordered by value and then by number, as in TTK. A split tree takes that order as it is
(`rising`), and a join tree backwards. "Higher", "peak" and the like refer to the order in use.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import minimum_spanning_tree

from ..pulse import pulse
from .branches import Ints

Mask = NDArray[np.bool_]
Values = NDArray[Any]
#: Each of some vertices and its neighbours: the index of that vertex, a number and a value.
Around = tuple[Ints, Ints, Values]

NONE: Ints = np.zeros(0, dtype=np.int64)
#: A whole field with fewer passes leaves them to the sweep: scipy's forest takes 0.3 ms to start.
_FEW_PASSES = 1200


class Edges(NamedTuple):
    first: Ints
    second: Ints

    def ordered(self) -> Edges:
        """Each with its lower number first, and without loops."""
        first, second = np.minimum(*self), np.maximum(*self)
        proper = first != second
        return Edges(first, second) if proper.all() else Edges(first[proper], second[proper])

    def distinct(self, count: int) -> Edges:
        """Ordered, and each once. There are `count` vertices."""
        first, second = self.ordered()
        found = coo_matrix((np.ones(len(first), dtype=bool), (first, second)), (count, count))
        found = found.tocsr().tocoo()
        return Edges(found.row.astype(np.int64), found.col.astype(np.int64))


class Reduced(NamedTuple):
    """A graph with the merge tree of a piece, which still holds what other pieces share with it."""

    #: The peaks from the lowest up; the passes from the highest down; the kept; and the lowest.
    vertices: Ints
    values: Values
    #: The two peaks that each pass joins, and a peak over each kept vertex.
    first: Ints
    second: Ints
    tops: Ints
    #: How many peaks are not kept for others, and so are leaves of the whole for sure.
    leaves: int

    @property
    def n_peaks(self) -> int:
        return len(self.vertices) - len(self.first) - len(self.tops) - 1


class Part:
    """Values on numbered vertices, of which those that are not `present` are left out."""

    def __init__(self, values: Values, rising: bool, present: Mask | None) -> None:
        self.values, self.rising, self.present = values, rising, present

    def order(self, vertices: Ints) -> Ints:
        """From the lowest up. The vertices come by rising number."""
        values = self.values.take(vertices)
        if values.dtype != np.float32 or not _FEW_PASSES < len(values) < 2**32:
            order = values.argsort(kind="stable")
        else:  # a plain sort of each value's bits over its index is several times faster
            bits = (values + np.float32(0)).view(np.int32)  # the sum makes both zeros alike
            bits ^= (bits >> 31) & 0x7FFFFFFF
            order = np.sort(bits.astype(np.int64) << 32 | np.arange(len(bits))) & 0xFFFFFFFF
        return order if self.rising else order[::-1]

    def _reduced(
        self, peaks: Ints, saddles: Ints, passes: tuple[Ints, Ints, Ints], kept: Ints, tops: Ints
    ) -> tuple[Ints, Values, Ints, Ints, Ints]:
        """A pass is the index of a saddle, and two peaks over it. Only these are sorted."""
        falling = self.order(saddles)[::-1]
        peaks, saddles = peaks[self.order(peaks)], saddles[falling]
        number: Values = np.empty(len(self.values), dtype=np.int32)
        depth = np.empty_like(falling)
        number[peaks], depth[falling] = np.arange(len(peaks)), np.arange(len(falling))
        depth, first, second = depth.take(passes[0]), number.take(passes[1]), number.take(passes[2])
        if len(depth) > (0 if len(kept) else _FEW_PASSES):
            depth, first, second = _spanning_forest(depth, first, second, len(peaks))
        order = depth.argsort()
        vertices = np.concatenate([peaks, saddles.take(depth.take(order)), kept, [self._lowest()]])
        ends = first.take(order), second.take(order), number.take(tops)
        return vertices, self.values.take(vertices), *ends

    def _lowest(self) -> int:
        values = self.values if self.present is None else self.values[self.present]
        at = values.argmin() if self.rising else np.flatnonzero(values == values.max())[-1]
        return int(at if self.present is None else np.flatnonzero(self.present)[at])


class Graph(Part):
    """Each of the `edges` has its lower number first."""

    def __init__(
        self, values: Values, edges: Edges, rising: bool, present: Mask | None = None
    ) -> None:
        super().__init__(values, rising, present)
        if present is not None:
            whole = present.take(edges.first) & present.take(edges.second)
            edges = Edges(edges.first[whole], edges.second[whole])
        self._edges = edges

    def reduced(self, kept: Ints = NONE, check: Callable[[int], object] = int) -> Reduced:
        """`check` hears early how many peaks are not kept."""
        summits, (first, second) = self.summits, self._edges
        is_peak = summits == np.arange(len(summits))
        peaks = np.flatnonzero(is_peak if self.present is None else is_peak & self.present)
        check(leaves := len(peaks) - int(np.count_nonzero(is_peak[kept])))
        crossing = np.flatnonzero(summits.take(first) != summits.take(second))
        first, second = first.take(crossing), second.take(crossing)
        lower = np.where(self._rises(first, second), first, second)
        is_saddle = np.zeros(len(summits), dtype=bool)
        is_saddle[lower] = True
        passes = (is_saddle.cumsum() - 1).take(lower), summits.take(first), summits.take(second)
        kept = kept[~is_peak[kept]]
        found = self._reduced(peaks, np.flatnonzero(is_saddle), passes, kept, summits[kept])
        return Reduced(*found, leaves)

    @cached_property
    def summits(self) -> Ints:
        """A peak over each vertex. Any way uphill will do."""
        above, (first, second) = np.arange(len(self.values)), self._edges
        step = (second - first) * self._rises(first, second)
        above[second - step] = first + step
        return jumped(above)

    def around(self, vertices: Ints) -> Around:
        found = self._adjacency[vertices].tocoo()
        return found.row, found.col, self.values[found.col]

    def _rises(self, first: Ints, second: Ints) -> Mask:
        pulse()
        rises = np.less_equal if self.rising else np.greater
        return np.asarray(rises(self.values.take(first), self.values.take(second)))

    @cached_property
    def _adjacency(self) -> Any:
        own, (first, second) = np.arange(len(self.values)), self._edges
        ends = np.concatenate([own, first, second]), np.concatenate([own, second, first])
        return coo_matrix((np.ones(len(ends[0]), dtype=bool), ends), (len(own),) * 2).tocsr()


def index_in(listed: Ints, vertices: Ints) -> Ints:
    """Where each vertex stands in a sorted list, or -1."""
    at = np.searchsorted(listed, vertices)
    return np.where(listed.take(at, mode="clip") == vertices, at, -1) if len(listed) else at - 1


def jumped(above: Ints) -> Ints:
    """Where each chain of pointers ends."""
    while True:
        pulse()
        for _ in range(2):
            above = above.take(above)
        further = above.take(above)
        if not np.count_nonzero(further != above):
            return above
        above = further


def _spanning_forest(depth: Ints, first: Ints, second: Ints, count: int) -> tuple[Ints, Ints, Ints]:
    """The passes at which `count` peaks merge: the highest between two, unless they have met."""
    border = np.minimum(first, second).astype(np.int64) * count + np.maximum(first, second)
    bits = int(depth.max()).bit_length()
    pulse()
    if 2 * count.bit_length() + bits < 64:  # one plain sort is several times faster
        packed = np.sort(border << bits | depth)
        border, depth = packed >> bits, packed & ((1 << bits) - 1)
    else:
        order = np.lexsort((depth, border))
        border, depth = border[order], depth[order]
    highest = np.append(True, border[1:] != border[:-1])
    pulse()
    lengths = coo_matrix((depth[highest] + 1.0, divmod(border[highest], count)), (count, count))
    forest = minimum_spanning_tree(lengths).tocoo()
    return forest.data.astype(np.int64) - 1, forest.row, forest.col
