"""From the pieces of one field to its tree: reduce each part, then sweep the union."""

from __future__ import annotations

import multiprocessing
import sys
from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError
from ...limits import MAX_TREE_NODES
from ...tree.branches import Ints
from ...tree.graph import Around
from ...tree.grid import layer
from ...tree.merge_tree import PERIODS, MergeTree
from ...tree.segments import Segments
from ...tree.sweep import Union
from ...tree.ties import Approaches, steepest_approaches
from ...tree.validation import checked_periods
from .fill import EmptyField, Ends, ends_of, fills_from
from .grids import GridDomain, grid_domain
from .notes import Note
from .parts import Numbering, Share, Sharing, heeding
from .piece import Field, Piece
from .room import check_room
from .settings import FieldSettings

if TYPE_CHECKING:
    from .meshes import MeshDomain

#: A last layer repeats the first if they differ by less than this share of the field's range. A
#: period lies along an axis if it strays by less than this share of its length.
_ROUNDING = 1e-6
#: For each site: its arc, its value, and their copies for VTK.
_SEGMENT_BYTES = 16
_UNSHARED = Sharing()


class Grown(NamedTuple):
    tree: MergeTree
    #: If asked for, the arc of each site of each of this process's pieces.
    arcs: list[NDArray[Any]]
    notes: list[Note]


def grow(
    field: Field, settings: FieldSettings, segment: bool, sharing: Sharing = _UNSHARED
) -> Grown:
    """Every process of the field's team makes this call, and gets the tree."""
    core = sys.modules.get("vtkmodules.vtkCommonCore")
    if core and multiprocessing.current_process().daemon:
        core.vtkSMPTools.SetBackend("Sequential")  # VTK's threads do not survive a fork
    try:
        return _grow(field, settings, segment, sharing)
    except MemoryError:
        raise InputError(
            f"{field.label}: the memory ran out on its {field.size:,} values. Allow more memory, "
            "use fewer workers or more MPI ranks, or smooth or resample the field."
        ) from None


def _grow(field: Field, settings: FieldSettings, segment: bool, sharing: Sharing) -> Grown:
    label, rising = field.label, settings.tree_type == "split"
    notes: list[Note] = []
    if segment:
        check_room(label, "its segmentation", _SEGMENT_BYTES * field.size, "Segment a part of it.")
    fills = [*field.fills, *settings.fill_values]
    guess = settings.guess_fill and not fills
    # Stored values are surveyed as they are reduced, so that most are read once.
    is_hopeful = guess and field.outlines[0].is_stored
    if guess and not is_hopeful:
        fills = fills_from(partial(_survey, field, []), label, notes)
    domain = _domain(field, fills, settings, notes)
    shares = _shares(label, domain, sharing, is_hopeful)
    if is_hopeful and (fills := fills_from(partial(_survey, field, shares), label, notes)):
        domain = _domain(field, fills, settings, notes)
        shares = _shares(label, domain, sharing, False)

    if not (reduced := [share.reduced for share in shares if share.reduced is not None]):
        raise EmptyField(
            f"{label}: every point is NaN, blanked or a fill value. Choose another array."
        )
    if any(share.has_infinite for share in shares):
        raise InputError(
            f"{label} has infinite values. Replace them, with NaN to leave those points out."
        )
    if count := sum(share.left_out for share in shares) - domain.unused:
        sites = "cells" if field.outlines[0].on_cells else "points"
        text = f"{sites} that are NaN, blanked, a fill value or in no cell are left out. "
        counted = f"{label} ({count:,} of {domain.size - domain.unused:,} {sites})"
        notes.append(Note(counted, text + "Fill them in if they should count."))

    size, check = sum(len(one.vertices) for one in reduced), partial(_check_leaves, label)
    union = heeding(size, partial(Union, reduced, rising, domain.links, check))
    swept = union.swept(partial(_approaches, domain, union, rising))
    if swept.components > 1:
        text = (
            "the domain is disconnected, so its components are joined at the global "
            f"{'minimum' if rising else 'maximum'}. To compare one component, extract it first."
        )
        notes.append(Note(f"{label} ({swept.components} components)", text))
    points, periods = (
        domain.points_at(swept.vertices),
        _periods(field, settings.periodic, domain, union, swept.values),
    )
    make = partial(MergeTree._of_sweep, label, settings.tree_type, swept, points, periods)
    tree = heeding(len(points), make)
    tree.field_data = {key: one for key, one in field.field_data[0].items() if key != PERIODS}
    arcs = domain.arcs(partial(_arcs, union, Segments(tree, swept))) if segment else []
    return Grown(tree, arcs, notes)


def _survey(field: Field, known: list[Share], without: list[float]) -> list[Ends | None]:
    def ends(_: int, piece: Piece) -> list[Ends | None]:
        portions = (values if out is None else values[~out] for values, out in piece.portions())
        return [ends_of(values, without) for values in portions]

    if known and not without:
        return [share.ends for share in known]
    return [one for share in field.each(ends) for one in share]


def _domain(
    field: Field, fills: Sequence[float], settings: FieldSettings, notes: list[Note]
) -> GridDomain | MeshDomain:
    arguments = field, fills, settings, notes
    are_grids = all(piece.is_grid for piece in field.outlines)
    if are_grids and (domain := grid_domain(*arguments)) is not None:
        return domain
    if settings.periodic:
        problem = "are no tiles of one grid, or disagree in value" if are_grids else "are a mesh's"
        raise InputError(
            f"{field.label}: periodic axes need a grid, and its points {problem}. Apply Resample "
            "To Image first, or leave the axes open."
        )
    from .meshes import MeshDomain  # which needs VTK

    return MeshDomain(*arguments)


def _shares(
    label: str, domain: GridDomain | MeshDomain, sharing: Sharing, with_ends: bool
) -> list[Share]:
    def own() -> list[Share]:
        shares, leaves = [], 0
        for share in domain.shares(partial(_check_leaves, label), sharing, with_ends):
            shares.append(share)
            _check_leaves(label, leaves := leaves + (share.reduced.leaves if share.reduced else 0))
        return shares

    return [share for shares in domain.team.each(own) for share in shares]


def _check_leaves(label: str, leaves: int) -> None:
    """Each leaf brings a saddle, or the root."""
    if 2 * leaves > MAX_TREE_NODES:
        raise InputError(
            f"The tree of {label} has at least {2 * leaves:,} nodes, and the limit is "
            f"{MAX_TREE_NODES:,}. Smooth or simplify the field before computing its tree."
        )


def _approaches(
    domain: GridDomain | MeshDomain, union: Union, rising: bool, saddles: Ints
) -> Approaches:
    links = union.links if isinstance(domain, GridDomain) else domain.shared_edges()

    def surroundings(part: int) -> Callable[[Ints], Around]:
        own = domain.surroundings(part)
        return own if links is None else partial(links.added_to, own)

    return steepest_approaches(
        saddles, rising, surroundings, domain.parts, domain.holds, domain.team.each
    )


def _arcs(union: Union, segments: Segments, part: Any, number: Numbering) -> NDArray[np.int32]:
    summits, arcs = part.summits, np.full(len(part.values), -1, dtype=np.int32)
    inside = slice(None) if part.present is None else part.present
    leaves, own = np.empty_like(summits), np.arange(len(summits))[inside]
    peaks = own[summits[inside] == own]
    leaves[peaks] = union.leaves_over(number(peaks))
    arcs[inside] = segments.arcs(leaves[summits[inside]], part.values[inside])
    return arcs


def _periods(
    field: Field, periodic: str, domain: GridDomain | MeshDomain, union: Union, values: NDArray[Any]
) -> tuple[float, ...]:
    """From the first layer to one step past the last; or to the last, if that repeats the first."""
    declared = field.field_data[0].get(PERIODS)
    if declared is None and not periodic:
        return MergeTree.periods
    periods = np.zeros(3)
    for axis, size in enumerate(domain.sites if isinstance(domain, GridDomain) else ()):
        if size == 1 or "zyx"[axis] not in periodic:
            continue
        layers = [layer(domain.sites, axis, at) for at in (0, 1, size - 2, size - 1)]  # type: ignore[union-attr]
        first, second, before, last = domain.points_at(np.array([one[0] for one in layers]))
        ends = union.kept_values(layers[0]), union.kept_values(layers[-1])
        rounding = _ROUNDING * float(values.max()) - _ROUNDING * float(values.min())
        repeats = np.isfinite(ends).any() and np.allclose(*ends, 0, rounding, equal_nan=True)
        repeats = repeats and not field.outlines[0].on_cells
        shift = np.abs(last - first + (0 if repeats else (second - first + last - before) / 2))
        if shift.sum() < (1 + _ROUNDING) * shift.max():
            periods[shift.argmax()] = shift.max()
    given = np.zeros(3) if declared is None else checked_periods(field.label, declared)
    return tuple(np.where(given, given, periods).tolist())
