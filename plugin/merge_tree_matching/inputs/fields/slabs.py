"""A box of a grid, put together from the tiles that reach into it, and reduced on its own."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...tree.branches import Ints
from ...tree.graph import NONE, Around, Mask, Values
from ...tree.grid import Box, Grid, Shape
from .fill import ends_of
from .parts import Share, share_of
from .piece import either, scalar, standing_of

#: The standing of a site that no tile covers.
GAP = 5


def box_at(first: Sequence[int], shape: Sequence[int]) -> Box:
    (z, y, x), (depth, rows, columns) = first, shape
    return slice(z, z + depth), slice(y, y + rows), slice(x, x + columns)


def shape_of(box: Box) -> Shape:
    z, y, x = box
    return z.stop - z.start, y.stop - y.start, x.stop - x.start


def common(one: Box, other: Box) -> Box | None:
    box = tuple(slice(max(a.start, b.start), min(a.stop, b.stop)) for a, b in zip(one, other))
    return box if min(shape_of(box)) > 0 else None


def within(box: Box, outer: Box) -> Box:
    """As an index into an array on the outer box."""
    return tuple(slice(a.start - b.start, a.stop - b.start) for a, b in zip(box, outer))


def located(vertices: Ints, box: Box, whole: Shape) -> tuple[Ints, Ints]:
    """Which of some vertices of the whole lie in a box, and their numbers in it."""
    index = [at - side.start for at, side in zip(np.unravel_index(vertices, whole), box)]
    inside = np.all([(at >= 0) & (at < size) for at, size in zip(index, shape_of(box))], axis=0)
    found = np.ravel_multi_index([at[inside] for at in index], shape_of(box))
    return np.flatnonzero(inside), np.asarray(found)


class Tile(NamedTuple):
    """Arrays on a box of the whole. The values may be `plain_arrays.Stored`, until it is loaded."""

    box: Box
    values: Any
    missing: Mask | None = None
    ghosts: Mask | None = None
    #: Sites whose edges are listed apart from the grid's.
    loose: Mask | None = None

    def cropped(self, box: Box) -> Tile | None:
        if box == self.box:
            return self
        if (inner := common(box, self.box)) is None:
            return None
        index = within(inner, self.box)
        return Tile(inner, *(None if one is None else one[index] for one in self[1:]))

    def loaded(self) -> Tile:
        return self if isinstance(self.values, np.ndarray) else Tile(self.box, *self.values.read())

    def cleaned(self, fills: Sequence[float]) -> Tile:
        return Tile(self.box, *scalar(self.values, self.missing, fills, 3), *self[3:])

    def standing(self) -> NDArray[np.int8]:
        return standing_of(shape_of(self.box), self.missing, self.ghosts)


def assembled(box: Box, tiles: Sequence[Tile], kind: Any) -> tuple[Values, Values]:
    """The value and the standing of each site, from cleaned tiles within the box."""
    kind = tiles[0].values.dtype if kind is None else kind
    values, standing = np.zeros(shape_of(box), kind), np.full(shape_of(box), GAP, dtype=np.int8)
    for tile in tiles:
        index, rank = within(tile.box, box), tile.standing()
        np.copyto(values[index], tile.values, "unsafe", rank < standing[index])
        np.minimum(standing[index], rank, out=standing[index])
    return values, standing


class Slab(NamedTuple):
    """It holds all that a worker needs."""

    box: Box
    whole: Shape
    tiles: list[Tile]
    #: The number type of the whole, if it has several tiles.
    kind: Any
    fills: Sequence[float]
    rising: bool
    #: As indices into the slab: what it shares with earlier slabs, and with later ones.
    earlier: Sequence[Box] = ()
    later: Sequence[Box] = ()
    #: The ends of links, by their numbers in the slab.
    kept: Ints = NONE

    def loaded(self) -> Slab:
        return Slab(self.box, self.whole, [tile.loaded() for tile in self.tiles], *self[3:])

    def grid(self) -> Grid:
        tiles = [tile.loaded().cleaned(self.fills) for tile in self.tiles]
        _, values, missing, _, loose = tiles[0]
        if len(tiles) > 1 or (self.kind is not None and values.dtype != self.kind):
            values, standing = assembled(self.box, tiles, self.kind)
            missing = either(None, standing & 1 == 1)
        return Grid(values, self.whole, self.rising, None if missing is None else ~missing, loose)

    def numbers(self, own: Ints) -> Ints:
        """The numbers in the whole of some sites of the slab."""
        if (shape := shape_of(self.box)) == self.whole:
            return own
        index = [at + side.start for at, side in zip(np.unravel_index(own, shape), self.box)]
        return np.asarray(np.ravel_multi_index(index, self.whole))

    def share(self, check: Callable[[int], object], with_ends: bool) -> Share:
        loaded = self.loaded()
        grid, shared, left_out = loaded.grid(), [*self.earlier, *self.later], 0
        if grid.present is not None:
            missing = ~grid.present.reshape(grid.shape)
            for box in self.earlier:
                missing[box] = False
            left_out = int(np.count_nonzero(missing))
        share = share_of(
            grid, lambda: grid.reduced(shared, self.kept, check), self.numbers, left_out
        )
        if not with_ends:
            return share
        # Such a slab has one tile, and shares at most its first layer with an earlier one.
        first = sum(np.prod(shape_of(box)) for box in self.earlier)
        values = loaded.tiles[0].values.reshape(len(grid.values), -1)[first:]
        if grid.present is not None:
            values = values[grid.present[first:]]
        return share._replace(ends=ends_of(values))

    def surroundings(self) -> Callable[[Ints], Around]:
        grid = self.grid()

        def around(vertices: Ints) -> Around:
            rows, found, values = grid.around(located(vertices, self.box, self.whole)[1])
            return rows, self.numbers(found), values

        return around
