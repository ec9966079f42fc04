"""The domain of a field on a grid, which may come in tiles and may close on itself."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from functools import partial
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...ensemble.workers import share_out
from ...limits import MAX_TREE_NODES
from ...tree.branches import Floats, Ints
from ...tree.graph import NONE, Around, Edges, Mask
from ...tree.grid import Box, cell_shape, corners, grid_edges, touched
from .coincidence import gaps, joined_sites, notes_on_joining, value_tolerance
from .notes import Note
from .parts import Labelling, Share, Sharing
from .piece import SLAB, Alone, Field, Piece, either
from .room import check_room
from .settings import FieldSettings
from .slabs import GAP, Slab, Tile, assembled, box_at, common, located, shape_of, within
from .tiles import overlapping, seams, tile_origins

#: Wide slabs have up to this many layers, so that few are compared twice, and 4 times the size.
_LAYERS = 16
#: Slabs are read by one thread, which cannot feed more than this many others.
_THREADS = 4
#: Bytes for each site of a slab, and for each on a face that closes a periodic axis.
_SLAB_BYTES, _FACE_BYTES = 20, 600


def grid_domain(
    field: Field, fills: Sequence[float], settings: FieldSettings, notes: list[Note]
) -> GridDomain | None:
    """None if the tiles form no one grid, or disagree where they overlap."""
    if (origins := tile_origins(field)) is None:
        return None
    domain = GridDomain(field, origins, fills, settings.tree_type == "split")
    place = seams(field, origins, domain.shape) if settings.join_points else None
    return domain if domain.lay_out(place, settings.periodic, notes) else None


class GridDomain:
    """A process sweeps the box around its tiles, with a layer of the others' tiles beyond it.

    A grid with gaps, seams or hidden cells is put together whole, in each process.
    """

    def __init__(self, field: Field, origins: Ints, fills: Sequence[float], rising: bool) -> None:
        self._field, self._fills, self._rising, self.team = field, fills, rising, field.team
        outlines, firsts = field.outlines, origins.tolist()
        self._boxes = [box_at(first, one.sites) for first, one in zip(firsts, outlines)]
        self.shape = shape_of(
            _around([box_at(*one) for one in zip(firsts, (t.shape for t in outlines))])
        )
        self.sites = cell_shape(self.shape) if outlines[0].on_cells else self.shape
        self.size, self._whole = prod(self.sites), box_at((0, 0, 0), self.sites)
        #: The number type of several tiles.
        self._kind = None
        if len(outlines) > 1:
            kinds = {one.values.dtype if one.values.ndim == 1 else float for one in outlines}
            self._kind = np.result_type(*kinds)
        self.links: Edges | None = None
        #: For each site the one that stands for it, if any differs; and how many are no part of it.
        self._vertex: Ints | None = None
        self.unused = 0

    def lay_out(self, place: Ints | None, axes: str, notes: list[Note]) -> bool:
        """Gather the tiles, and cut the slabs. False if two tiles disagree."""
        field = self._field
        tiles = {at: _tile(self._boxes[at], piece) for at, piece in field.own.items()}
        hides = any(one.hidden_cells is not None and not one.on_cells for one in field.outlines)
        is_plain = place is None and not hides and _cover(self._boxes)
        own = _around([tile.box for tile in tiles.values()]) if is_plain and tiles else None
        regions = self.team.each(lambda: own) if is_plain else [self._whole]
        self._tiles = self._exchanged(tiles, regions, own if is_plain else self._whole)
        if len(field.outlines) > 1 and not self._agree():
            return False
        periodic = [axis in axes and size > 1 for axis, size in zip("zyx", self.sites)]
        faces = sum(self.size // size for size, wraps in zip(self.sites, periodic) if wraps)
        check_room(field.label, "its periodic faces", _FACE_BYTES * faces, "Leave the axes open.")
        if not is_plain:
            self.team = Alone()
            self._make_whole(place, periodic, notes)
        elif faces:
            self.links = grid_edges(self.sites, NONE, periodic, None)
        self._kept = NONE if self.links is None else np.unique(np.concatenate(self.links))
        self._cut(regions)
        return True

    def shares(
        self, check: Callable[[int], object], sharing: Sharing, ends: bool
    ) -> Iterable[Share]:
        work = partial(Slab.share, check=check, with_ends=ends)
        if len(self.parts) == 1 and sharing.executor is None:
            return [work(self._slab(self.parts[0]))]
        return self._shared_out(work, check, sharing)

    def holds(self, part: int, vertices: Ints) -> Mask:
        """Each vertex has one part, though the regions of processes may overlap."""
        held = np.zeros(len(vertices), dtype=bool)
        held[located(vertices, self._cores[part], self.sites)[0]] = True
        for other in self._beside[part]:
            if other < part and (box := common(self._cores[other], self._cores[part])):
                held[located(vertices, box, self.sites)[0]] = False
        return held

    def surroundings(self, part: int) -> Callable[[Ints], Around]:
        return self._slab_on(self._grown(self._cores[part], 1)).surroundings()

    def points_at(self, vertices: Ints) -> Floats:
        if len(self._boxes) == 1:
            return self._field.own[0].sites_at(vertices)

        def own(at: int, piece: Piece) -> tuple[Ints, Floats, Mask]:
            rows, ids = located(vertices, self._boxes[at], self.sites)
            is_ghost = ids < 0 if piece.ghosts is None else piece.ghosts[ids]
            return rows, piece.sites_at(ids), is_ghost

        points, found = np.empty((len(vertices), 3)), self._field.each(own)[::-1]
        for of_ghosts in True, False:  # the first owner counts
            for rows, places, is_ghost in found:
                points[rows[is_ghost == of_ghosts]] = places[is_ghost == of_ghosts]
        return points

    def arcs(self, label: Labelling) -> list[NDArray[Any]]:
        if not self.parts:
            return []
        region = _around([self._cores[part] for part in self.parts])
        arcs = np.empty(shape_of(region), dtype=np.int32)
        for part in self.parts:
            slab, core = self._slab(part), self._cores[part]
            found = label(slab.grid(), slab.numbers).reshape(shape_of(slab.box))
            arcs[within(core, region)] = found[within(core, slab.box)]
        if self._vertex is not None:
            arcs = arcs.take(self._vertex).reshape(self.sites)
        return [arcs[within(self._boxes[at], region)].ravel() for at in self._field.own]

    def _shared_out(
        self, work: Callable[[Slab], Share], check: Callable[[int], object], sharing: Sharing
    ) -> Iterator[Share]:
        if self.size > 4 * MAX_TREE_NODES and self.parts and sharing.executor is None:
            self._count_if_rough(check)
        workers, executor, progress = sharing
        slabs: Iterable[Slab] = map(self._slab, self.parts)
        with ExitStack() as stack:
            if executor is None:  # numpy lets threads run, and a file need not allow them
                slabs = map(Slab.loaded, slabs)
                if workers > 1:
                    executor = stack.enter_context(ThreadPoolExecutor(min(workers, _THREADS)))
            done = stack.enter_context(closing(share_out(work, slabs, 1, executor, heavy=True)))
            for number, share in done:
                yield share
                if progress:
                    progress(number + 1, len(self.parts))

    def _count_if_rough(self, check: Callable[[int], object]) -> None:
        """To count the peaks is cheap, so it comes first while they look like being too many."""
        count = 0
        for done, part in enumerate(self.parts, 1):
            slab = self._slab(part)
            check(count := count + slab.grid().count_peaks([*slab.earlier, *slab.later], slab.kept))
            if 2 * count * len(self.parts) < done * MAX_TREE_NODES:
                return

    def _exchanged(
        self, tiles: dict[int, Tile], regions: Sequence[Box | None], own: Box | None
    ) -> list[Tile]:
        """Ours, and what the others have within a layer of our region."""
        if self.team.count == 1:
            return list(tiles.values())
        wanted = [self._grown(box, 1) for box in regions if box is not None]
        mine = None if own is None else self._grown(own, 1)
        if len(regions) > 1 and mine is not None:
            wanted.remove(mine)

        def rims() -> list[tuple[int, Box, Tile | None]]:
            return [(at, box, tile.cropped(box)) for at, tile in tiles.items() for box in wanted]

        sent = (one for share in self.team.each(rims) for one in share)
        found = {at: tile for at, box, tile in sent if box == mine and tile is not None}
        return [tile for _, tile in sorted({**found, **tiles}.items())]

    def _agree(self) -> bool:
        """Whether the owners of each site differ by no more than rounding."""

        def widest() -> float:
            gap, (lows, highs) = 0.0, _bounds([tile.box for tile in self._tiles])
            for at, tile in enumerate(self._tiles):
                for other in (self._tiles[one] for one in overlapping(lows, highs, at) if one < at):
                    a, b = tile.cropped(other.box), other.cropped(tile.box)
                    assert a is not None and b is not None
                    a, b = a.cleaned(self._fills), b.cleaned(self._fills)
                    both = (a.standing() == 0) & (b.standing() == 0)
                    apart = gaps(*(one.values[both].astype(self._kind) for one in (a, b)))
                    gap = max(gap, float(np.nan_to_num(apart).max(initial=0)))
            return gap

        gap = max(self.team.each(widest))
        return not gap or gap <= value_tolerance(self._field, self._fills)

    def _make_whole(self, place: Ints | None, periodic: list[bool], notes: list[Note]) -> None:
        """Sites at seams and hidden cells come loose from the grid, and their edges are links."""
        field, sites = self._field, self.sites
        remedy = "Use Resample To Image, with NaN for what is left out."
        check_room(field.label, "a grid with gaps or seams", _SLAB_BYTES * self.size, remedy)
        tiles = [tile.cleaned(self._fills) for tile in self._tiles]
        values, standing = assembled(self._whole, tiles, self._kind)
        missing, unused = (standing & 1 == 1).ravel(), (standing == GAP).ravel()
        loose, vertex = np.zeros(self.size, dtype=bool), np.arange(self.size)
        if field.outlines[0].on_cells:
            edges = grid_edges(sites, NONE, periodic, None)
            if place is not None:
                from .meshes import across_seams

                notes += notes_on_joining(field.label, int(np.sum(place != np.arange(len(place)))))
                edges = across_seams(place.reshape(self.shape), periodic)
        else:
            if place is not None:
                tolerance = value_tolerance(field, self._fills)
                joined = joined_sites(place, values.ravel(), standing.ravel(), True, tolerance)
                notes += notes_on_joining(field.label, len(joined.merged), len(joined.torn))
                loose = joined.vertex != vertex
                self._vertex, vertex, unused = joined.vertex, joined.vertex, unused | loose
            visible = self._visible_cells(standing != GAP)
            if visible is not None:
                in_cells = touched(visible, sites)
                loose |= touched(~visible, sites)
                starts = np.flatnonzero(loose & in_cells)
                in_cells[vertex[in_cells]] = True
                missing |= ~in_cells
            else:
                starts = np.flatnonzero(loose)
            edges = Edges(*(vertex[end] for end in grid_edges(sites, starts, periodic, visible)))
        self.links, self.unused = edges, int(np.count_nonzero(unused))
        left_out, loose = (missing | unused).reshape(sites), loose.reshape(sites)
        self._tiles = [Tile(self._whole, values, either(None, left_out), None, either(None, loose))]
        self._fills = ()

    def _visible_cells(self, covered: Mask) -> Mask | None:
        """None if all are. Tiles that abut without sharing points are bridged."""
        visible: Mask = np.all(corners(covered), axis=0)
        boxes = [box_at([s.start for s in box], cell_shape(shape_of(box))) for box in self._boxes]
        for box in boxes:
            visible[box] = False
        for box, hidden in zip(boxes, self._field.each(lambda _, piece: piece.hidden_cells)):
            visible[box] |= True if hidden is None else ~hidden.reshape(visible[box].shape)
        return None if visible.all() else visible

    def _cut(self, regions: Sequence[Box | None]) -> None:
        """Each region into slabs across its slowest axis."""
        self._cores: list[Box] = []
        self.parts: list[int] = []
        for rank, region in enumerate(regions):
            if region is None:
                continue
            shape = shape_of(region)
            axis = next((axis for axis, size in enumerate(shape) if size > 1), 0)
            side, width = region[axis], prod(shape[axis + 1 :])
            depth = max(SLAB // width, min(_LAYERS, 4 * SLAB // width), 1)
            for start in range(side.start, side.stop, depth):
                self.parts += [len(self._cores)] * (rank == self.team.own)
                cut = slice(start, min(start + depth, side.stop))
                self._cores.append((*region[:axis], cut, *region[axis + 1 :]))
            size = _SLAB_BYTES * width * min(depth + 1, shape[axis])
            check_room(self._field.label, "one slab", size, "Store it with its longest axis first.")
        self._windows = [self._grown(core, 0) for core in self._cores]
        self._beside: dict[int, list[int]] = {0: []}
        if len(self._cores) > 1:
            lows, highs = _bounds(self._windows)
            self._beside = {part: overlapping(lows, highs, part) for part in self.parts}

    def _grown(self, box: Box, after: int) -> Box:
        """By a layer before it, and perhaps one after it."""
        return tuple(
            slice(max(side.start - 1, 0), min(side.stop + after, size))
            for side, size in zip(box, self.sites)
        )

    def _slab_on(self, box: Box) -> Slab:
        tiles = [found for tile in self._tiles if (found := tile.cropped(box)) is not None]
        return Slab(box, self.sites, tiles, self._kind, self._fills, self._rising)

    def _slab(self, part: int) -> Slab:
        box = self._windows[part]
        earlier: list[Box] = []
        later: list[Box] = []
        for other in self._beside[part]:
            shared = common(self._windows[other], box) or ()
            (earlier if other < part else later).append(within(shared, box))
        kept = located(self._kept, box, self.sites)[1] if len(self._kept) else NONE
        return Slab(*self._slab_on(box)[:6], earlier, later, kept)


def _tile(box: Box, piece: Piece) -> Tile:
    if piece.is_stored:
        return Tile(box, piece.values)
    arrays, shape = (piece.values, piece.missing, piece.ghosts), shape_of(box)
    return Tile(
        box, *(None if one is None else one.reshape(shape + one.shape[1:]) for one in arrays)
    )


def _around(boxes: Sequence[Box]) -> Box:
    if len(boxes) == 1:
        return boxes[0]
    return tuple(
        slice(min(side.start for side in sides), max(side.stop for side in sides))
        for sides in zip(*boxes)
    )


def _bounds(boxes: Sequence[Box]) -> Ints:
    """The first indices, and those past the ends."""
    return np.reshape([[(s.start, s.stop) for s in box] for box in boxes], (-1, 3, 2)).transpose(
        2, 0, 1
    )


def _cover(boxes: Sequence[Box]) -> bool:
    """Whether they leave no gap in the box around them."""
    if len(boxes) == 1:
        return True
    ends = _bounds(boxes)
    ranked = np.array(
        [np.searchsorted(np.unique(along), along) for along in ends.transpose(2, 0, 1)]
    )
    covered = np.zeros(ranked.max(axis=(1, 2)), dtype=bool)
    for box in ranked.transpose(2, 0, 1).tolist():
        covered[tuple(slice(*side) for side in box)] = True
    return bool(covered.all())
