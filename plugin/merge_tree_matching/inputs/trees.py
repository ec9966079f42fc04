"""Merge trees of scalar fields in memory, without TTK."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Executor
from typing import Any

import numpy as np

from ..datasets.blocks import Source, place_of
from ..ensemble.assembly import Progress
from ..ensemble.executors import checked_executor
from ..ensemble.workers import checked_workers
from ..errors import InputError, require_vtk
from ..limits import check_member_count
from ..tree.merge_tree import MergeTree
from .fields.array_field import ArrayField
from .fields.growth import grow
from .fields.notes import Note
from .fields.parts import Sharing
from .fields.plain_arrays import as_array, check_stack, field_of, in_one_piece
from .fields.settings import FieldSettings
from .fields.sweeper import Outcome, Sweeper
from .labelled.accounts import check_axes_are_known
from .labelled.memory import is_labelled, sources_of


def trees_from_fields(
    *data: Any,
    array: str | Iterable[str] | None = None,
    tree_type: str = "split",
    workers: int = 1,
    executor: Executor | None = None,
    progress: Progress | None = None,
    **options: Any,
) -> list[MergeTree]:
    """A tree for each VTK dataset, each block of a multiblock, and each array.

    `array` names a point or cell array, by default the active or the only one; a list of names
    makes each a member. `progress(done, total)` counts fields, or the slabs of one that is read
    lazily. The `options` are `all_arrays`, `association`, `periodic`, `fill_value`, `blocks`,
    `join_points`, `stack`, `last_axis`, and for xarray's objects `select`, `members` and `space`.
    """
    settings = FieldSettings.checked(array, tree_type, **options)
    sweeper = Sweeper(settings, checked_workers(workers), progress, executor=executor)
    given = [one for entry in data for one in (entry if _lists_fields(entry) else [entry])]
    check_member_count(len(given))
    trees = sweeper.trees(list(_sources(given, settings, sweeper.notes)))
    sweeper.report()
    return trees


def tree_from_field(
    data: Any, array: str | None = None, tree_type: str = "split", **options: Any
) -> MergeTree:
    """The tree of one VTK dataset, or of an array of one to three axes, the last being x.

    The array may be lazy, as those of Dask, Zarr and h5py are. See `trees_from_fields`.
    """
    return _only(data, False, array, tree_type, **options)[0]


def segment_field(
    data: Any, array: str | None = None, tree_type: str = "split", **options: Any
) -> tuple[MergeTree, Any]:
    """The tree of one field, and the field with the array `SegmentationId`.

    That is the arc of each point or cell, by the number of its leafward node, or -1 if left out.
    """
    require_vtk()
    from .fields.segmentation import segmentation_of

    tree, outcome = _only(data, True, array, tree_type, **options)
    assert outcome is not None
    return tree, segmentation_of(outcome)


def _only(
    data: Any,
    segment: bool,
    *arguments: Any,
    workers: int = 1,
    executor: Executor | None = None,
    progress: Progress | None = None,
    **options: Any,
) -> tuple[MergeTree, Outcome | None]:
    settings = FieldSettings.checked(*arguments, **options)
    sharing = Sharing(checked_workers(workers), checked_executor(executor), progress)
    sweeper = Sweeper(settings, sharing.workers, progress, executor=executor)
    sources, outcome = list(_sources([data], settings, sweeper.notes)), None
    if len(sources) == 1 and isinstance(sources[0].data, ArrayField) and not (segment or progress):
        tree, _, notes = grow(in_one_piece(*sources[0][:2]), settings, False, sharing)
        sweeper.notes += notes
    else:
        outcomes = sweeper.sweep(sources, None, segment, 0)
        if len(outcomes) != 1 or (found := outcomes[0].tree) is None:
            raise InputError(f"The input holds {len(outcomes)} fields. Use trees_from_fields.")
        tree, outcome = found, outcomes[0]
    sweeper.report()
    if not hasattr(data, "IsA"):
        tree.name = ""
    return tree, outcome


def _lists_fields(entry: Any) -> bool:
    """A list of arrays is an ensemble, and must not be stacked into one volume."""
    if isinstance(entry, ArrayField) or not isinstance(entry, (list, tuple)):
        return False
    return all(
        hasattr(one, "IsA")
        or is_labelled(one)
        or isinstance(one, ArrayField)
        or np.ndim(one) > isinstance(one, (list, tuple))
        for one in entry
    )


def _sources(data: Sequence[Any], settings: FieldSettings, notes: list[Note]) -> Iterator[Source]:
    if not any(map(is_labelled, data)):
        check_axes_are_known([], settings)
    for number, given in enumerate(data):
        label = f"Input {number}"
        if hasattr(given, "VTKObject"):  # from VTK's dataset adapter
            given = given if isinstance(given, np.ndarray) else given.VTKObject
        if is_labelled(given):
            yield from sources_of(given, number, settings, notes)
            continue
        is_vtk = hasattr(given, "IsA") and not isinstance(given, np.ndarray)
        if given is None or is_vtk or isinstance(given, ArrayField):
            yield Source(given, label)
        elif not settings.stack:
            yield Source(field_of(given, label, settings.last_axis, notes), label)
        else:
            check_stack((layers := as_array(given, label)).shape, label)
            check_member_count(layers.shape[0])
            for at in range(layers.shape[0]):
                field = field_of(layers[at], label, settings.last_axis, notes)
                yield Source(field, label, place=place_of(number, label, "").block(at, ""))
