"""One field as plain or lazy arrays. It stands wherever a VTK dataset does, and needs no VTK."""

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


class Mesh(NamedTuple):
    """A surface of polygons, or a network of lines."""

    #: A row (x, y, z) for each point.
    points: NDArray[Any]
    #: A row of point numbers for each cell, in order around it, and padded with -1.
    faces: NDArray[Any]
    #: Where cell data lies, if not at the mean of the corners.
    centres: NDArray[Any] | None = None


class ArrayField(NamedTuple):
    #: Anything with `shape`, `dtype` and `[start:stop]`. The axes are (z, y, x), or the last of
    #: these; on a mesh there is one.
    values: Any
    name: str = UNNAMED
    #: By default the indices. A curvilinear grid has a row (x, y, z) for each point, x fastest, or
    #: a function that gives the rows of some points. Its seams are not joined.
    points: Lattice | Axes | NDArray[Any] | Callable[[Ints], Floats] | Mesh | None = None
    #: Whether the values belong to the cells of a mesh.
    on_cells: bool = False
    #: "x", or what a further axis holds: "colour" or "vector".
    last_axis: str = "x"
    #: Stored values that are left out. Where there are any, no others are guessed.
    fills: tuple[float, ...] = ()
    #: Turns a slab of stored values into the field's, with NaN for what is missing.
    unpack: Callable[[NDArray[Any]], NDArray[Any]] | None = None
    #: In place of the setting, the periodic axes as they are stored: x is the last.
    periodic: str | None = None
    #: The tree's periods. Those that are 0 follow from the points and the periodic axes.
    periods: tuple[float, ...] | None = None
    field_data: Mapping[str, FieldValue] = {}
