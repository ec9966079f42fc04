"""The order in which three or more branches meet at one vertex, however the field is cut.

It changes no distance. But where leaves are equally high, it decides which is the elder and how
they are numbered, and stored matrices rely on that. The branch of the vertex's highest neighbour
takes in the others, by the lowest peak that a steepest ascent from a neighbour reaches in each.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from ..pulse import pulse
from .branches import Ints
from .graph import Around, Edges, Graph, Mask, Values, index_in

#: For each higher neighbour of some saddles: the saddle's index, the peak over the saddle's
#: highest neighbour, and that over this one.
Approaches = tuple[Ints, Ints, Ints]
Surroundings = Callable[[Ints], Around]


class Links:
    """Edges that no part knows of alone, between some sorted `vertices`, by their indices."""

    def __init__(self, vertices: Ints, values: Values, edges: Edges) -> None:
        self._vertices, self._graph = vertices, Graph(values, edges, True)

    def added_to(self, own: Surroundings, vertices: Ints) -> Around:
        asked = np.flatnonzero((index := index_in(self._vertices, vertices)) >= 0)
        rows, found, values = self._graph.around(index[asked])
        linked = asked[rows], self._vertices[found], values
        rows, found, values = map(np.concatenate, zip(own(vertices), linked))
        return rows, found, values


def steepest_approaches(
    saddles: Ints,
    rising: bool,
    surroundings: Callable[[int], Surroundings],
    parts: Sequence[int] = (0,),
    holds: Callable[[int, Ints], Mask] = lambda _, vertices: vertices >= 0,
    each: Callable[[Callable[[], Ints]], list[Ints]] = lambda work: [work()],
) -> Approaches:
    """Each vertex is held by one part, which knows its `surroundings` and may be slow to open.

    This process has some `parts`; `each` does some work in all processes, and gives all results.
    """

    def advance(walkers: Ints, starting: Ints, parts: Sequence[int]) -> Ints:
        """A walker is a column: its saddle, if it began highest, its vertex, if that is a peak."""
        is_own = np.zeros(walkers.shape[1], dtype=bool)
        for part in parts:
            is_own |= holds(part, walkers[2])
        walkers = walkers[:, is_own]
        for part in parts:
            fresh = np.flatnonzero(holds(part, starting))
            if not len(fresh) and not holds(part, walkers[2, walkers[3] == 0]).any():
                continue
            around = surroundings(part)
            if len(fresh):
                rows, found, is_highest = _from_below(around(starting[fresh]), rising)
                own = np.zeros(len(fresh), dtype=np.int64)
                at = np.flatnonzero(found == starting[fresh][rows])
                own[rows[at]] = at
                started = np.array([fresh[rows], is_highest, found, 0 * found])
                walkers = np.hstack([walkers, started[:, np.arange(len(rows)) > own[rows]]])
            going = np.flatnonzero(walkers[3] == 0)
            while len(going := going[holds(part, walkers[2, going])]):
                pulse()
                _, found, is_highest = _from_below(around(walkers[2, going]), rising)
                stays = found[is_highest] == walkers[2, going]
                walkers[2:, going] = found[is_highest], stays
                going = going[~stays]
        return walkers

    walkers, starting = np.zeros((4, 0), dtype=np.int64), saddles
    while len(starting) or not walkers[3].all():
        walkers = np.hstack(each(partial(advance, walkers, starting, parts)))
        starting, parts = saddles[:0], parts[::-1]
    rows, is_highest, peaks, _ = walkers
    steepest = np.empty_like(saddles)
    steepest[rows[is_highest == 1]] = peaks[is_highest == 1]
    return rows, steepest[rows], peaks


def _from_below(around: Around, rising: bool) -> tuple[Ints, Ints, Mask]:
    """The vertices of each row from the lowest up, and which are the last of their rows."""
    rows, found, values = around
    order = np.lexsort((found, values, rows if rising else -rows))[:: 1 if rising else -1]
    rows = rows[order]
    return rows, found[order], np.append(rows[1:] != rows[:-1], True)
