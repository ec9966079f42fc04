"""A whole field, as the sweep takes it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from numpy.typing import NDArray

from ...tree.branches import Floats, Ints
from ...tree.sweep import Graph, Mask


class Domain(NamedTuple):
    values: NDArray[Any]
    graph: Graph
    #: The vertices that are NaN, filled, blanked or in no cell; None if there are none.
    missing: Mask | None
    #: Those that are no part of the field: copies of others, and gaps between tiles.
    unused: Mask | None
    points_at: Callable[[Ints], Floats]
    #: Turns an array on the vertices into one on the sites of each piece.
    on_pieces: Callable[[NDArray[Any]], list[NDArray[Any]]]
