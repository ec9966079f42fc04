"""Cells that lie against each other without sharing their corners, as at hanging nodes."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_matrix
from scipy.spatial import KDTree
from vtkmodules import vtkCommonDataModel as model

from ..pulse import pulse
from ..tree.branches import Floats, Ints
from ..tree.graph import Edges, Mask
from .cells import CORNERS, DIMENSION, Cells

#: The faces of a solid, by its number of corners. A triangle repeats its last.
_FACES = {
    4: "0122 0133 0233 1233",
    5: "0123 0144 1244 2344 3044",
    6: "0122 3455 0143 1254 2035",
    8: "0123 4567 0154 1265 2376 3047",
}
#: Two facets lie on each other if they are apart by this share of their cells' thickness at most.
#: A thin wall or a sharp trailing edge is wider.
_TOUCHING = 1e-3
#: The coordinates may have been rounded to single precision.
_ROUNDING = 2.4e-7
#: Facets whose surroundings are searched at a time.
_BATCH = 5_000


class _Facets(NamedTuple):
    """The edges of flat cells, or the faces of solids."""

    cells: Ints
    #: Four for each. An edge has its ends twice.
    corners: Floats
    centres: Floats
    #: At right angles to the facet, from the centre of its cell.
    outward: Floats
    thickness: Floats


def hanging_neighbours(cells: Cells, points: Floats) -> Edges:
    """Pairs of cells whose unshared facets overlap. Points in one place must be joined already."""
    keys = np.random.default_rng(0).integers(0, 2**64, len(points), dtype=np.uint64)
    sums = np.concatenate([np.zeros(1, np.uint64), np.cumsum(keys[cells.ids])])
    is_first = np.zeros(len(cells.types), bool)  # a ghost cell repeats another
    is_first[np.unique(np.diff(sums[cells.offsets]), return_index=True)[1]] = True
    found = [np.zeros((2, 0), np.int64)]
    for are_edges, parts in (True, _edges(cells, is_first)), (False, _faces(cells, is_first)):
        if listed := list(parts):
            owners, corners = map(np.concatenate, zip(*listed))
            hashes = keys[corners[:, :3]].sum(axis=1) - keys[corners[:, 2]] * are_edges
            hashes += keys[corners[:, 3]] * ((corners[:, 3] != corners[:, 2]) & (not are_edges))
            _, first, counts = np.unique(hashes, return_index=True, return_counts=True)
            alone = first[counts == 1]
            facets = _measured(cells, points, owners[alone], corners[alone], are_edges)
            found += _overlaps(facets, are_edges)
    return Edges(*np.concatenate(found, axis=1))


def _rings(cells: Cells, wanted: Mask) -> Iterator[tuple[Ints, Ints]]:
    """The cells of each number of corners, with those corners in the order of a hexahedron's."""
    counts = np.where(cells.types == model.VTK_POLYGON, cells.sizes, CORNERS[cells.types])
    for count in np.flatnonzero(np.bincount(counts[wanted & (counts > 2)])):
        own = np.flatnonzero(wanted & (counts == count))
        corners = cells.ids[cells.offsets[own, None] + np.arange(count)]
        if (is_box := np.isin(cells.types[own], [model.VTK_PIXEL, model.VTK_VOXEL])).any():
            corners[is_box] = corners[is_box][:, [0, 1, 3, 2, 4, 5, 7, 6][:count]]
        yield own, corners


def _edges(cells: Cells, wanted: Mask) -> Iterator[tuple[Ints, Ints]]:
    for own, corners in _rings(cells, wanted & (DIMENSION[cells.types] == 2)):
        start, end = corners.ravel(), np.roll(corners, -1, axis=1).ravel()
        yield np.repeat(own, corners.shape[1]), np.column_stack([start, end, end, start])


def _faces(cells: Cells, wanted: Mask) -> Iterator[tuple[Ints, Ints]]:
    for own, corners in _rings(cells, wanted & (DIMENSION[cells.types] == 3)):
        for face in _FACES[corners.shape[1]].split():
            yield own, corners[:, list(map(int, face))]


def _measured(cells: Cells, points: Floats, owners: Ints, ids: Ints, are_edges: bool) -> _Facets:
    corners, held = points[ids].astype(np.float64), cells.taken(owners)
    entries = np.ones(len(held.ids)), held.ids, held.offsets
    middles = csr_matrix(entries, (len(owners), len(points))) @ points / held.sizes[:, None]
    centres = corners.mean(axis=1)
    away = centres - middles
    if are_edges:
        along = _unit(corners[:, 1] - corners[:, 0])
        outward = away - along * _dot(away, along)[:, None]
    else:
        along = _unit(np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]))
        outward = along * _dot(away, along)[:, None]
    thickness = np.linalg.norm(outward, axis=1)
    kept = (thickness > 0) & along.any(axis=1)
    return _Facets(*(one[kept] for one in (owners, corners, centres, _unit(outward), thickness)))


def _overlaps(facets: _Facets, are_edges: bool) -> Iterator[Ints]:
    """Each facet looks for those that are no larger, and that face it."""
    radii = np.linalg.norm(facets.corners - facets.centres[:, None], axis=2).max(axis=1, initial=0)
    search = KDTree(facets.centres)
    for start in range(0, len(radii), _BATCH):
        pulse()
        part = slice(start, start + _BATCH)
        near = search.query_ball_point(facets.centres[part], 2 * radii[part], return_sorted=False)
        large = start + np.repeat(np.arange(len(near)), list(map(len, near)))
        small = np.fromiter(chain.from_iterable(near), np.int64, len(large))
        is_facing = _dot(facets.outward[large], facets.outward[small]) < -0.5
        kept = is_facing & (radii[small] <= radii[large])
        large, small = large[kept], small[kept]
        kept = _lie_on(facets, small, large, are_edges)
        yield np.array([facets.cells[large[kept]], facets.cells[small[kept]]])


def _lie_on(facets: _Facets, small: Ints, large: Ints, are_edges: bool) -> Mask:
    """Whether a facet is in the line or plane of another, with some inner point inside that."""
    centre, normal = facets.centres[large, None], facets.outward[large, None]
    own, frame = facets.corners[small] - centre, facets.corners[large] - centre
    thickness = np.minimum(facets.thickness[small], facets.thickness[large])
    slack = _ROUNDING * np.abs(centre[:, 0]).max(axis=1, initial=0)
    middle = own.mean(axis=1, keepdims=True)
    inner = np.concatenate([middle, 0.1 * middle + 0.9 * own], axis=1)
    if are_edges:
        along = _unit(frame[:, 1])[:, None]
        apart = np.linalg.norm(own - along * _dot(own, along)[..., None], axis=2)
        is_inside = np.abs(_dot(inner, along)) <= _dot(frame[:, 1:2], along)
    else:
        apart = np.abs(_dot(own, normal))
        slack += 1.01 * np.abs(_dot(frame, normal)).max(axis=1, initial=0)  # of a warped face
        across = np.cross(np.roll(frame, -1, axis=1) - frame, normal)
        sides = _dot(inner[:, :, None] - frame[:, None], across[:, None])
        is_inside = (sides >= 0).all(axis=2) | (sides <= 0).all(axis=2)
    limit = _TOUCHING * thickness + np.minimum(slack, thickness / 2)
    return np.asarray((apart <= limit[:, None]).all(axis=1) & is_inside.any(axis=1))


def _dot(one: Floats, other: Floats) -> Any:
    return (one * other).sum(axis=-1)


def _unit(vectors: Floats) -> Floats:
    lengths = np.linalg.norm(vectors, axis=-1, keepdims=True)
    return np.asarray(vectors / np.where(lengths > 0, lengths, 1))
