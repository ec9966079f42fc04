"""Sees that trees from several From Field filters are of one quantity.

A filter that chose its array unasked says so in its field data.
"""

from __future__ import annotations

from collections.abc import Sequence

from ...errors import InputError, warn
from .recognition import Arcs

#: The field data. It holds the chosen name and then all that could have been, a line each.
DEFAULT_ARRAY = "mtmdDefaultArray"


def check_default_arrays(all_arcs: Sequence[Arcs]) -> None:
    """It is an error if each of two fields holds the array that the other gave."""
    first: dict[str, tuple[str, list[str]]] = {}
    for arcs in all_arcs:
        name, *among = str(arcs.field_data.get(DEFAULT_ARRAY, "")).split("\n")
        if among and name not in first:
            for other, (label, theirs) in list(first.items())[:1]:
                message = (
                    f"{label} is a tree of the array '{other}', but {arcs.place.label} of "
                    f"'{name}'. Set Scalar Field in each Merge Tree From Field."
                )
                if name in theirs and other in among:
                    raise InputError(message)
                if len(theirs) + len(among) > 2:
                    warn(message)
            first[name] = arcs.place.label, among
