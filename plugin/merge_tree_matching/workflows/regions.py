"""The regions of a matching in its two fields: the path behind the filter, `mtmd` and the API."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..datasets.blocks import Source, blocks_of
from ..distances.correspondence.branch_pairs import BDT
from ..distances.distance import Distance
from ..errors import InputError
from ..inputs.fields.settings import FieldSettings
from ..inputs.files.collections import entries_in
from ..inputs.files.trees import Members, read_members, read_sources
from ..inputs.trees import segment_field
from ..inputs.ttk.grouping import grouped
from ..inputs.ttk.recognition import Arcs, holds_arcs
from ..inputs.ttk.segments import labelled
from ..inputs.ttk.trees import parts_of
from ..outputs.drawing.flat_field import FlatField, Frame, arcs_at
from ..outputs.drawing.roles import pairs_by_branch
from ..outputs.drawing.style import Style, shift_apart
from ..outputs.figures import has_matplotlib, require_matplotlib
from ..outputs.geometry.projection import Projection
from ..outputs.geometry.regions import regions_group
from ..outputs.geometry.skeleton import tree_to_vtk
from ..outputs.geometry.vtk_file import write_vtk
from ..tree.branches import Floats, Ints
from ..tree.merge_tree import MergeTree
from ..writing import PathLike, replacing

ENDINGS = (".vtm", ".png")
#: In the projection of a volume, so many of the longest branches lie in front of the others.
_IN_FRONT = 12


class Regions:
    """The part of each field that belongs to each pair of `result.matching`."""

    def __init__(self, result: Distance, segmented: Sequence[Arcs]) -> None:
        self.result = result
        bdts = result.matching.first, result.matching.second
        self._fields = [labelled(arcs, bdt) for arcs, bdt in zip(segmented, bdts)]

    @property
    def pairs(self) -> list[Ints]:
        """For each field, each point's index into `result.matching.pairs`, or -1 if left out."""
        return [
            pairs_by_branch(self.result.matching, side)[
                np.concatenate([piece.branches for piece in field.pieces])
            ]
            for side, field in enumerate(self._fields)
        ]

    def shift(self, offset: Sequence[float] | None = None) -> Floats:
        """The offset if there is one, or else what moves the second field clear of the first."""
        first, second = self._fields
        return shift_apart(first.box, second.box, Style.checked(offset=offset).offset)

    def to_vtk(self, offset: Sequence[float] | None = None) -> Any:
        """A multiblock of the two fields, as the filter's output Regions."""
        return regions_group(self.result, self._fields, self.shift(offset))

    def save(self, path: PathLike, offset: Sequence[float] | None = None) -> None:
        """Write the multiblock as .vtm, or a picture as .png."""
        ending = Path(path).suffix.lower()
        if ending not in ENDINGS:
            raise InputError(f"{path} is no name for regions. End it in {' or '.join(ENDINGS)}.")
        if ending == ".png":
            require_matplotlib(path)
            with replacing(path) as temporary:
                temporary.write_bytes(self._png())
        else:
            write_vtk(self.to_vtk(offset), path)

    def _png(self) -> bytes:
        from ..outputs.figures.regions import regions_png

        return regions_png(self.result, self._fields)

    def _repr_png_(self) -> bytes | None:
        return self._png() if has_matplotlib() else None


def matched_regions(result: Distance, first: Any, second: Any, **options: Any) -> Regions:
    """The regions of a result in the two fields that its trees were made from.

    A field is a numpy array, a VTK dataset or a file, with the `options` of `tree_from_field`. For
    a tree from TTK, give its Skeleton Arcs and its Segmentation, as a list or a multiblock.
    """
    if not isinstance(result, Distance):
        raise InputError(f"The result is a {type(result).__name__}. Give what `distance` returns.")
    options = {"tree_type": result.matching.first.tree.tree_type, **options}
    given = [("The first field", first), ("The second field", second)]
    return Regions(result, [segmented_input(one, label, options) for label, one in given])


def flat_field(tree: MergeTree, segmented: Arcs, longest: int = 160) -> FlatField:
    """One member's field on so many pixels along its longer side, for any of its matchings."""
    field = labelled(segmented, BDT.of(tree))
    frame = Frame.around(field.box, longest)
    view = Projection(field, frame, tree.sign, lambda own, _: 1 * ((own > 0) & (own <= _IN_FRONT)))
    shade = view.shade
    return FlatField(arcs_at(tree, view.branches, shade), shade, frame.axes[:2], frame.box)


def segmented_member(members: Members, at: int, label: str = "") -> Arcs | None:
    """Read again, with its segmentation. None for a tree alone."""
    field, tree = members.segmentation(at), members[at]
    return (
        members.arcs(at)
        if field is None
        else segmented_tree(tree, field, label or f"'{tree.name}'")
    )


def segmented_tree(tree: MergeTree, segmentation: Any, label: str) -> Arcs:
    """The tree and the segmentation of a field, as if TTK had made them."""
    return _only_arcs([Source(tree_to_vtk(tree)[1], label), Source(segmentation, label)], label)


def segmented_input(given: Any, label: str, options: dict[str, Any]) -> Arcs:
    """A field in any of the forms that `matched_regions` takes."""
    entries = given if type(given) in (list, tuple) else [given]  # a described field is a tuple too
    if entries and all(isinstance(entry, (str, os.PathLike)) for entry in entries):
        settings = FieldSettings.checked(**options)
        members = read_members(entries_in(entries), settings, settings.tree_type)
        return _the_only([segmented_member(members, 0, label)] * len(members), label)
    sources: list[Source] = []
    for entry in entries:
        if isinstance(entry, (str, os.PathLike)):
            sources += read_sources([entry])
        elif hasattr(entry, "IsA") and not isinstance(entry, np.ndarray):
            sources.append(Source(entry, label))
    if len(sources) > 1 or any(holds_arcs(block.data) for block in blocks_of(sources)):
        return _only_arcs(sources, label)
    return segmented_tree(*segment_field(sources[0].data if sources else given, **options), label)


def _only_arcs(sources: list[Source], label: str) -> Arcs:
    return _the_only(grouped(parts_of(sources, keep_datasets=True)), label)


def _the_only(found: Sequence[Arcs | None], label: str) -> Arcs:
    if len(found) != 1 or found[0] is None or found[0].segmentation is None:
        held = "a tree without its Segmentation" if len(found) == 1 else f"{len(found)} trees"
        raise InputError(
            f"{label} holds {held}. Give one field, or one tree's Skeleton Arcs and Segmentation."
        )
    return found[0]
