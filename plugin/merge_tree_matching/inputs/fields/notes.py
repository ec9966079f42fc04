"""What the user is told about fields: once for all that it concerns, from any process."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ...errors import MergeTreeNotice, MergeTreeWarning, several, warn


class Note(NamedTuple):
    label: str
    #: Notes of one text make one message.
    text: str
    category: type[MergeTreeWarning] = MergeTreeWarning


def notice(label: str, text: str) -> Note:
    return Note(label, text, MergeTreeNotice)


def report(notes: Iterable[Note]) -> None:
    labels: dict[tuple[str, type[MergeTreeWarning]], list[str]] = {}
    for label, text, category in notes:
        labels.setdefault((text, category), []).append(label)
    for (text, category), concerned in labels.items():
        warn(f"{several(list(dict.fromkeys(concerned)))}: {text}", category)
