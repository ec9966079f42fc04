"""Which blocks of the input make up each member of the ensemble."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

from ...datasets.blocks import Block, Place, held_paths
from ...errors import InputError
from ...tree.branches import Floats
from ...tree.merge_tree import FieldValue
from .choice import UNNAMED, Array, Choice, arrays_of, chosen, shared_arrays
from .declared import fills_behind
from .notes import Note
from .settings import FieldSettings

#: Tiles may overlap by ghost layers, but by no more than this share of the smaller one.
_OVERLAP = 0.5


class Survey(NamedTuple):
    """What all ranks need to know of a block."""

    rank: int
    place: Place
    is_partition: bool
    field_data: dict[str, FieldValue]
    #: None if this rank does not hold it.
    arrays: list[Array] | None
    box: Box | None
    #: By array, the fill value that the file behind it declares.
    fills: Mapping[str, float] = {}


class Box(NamedTuple):
    #: The lowest and the highest coordinate along each axis.
    bounds: Floats
    #: How far off a tile may lie and still touch it: one step, for an image.
    reach: Floats


class Member(NamedTuple):
    place: Place
    #: Those that are not empty.
    blocks: list[Survey]
    choice: Choice
    #: What the file behind it says of missing values, as field data would.
    declared: Mapping[str, FieldValue] = {}


def survey(block: Block, rank: int) -> Survey:
    data, place = block.data, block.place
    if data is None:
        return Survey(rank, place, block.is_partition, {}, None, None)
    if not data.IsA("vtkDataSet"):
        raise InputError(
            f"{place.label} is a {data.GetClassName()}, not a mesh or a grid. Convert it first, "
            "for example with Resample To Image."
        )
    box = box_of(data) if len(place.path) > 1 else None
    fills = fills_behind(data, block.file) if block.file else {}
    return Survey(rank, place, block.is_partition, block.field_data, arrays_of(data), box, fills)


def box_of(data: Any) -> Box:
    """Of the points alone: the cells are not checked yet."""
    holder = data.GetPoints() if data.IsA("vtkPointSet") else data
    bounds = np.reshape(holder.GetBounds(), (3, 2))
    steps = np.abs(data.GetSpacing()) if data.IsA("vtkImageData") else np.zeros(3)
    sizes = np.diff(bounds)[:, 0]
    return Box(bounds, 1.01 * steps * (sizes > 0) + 1e-5 * sizes.max())


def members_of(surveys: Sequence[Survey], settings: FieldSettings) -> list[Member]:
    members = []
    for place, blocks in _fields(surveys, settings.blocks == "pieces"):
        if not blocks:
            raise InputError(
                f"{place.label} is empty. Remove that block, or mend what should fill it."
            )
        arrays = shared_arrays([block.arrays or [] for block in blocks])
        label = place.label + " (in all its pieces)" * (len(blocks) > 1)
        for index, choice in enumerate(chosen(arrays, settings, label)):
            is_named = settings.arrays_are_members and choice.name != UNNAMED
            own = place.array(index, choice.name) if is_named else place
            fills = [one.fills[choice.name] for one in blocks if choice.name in one.fills]
            declared = {"_FillValue": fills[0]} if fills and settings.guess_fill else {}
            members.append(Member(own, blocks, choice, declared))
    return members


def notes_on_tiling(members: Sequence[Member], settings: FieldSettings) -> list[Note]:
    """A warning for each group whose blocks are taken as members, but look like pieces."""
    if settings.blocks != "auto":
        return []
    groups: dict[tuple[int, ...], dict[tuple[int, ...], Member]] = {}
    for member in members:
        path = _field_place(member.blocks[0]).path
        for depth in range(1, len(path)):
            groups.setdefault(path[:depth], {})[path] = member
    return [
        Note(
            next(iter(group.values())).place.label.partition(", block ")[0],
            "its blocks tile one domain, but each is taken as a member. If they are one field, use "
            "--blocks pieces (blocks='pieces'; in ParaView, set Blocks to Pieces). "
            "If not, choose members.",
        )
        for group in groups.values()
        if len(group) > 1 and tile_a_domain([_box(one.blocks) for one in group.values()])
    ]


def lie_apart(boxes: Sequence[Box]) -> bool:
    bounds = np.array([box.bounds for box in boxes])
    sizes = bounds[:, :, 1] - bounds[:, :, 0]
    for at in range(1, len(boxes)):
        common, smaller = _common(bounds, at), np.minimum(sizes[:at], sizes[at])
        shares = np.where(smaller > 0, common / np.where(smaller > 0, smaller, 1), common >= 0)
        if (shares.clip(0).prod(axis=1) > _OVERLAP).any():
            return False
    return True


def tile_a_domain(boxes: Sequence[Box]) -> bool:
    if not lie_apart(boxes):
        return False
    bounds = np.array([box.bounds for box in boxes])
    touching = [
        (at, other)
        for at, box in enumerate(boxes)
        for other in np.flatnonzero((_common(bounds, at) >= -box.reach).all(axis=1))
    ]
    ends = tuple(np.array(touching, dtype=np.int64).reshape(-1, 2).T)
    links = coo_matrix((np.ones(len(touching)), ends), (len(boxes), len(boxes)))
    return bool(connected_components(links, directed=False)[0] == 1)


def _common(bounds: Floats, at: int) -> Floats:
    """The length that one box shares with each earlier one along each axis. A gap is negative."""
    ends = np.minimum(bounds[:at, :, 1], bounds[at, :, 1])
    return np.subtract(ends, np.maximum(bounds[:at, :, 0], bounds[at, :, 0]))


def _box(blocks: Sequence[Survey]) -> Box:
    return _around([block.box for block in blocks if block.box is not None])


def whole_box(pieces: Sequence[Any]) -> Box:
    return _around([box_of(piece) for piece in pieces])


def _around(boxes: Sequence[Box]) -> Box:
    bounds = np.array([box.bounds for box in boxes])
    whole = np.column_stack([bounds[:, :, 0].min(axis=0), bounds[:, :, 1].max(axis=0)])
    return Box(whole, boxes[0].reach)


def _fields(surveys: Sequence[Survey], as_pieces: bool) -> Iterator[tuple[Place, list[Survey]]]:
    ordered = sorted(surveys, key=lambda one: (_field_place(one).path, one.rank))
    if as_pieces:
        for _, source in groupby(ordered, lambda one: one.place.path[0]):
            yield from _wholes(list(source))
        return
    fields = {
        path: list(group) for path, group in groupby(ordered, lambda one: _field_place(one).path)
    }
    for path in held_paths(fields):
        held = [one for one in fields[path] if one.arrays is not None]
        yield _field_place((held or fields[path])[0]), held


def _wholes(source: list[Survey]) -> Iterator[tuple[Place, list[Survey]]]:
    """An input is one field, unless it is a group of groups in one place, as of time steps."""
    held = [one for one in source if one.arrays is not None]
    if held and all(len(one.place.path) > 2 for one in held):
        groups = [list(group) for _, group in groupby(held, lambda one: one.place.path[1])]
        if not lie_apart([_box(group) for group in groups]):
            yield from ((_outer(group[0].place, 2), group) for group in groups)
            return
    yield _outer(source[0].place, 1), held


def _field_place(block: Survey) -> Place:
    return _outer(block.place, len(block.place.path) - 1) if block.is_partition else block.place


def _outer(place: Place, depth: int) -> Place:
    blocks = max(depth - place.label.count(", step "), 1)
    label = ", block ".join(place.label.split(", block ")[:blocks])
    return Place(place.path[:depth], label, place.names[:depth])
