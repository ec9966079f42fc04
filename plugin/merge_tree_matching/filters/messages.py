"""How a filter speaks: in Output Messages, and through the field data of an empty port."""

from __future__ import annotations

import re
from typing import Any

from ..datasets.arrays import add_arrays
from ..datasets.text import text
from ..errors import MergeTreeNotice

#: The field data that says why a port is empty.
WHY_EMPTY = "WhyEmpty"

_VERBS = (
    "Add|Allow|Apply|Ask|Change|Check|Choose|Compare|Compute|Connect|Convert|Extract|Find|Give|"
    "Install|Leave|Lower|Mend|Mesh|Name|Normalize|Raise|Remove|Replace|Save|See|Select|Set|Smooth|"
    "Take|Turn|Use"
)
_ORDER = rf"(?:{_VERBS}|If|To) "
#: A quoted name, which is passed over, or the stop before a sentence or a clause that is an order.
_BEFORE_REMEDY = re.compile(
    rf"(?<!\w)'[^']*'(?!\w)|(\. (?={_ORDER})|[:;] (?=(?:{_VERBS.lower()}) ))"
)


def remedy_first(message: str) -> str:
    """Output Messages shows only the first 80 letters or so, until a message is unfolded."""
    stop = next((one for one in _BEFORE_REMEDY.finditer(message) if one[1]), None)
    if stop is None or "\n" in message or re.match(_ORDER, message):
        return message
    problem, remedy = message[: stop.start()], message[stop.end() :]
    return f"{remedy[0].upper()}{remedy[1:]} {problem}."


def signed(message: object, label: str) -> str:
    """The filter's long name comes last, to leave room for the remedy. A notice needs none."""
    said = message if isinstance(message, MergeTreeNotice) else remedy_first(str(message))
    return text(f"Merge Trees: {said} ({label})\n")


def empty(data: Any, reason: str) -> Any:
    add_arrays(data.GetFieldData(), {WHY_EMPTY: [remedy_first(reason)]})
    return data
