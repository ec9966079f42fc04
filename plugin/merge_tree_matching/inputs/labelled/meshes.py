"""The points and cells of a mesh that a dataset describes."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError
from ...tree.branches import Floats, Ints
from .catalogue import Catalogue
from .roles import base, is_angle, words
from .topology import BOUNDS, NEIGHBOURS, SOLID, Topology
from .values import decoded, degrees

#: The periods of points whose x is a longitude.
AROUND_THE_GLOBE = 360.0, 0.0, 0.0
#: Corners are one point if they agree to this share of the shortest edge.
_ALIKE = 0.05


class Mesh(NamedTuple):
    points: Floats
    #: A row of point numbers for each cell, padded with -1.
    cells: Ints
    is_solid: bool = False
    #: Those of the cells, if the mesh reaches around the globe.
    centres: Floats | None = None


def mesh_of(catalogue: Catalogue, topology: Topology, label: str) -> Mesh:
    """Neighbours alone give lines between the centres."""
    if topology.kind == BOUNDS:
        points, faces, is_on_globe = _from_bounds(catalogue, topology, label)
    else:
        points, is_on_globe = _points(catalogue, topology, label)
        faces = _table(catalogue, topology, label)
    if topology.kind == NEIGHBOURS:
        cells, columns = np.nonzero(faces >= 0)
        faces = np.unique(np.sort(np.column_stack([cells, faces[cells, columns]])), axis=0)
    is_global = is_on_globe and np.ptp(points[:, 0]) > 180
    return Mesh(
        points, faces, topology.kind == SOLID, _centres(points, faces) if is_global else None
    )


def _centres(points: Floats, faces: Ints) -> Floats:
    """Of cells on the globe, whose longitudes may jump by 360 from corner to corner."""
    is_corner = faces >= 0
    corners = points[faces]
    first = corners[:, :1, 0]
    corners[..., 0] = first + (corners[..., 0] - first + 180) % 360 - 180
    counts = is_corner.sum(axis=1, keepdims=True).clip(1)
    centres: Floats = (corners * is_corner[..., None]).sum(axis=1) / counts
    return centres


def _points(catalogue: Catalogue, topology: Topology, label: str) -> tuple[Floats, bool]:
    """Models write zeros for the coordinates that they do not use."""
    is_flat = str(catalogue.attrs.get("on_a_sphere", "")).strip().upper() == "NO"
    for names in topology.coordinates[::-1] if is_flat else topology.coordinates:
        columns = [_coordinate(catalogue, name, catalogue[name]) for name in names]
        if np.any(columns):
            break
    points = np.column_stack([*columns, np.zeros(len(columns[0]))][:3])
    _check_finite(points, names, label)
    return points, is_angle(names[0], catalogue[names[0]])


def _coordinate(catalogue: Catalogue, name: str, variable: Any) -> Floats:
    """ICON and MPAS take radians for granted, and bounds have the units of what they bound."""
    implied = "radians" * (base(name)[1:] in ("lon", "lat") or base(name)[3:] in ("Cell", "Vertex"))
    units = words(catalogue[name], "units") or implied
    told = variable.copy(deep=False)
    told.attrs = {**catalogue[name].attrs, **variable.attrs, "units": units}
    return degrees(name, told)


def _check_finite(points: Floats, names: list[str], label: str) -> None:
    if not np.isfinite(points).all():
        raise InputError(f"{label}: its mesh has gaps in '{names[0]}' or '{names[1]}'. Fill them.")


def _rows(values: NDArray[Any], variable: Any, topology: Topology) -> NDArray[Any]:
    return values if variable.dims[0] == topology.cells[0] else values.T


def _table(catalogue: Catalogue, topology: Topology, label: str) -> Ints:
    """From 0, and padded with -1."""
    variable, count = catalogue[topology.table], topology.points[1]
    table = np.nan_to_num(_rows(decoded(variable), variable, topology), nan=-1).astype(np.int64)
    if (sizes := catalogue.beside(topology.table, "nEdgesOnCell")) is not None:
        table[np.arange(table.shape[1]) >= decoded(catalogue[sizes])[:, None]] = -1
    start = topology.start or int(table.max() == count and not (table == 0).any())
    table = (table - int(np.ravel(variable.attrs.get("start_index", start))[0])).clip(-1)
    if topology.kind == NEIGHBOURS:  # MPAS may give a cell past the last for none
        table[table == count] = -1
    if table.max() >= count:
        raise InputError(
            f"{label} is damaged: '{topology.table}' refers to more than its {count:,} points. "
            "Check its start_index and _FillValue."
        )
    return _compact(table)


def _compact(table: Ints) -> Ints:
    """Some pad a row by repeating a corner."""
    is_repeat = (table == np.roll(table, 1, axis=1)) & (np.arange(table.shape[1]) > 0)
    is_repeat[:, 1:] |= table[:, 1:] == table[:, :1]
    table = np.where(is_repeat, -1, table)
    return np.take_along_axis(table, np.argsort(table < 0, axis=1, kind="stable"), axis=1)


def _from_bounds(catalogue: Catalogue, topology: Topology, label: str) -> tuple[Floats, Ints, bool]:
    from scipy.sparse import coo_matrix
    from scipy.sparse.csgraph import connected_components
    from scipy.spatial import KDTree

    (names,) = topology.coordinates
    bounds = [catalogue[catalogue.named_by(name, "bounds")[0]] for name in names]
    x, y = (_rows(_coordinate(catalogue, *pair), pair[1], topology) for pair in zip(names, bounds))
    is_corner = np.isfinite(x + y)
    _check_finite((x + y)[:, :3], names, label)
    x, y = (np.where(is_corner, one, one[:, :1]) for one in (x, y))
    places = corners = np.stack([x, y, 0 * x], axis=-1)
    if is_on_globe := is_angle(names[0], catalogue[names[0]]):
        east, north = np.radians(x), np.radians(y)
        places = (
            np.stack([np.cos(east), np.sin(east), np.tan(north)], -1) * np.cos(north)[..., None]
        )
    edges = np.linalg.norm(places - np.roll(places, 1, axis=1), axis=-1)
    shortest = edges[edges > 1e-3 * edges.max(axis=1, keepdims=True)].min()
    pairs = KDTree(places.reshape(-1, 3)).query_pairs(_ALIKE * shortest, output_type="ndarray")
    links = coo_matrix((np.ones(len(pairs)), pairs.T), (x.size, x.size))
    _, first, ids = np.unique(connected_components(links, directed=False)[1], True, True)
    return corners.reshape(-1, 3)[first], _compact(ids.reshape(x.shape)), is_on_globe
