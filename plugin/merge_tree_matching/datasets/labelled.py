"""A field in which every point knows its branch: what `inputs` finds and `outputs` shows."""

from __future__ import annotations

from typing import Any, NamedTuple

from numpy.typing import NDArray

from ..tree.branches import Floats, Ints
from ..tree.descent import Descent


class LabelledPiece(NamedTuple):
    data: Any
    #: Whether the two arrays have an entry for each cell, and not for each point.
    on_cells: bool
    values: NDArray[Any]
    #: -1 where the tree leaves the point out.
    branches: Ints


class LabelledField(NamedTuple):
    #: Those that this process holds.
    pieces: list[LabelledPiece]
    is_partitioned: bool
    #: The lowest and the highest corner of all pieces.
    box: Floats
    #: In the units of the field, even if the tree is normalized.
    descent: Descent
    #: The height of the root and of the highest leaf, in those units.
    heights: tuple[float, float]
    #: Where each branch's leaf lies, and the root.
    leaves: Floats
    root: Floats
