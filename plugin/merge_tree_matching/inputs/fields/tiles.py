"""Where the tiles of a grid lie in the whole, and where a curved one touches itself."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...tree.branches import Floats, Ints
from ...tree.graph import NONE
from ...tree.grid import Shape, layer
from .array_field import Lattice
from .coincidence import edge_lengths, place_tolerance, places_of
from .piece import Field, Piece

#: An image lies on another's lattice if its corners miss by less than this share of a step.
_OFF_LATTICE = 0.05
#: Tiles that fill less than this share of their box are cheaper as a mesh.
_SPARSE = 1 / 16
#: Tiles that overlap in their indices must lie within this share of an edge of each other.
_ALIGNED = 0.25


def tile_origins(field: Field) -> Ints | None:
    """The index (z, y, x) of each tile's first point; None if they form no one grid."""
    tiles = field.outlines
    if len(tiles) == 1:
        return np.zeros((1, 3), dtype=np.int64)
    are_images = all(isinstance(tile.points, Lattice) for tile in tiles)
    origins = _on_lattice(tiles) if are_images else _by_shared_points(field)
    if origins is None:
        return None
    origins, shapes = origins - origins.min(axis=0), np.array([tile.shape for tile in tiles])
    whole = np.max(origins + shapes, axis=0)
    if sum(tile.n_points for tile in tiles) < _SPARSE * whole.astype(np.float64).prod():
        return None
    needs_cells = any(tile.on_cells or tile.hidden_cells is not None for tile in tiles)
    if needs_cells and ((shapes == 1) != (whole == 1)).any():
        return None
    return origins if are_images or _coincide(field, origins, origins + shapes) else None


def overlapping(lows: Ints, highs: Ints, at: int) -> list[int]:
    """The other boxes that share an index with one. `highs` lie past their ends."""
    common = np.maximum(lows, lows[at]) < np.minimum(highs, highs[at])
    return [other for other in np.flatnonzero(common.all(axis=1)).tolist() if other != at]


def seams(field: Field, origins: Ints, shape: Sequence[int]) -> Ints | None:
    """For each point of the whole the first in its place, if any differs."""
    if not any(isinstance(tile.points, np.ndarray) for tile in field.outlines):
        return None
    holders, index, first = _borders(field)
    ids = np.ravel_multi_index(tuple((index + origins[holders]).T), shape)
    if np.array_equal(ids, ids[first]):
        return None
    place = np.arange(np.prod(shape))
    place[ids] = ids[first]
    return place


def _coincide(field: Field, lows: Ints, highs: Ints) -> bool:
    """Whether the corners of each overlap lie in one place."""

    def corners(at: int, tile: Piece) -> dict[int, tuple[Floats, Floats]]:
        found = {}
        for other in overlapping(lows, highs, at):
            ends = zip(np.maximum(lows[other], lows[at]), np.minimum(highs[other], highs[at]) - 1)
            index = np.reshape(np.meshgrid(*ends), (3, -1)) - lows[at][:, None]
            ids = np.asarray(np.ravel_multi_index(tuple(index), tile.shape))
            found[other] = tile.points_at(ids), _steps_at(tile, ids)
        return found

    known = field.each(corners)
    return not any(
        (np.linalg.norm(points - known[other][at][0], axis=1) > _ALIGNED * steps).any()
        for at, overlaps in enumerate(known)
        for other, (points, steps) in overlaps.items()
        if other < at
    )


def _borders(field: Field) -> tuple[Ints, Ints, Ints]:
    """The points on the tiles' borders: the tile and index of each, and the first in its place."""
    tiles = field.outlines
    rims = [_rim(tile.shape) for tile in tiles]
    holders, ids = np.repeat(np.arange(len(tiles)), [len(rim) for rim in rims]), np.hstack(rims)
    points = np.concatenate(field.each(lambda at, tile: tile.points_at(rims[at])))

    def shortest_edges(asked: Ints) -> Floats:
        shortest, held = np.empty(len(asked)), holders[asked]
        found = field.each(lambda at, tile: _steps_at(tile, ids[asked[held == at]]))
        shortest[held.argsort(kind="stable")] = np.concatenate(found)
        return shortest

    tolerance = place_tolerance(points, max(tile.precision for tile in tiles))
    index = np.hstack([np.unravel_index(rim, tile.shape) for tile, rim in zip(tiles, rims)]).T
    return holders, index, places_of(points, tolerance, shortest_edges)


def _steps_at(tile: Piece, ids: Ints) -> Floats:
    """The length of the shortest edge at some points of a grid."""
    index, here = np.array(np.unravel_index(ids, tile.shape)), tile.points_at(ids)
    shortest = np.full(len(ids), np.inf)
    for step in *np.eye(3, dtype=np.int64), *-np.eye(3, dtype=np.int64):
        beside = np.ravel_multi_index(tuple(index + step[:, None]), tile.shape, "clip")
        shortest = np.minimum(shortest, edge_lengths(here, tile.points_at(beside)))
    return shortest


def _on_lattice(tiles: Sequence[Piece]) -> Ints | None:
    first = tiles[0].points
    assert isinstance(first, Lattice)
    steps = first.steps
    lengths = np.linalg.norm(steps, axis=0)
    to_index = np.linalg.pinv(steps / np.where(lengths > 0, lengths, 1))
    to_index /= np.where(lengths > 0, lengths, 1)[:, None]
    origins = []
    for tile in tiles:
        assert isinstance(tile.points, Lattice)
        # Its first point, and the last along each axis.
        corners = tile.extent[:, 0] + np.vstack([[0, 0, 0], np.diag(np.diff(tile.extent)[:, 0])])
        found = (tile.points.origin - first.origin + corners @ tile.points.steps.T) @ to_index.T
        origin = np.round(found[0])
        if not np.abs(found - origin - (corners - corners[0])).max() < _OFF_LATTICE:
            return None
        origins.append(origin[::-1])
    return np.array(origins).astype(np.int64) if np.abs(origins).max() < 2**53 else None


def _by_shared_points(field: Field) -> Ints | None:
    """Extents that differ are believed, and checked later. Those that do not are fitted."""
    tiles = field.outlines
    extents = np.array([tile.extent[::-1, 0] for tile in tiles], dtype=np.int64)
    if len(np.unique(extents, axis=0)) == len(tiles):
        return extents
    holders, index, place = _borders(field)
    shifts: dict[int, dict[int, Ints]] = {at: {} for at in range(len(tiles))}
    for at in np.unique(holders * len(tiles) + holders[place], True)[1].tolist():
        one, other, shift = int(holders[at]), int(holders[place[at]]), index[at] - index[place[at]]
        shifts[one][other], shifts[other][one] = shift, -shift
    origins, reached = {0: extents[0]}, [0]
    for one in reached:
        for other in shifts[one].keys() - origins.keys():
            origins[other] = origins[one] + shifts[one][other]
            reached.append(other)
    return np.array([origins[at] for at in shifts]) if len(origins) == len(tiles) else None


def _rim(shape: Shape) -> Ints:
    faces = [(axis, at) for axis, size in enumerate(shape) if size > 1 for at in (0, size - 1)]
    return np.unique(np.concatenate([NONE, *(layer(shape, *face) for face in faces)]))
