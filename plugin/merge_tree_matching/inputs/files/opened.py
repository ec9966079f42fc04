"""The format of any file that opens as an xarray dataset. One file is open at a time."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from ..fields.notes import Note
from ..fields.settings import FieldSettings
from ..labelled.dataset import Labelled, Step
from ..labelled.lazy import LOCK
from ..labelled.values import reading
from .entry import Entry, Format, in_time_order, label_of

#: The dataset's `encoding` may hold `notes`, and the `columns` of all its members.
Opener = Callable[[Path, FieldSettings], Any]

#: What tells the open file from any other, its dataset, and how that is understood.
_open: list[tuple[object, Any, Labelled]] = []


def labelled(opener: Opener, is_read_whole: bool = False) -> Format:
    return Format(partial(_read, opener), partial(_members, opener), is_read_whole)


def close_file() -> None:
    with LOCK:
        while _open:
            _open.pop()[1].close()


def _opened(opener: Opener, path: Path, settings: FieldSettings) -> tuple[Any, Labelled]:
    status = path.stat()
    key = path, status.st_ino, status.st_mtime_ns, status.st_size, settings
    if not _open or _open[0][0] != key:
        close_file()
        dataset = opener(path, settings)
        _open.append((key, dataset, Labelled(dataset, settings, label_of(path))))
    return _open[0][1:]


def _members(opener: Opener, entry: Entry, settings: FieldSettings) -> list[Entry]:
    with LOCK, reading(entry.path):
        found = _opened(opener, entry.path, settings)[1].members(entry.place)
    members = []
    for steps, times, account in found:
        told = entry._replace(account=account)
        series = [
            told._replace(array=name, layer=index, place=place, columns={**own, **entry.columns})
            for name, index, place, own in steps
        ]
        members += in_time_order(series, times) if times else series
    return members


def _read(opener: Opener, entry: Entry, settings: FieldSettings, notes: list[Note]) -> Any:
    with LOCK, reading(entry.path):
        dataset, understood = _opened(opener, entry.path, settings)
        notes += dataset.encoding.get("notes", [])
        return understood.field(Step(entry.array, entry.layer, entry.place, {}), notes)
