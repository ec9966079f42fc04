"""How a filter speaks: in Output Messages, and through the field data of an empty port."""

from __future__ import annotations

import re
from typing import Any

from ..datasets.arrays import add_arrays
from ..datasets.text import text

#: The field data that says why a port is empty.
WHY_EMPTY = "WhyEmpty"

_VERBS = (
    "Add|Apply|Change|Choose|Compare|Compute|Connect|Convert|Extract|Find|Give|Install|Lower|Name|"
    "Raise|Remove|Save|Select|Set|Smooth|Take|Turn|Use"
)
#: From the first sentence or clause that is an order, to the end. Quoted names are passed over.
_REMEDY = re.compile(
    rf"(?P<problem>(?:(?<!\w)'[^'\n]*'(?!\w)|[^\n])+?)"
    rf"(?:\. (?P<sentence>(?:{_VERBS}) [^\n]*)|[:;] (?P<clause>(?:{_VERBS.lower()}) [^\n]*))"
)


def remedy_first(message: str) -> str:
    """Output Messages shows only the first 80 letters or so, until a message is unfolded."""
    found = _REMEDY.fullmatch(message)
    if not found:
        return message
    remedy = found["sentence"] or found["clause"]
    return f"{remedy[0].upper()}{remedy[1:]} {found['problem']}."


def signed(message: object, label: str) -> str:
    """The filter's long name comes last, so as to leave the room to the remedy."""
    return text(f"Merge Trees: {remedy_first(str(message))} ({label})\n")


def empty(data: Any, reason: str) -> Any:
    add_arrays(data.GetFieldData(), {WHY_EMPTY: [remedy_first(reason)]})
    return data
