"""The domain of a field on a mesh, or in any pieces that form no grid."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, partial
from typing import Any, ClassVar, cast

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_matrix
from vtkmodules import vtkCommonDataModel as model

from ...datasets.cells import CORNERS, DIMENSION, Cells, mesh_edges
from ...datasets.hanging import hanging_neighbours
from ...errors import InputError
from ...pulse import pulse
from ...tree.branches import Floats, Ints
from ...tree.graph import NONE, Around, Edges, Graph, Mask, index_in
from ...tree.grid import cell_shape, corners, grid_edges
from ...tree.ties import Links
from .coincidence import (
    bounds_of,
    edge_lengths,
    joined_sites,
    notes_on_joining,
    place_tolerance,
    places_of,
    value_tolerance,
)
from .notes import Note
from .parts import Labelling, Result, Share, heeding, share_of
from .piece import Field, Piece, scalar, standing_of
from .room import check_room
from .settings import FieldSettings

#: Cells whose neighbours are found at a time. A tetrahedron touches some seventy others.
_BATCH = 50_000
#: Three points lie on one edge if two sides of their triangle exceed the third by less than this.
_STRAIGHT = 1e-3
#: Bytes at the peak of finding the neighbours, for each corner of each cell.
_BYTES = 100


class MeshDomain:
    """A process has its own pieces, and the cells of others that reach into their boxes."""

    links, parts, unused = None, (0,), 0

    def __init__(
        self, field: Field, fills: Sequence[float], settings: FieldSettings, notes: list[Note]
    ) -> None:
        rising, join = settings.tree_type == "split", settings.join_points
        self.team, on_cells = field.team, field.outlines[0].on_cells
        sizes = field.each(lambda _, piece: len(piece.values))
        precision = max(piece.precision for piece in field.outlines)
        held = {at: _as_mesh(piece, fills, field.label) for at, piece in field.own.items()}
        held, sites, shared, reach = _with_rims(field, held, precision)
        pieces, starts = list(held.values()), np.cumsum([0, *sizes])
        self._numbers = np.concatenate([starts[at] + sites[at] for at in held])
        self._is_own = is_own = np.repeat(
            [at in field.own for at in held], [len(sites[at]) for at in held]
        )
        self._own = {
            at: slice(*np.searchsorted(self._numbers, starts[at : at + 2])) for at in field.own
        }
        self._pieces, self._on_cells = pieces, on_cells
        self._mesh = mesh = heeding(len(is_own), partial(_Mesh.of, pieces, precision, reach))
        values = np.concatenate([one.values for one in pieces])
        standing = np.hstack([standing_of(one.values.shape, *one[4:6]) for one in pieces])
        missing = standing % 2 == 1
        tolerance = value_tolerance(field, fills)

        def connect() -> tuple[Ints, Ints, Ints, Edges, Mask]:
            place = mesh.place if join or (standing >= 2).any() else np.arange(len(mesh.points))
            if on_cells:
                vertex = joined_sites(mesh.twins(place), values, standing, False, tolerance).vertex
                merged = np.flatnonzero(place != np.arange(len(place))) if join else NONE
                return vertex, merged, NONE, *mesh.cell_edges(vertex, join)
            standing[~mesh.touched] = 3
            joined = joined_sites(place, values, standing, join, tolerance)
            return *joined, *mesh.point_edges(joined.vertex)

        self._vertex, merged, torn, edges, connected = heeding(len(values), connect)
        own_points = np.repeat([at in field.own for at in held], [one.n_points for one in pieces])
        used = self._vertex == np.arange(len(values))
        present = used & connected & ~missing
        counts = [own_points[merged], own_points[torn], used & is_own, used & is_own & ~present]
        own = [*(int(np.count_nonzero(one)) for one in counts), len(edges.first)]
        *joining, self.size, self._left_out, n_edges = np.sum(self.team.each(lambda: own), axis=0)
        notes += notes_on_joining(field.label, *joining)
        if not on_cells and not n_edges:
            raise InputError(
                f"{field.label} has no cells that connect its points, or all are hidden. Mesh it "
                "first, for example with Delaunay 2D or 3D."
            )
        if not on_cells and not is_own.all():  # further points may have copies that are not here
            present &= np.bincount(self._vertex[is_own], minlength=len(values)) > 0
        kept = np.unique(self._vertex[np.concatenate([shared[at] for at in held])])
        self._kept = kept[present[kept]]
        self._graph = Graph(values, edges, rising, None if present.all() else present)

    def shares(self, check: Callable[[int], object], *_: Any) -> Iterable[Share]:
        reduce = partial(self._graph.reduced, self._kept, check)
        left_out = self._left_out if self.team.own == 0 else 0
        work = partial(share_of, self._graph, reduce, self._numbers.take, left_out)
        return [heeding(len(self._numbers), work)]

    def holds(self, part: int, vertices: Ints) -> Mask:
        sites = index_in(self._numbers, vertices)
        return (sites >= 0) & self._is_own[sites] if len(self._numbers) else sites >= 0

    def surroundings(self, part: int) -> Callable[[Ints], Around]:
        def around(vertices: Ints) -> Around:
            rows, found, values = self._graph.around(index_in(self._numbers, vertices))
            return rows, self._numbers[found], values

        return around

    def shared_edges(self) -> Links | None:
        """Those that any process has at a vertex that another has too."""

        def own() -> tuple[Ints, Any]:
            rows, found, _ = self._graph.around(self._kept)
            ends = np.array([self._kept[rows], found])
            return self._numbers[ends], self._graph.values[ends]

        if self.team.count == 1:
            return None
        ends, values = map(np.hstack, zip(*self.team.each(own)))
        vertices, first, index = np.unique(ends, True, True)
        return Links(vertices, values.take(first), Edges(*index.reshape(2, -1)))

    def points_at(self, vertices: Ints) -> Floats:
        def own() -> tuple[Ints, Floats]:
            rows = np.flatnonzero(self.holds(0, vertices))
            sites, mesh = np.searchsorted(self._numbers, vertices[rows]), self._mesh
            if self._on_cells and all(one.centres is not None for one in self._pieces):
                return rows, np.concatenate([one.centres for one in self._pieces])[sites]
            return rows, mesh.centres(sites) if self._on_cells else mesh.points[sites]

        points = np.empty((len(vertices), 3))
        for rows, found in self.team.each(own):
            points[rows] = found
        return points

    def arcs(self, label: Labelling) -> list[NDArray[Any]]:
        arcs = label(self._graph, self._numbers.take)[self._vertex]
        return [arcs[own] for own in self._own.values()]


class _Mesh:
    """What follows from the points and the cells alone. The last is kept for the next member."""

    last: ClassVar[_Mesh | None] = None

    def __init__(self, cells: Cells, points: NDArray[Any], precision: float, reach: float) -> None:
        self._key = (*cells, points, precision, reach)
        self.cells, self.points = cells, points.astype(np.float64, copy=False)
        self._reach = reach or place_tolerance(self.points, precision)
        self._known: dict[str, tuple[tuple[Any, ...], Any]] = {}

    @classmethod
    def of(cls, pieces: Sequence[Piece], precision: float, reach: float) -> _Mesh:
        starts = np.cumsum([0, *(one.n_points for one in pieces)]).tolist()
        cells = Cells.joined([one.cells for one in pieces], starts)
        points, mesh = np.concatenate([one.points for one in pieces]), cls.last
        if mesh is None or not _equal(mesh._key, (*cells, points, precision, reach)):
            cls.last = mesh = cls(cells, points, precision, reach)
        return mesh

    @cached_property
    def place(self) -> Ints:
        return places_of(
            self.points, self._reach, partial(_shortest_edges, self.cells, self.points)
        )

    @cached_property
    def touched(self) -> Mask:
        return self.cells.touched(len(self.points))

    def twins(self, place: Ints) -> Ints:
        return self._recalled("twins", (place,), lambda: _twins(self._joined(place)))

    def point_edges(self, vertex: Ints) -> tuple[Edges, Mask]:
        """Also which sites have any."""

        def find() -> tuple[Edges, Mask]:
            edges = mesh_edges(self._joined(vertex), self.points).distinct(len(vertex))
            return edges, np.bincount(np.concatenate(edges), minlength=len(vertex)) > 0

        return self._recalled("points", (vertex,), find)

    def cell_edges(self, vertex: Ints, join: bool) -> tuple[Edges, Mask]:
        def find() -> tuple[Edges, Mask]:
            cells = self._joined(self.place) if join else self.cells
            found = [face_neighbours(cells, self.points)]
            found += [hanging_neighbours(cells, self.points)] if join else []
            ends = (vertex[np.concatenate(end)] for end in zip(*found))
            return Edges(*ends).ordered(), cells.sizes > 0

        return self._recalled("cells", (vertex, join), find)

    def centres(self, ids: Ints) -> Floats:
        cells = self.cells.taken(ids)
        sums = [np.bincount(cells.holders, along, len(ids)) for along in self.points[cells.ids].T]
        centres: Floats = np.transpose(sums) / cells.sizes[:, None]
        return centres

    def _joined(self, place: Ints) -> Cells:
        return self.cells._replace(ids=place[self.cells.ids])

    def _recalled(self, name: str, key: tuple[Any, ...], find: Callable[[], Result]) -> Result:
        known = self._known.get(name)
        if known is None or not _equal(known[0], key):
            known = self._known[name] = key, find()
        return cast(Result, known[1])


def _equal(one: Sequence[Any], other: Sequence[Any]) -> bool:
    return all(map(np.array_equal, one, other))


def _as_mesh(piece: Piece, fills: Sequence[float], label: str) -> Piece:
    """For cell data with all cells; for point data with the visible ones, or a grid's edges."""
    visible = None if piece.on_cells or piece.hidden_cells is None else ~piece.hidden_cells
    cells, points = piece.structure, piece.points
    n_corners = len(cells.ids) if isinstance(cells, Cells) else 14 * piece.n_points
    check_room(label, "its mesh", _BYTES * n_corners, "Use more MPI ranks, or Resample To Image.")
    if isinstance(cells, Cells):
        cells = cells if visible is None else cells.chosen(visible)
    elif piece.on_cells:
        cells = grid_cells(np.arange(piece.n_points).reshape(piece.shape))
    else:
        edges = grid_edges(piece.shape, np.arange(piece.n_points), [False] * 3, visible)
        cells = Cells.alike(model.VTK_LINE, np.column_stack(edges)[edges.first < edges.second])
    if not isinstance(points, np.ndarray):
        points = piece.points_at(np.arange(piece.n_points))
    values, missing = scalar(piece.values, piece.missing, fills)
    return Piece(values, piece.on_cells, points, cells, missing, piece.ghosts, None, piece.centres)


def _with_rims(
    field: Field, own: dict[int, Piece], precision: float
) -> tuple[dict[int, Piece], dict[int, Ints], dict[int, Mask], float]:
    """Our pieces, and the rims of the others'; the numbers of their sites; which of them another
    process has too; and how far apart two points in one place may be, if processes must agree."""
    sites = {at: np.arange(len(piece.values)) for at, piece in own.items()}
    shared = {at: np.zeros(len(piece.values), dtype=bool) for at, piece in own.items()}
    if field.team.count == 1:
        return own, sites, shared, 0.0
    bounds = np.array(field.each(lambda at, _: bounds_of(np.asarray(own[at].points))))
    reach = place_tolerance(bounds.reshape(-1, 3), precision)
    bounds += [[-2 * reach], [2 * reach]]
    is_own = np.isin(np.arange(len(bounds)), list(own))
    held = {}
    for at, (rim, numbers) in enumerate(field.each(lambda at, _: _near(own[at], bounds[~is_own]))):
        if at in own:
            held[at], shared[at][numbers] = own[at], True
        else:
            held[at], near = _near(rim, bounds[is_own])
            sites[at], shared[at] = numbers[near], np.ones(len(near), dtype=bool)
    return held, sites, shared, reach


def _near(piece: Piece, boxes: Floats) -> tuple[Piece, Ints]:
    """The cells that have a point in some boxes, and the numbers of their sites."""
    cells, points = piece.cells, np.asarray(piece.points)
    inside, (low, high) = np.zeros(len(points), dtype=bool), bounds_of(points)
    for box in boxes[((boxes[:, 0] <= high) & (boxes[:, 1] >= low)).all(axis=1)]:
        inside |= ((points >= box[0]) & (points <= box[1])).all(axis=1)
    chosen = np.flatnonzero(cells.having(inside))
    cells = cells.taken(chosen)
    used = np.flatnonzero(inside | cells.touched(len(points)))
    sites = chosen if piece.on_cells else used
    values, missing, ghosts, centres = (
        None if one is None else one[sites] for one in (piece.values, *piece[4:6], piece.centres)
    )
    cells = cells._replace(ids=np.searchsorted(used, cells.ids))
    return Piece(values, piece.on_cells, points[used], cells, missing, ghosts, None, centres), sites


def across_seams(place: Ints, periodic: Sequence[bool]) -> Edges:
    """Between a grid's cells. An axis that closes is periodic; at other seams, faces are shared."""
    closed = [
        wraps or np.array_equal(place.take(0, axis), place.take(-1, axis))
        for axis, wraps in enumerate(periodic)
    ]
    cells = grid_cells(place)
    near = np.flatnonzero(cells.having(np.bincount(place.ravel(), minlength=place.size) > 1))
    faces = face_neighbours(cells.taken(near), np.zeros((place.size, 3)))
    around = grid_edges(cell_shape(place.shape), NONE, closed, None)
    return Edges(*(np.append(one, near[other]) for one, other in zip(around, faces)))


def grid_cells(ids: Ints) -> Cells:
    """The cells of a grid, whose points are numbered by an array of its shape."""
    rows = np.column_stack([corner.ravel() for corner in corners(ids)])
    kinds = {1: model.VTK_VERTEX, 2: model.VTK_LINE, 4: model.VTK_PIXEL, 8: model.VTK_VOXEL}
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
    is_polyhedron = cells.types == model.VTK_POLYHEDRON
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
