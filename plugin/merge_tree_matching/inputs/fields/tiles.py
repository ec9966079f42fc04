"""Where the tiles of a grid lie in the whole."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np

from ...tree.branches import Floats, Ints
from .array_field import Lattice
from .coincidence import edge_lengths, places_of
from .piece import Piece

#: An image lies on another's lattice if its corners miss by less than this share of a step.
_OFF_LATTICE = 0.05
#: Tiles that fill less than this share of their box are cheaper as a mesh.
_SPARSE = 1 / 16


def tile_origins(tiles: Sequence[Piece]) -> Ints | None:
    """The index (z, y, x) of each tile's first point; None if they form no one grid."""
    if len(tiles) == 1:
        return np.zeros((1, 3), dtype=np.int64)
    are_images = all(isinstance(tile.points, Lattice) for tile in tiles)
    origins = _on_lattice(tiles) if are_images else _by_shared_points(tiles)
    if origins is None:
        return None
    origins = origins - origins.min(axis=0)
    box = np.max(origins + [tile.shape for tile in tiles], axis=0).astype(np.float64).prod()
    return origins if sum(tile.n_points for tile in tiles) >= _SPARSE * box else None


def borders(tiles: Sequence[Piece]) -> tuple[Ints, Ints, Ints]:
    """The points on the tiles' borders: the tile and the id of each, and the first in its place."""
    rims = [_rim(tile.shape) for tile in tiles]
    holders = np.repeat(np.arange(len(tiles)), [len(rim) for rim in rims])
    ids = np.concatenate(rims)
    points = np.concatenate([tile.points_at(rim) for tile, rim in zip(tiles, rims)])
    precision = max(tile.precision for tile in tiles)
    return holders, ids, places_of(points, precision, partial(_shortest_edges, tiles, holders, ids))


def steps_at(tile: Piece, ids: Ints) -> Floats:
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


def _by_shared_points(tiles: Sequence[Piece]) -> Ints | None:
    """Extents that differ are believed, and checked later. Those that do not are fitted."""
    extents = np.array([tile.extent[::-1, 0] for tile in tiles], dtype=np.int64)
    if len(np.unique(extents, axis=0)) == len(tiles):
        return extents
    holders, ids, place = borders(tiles)
    index = np.concatenate(
        [
            np.column_stack(np.unravel_index(ids[holders == at], tile.shape))
            for at, tile in enumerate(tiles)
        ]
    )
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


def _rim(shape: Sequence[int]) -> Ints:
    on_rim = np.zeros(shape, dtype=bool)
    for axis, size in enumerate(shape):
        if size > 1:
            np.moveaxis(on_rim, axis, 0)[[0, -1]] = True
    return np.flatnonzero(on_rim)


def _shortest_edges(tiles: Sequence[Piece], holders: Ints, ids: Ints, asked: Ints) -> Floats:
    shortest = np.empty(len(asked))
    for at in np.unique(holders[asked]).tolist():
        own = holders[asked] == at
        shortest[own] = steps_at(tiles[at], ids[asked[own]])
    return shortest
