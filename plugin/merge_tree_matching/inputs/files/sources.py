"""From paths to datasets, one at a time."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from ...datasets.blocks import Source, blocks_of, place_of
from ...datasets.text import text
from ...errors import InputError, require_vtk
from ...writing import PathLike
from ..fields.array_field import ArrayField
from ..fields.members import lie_apart, whole_box
from ..fields.notes import Note, report
from ..fields.settings import FieldSettings
from .collections import entries_in
from .entry import Entry, label_of
from .formats import ending_of, format_of
from .listings import common_stem
from .opened import close_file
from .vtk_formats import vtk_object


def read_sources(paths: Iterable[PathLike], **options: Any) -> Iterator[Source]:
    """As VTK's data. The `options` of `trees_from_fields` say what to take from other formats."""
    settings = FieldSettings.checked(**options)
    notes: list[Note] = []
    try:
        for entry in placed(entries_in(paths), settings):
            for member in members_in(entry, settings):
                yield _in_vtk(source_of(member, settings, notes))
    finally:
        close_file()
    report(notes)


def placed(entries: Sequence[Entry], settings: FieldSettings) -> list[Entry]:
    """Each with its number, its label and its name."""
    if settings.blocks == "members":
        entries = [one for entry in entries for one in _part_by_part(entry)]
    found = []
    for number, entry in enumerate(entries):
        place = place_of(number, label_of(entry.path), _named(entry.files[-1]))
        if len(set(entry.parts)) > 1:
            label = f"{place.label} with the other parts of its step"
            place = place._replace(label=label, names=(text(common_stem(entry.files)),))
        found.append(entry._replace(place=place))
    return found


def _named(file: Path) -> str:
    """With one ending. What follows a dot is part of the name unless it is a known ending."""
    ending = ending_of(file)
    return f"{file.name[: len(file.name) - len(ending)]}.ending"


def members_in(entry: Entry, settings: FieldSettings) -> list[Entry]:
    return format_of(entry.path).members(entry, settings) if len(entry.files) == 1 else [entry]


def source_of(entry: Entry, settings: FieldSettings, notes: list[Note]) -> Source:
    if len(entry.files) == 1:
        data = format_of(entry.path).read(entry, settings, notes)
    else:
        data = _of_parts(entry, settings, notes)
    return Source(data, entry.label, str(entry.path), entry.place)


def _in_vtk(source: Source) -> Source:
    if not isinstance(source.data, ArrayField):
        return source
    require_vtk()
    from ..fields.segmentation import dataset_of

    return source._replace(data=dataset_of(source.data, source.label))


def _part_by_part(entry: Entry) -> list[Entry]:
    if len(set(entry.parts)) < 2:
        return [entry]
    return [entry._replace(files=(file,), parts=()) for file in entry.files]


def _of_parts(entry: Entry, settings: FieldSettings, notes: list[Note]) -> Any:
    """Files listed as the same part are tiles if they lie apart; or else the last one counts."""
    kept: list[tuple[str, Any, list[Any]]] = []
    for file, part in reversed(list(zip(entry.files, entry.parts))):
        members = members_in(entry._replace(files=(file,)), settings)
        if len(members) > 1:
            raise InputError(f"{file} is listed as a part of one step, but holds several fields.")
        source = _in_vtk(source_of(members[0], settings, notes))
        pieces = [block.data for block in blocks_of([source]) if block.data is not None]
        rivals = [one for one in kept if one[0] == part and one[2] and pieces]
        if any(not lie_apart([whole_box(pieces), whole_box(one[2])]) for one in rivals):
            notes.append(
                Note(
                    label_of(file),
                    "its time is listed again, as by a restart, and the later file counts.",
                )
            )
        else:
            kept.append((part, source.data, pieces))
    if len(kept) == 1:
        return kept[0][1]
    whole = vtk_object("CommonDataModel", "PartitionedDataSet")
    for _, _, pieces in reversed(kept):
        for piece in pieces:
            whole.SetPartition(whole.GetNumberOfPartitions(), piece)
    return whole
