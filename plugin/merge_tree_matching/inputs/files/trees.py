"""The trees in files, of TTK's output or of scalar fields. Only one field is held at a time."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from ...datasets.blocks import Source, tree_names, unique
from ...ensemble.assembly import Progress
from ...ensemble.workers import checked_workers
from ...errors import InputError
from ...limits import MAX_TREES, check_tree_count
from ...tree.merge_tree import MergeTree
from ...writing import PathLike
from ..fields.choice import Defaults
from ..fields.members import notes_on_tiling
from ..fields.notes import Note, report
from ..fields.segmentation import segmentation_of
from ..fields.settings import FieldSettings
from ..fields.sweeper import Outcome, Sweeper, shared_out
from ..ttk.grouping import grouped
from ..ttk.recognition import Arcs, Nodes, Part, RawField, Segmentation
from ..ttk.trees import parts_of, trees_from_arcs, with_datasets
from .collections import entries_in
from .entry import Entry
from .sources import members_in, placed, read_sources, source_of
from .vtk_formats import FORMATS, blocks_in

__all__ = ["Members", "read_field_trees", "read_members", "read_sources", "read_trees"]

#: A multiblock of this many fields is read block by block. To know that it holds fields, its first
#: block is read twice.
_MANY_BLOCKS = 4


def read_trees(*paths: PathLike, tree_type: str = "auto") -> list[MergeTree]:
    """The trees in files of TTK's output, or in folders of such files, each with a unique name."""
    return list(read_members(entries_in(paths), FieldSettings(), tree_type, "trees"))


def read_field_trees(
    *paths: PathLike,
    array: str | Iterable[str] | None = None,
    tree_type: str = "split",
    workers: int = 1,
    progress: Progress | None = None,
    **options: Any,
) -> list[MergeTree]:
    """The tree of each field in files, folders and collections; see `trees_from_fields`."""
    settings, workers = FieldSettings.checked(array, tree_type, **options), checked_workers(workers)
    return list(read_members(entries_in(paths), settings, tree_type, "fields", workers, progress))


class _Content(NamedTuple):
    """What is kept of an entry."""

    parts: list[Part]
    outcomes: list[Outcome]
    notes: list[Note]


class Members(list[MergeTree]):
    """Trees that know where they were read from."""

    def __init__(self, settings: FieldSettings, entries: Sequence[Entry]) -> None:
        self._settings, self._entries = settings, entries
        #: For each tree, its arcs; or its entry, and its number among the fields of that.
        self._origins: list[Arcs | tuple[Entry, int]] = []

    @property
    def cinema_columns(self) -> list[str]:
        listed = (entry for entry in self._entries if entry.is_from_cinema)
        return list(dict.fromkeys(name for entry in listed for name in entry.columns))

    def add(self, tree: MergeTree, origin: Arcs | tuple[Entry, int]) -> None:
        self.append(tree)
        self._origins.append(origin)

    def segmentation(self, index: int) -> Any:
        """The field of a tree with its `SegmentationId`, read again. None for a tree from TTK."""
        if isinstance(origin := self._origins[index], Arcs):
            return None
        entry, number = origin
        source = source_of(entry, self._settings, [])
        sweeper = Sweeper(_for_entry(self._settings, entry))
        return segmentation_of(sweeper.sweep([source], segment=True, only=number)[number])

    def arcs(self, index: int) -> Arcs | None:
        """The arcs of a tree from TTK, if a segmentation came with them, which is read again."""
        arcs = self._origins[index]
        if not isinstance(arcs, Arcs) or arcs.segmentation is None:
            return None
        path = arcs.segmentation.place.path
        entry = next(one for one in self._entries if path[: len(one.place.path)] == one.place.path)
        return with_datasets(arcs, source_of(entry, self._settings, []))


def read_members(
    listed: Sequence[Entry],
    settings: FieldSettings,
    tree_type: str,
    expected: str = "either",
    workers: int = 1,
    progress: Progress | None = None,
) -> Members:
    """`expected` is "trees", "fields" or "either". `tree_type` is for trees, and may be "auto"."""
    entries = placed(listed, settings)
    _check_count(entries, settings, expected)
    entries = [member for entry in entries for member in _members(entry, settings, expected)]
    _check_count(entries, settings, expected)
    read = partial(_read, settings=settings, expected=expected)
    if len(entries) == 1:  # it may hold many fields
        read, progress = partial(read, workers=workers, progress=progress), None
    parts: list[Part] = []
    fields: list[tuple[Outcome, tuple[Entry, int]]] = []
    notes: list[Note] = []
    defaults, count = Defaults(), 0
    with closing(shared_out(read, entries, len(entries), workers)) as contents:
        for done, (entry, content) in enumerate(zip(entries, contents), 1):
            parts += content.parts
            notes += content.notes
            for number, outcome in enumerate(content.outcomes):
                defaults.admit(outcome.member.place.label, outcome.member.choice, notes)
                fields.append((outcome, (entry, number)))
            count += len(content.outcomes) + sum(isinstance(one, Arcs) for one in content.parts)
            check_tree_count(count)
            if progress and fields:
                progress(done, len(entries))
    report(notes + notes_on_tiling([outcome.member for outcome, _ in fields], settings))

    places, arcs = [outcome.member.place for outcome, _ in fields], grouped(parts)
    found: list[tuple[tuple[int, ...], Any, Any]] = []
    for (outcome, origin), place, name in zip(fields, places, tree_names(places)):
        assert outcome.tree is not None
        outcome.tree.name = name
        found.append((place.path, outcome.tree, origin))
    found += zip([one.place.path for one in arcs], trees_from_arcs(arcs, tree_type), arcs)
    found.sort(key=lambda one: one[0][0])
    members = Members(settings, entries)
    for (_, tree, origin), name in zip(found, unique([tree.name for _, tree, _ in found])):
        tree.name = name
        members.add(tree, origin)
    return members


def _members(entry: Entry, settings: FieldSettings, expected: str) -> list[Entry]:
    if expected != "trees" and settings.blocks != "pieces" and len(entry.files) == 1:
        blocks = blocks_in(entry)
        if len(blocks) >= _MANY_BLOCKS and _peek(blocks[0], settings, expected) is None:
            return blocks
    return members_in(entry, settings)


def _check_count(entries: Sequence[Entry], settings: FieldSettings, expected: str) -> None:
    """Files may outnumber the trees only if some hold nodes or segmentations, as a sample shows."""
    if len(entries) <= MAX_TREES:
        return
    starts = range(0, len(entries) - 2, len(entries) // 7)
    sample = (entry for start in starts for entry in entries[start : start + 3])
    parts = (part for entry in sample for part in _peek(entry, settings, expected) or [])
    if not any(isinstance(part, (Nodes, Segmentation)) for part in parts):
        check_tree_count(len(entries))


def _peek(entry: Entry, settings: FieldSettings, expected: str) -> list[Part] | None:
    if expected == "fields" or entry.path.suffix.lower() not in FORMATS:
        return None
    return _tree_parts(source_of(entry, settings, []), settings, expected)


def _tree_parts(source: Source, settings: FieldSettings, expected: str) -> list[Part] | None:
    """None for fields. Where an array is asked for, a segmentation counts as one."""
    if expected == "fields":
        return None
    try:
        parts = parts_of([source])
    except RawField:
        if expected == "trees":
            raise
        return None
    is_asked = settings.arrays or settings.all_arrays
    return None if is_asked and all(isinstance(part, Segmentation) for part in parts) else parts


def _read(
    entry: Entry,
    settings: FieldSettings,
    expected: str,
    workers: int = 1,
    progress: Progress | None = None,
) -> _Content:
    sweeper = Sweeper(_for_entry(settings, entry), workers, progress)
    try:
        source = source_of(entry, settings, sweeper.notes)
    except OSError as error:  # so that it reads alike from a worker
        raise InputError(f"{entry.path} cannot be read ({error}).") from None
    parts = _tree_parts(source, settings, expected)
    outcomes = sweeper.sweep([source]) if parts is None else []
    holders: list[Any] = parts or [outcome.tree for outcome in outcomes]
    for holder in holders:
        holder.field_data = {**holder.field_data, **entry.columns}
    return _Content(parts or [], [one._replace(datasets=[]) for one in outcomes], sweeper.notes)


def _for_entry(settings: FieldSettings, entry: Entry) -> FieldSettings:
    """An entry that is one array of a file has been chosen already."""
    if entry.array and (settings.arrays or settings.all_arrays):
        return replace(settings, arrays=(entry.array,), all_arrays=False)
    return settings
