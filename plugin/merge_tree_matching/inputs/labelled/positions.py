"""Where the points of a grid lie, in the file's units."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..fields.array_field import Axes, Lattice
from .catalogue import Catalogue
from .layout import Axis, Layout
from .roles import SPACE, X, Y, base, is_angle, role_of, words
from .values import degrees

#: No coordinate is this large, but the usual fill values are.
_UNWRITTEN = 1e19


@dataclass(frozen=True)
class Curved:
    """Gives the points of some flat indices."""

    #: x, y and z, which broadcast to the shape.
    columns: Sequence[NDArray[Any]]
    shape: tuple[int, ...]

    def __call__(self, ids: NDArray[Any]) -> NDArray[Any]:
        index = np.unravel_index(ids, self.shape)
        return np.column_stack([np.broadcast_to(one, self.shape)[index] for one in self.columns])


class Placed(NamedTuple):
    points: Lattice | Axes | Curved | None
    #: Those along x, if they are longitudes.
    longitudes: NDArray[Any] | None = None


def curved_by(catalogue: Catalogue, name: str, layout: Layout) -> list[str]:
    """The variables that give x and y of a curvilinear grid; none for any other."""
    plane = layout.space[-2:]
    if len(plane) < 2 or all(_measures(catalogue, axis) for axis in plane):
        return []
    also = [dim for dim in catalogue[name].dims if all(dim != axis.dim for axis in plane)]
    found: dict[tuple[bool, str], str] = {}
    for one in catalogue.coordinates(name, [axis.dim for axis in plane], also):
        if catalogue[one].dtype.kind in "iuf":
            found.setdefault((is_angle(one, catalogue[one]), role_of(one, catalogue[one])), one)
    pairs = ([found.get((angles, role)) for role in (X, Y)] for angles, _ in found)
    return next(([x, y] for x, y in pairs if x and y), [])


def with_longitude_last(catalogue: Catalogue, layout: Layout, curved: Sequence[str]) -> Layout:
    """Axes such as i and j do not say which of them runs east."""
    if not curved or any(axis.role != SPACE for axis in layout.space[-2:]):
        return layout
    *others, first, last = layout.space
    variable = catalogue[curved[0]]
    if not is_angle(curved[0], variable) or min(len(first.kept), len(last.kept)) < 2:
        return layout
    at = {dim: 0 for dim in variable.dims if dim not in (first.dim, last.dim)}
    longitudes = _on(curved[0], variable.isel(at), [first, last])
    down, across = (np.median(np.abs(np.diff(longitudes, axis=axis))) for axis in (0, 1))
    return layout._replace(space=[*others, last, first]) if down > 2 * across else layout


def placed(
    catalogue: Catalogue,
    name: str,
    space: Sequence[Axis],
    curved: Sequence[str],
    index: Mapping[str, int],
) -> Placed:
    """An opener may give a `lattice`: the first point as "origin", and the step along each axis."""
    shape = tuple(len(axis.kept) for axis in space)
    if lattice := catalogue[name].encoding.get("lattice"):
        origin = lattice["origin"] + sum(
            at * lattice.get(base(dim), 0) for dim, at in index.items()
        )
        steps = np.eye(3)
        for column, axis in enumerate(space[::-1]):
            steps[:, column] = lattice.get(axis.name, steps[:, column])
        if all(isinstance(axis.kept, range) for axis in space):
            return Placed(Lattice(origin, steps))
        along = np.ix_(*(axis.kept for axis in space))[::-1]
        columns = [start + sum(map(np.multiply, along, row)) for start, row in zip(origin, steps)]
        return Placed(Curved(columns, shape))
    if curved:
        x, y = (
            _on(one, catalogue[one].isel(index, missing_dims="ignore"), space) for one in curved
        )
        z = heights(catalogue, space[0])[:, None, None] if len(space) > 2 else np.zeros(1)
        is_longitude = is_angle(curved[0], catalogue[curved[0]])
        return Placed(Curved([x, y, z], shape), x if is_longitude else None)
    if len(space) > 3 or not any(
        axis.coordinate or not isinstance(axis.kept, range) for axis in space
    ):
        return Placed(None)
    x, y, z, *_ = *(heights(catalogue, axis) for axis in space[::-1]), np.zeros(1), np.zeros(1)
    last = space[-1].coordinate
    is_longitude = last is not None and space[-1].role == X and is_angle(last, catalogue[last])
    return Placed(Axes(x, y, z), x if is_longitude else None)


def heights(catalogue: Catalogue, axis: Axis) -> NDArray[np.float64]:
    """The coordinates along an axis, or else its indices."""
    if axis.coordinate is not None and catalogue[axis.coordinate].dtype.kind in "iuf":
        along = degrees(axis.coordinate, catalogue[axis.coordinate])[np.asarray(axis.kept)]
        if (np.abs(along) < _UNWRITTEN).all():
            return np.asarray(along)
    return np.array(axis.kept, dtype=np.float64)


def circles_the_globe(longitudes: NDArray[Any]) -> bool:
    row = longitudes.reshape(-1, longitudes.shape[-1])
    row = row[len(row) // 2]
    steps = np.abs((np.diff(row) + 180) % 360 - 180)
    return len(row) > 2 and bool(360 <= steps.sum() + 1.01 * steps.max() < 400)


def jumps(longitudes: NDArray[Any]) -> bool:
    """Whether neighbours lie on either side of the meridian where the numbers start again."""
    axes = range(longitudes.ndim)
    return any((np.abs(np.diff(longitudes, axis=axis)) > 300).any() for axis in axes)


def _measures(catalogue: Catalogue, axis: Axis) -> bool:
    """Whether its coordinate does more than count."""
    if axis.coordinate is None or (variable := catalogue[axis.coordinate]).dtype.kind not in "iuf":
        return False
    if words(variable, "units") not in ("", "1", "none"):
        return True
    return not (np.diff(variable.values) == 1).all()


def _on(name: str, variable: Any, space: Sequence[Axis]) -> NDArray[np.float64]:
    """A coordinate with the axes of space. A point that lacks it gets that of the nearest."""
    dims = [axis.dim for axis in space if axis.dim in variable.dims]
    values = degrees(name, variable).transpose([variable.dims.index(dim) for dim in dims])
    values = values[np.ix_(*(axis.kept for axis in space if axis.dim in dims))]
    if (lacking := ~(np.abs(values) < _UNWRITTEN)).any():
        from scipy.ndimage import distance_transform_edt

        nearest = distance_transform_edt(lacking, return_distances=False, return_indices=True)
        values = np.zeros_like(values) if lacking.all() else values[tuple(nearest)]
    return values.reshape([len(axis.kept) if axis.dim in dims else 1 for axis in space])
