"""The domain of a field on a mesh, or in any pieces that form no grid."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np
from scipy.sparse import csr_matrix
from vtkmodules.vtkCommonDataModel import (
    VTK_LINE,
    VTK_PIXEL,
    VTK_POLYHEDRON,
    VTK_VERTEX,
    VTK_VOXEL,
)

from ...datasets.cells import CORNERS, DIMENSION, Cells, mesh_edges
from ...errors import InputError
from ...pulse import pulse
from ...tree.branches import Floats, Ints
from ...tree.grid import Grid, corners
from ...tree.sweep import Edges, Mask
from .coincidence import edge_lengths, joined_points, joined_sites, places_of
from .domain import Domain
from .notes import Note
from .piece import Piece, either

#: Cells whose neighbours are found at a time. A tetrahedron touches some seventy others.
_BATCH = 50_000
#: Three points lie on one edge if two sides of their triangle exceed the third by less than this.
_STRAIGHT = 1e-3


def mesh_domain(pieces: Sequence[Piece], join: bool, label: str, notes: list[Note]) -> Domain:
    values = np.concatenate([piece.values for piece in pieces])
    standing = np.concatenate([piece.standing() for piece in pieces])
    points = np.concatenate([piece.points_at(np.arange(piece.n_points)) for piece in pieces])
    first_points = np.cumsum([0] + [piece.n_points for piece in pieces]).tolist()
    cells = Cells.joined([_cells(piece) for piece in pieces], first_points)
    place = np.arange(len(points))
    if join or (standing >= 2).any():
        precision = max(piece.precision for piece in pieces)
        place = places_of(points, precision, partial(_shortest_edges, cells, points))
    missing = standing % 2 == 1
    if pieces[0].on_cells:
        joined = cells._replace(ids=place[cells.ids])
        if join and (count := np.count_nonzero(place != np.arange(len(place)))):
            notes.append(joined_points(label, int(count)))
        vertex = joined_sites(_twins(joined), values, standing, False, label, notes)
        edges = face_neighbours(joined if join else cells, points)
        edges = Edges(vertex[edges.first], vertex[edges.second])
        points_at = partial(_centres, cells, points)
        missing |= cells.sizes == 0
    else:
        standing[~cells.touched(len(points))] = 3
        vertex = joined_sites(place, values, standing, join, label, notes)
        edges = mesh_edges(cells._replace(ids=vertex[cells.ids]), points)
        if not len(edges.first):
            raise InputError(
                f"{label} has no cells that connect its points, or all are hidden. Mesh it first, "
                "for example with Delaunay 2D or 3D."
            )
        points_at = partial(np.take, points, axis=0)
        connected = np.zeros(len(values), dtype=bool)
        connected[edges.first] = connected[edges.second] = True
        missing |= ~connected
    ends = np.cumsum([len(piece.values) for piece in pieces])[:-1]
    unused = either(None, vertex != np.arange(len(vertex)))
    return Domain(
        values,
        edges,
        either(None, missing),
        unused,
        points_at,
        lambda labels: np.split(labels[vertex], ends),
    )


def grid_cells(ids: Ints) -> Cells:
    """The cells of a grid, whose points are numbered by an array of its shape."""
    rows = np.column_stack([corner.ravel() for corner in corners(ids)])
    kinds = {1: VTK_VERTEX, 2: VTK_LINE, 4: VTK_PIXEL, 8: VTK_VOXEL}
    return Cells.alike(kinds[rows.shape[1]], rows)


def face_neighbours(cells: Cells, points: Floats) -> Edges:
    """Solids share a face if they share three corners; surface cells need two, and lines one."""
    holders, count = cells.holders, len(cells.types)
    limit = CORNERS[cells.types][holders]
    is_corner = (limit == 0) | (np.arange(len(holders)) - cells.offsets[holders] < limit)
    entries = holders[is_corner], cells.ids[is_corner]
    has = csr_matrix((np.ones(len(entries[0]), dtype=np.int32), entries), (count, len(points)))
    has.data[:] = 1  # a collapsed cell lists a point twice
    held_by, needed = has.T.tocsr(), DIMENSION[cells.types]
    is_polyhedron = cells.types == VTK_POLYHEDRON
    found = [np.zeros((2, 0), dtype=np.int64)]
    for start in range(0, count, _BATCH):
        pulse()
        shared = (has[start : start + _BATCH] @ held_by).tocoo()
        one, other = shared.row + start, shared.col
        kept = (one < other) & (shared.data >= np.maximum(needed[one], needed[other]))
        one, other, common = one[kept], other[kept], shared.data[kept]
        # A polyhedron may have a third point on an edge, where finer cells meet it.
        doubtful = (common == 3) & is_polyhedron[one] & is_polyhedron[other]
        triples = has[one[doubtful]].multiply(has[other[doubtful]]).tocsr().indices.reshape(-1, 3)
        doubtful[doubtful] = _are_straight(points[triples])
        found.append(np.array([one[~doubtful], other[~doubtful]]))
    return Edges(*np.concatenate(found, axis=1))


def _are_straight(triples: Floats) -> Mask:
    sides = np.sort(np.linalg.norm(triples - np.roll(triples, 1, axis=1), axis=2), axis=1)
    return np.asarray(sides[:, 0] + sides[:, 1] - sides[:, 2] < _STRAIGHT * sides[:, 0])


def _cells(piece: Piece) -> Cells:
    """For cell data all of them; for point data the visible ones, and of a grid their edges."""
    visible = None if piece.on_cells or piece.hidden_cells is None else ~piece.hidden_cells
    if isinstance(piece.structure, Cells):
        return piece.structure if visible is None else piece.structure.chosen(visible)
    if piece.on_cells:
        return grid_cells(np.arange(piece.n_points).reshape(piece.shape))
    return Cells.alike(VTK_LINE, np.column_stack(Grid(piece.shape, visible).edges()))


def _shortest_edges(cells: Cells, points: Floats, ids: Ints) -> Floats:
    """The points that follow one another in a cell stand in for its edges."""
    is_asked = np.zeros(len(points), dtype=bool)
    is_asked[ids] = True
    entries = np.flatnonzero(is_asked[cells.ids])
    holders = np.searchsorted(cells.offsets, entries, "right") - 1
    starts, here = cells.offsets[holders], cells.ids[entries]
    shortest = np.full(len(points), np.inf)
    for step in -1, 1:
        beside = starts + (entries - starts + step) % (cells.offsets[holders + 1] - starts)
        np.minimum.at(shortest, here, edge_lengths(points[here], points[cells.ids[beside]]))
    return shortest[ids]


def _twins(cells: Cells) -> Ints:
    """For each cell, the first with the same points. Their random keys have the same sum."""
    count = cells.ids.max(initial=0) + 1
    keys = np.random.default_rng(0).integers(0, 2**64, count, dtype=np.uint64)
    sums = np.concatenate([np.zeros(1, dtype=np.uint64), np.cumsum(keys[cells.ids])])
    _, first, index = np.unique(np.diff(sums[cells.offsets]), True, True)
    twins: Ints = first[index]
    return twins


def _centres(cells: Cells, points: Floats, ids: Ints) -> Floats:
    entries = np.ones(len(cells.ids)), cells.ids, cells.offsets
    has = csr_matrix(entries, (len(cells.types), len(points)))[ids]
    centres: Floats = has @ points / cells.sizes[ids, None]
    return centres
