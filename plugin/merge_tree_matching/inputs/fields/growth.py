"""From the pieces of one field to its tree."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...datasets.cells import Cells
from ...ensemble.background import in_background
from ...errors import InputError
from ...limits import MAX_TREE_NODES, check_tree_size
from ...tree.grid import Grid
from ...tree.merge_tree import MergeTree
from ...tree.segments import arcs_of_vertices
from ...tree.sweep import sweep_with_regions
from .domain import Domain
from .grids import grid_domain
from .meshes import mesh_domain
from .notes import Note
from .piece import Piece, either, scalar_pieces
from .settings import FieldSettings

#: With more sites than this, one call of numpy may keep an abort waiting.
_LARGE = 200_000


class Field(NamedTuple):
    label: str
    pieces: list[Piece]
    declared_fills: list[float]


class Grown(NamedTuple):
    tree: MergeTree
    #: If asked for, the arc of each site of each piece.
    arcs: list[NDArray[Any]]
    notes: list[Note]


def grow(field: Field, settings: FieldSettings, segment: bool) -> Grown:
    if sum(len(piece.values) for piece in field.pieces) > _LARGE:
        return in_background(partial(_grow, field, settings, segment))
    return _grow(field, settings, segment)


def _grow(field: Field, settings: FieldSettings, segment: bool) -> Grown:
    label, tree_type = field.label, settings.tree_type
    notes: list[Note] = []
    pieces = scalar_pieces(field.pieces, field.declared_fills, settings, label, notes)
    domain = _domain(pieces, settings, label, notes)
    values, left_out = domain.values, either(domain.unused, domain.missing)
    valid = None if left_out is None else ~left_out
    if valid is not None and not valid.any():
        raise InputError(
            f"{label}: every point is NaN, blanked or a fill value. Choose another array."
        )
    if np.isinf(values if valid is None else values[valid]).any():
        raise InputError(
            f"{label} has infinite values. Replace them, with NaN to leave those points out."
        )
    if left_out is not None:
        unused = 0 if domain.unused is None else np.count_nonzero(domain.unused)
        if count := np.count_nonzero(left_out) - unused:
            sites = "cells" if pieces[0].on_cells else "points"
            notes.append(
                Note(
                    f"{label} ({count:,} of {len(values) - unused:,} {sites})",
                    f"{sites} that are NaN, blanked, a fill value or in no cell are left out. "
                    "Fill them in if they should count.",
                )
            )
    check_leaves = partial(_check_leaves, label)
    if isinstance(domain.graph, Grid) and len(values) > MAX_TREE_NODES:
        extrema = domain.graph.strict_extrema(values, tree_type)
        check_leaves(int(np.count_nonzero(extrema if valid is None else extrema & valid)))
    swept, regions = sweep_with_regions(values, domain.graph, tree_type, valid, check_leaves)
    if swept.components > 1:
        notes.append(
            Note(
                f"{label} ({swept.components} components)",
                "the domain is disconnected, so its components are joined at the global "
                f"{'minimum' if tree_type == 'split' else 'maximum'}. "
                "To compare one component, extract it first.",
            )
        )
    tree = MergeTree(
        values[swept.vertices],
        swept.parents,
        name=label,
        tree_type=tree_type,
        points=domain.points_at(swept.vertices),
        vertex_ids=swept.vertices,
        periods=_periods(pieces, settings.periodic),
    )
    arcs = domain.on_pieces(arcs_of_vertices(tree, swept, regions, values)) if segment else []
    return Grown(tree, arcs, notes)


def _domain(
    pieces: Sequence[Piece], settings: FieldSettings, label: str, notes: list[Note]
) -> Domain:
    are_grids = not any(isinstance(piece.structure, Cells) for piece in pieces)
    if are_grids and (domain := grid_domain(pieces, settings, label, notes)) is not None:
        return domain
    if settings.periodic:
        problem = "are no tiles of one grid, or disagree in value" if are_grids else "are a mesh's"
        raise InputError(
            f"{label}: periodic axes need a grid, and its points {problem}. Apply Resample To "
            "Image first, or leave the axes open."
        )
    return mesh_domain(pieces, settings.join_points, label, notes)


def _periods(pieces: Sequence[Piece], periodic: str) -> NDArray[Any] | None:
    if not periodic or len(pieces) > 1:
        return None
    periods = np.zeros(3)
    for shift in (np.abs(pieces[0].period("xyz".index(axis))) for axis in periodic):
        if shift.sum() < (1 + 1e-6) * shift.max():
            periods[shift.argmax()] = shift.max()
    return periods


def _check_leaves(label: str, leaves: int) -> None:
    """Each leaf brings a saddle, or the root."""
    check_tree_size(f"The tree of {label}", 2 * leaves)
