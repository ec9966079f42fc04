"""A field in pieces of plain arrays, which may lie in several processes."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from math import isnan, prod
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar, Union

import numpy as np
from numpy.typing import NDArray

from ...ensemble.team import Team
from ...tree.branches import Floats, Ints
from ...tree.graph import Mask, Values
from ...tree.grid import Shape, cell_shape
from ...tree.merge_tree import FieldValue
from .array_field import Axes, Lattice
from .fill import DECLARING, is_fill

if TYPE_CHECKING:
    from ...datasets.cells import Cells

Result = TypeVar("Result")
Points = Union[Lattice, Axes, NDArray[Any], Callable[[Ints], Floats]]

#: Sites handled at a time. More would leave the cache, and fewer would share more of their layers.
SLAB = 1 << 21


class Piece(NamedTuple):
    """A site is a point or a cell, whichever carries the values. A mask of None marks nothing."""

    #: A number or a vector for each site; or `plain_arrays.Stored`, which reads them by slabs.
    values: Any
    on_cells: bool
    points: Points
    #: The first and last index along x, y and z of a grid, or the cells of a mesh.
    structure: Ints | Cells
    missing: Mask | None = None
    #: Sites whose values give way to those of another piece.
    ghosts: Mask | None = None
    hidden_cells: Mask | None = None
    #: Where the cells of a mesh lie, if not at the mean of their corners.
    centres: NDArray[Any] | None = None

    @property
    def is_grid(self) -> bool:
        return isinstance(self.structure, np.ndarray)

    @property
    def is_stored(self) -> bool:
        return not isinstance(self.values, np.ndarray)

    @property
    def extent(self) -> Ints:
        assert isinstance(self.structure, np.ndarray)
        return self.structure

    @property
    def cells(self) -> Cells:
        assert not isinstance(self.structure, np.ndarray)
        return self.structure

    @property
    def shape(self) -> Shape:
        """Of a grid's points, as (z, y, x)."""
        x, y, z = self.extent.tolist()
        return z[1] - z[0] + 1, y[1] - y[0] + 1, x[1] - x[0] + 1

    @property
    def sites(self) -> Shape:
        return cell_shape(self.shape) if self.on_cells else self.shape

    @property
    def n_points(self) -> int:
        return prod(self.shape) if self.is_grid else len(self.points)  # type: ignore[arg-type]

    @property
    def precision(self) -> float:
        """Of the coordinates."""
        arrays = self.points if isinstance(self.points, tuple) else [self.points]
        return max(rounding(getattr(one, "dtype", np.dtype(float))) for one in arrays)

    def outline(self) -> Piece:
        """What other processes need to know of it: its long arrays are empty."""
        arrays = {
            name: one[:0]
            for name, one in zip(self._fields, self)
            if isinstance(one, np.ndarray) and name != "structure"
        }
        structure = self.extent if self.is_grid else self.cells.between(0, 0)
        return self._replace(**arrays, structure=structure)  # type: ignore[arg-type]

    def portions(self) -> Iterator[tuple[Values, Mask | None]]:
        """The values a slab at a time, and which are missing or ghosts."""
        if self.is_stored:
            yield from self.values.portions()
            return
        for start in range(0, len(self.values), SLAB):
            own = slice(start, start + SLAB)
            masks = (None if one is None else one[own] for one in (self.missing, self.ghosts))
            yield self.values[own], either(*masks)

    def points_at(self, ids: Ints) -> Floats:
        if not isinstance(self.points, tuple):
            found = self.points(ids) if callable(self.points) else self.points[ids]
            return np.asarray(found, dtype=np.float64)
        index = np.unravel_index(ids, self.shape)[::-1]
        if isinstance(self.points, Axes):
            columns = [axis[at] for axis, at in zip(self.points, index)]
            return np.column_stack(columns).astype(np.float64)
        x, y, z = (index + self.extent[:, :1])[:, None] * self.points.steps.T[:, :, None]
        placed: Floats = (x + y + z).T + self.points.origin
        return placed

    def sites_at(self, ids: Ints) -> Floats:
        """Of a grid."""
        if not self.on_cells:
            return self.points_at(ids)
        first = np.ravel_multi_index(np.unravel_index(ids, self.sites), self.shape)
        offsets = np.zeros(1, dtype=np.int64)
        for size, stride in zip(self.shape[::-1], np.cumprod([1, *self.shape[::-1]])):
            offsets = np.append(offsets, offsets + stride) if size > 1 else offsets
        centres: Floats = np.mean([self.points_at(first + one) for one in offsets], axis=0)
        return centres


class Alone:
    """A team of one."""

    count, own = 1, 0

    def each(self, work: Callable[[], Result]) -> list[Result]:
        return [work()]


class Field(NamedTuple):
    """Every process of the `team` has the outlines of all pieces, and makes the same calls."""

    label: str
    #: The pieces of this process, by their numbers among all.
    own: dict[int, Piece]
    outlines: list[Piece]
    team: Team
    #: That of each piece, and what its file declares. The tree gets the first.
    field_data: Sequence[Mapping[str, FieldValue]]

    @property
    def size(self) -> int:
        """The sites that this process holds."""
        return sum(prod(one.sites) if one.is_grid else len(one.values) for one in self.own.values())

    @property
    def fills(self) -> list[float]:
        """The values that it declares to be missing."""
        said = (one.get(name) for one in self.field_data for name in DECLARING)
        return [value for value in said if isinstance(value, (int, float))]

    def each(self, work: Callable[[int, Piece], Result]) -> list[Result]:
        """Do some work on each piece, wherever it lies."""
        return by_number(self.team, lambda: {at: work(at, one) for at, one in self.own.items()})


def by_number(team: Team, work: Callable[[], dict[int, Result]]) -> list[Result]:
    found = {at: one for share in team.each(work) for at, one in share.items()}
    return [found[at] for at in sorted(found)]


def scalar(
    values: Values, missing: Mask | None, fills: Sequence[float], axes: int = 1
) -> tuple[Values, Mask | None]:
    """NaN and fill values join what is `missing`, and a vector gives its magnitude."""
    shape = values.shape[:axes]
    if values.dtype.kind == "f" and values.size and isnan(values.min()):
        missing = either(missing, np.isnan(values).reshape(*shape, -1).max(axis=-1))
    if fills and values.size:
        missing = either(missing, is_fill(values.reshape(prod(shape), -1), fills).reshape(shape))
    if values.ndim > axes:
        with np.errstate(over="ignore", invalid="ignore"):
            values = np.linalg.norm(values.astype(np.float64), axis=-1)
    return values, missing


def standing_of(shape: Shape, missing: Mask | None, ghosts: Mask | None) -> NDArray[np.int8]:
    """Of the copies of a site, the lowest counts: an owner, and then one that has a value."""
    standing = np.zeros(shape, dtype=np.int8)
    for weight, marked in (2, ghosts), (1, missing):
        if marked is not None:
            standing += weight * marked.view(np.int8)
    return standing


def rounding(kind: np.dtype[Any]) -> float:
    return float(np.finfo(kind).eps) if kind.kind == "f" else 0.0


def luminance(colours: NDArray[Any]) -> NDArray[Any]:
    """By ITU-R BT.601, without the opacity. A grey keeps its value exactly."""
    if colours.shape[-1] < 3:
        return colours[..., 0]
    red, green, blue = (colours[..., channel].astype(np.float64) for channel in range(3))
    weighed: Floats = green + (299 * (red - green) + 114 * (blue - green)) / 1000
    return weighed


def either(one: Mask | None, other: Mask | None) -> Mask | None:
    if other is None or not other.any():
        return one
    return other if one is None else one | other
