"""A field on a grid, as a plain or lazy array. It stands wherever a VTK dataset does."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from numpy.typing import NDArray

from ...tree.branches import Floats, Ints
from ...tree.merge_tree import FieldValue
from .choice import UNNAMED


class Lattice(NamedTuple):
    """The points of an image."""

    origin: Floats
    #: A column for each axis.
    steps: Floats


class Axes(NamedTuple):
    """The points of a rectilinear grid. An axis that the grid lacks has one entry."""

    x: NDArray[Any]
    y: NDArray[Any]
    z: NDArray[Any]


class ArrayField(NamedTuple):
    #: Anything with `shape`, `dtype` and `[start:stop]`, which may give a masked array.
    #: The axes are (z, y, x), or the last of these.
    values: Any
    name: str = UNNAMED
    #: By default the indices. A curvilinear grid has a row (x, y, z) for each point, x fastest, or
    #: a function that gives the rows of some points. Its seams are not joined.
    points: Lattice | Axes | NDArray[Any] | Callable[[Ints], Floats] | None = None
    #: "x", or what a further axis holds: "colour" or "vector".
    last_axis: str = "x"
    #: The tree's periods. Those that are 0 follow from the points and the periodic axes.
    periods: tuple[float, ...] | None = None
    field_data: Mapping[str, FieldValue] = {}
