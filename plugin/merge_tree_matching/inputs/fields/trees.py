"""Merge trees of scalar fields in memory, without TTK."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from ...datasets.blocks import Source
from ...ensemble.assembly import Progress
from ...ensemble.workers import checked_workers
from ...errors import InputError
from ...limits import check_tree_count
from ...tree.merge_tree import MergeTree
from .array_field import ArrayField
from .notes import Note
from .plain_arrays import dataset_of
from .segmentation import segmentation_of
from .settings import FieldSettings
from .sweeper import Outcome, Sweeper


def trees_from_fields(
    *data: Any,
    array: str | Iterable[str] | None = None,
    tree_type: str = "split",
    workers: int = 1,
    progress: Progress | None = None,
    **options: Any,
) -> list[MergeTree]:
    """A tree for each VTK dataset, each block of a multiblock, and each numpy array.

    `array` names a point or cell array, by default the active or the only one; a list of names
    makes each a member. `progress(done, total)` counts fields. The `options` are `all_arrays`,
    `association`, `periodic`, `fill_value`, `blocks`, `join_points`, `stack` and `last_axis`.
    """
    settings = FieldSettings.checked(array, tree_type, **options)
    sweeper = Sweeper(settings, checked_workers(workers), progress)
    given = [one for entry in data for one in (entry if _lists_fields(entry) else [entry])]
    check_tree_count(len(given))
    trees = sweeper.trees(list(_sources(given, settings, sweeper.notes)))
    sweeper.report()
    return trees


def tree_from_field(
    data: Any, array: str | None = None, tree_type: str = "split", **options: Any
) -> MergeTree:
    """The tree of one VTK dataset, or of a numpy array of one to three axes, the last being x."""
    return _only(data, FieldSettings.checked(array, tree_type, **options), False)[0]


def segment_field(
    data: Any, array: str | None = None, tree_type: str = "split", **options: Any
) -> tuple[MergeTree, Any]:
    """The tree of one field, and the field with the array `SegmentationId`.

    That is the arc of each point or cell, by the number of its leafward node, or -1 if left out.
    """
    tree, outcome = _only(data, FieldSettings.checked(array, tree_type, **options), True)
    return tree, segmentation_of(outcome)


def _only(data: Any, settings: FieldSettings, segment: bool) -> tuple[MergeTree, Outcome]:
    sweeper = Sweeper(settings)
    outcomes = sweeper.sweep(list(_sources([data], settings, sweeper.notes)), segment=segment)
    sweeper.report()
    if len(outcomes) != 1 or (tree := outcomes[0].tree) is None:
        raise InputError(f"The input holds {len(outcomes)} fields. Use trees_from_fields.")
    if not hasattr(data, "IsA"):
        tree.name = ""
    return tree, outcomes[0]


def _lists_fields(entry: Any) -> bool:
    """A list of arrays is an ensemble, and must not be stacked into one volume."""
    return (
        not isinstance(entry, ArrayField)
        and isinstance(entry, (list, tuple))
        and all(
            hasattr(one, "IsA") or isinstance(one, (np.ndarray, ArrayField)) or np.ndim(one) > 1
            for one in entry
        )
    )


def _sources(data: Sequence[Any], settings: FieldSettings, notes: list[Note]) -> Iterator[Source]:
    for number, given in enumerate(data):
        label = f"Input {number}"
        if hasattr(given, "VTKObject"):  # from VTK's dataset adapter
            given = given if isinstance(given, np.ndarray) else given.VTKObject
        is_plain = isinstance(given, np.ndarray) or not hasattr(given, "IsA")
        if given is not None and is_plain and not isinstance(given, ArrayField):
            given = dataset_of(given, label, settings, notes)
        yield Source(given, label)
