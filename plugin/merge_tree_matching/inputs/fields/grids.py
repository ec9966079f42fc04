"""The domain of a field on a grid, which may come in tiles and may close on itself."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...tree.branches import Floats, Ints
from ...tree.grid import cell_shape, corners, touched, wrapped_grid
from ...tree.sweep import Edges, Glued, Mask
from .array_field import Lattice
from .coincidence import differ, joined_points, joined_sites, value_tolerance
from .domain import Domain
from .meshes import face_neighbours, grid_cells
from .notes import Note
from .piece import Piece, either
from .settings import FieldSettings
from .tiles import borders, steps_at, tile_origins

#: The standing of a site that no tile covers.
_GAP = 5
#: Tiles that overlap in their indices must lie within this share of an edge of each other.
_ALIGNED = 0.25

Window = tuple[slice, ...]


def grid_domain(
    tiles: Sequence[Piece], settings: FieldSettings, label: str, notes: list[Note]
) -> Domain | None:
    """None if the tiles form no one grid, or disagree where they overlap."""
    origins = tile_origins(tiles)
    mosaic = None if origins is None else _Mosaic(tiles, origins)
    if mosaic is None or not mosaic.fits():
        return None
    whole = mosaic.whole()
    if whole is None:
        return None
    values, standing = whole
    missing = tiles[0].missing if len(tiles) == 1 else either(None, standing % 2 == 1)
    unused = None if len(tiles) == 1 else either(None, standing == _GAP)
    periodic = [axis in settings.periodic for axis in "zyx"]
    place = mosaic.seams() if settings.join_points else None
    if mosaic.on_cells:
        graph = wrapped_grid(mosaic.sites, None, periodic)
        if place is not None:
            notes.append(joined_points(label, int(np.sum(place != np.arange(len(place))))))
            graph = _across_seams(place.reshape(mosaic.shape), periodic)
        return Domain(values, graph, missing, unused, mosaic.sites_at, mosaic.on_tiles)
    visible = mosaic.visible_cells(standing)
    graph = wrapped_grid(mosaic.shape, visible, periodic)
    in_cells = None if visible is None else touched(visible, mosaic.shape).ravel()
    vertex: Any = slice(None)
    if place is not None:
        vertex = joined_sites(place, values, standing, True, label, notes)
        graph = Glued(graph, vertex)
        unused = either(unused, vertex != np.arange(len(vertex)))
        if in_cells is not None:
            in_cells[vertex[in_cells]] = True
    missing = either(missing, None if in_cells is None else ~in_cells)
    return Domain(
        values, graph, missing, unused, mosaic.sites_at, lambda all: mosaic.on_tiles(all[vertex])
    )


class _Mosaic:
    def __init__(self, tiles: Sequence[Piece], origins: Ints) -> None:
        self._tiles, self._origins = tiles, origins
        self.on_cells = tiles[0].on_cells
        self.shape = tuple(np.max(origins + [tile.shape for tile in tiles], axis=0).tolist())
        self.sites = cell_shape(self.shape) if self.on_cells else self.shape
        self._windows = [self._window(at, self.on_cells) for at in range(len(tiles))]
        #: The tile whose value each site takes.
        self._source: NDArray[Any] | None = None

    def fits(self) -> bool:
        """Whether all have cells of one dimension where that matters, and overlaps coincide."""
        tiles = self._tiles
        if any(tile.on_cells or tile.hidden_cells is not None for tile in tiles) and any(
            (np.equal(tile.shape, 1) != np.equal(self.shape, 1)).any() for tile in tiles
        ):
            return False
        if all(isinstance(tile.points, Lattice) for tile in tiles):
            return True
        ends = self._origins + [tile.shape for tile in tiles] - 1
        for one in range(len(tiles)):
            lows = np.maximum(self._origins[:one], self._origins[one])
            highs = np.minimum(ends[:one], ends[one])
            for other in np.flatnonzero((lows <= highs).all(axis=1)).tolist():
                box = np.reshape(np.meshgrid(*zip(lows[other], highs[other])), (3, -1))
                here, there = (self._ids_in(at, box, tiles[at].shape) for at in (one, other))
                apart = tiles[one].points_at(here) - tiles[other].points_at(there)
                if (np.linalg.norm(apart, axis=1) > _ALIGNED * steps_at(tiles[one], here)).any():
                    return False
        return True

    def whole(self) -> tuple[NDArray[Any], NDArray[np.int8]] | None:
        """The value and the standing of each site; None if two owners disagree."""
        if len(self._tiles) == 1:
            return self._tiles[0].values, self._tiles[0].standing()
        values = np.zeros(self.sites, np.result_type(*{tile.values.dtype for tile in self._tiles}))
        standing = np.full(self.sites, _GAP, dtype=np.int8)
        self._source = np.zeros(self.sites, np.min_scalar_type(len(self._tiles)))
        tolerance = max(value_tolerance(tile.values[tile.standing() == 0]) for tile in self._tiles)
        for at, (tile, window) in enumerate(zip(self._tiles, self._windows)):
            own = tile.values.reshape(values[window].shape)
            rank = tile.standing().reshape(own.shape)
            both = (rank == 0) & (standing[window] == 0)
            if differ(own[both], values[window][both], tolerance).any():
                return None
            better = rank < standing[window]
            for target, new in (values, own), (standing, rank), (self._source, at):
                np.copyto(target[window], new, "unsafe", better)
        return values.ravel(), standing.ravel()

    def visible_cells(self, standing: NDArray[np.int8]) -> Mask | None:
        """None if all are. Tiles that abut without sharing points are bridged."""
        covered = standing.reshape(self.shape) != _GAP
        if all(tile.hidden_cells is None for tile in self._tiles) and covered.all():
            return None
        visible: Mask = np.all(corners(covered), axis=0)
        windows = [self._window(at, True) for at in range(len(self._tiles))]
        for window in windows:
            visible[window] = False
        for tile, window in zip(self._tiles, windows):
            hidden = tile.hidden_cells
            visible[window] |= True if hidden is None else ~hidden.reshape(visible[window].shape)
        return visible

    def seams(self) -> Ints | None:
        """For each point the first in its place, if a curved grid touches itself."""
        if not any(isinstance(tile.points, np.ndarray) for tile in self._tiles):
            return None
        holders, ids, first = borders(self._tiles)
        for at, tile in enumerate(self._tiles):
            index = np.unravel_index(ids[holders == at], tile.shape) + self._origins[at][:, None]
            ids[holders == at] = np.ravel_multi_index(tuple(index), self.shape)
        if np.array_equal(ids, ids[first]):
            return None
        place = np.arange(np.prod(self.shape))
        place[ids] = ids[first]
        return place

    def sites_at(self, vertices: Ints) -> Floats:
        if self._source is None:
            return self._tiles[0].sites_at(vertices)
        index, sources = (
            np.array(np.unravel_index(vertices, self.sites)),
            self._source.flat[vertices],
        )
        points = np.empty((len(vertices), 3))
        for at in np.unique(sources).tolist():
            tile, own = self._tiles[at], sources == at
            shape = cell_shape(tile.shape) if self.on_cells else tile.shape
            points[own] = tile.sites_at(self._ids_in(at, index[:, own], shape))
        return points

    def on_tiles(self, labels: NDArray[Any]) -> list[NDArray[Any]]:
        return [labels.reshape(self.sites)[window].ravel() for window in self._windows]

    def _window(self, at: int, of_cells: bool) -> Window:
        shape = cell_shape(self._tiles[at].shape) if of_cells else self._tiles[at].shape
        return tuple(slice(first, first + size) for first, size in zip(self._origins[at], shape))

    def _ids_in(self, at: int, index: Ints, shape: Sequence[int]) -> Ints:
        return np.asarray(np.ravel_multi_index(tuple(index - self._origins[at][:, None]), shape))


def _across_seams(place: Ints, periodic: Sequence[bool]) -> Edges:
    """A grid of cells. An axis that closes is periodic; at other seams, faces are shared."""
    closed = [
        wraps or np.array_equal(place.take(0, axis), place.take(-1, axis))
        for axis, wraps in enumerate(periodic)
    ]
    cells = grid_cells(place)
    within = wrapped_grid(cell_shape(place.shape), None, closed)
    batches = [*within.crossings(np.arange(len(cells.types)))]
    batches.append(face_neighbours(cells, np.zeros((place.size, 3))))
    return Edges(*(np.concatenate(ends) for ends in zip(*batches)))
