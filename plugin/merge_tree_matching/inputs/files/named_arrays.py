"""Files that hold several arrays, of which only the chosen ones are read."""

from __future__ import annotations

from collections.abc import Sequence

from ..fields.choice import Array, chosen
from ..fields.settings import FieldSettings
from .entry import Entry


def by_array(entry: Entry, arrays: Sequence[Array], settings: FieldSettings) -> list[Entry]:
    choices = chosen(arrays, settings, entry.label)
    if not settings.arrays_are_members:
        return [entry._replace(array=choices[0].name)]
    return [
        entry._replace(array=choice.name, place=entry.place.array(at, choice.name))
        for at, choice in enumerate(choices)
    ]
