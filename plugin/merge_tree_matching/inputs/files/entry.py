"""What is read at one time: a file, the parts of one step, or a slice of a file."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from ...datasets.blocks import Place
from ...datasets.text import text
from ...errors import InputError, warn
from ...tree.merge_tree import FieldValue
from ..fields.notes import Note
from ..fields.settings import FieldSettings
from ..labelled.accounts import Account


class Entry(NamedTuple):
    files: tuple[Path, ...]
    #: What a collection or a file says of it. This goes into the field data of its trees.
    columns: Mapping[str, FieldValue] = {}
    #: The part that a collection gives for each file.
    parts: tuple[str, ...] = ()
    place: Place = Place((), "", ())
    #: In a file of named arrays, the one to read.
    array: str = ""
    #: Its index along each axis that counts members.
    layer: tuple[int, ...] = ()
    #: Whether its columns are those of a Cinema database.
    is_from_cinema: bool = False
    #: How it is understood, if its file has labelled arrays.
    account: Account | None = None
    #: Whether it stands for a file whose members will be known once it is read.
    is_unlisted: bool = False

    @property
    def path(self) -> Path:
        return self.files[0]

    @property
    def label(self) -> str:
        return self.place.label

    def step(self, index: tuple[int, ...], columns: Mapping[str, FieldValue] = {}) -> Entry:
        """One of the members along some axes."""
        place = self.place.step(index)
        return self._replace(place=place, layer=index, columns={**columns, **self.columns})


def in_time_order(steps: list[Entry], times: Iterable[float]) -> list[Entry]:
    """Of steps with one time, as a restart writes them, the last counts.

    If most share their time with another, the times are too coarse to tell, and all steps count.
    """
    last = dict(zip(times, steps))
    if 2 * len(last) <= len(steps):
        return steps
    if repeats := len(steps) - len(last):
        warn(f"{steps[0].path} repeats {repeats:,} of its times, and the later step counts.")
    return [last[time] for time in sorted(last)]


def _whole(entry: Entry, settings: FieldSettings) -> list[Entry]:
    return [entry]


class Format(NamedTuple):
    #: Gives an `ArrayField` or a VTK dataset.
    read: Callable[[Entry, FieldSettings, list[Note]], Any]
    #: The members of a file, which can be read one at a time.
    members: Callable[[Entry, FieldSettings], list[Entry]] = _whole
    #: Whether it takes reading the file to know them.
    is_read_whole: bool = False


def label_of(path: Path) -> str:
    return f"File {text(str(path))}"


def unreadable(path: Path, cause: object, remedy: str = "Save it again.") -> InputError:
    return InputError(f"{path} cannot be read: {str(cause).rstrip('.')}. {remedy}")
