"""The trees in files: of TTK's output, of stores, or of fields, of which one is held at a time."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from ...datasets.blocks import Source, tree_names, unique
from ...ensemble.assembly import Progress
from ...ensemble.workers import checked_workers, share_out
from ...errors import InputError, require_vtk
from ...limits import MAX_TREES, check_member_count
from ...tree.merge_tree import MergeTree
from ...writing import PathLike
from ..fields.array_field import ArrayField
from ..fields.choice import UNNAMED, Choice, Defaults
from ..fields.fill import EmptyField
from ..fields.members import notes_on_tiling
from ..fields.notes import Note, notice, report
from ..fields.settings import FieldSettings
from ..fields.sweeper import Outcome, Sweeper
from ..labelled.accounts import Account, check_axes_are_known, left_out
from ..labelled.dataset import TIME
from .collections import entries_in
from .entry import Entry, label_of
from .formats import OF_VTK, format_of
from .opened import close_file
from .solver_formats import SOLVERS
from .sources import members_in, placed, read_sources, source_of
from .tree_store import is_store, read_store
from .vtk_formats import blocks_in

if TYPE_CHECKING:  # TTK's output needs VTK, and is imported where some is met
    from ..ttk.recognition import Arcs, Part

__all__ = ["Members", "read_field_trees", "read_members", "read_sources", "read_trees"]

#: A multiblock of this many fields is read block by block. To know that it holds fields, its first
#: block is read twice.
_MANY_BLOCKS = 4


def read_trees(*paths: PathLike, tree_type: str = "auto") -> list[MergeTree]:
    """The trees in files of TTK's output, in stores, or in folders of them, with unique names."""
    return list(read_members(entries_in(paths), FieldSettings(), tree_type, "trees"))


def read_field_trees(
    *paths: PathLike,
    array: str | Iterable[str] | None = None,
    tree_type: str = "split",
    workers: int = 1,
    executor: Executor | None = None,
    progress: Progress | None = None,
    **options: Any,
) -> list[MergeTree]:
    """The tree of each field in files, folders and collections; see `trees_from_fields`."""
    settings, workers = FieldSettings.checked(array, tree_type, **options), checked_workers(workers)
    entries = entries_in(paths)
    return list(read_members(entries, settings, tree_type, "fields", workers, progress, executor))


class _Content(NamedTuple):
    """What is kept of an entry."""

    entry: Entry
    parts: list[Part]
    outcomes: list[Outcome]
    notes: list[Note]


class _Found(NamedTuple):
    #: The number of its input.
    number: int
    tree: MergeTree
    #: Its arcs; or its entry, and its number among the fields of that. None in a store.
    origin: Arcs | tuple[Entry, int] | None


class Members(list[MergeTree]):
    """Trees that know where they were read from."""

    def __init__(self, settings: FieldSettings, entries: list[Entry], found: list[_Found]) -> None:
        super().__init__(one.tree for one in found)
        self._settings, self._entries = settings, entries
        self._origins = [one.origin for one in found]

    @property
    def cinema_columns(self) -> list[str]:
        listed = (entry for entry in self._entries if entry.is_from_cinema)
        return list(dict.fromkeys(name for entry in listed for name in entry.columns))

    @property
    def accounts(self) -> list[Note]:
        """How the files of labelled arrays and of solvers were understood."""
        told = {(entry.path, entry.account.said): None for entry in self._entries if entry.account}
        return [notice(label_of(path), said) for path, said in told]

    def segmentation(self, index: int) -> Any:
        """The field of a tree with its `SegmentationId`, read again. None if it had no field."""
        if not isinstance(origin := self._origins[index], tuple):
            return None
        require_vtk()
        from ..fields.segmentation import segmentation_of

        entry, number = origin
        try:
            sources = [source_of(entry, self._settings, [])]
            return segmentation_of(
                Sweeper(self._settings).sweep(sources, None, True, number)[number]
            )
        finally:
            close_file()

    def arcs(self, index: int) -> Arcs | None:
        """The arcs of a tree from TTK, if a segmentation came with them, which is read again."""
        arcs = self._origins[index]
        if arcs is None or isinstance(arcs, tuple) or arcs.segmentation is None:
            return None
        from ..ttk.trees import with_datasets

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
    executor: Executor | None = None,
    check_count: Callable[[int], None] = check_member_count,
) -> Members:
    """`expected` is "trees", "fields" or "either". `tree_type` is for trees, and may be "auto"."""
    entries = placed(listed, settings)
    if executor is not None:  # its workers may stand in another folder
        entries = [one._replace(files=tuple(map(Path.absolute, one.files))) for one in entries]
    _check_count(entries, settings, expected, check_count)
    stores = {entry.place.path: entry for entry in entries if is_store(entry.path)}
    found = [one for entry in stores.values() for one in _stored(entry, tree_type, expected)]
    try:
        others = [entry for entry in entries if entry.place.path not in stores]
        is_alone = len(others) == 1
        entries = [one for entry in others for one in _members(entry, settings, expected, is_alone)]
        _check_count(entries, settings, expected, check_count)
        if not any(entry.is_unlisted for entry in entries):
            _check_axes(entries, settings)
        read = partial(_read_each, settings=settings, expected=expected)
        if len(entries) == 1:  # it may hold many fields, or many slabs
            read = partial(read, workers=workers, progress=progress, executor=executor)
            workers, progress, executor = 1, None, None
        contents: list[_Content] = []
        count, defaults = len(found), Defaults()
        with closing(share_out(read, entries, workers, executor)) as results:
            for at, own in results:
                contents += own
                for content in own:
                    _admit(content, defaults, settings)
                count += sum(len(one.outcomes) + sum(map(_is_tree, one.parts)) for one in own)
                check_count(count)
                if progress and any(one.outcomes for one in own):
                    progress(at + 1, len(entries))
    finally:
        close_file()
    check_count(count)
    _check_axes(entries := list(map(_accounted, contents)), settings)
    found += _gathered(contents, settings, tree_type)
    found.sort(key=lambda one: one.number)
    for one, name in zip(found, unique([one.tree.name for one in found])):
        one.tree.name = name
    return Members(settings, entries, found)


def _accounted(content: _Content) -> Entry:
    """Which array of a solver's file is read is known only afterwards."""
    entry, names = content.entry, {outcome.member.choice.name: 0 for outcome in content.outcomes}
    if entry.account or not names or entry.path.suffix.lower() not in SOLVERS:
        return entry
    said = f"its blocks give {', '.join(map(repr, names))}"
    said += ", with a member for each time" * bool(entry.layer)
    return entry._replace(account=Account(next(iter(names)), f"{said}.", frozenset()))


def _check_axes(entries: list[Entry], settings: FieldSettings) -> None:
    check_axes_are_known((entry.account for entry in entries if entry.account), settings)


def _is_tree(part: Part) -> bool:
    from ..ttk.recognition import Arcs

    return isinstance(part, Arcs)


def _stored(entry: Entry, tree_type: str, expected: str) -> list[_Found]:
    if expected == "fields":
        raise InputError(f"{entry.path} is a store of trees, not a field. Use read_trees.")
    trees = read_store(entry.path, tree_type)
    for tree in trees if entry.columns else ():
        tree.field_data = {**tree.field_data, **entry.columns}
    return [_Found(entry.place.path[0], tree, None) for tree in trees]


def _gathered(contents: list[_Content], settings: FieldSettings, tree_type: str) -> list[_Found]:
    parts = [part for content in contents for part in content.parts]
    notes = [note for content in contents for note in content.notes]
    fields = [
        (outcome, (content.entry, number))
        for content in contents
        for number, outcome in enumerate(content.outcomes)
    ]
    if contents and not fields and not parts:
        raise InputError(f"{contents[0].entry.path}: no step has any values. Choose another array.")
    report(notes + notes_on_tiling([outcome.member for outcome, _ in fields], settings))
    found, places = [], [outcome.member.place for outcome, _ in fields]
    for (outcome, origin), place, name in zip(fields, places, tree_names(places)):
        assert outcome.tree is not None
        outcome.tree.name = name
        found.append(_Found(place.path[0], outcome.tree, origin))
    if parts:
        from ..ttk.grouping import grouped
        from ..ttk.trees import trees_from_arcs

        trees = trees_from_arcs(whole := grouped(parts), tree_type)
        found += [_Found(one.place.path[0], tree, one) for tree, one in zip(trees, whole)]
    return found


def _admit(content: _Content, defaults: Defaults, settings: FieldSettings) -> None:
    """A labelled file's array is chosen before it is read, and by default only if it is alone."""
    account = content.entry.account
    for member in (outcome.member for outcome in content.outcomes):
        choice = member.choice
        if account is not None:
            is_default = not (settings.arrays or settings.all_arrays or account.array == UNNAMED)
            choice = Choice(account.array, False, (account.array,) * is_default)
        defaults.admit(member.place.label, choice, content.notes)


def _members(entry: Entry, settings: FieldSettings, expected: str, is_alone: bool) -> list[Entry]:
    if not is_alone and len(entry.files) == 1 and format_of(entry.path).is_read_whole:
        return [entry._replace(is_unlisted=True)]
    if expected != "trees" and settings.blocks != "pieces" and len(entry.files) == 1:
        blocks = blocks_in(entry)
        if len(blocks) >= _MANY_BLOCKS and _peek(blocks[0], settings, expected) is None:
            return blocks
    return members_in(entry, settings)


def _check_count(
    entries: list[Entry], settings: FieldSettings, expected: str, check: Callable[[int], None]
) -> None:
    """Files may outnumber the trees only if some hold nodes or segmentations, as a sample shows."""
    if len(entries) <= MAX_TREES:
        return
    starts = range(0, len(entries) - 2, len(entries) // 7)
    sample = (entry for start in starts for entry in entries[start : start + 3])
    parts = (part for entry in sample for part in _peek(entry, settings, expected) or [])
    if all(map(_is_tree, parts)):
        check(len(entries))


def _peek(entry: Entry, settings: FieldSettings, expected: str) -> list[Part] | None:
    if expected == "fields" or entry.path.suffix.lower() not in OF_VTK:
        return None
    return _tree_parts(source_of(entry, settings, []), settings, expected)


def _tree_parts(source: Source, settings: FieldSettings, expected: str) -> list[Part] | None:
    """None for fields. Where an array is asked for, a segmentation counts as one."""
    if isinstance(source.data, ArrayField) and expected == "trees":
        raise InputError(f"{source.label} is a raw scalar field. Use read_field_trees.")
    if isinstance(source.data, ArrayField) or expected == "fields":
        return None
    from ..ttk.recognition import RawField, Segmentation
    from ..ttk.trees import parts_of

    try:
        parts = parts_of([source])
    except RawField:
        if expected == "trees":
            raise
        return None
    is_asked = settings.arrays or settings.all_arrays
    return None if is_asked and all(isinstance(part, Segmentation) for part in parts) else parts


def _read_each(entry: Entry, settings: FieldSettings, **others: Any) -> list[_Content]:
    members = members_in(entry, settings) if entry.is_unlisted else [entry]
    return [_read(member, settings, **others) for member in members]


def _read(entry: Entry, settings: FieldSettings, expected: str, **sharing: Any) -> _Content:
    sweeper = Sweeper(settings, **sharing)
    try:
        source = source_of(entry, settings, sweeper.notes)
    except OSError as error:  # so that it reads alike from a worker
        raise InputError(f"{entry.path} cannot be read ({error}).") from None
    parts = _tree_parts(source, settings, expected)
    try:
        outcomes = sweeper.sweep([source]) if parts is None else []
    except EmptyField:
        is_step = len(entry.place.path) > 1 + settings.arrays_are_members or TIME in entry.columns
        if not is_step or (entry.account is None and not entry.layer):
            raise
        return _Content(entry, [], [], [left_out(entry.label)])
    holders: list[Any] = parts or [outcome.tree for outcome in outcomes]
    for holder in holders:
        holder.field_data = {**holder.field_data, **entry.columns}
    return _Content(
        entry, parts or [], [one._replace(datasets=[]) for one in outcomes], sweeper.notes
    )
