"""How fields become trees: the settings that the filter, the command and the API share."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

import numpy as np

from ...errors import InputError, one_of

FIELD_TREE_TYPES = ("split", "join")
BLOCKS = ("auto", "members", "pieces")
LAST_AXES = ("auto", "x", "colour", "vector")
ASSOCIATIONS = ("auto", "points", "cells")


@dataclass(frozen=True)
class FieldSettings:
    #: Empty for the active or only one. Several are members of the ensemble.
    arrays: tuple[str, ...] = ()
    all_arrays: bool = False
    #: Where to look first for an array of that name.
    association: str = "auto"
    tree_type: str = "split"
    #: Some of the letters x, y and z.
    periodic: str = ""
    #: Left out, besides those that a file declares.
    fill_values: tuple[float, ...] = ()
    #: Whether a customary fill value is looked for, where none is given or declared.
    guess_fill: bool = True
    #: "auto" means members, with a warning if they look like pieces.
    blocks: str = "auto"
    join_points: bool = True
    #: Whether the first axis of a plain array counts members, and what its last axis is.
    stack: bool = False
    last_axis: str = "auto"
    #: For some named axes, the labels to keep.
    select: tuple[tuple[str, tuple[str, ...]], ...] = ()
    #: Named axes that count members, and that are space, whatever they seem to be.
    members: tuple[str, ...] = ()
    space: tuple[str, ...] = ()

    @classmethod
    def checked(
        cls,
        array: str | Iterable[str] | None = None,
        tree_type: str = "split",
        *,
        all_arrays: bool = False,
        association: str = "auto",
        periodic: str | None = "",
        fill_value: float | str | Iterable[float] | None = "auto",
        blocks: str | None = "auto",
        join_points: bool = True,
        stack: bool = False,
        last_axis: str = "auto",
        select: Mapping[str, Any] | None = None,
        members: str | Iterable[str] | None = None,
        space: str | Iterable[str] | None = None,
    ) -> FieldSettings:
        arrays = _names("The array", array)
        counting, spatial = _names("The axis of members", members), _names("The axis", space)
        if both := sorted(set(counting) & set(spatial)):
            raise InputError(f"The axis '{both[0]}' is given as members and as space. Choose one.")
        if arrays and all_arrays:
            raise InputError("Arrays are named, and all arrays are asked for too. Choose one way.")
        return cls(
            arrays,
            bool(all_arrays),
            one_of("The association", association, ASSOCIATIONS),
            one_of("The tree type", tree_type, FIELD_TREE_TYPES),
            _axes(periodic),
            *_fill(fill_value),
            one_of("The role of blocks", blocks or "auto", BLOCKS),
            bool(join_points),
            bool(stack),
            one_of("The last axis", last_axis, LAST_AXES),
            _selection(select),
            counting,
            spatial,
        )

    @property
    def arrays_are_members(self) -> bool:
        return self.all_arrays or len(self.arrays) > 1


def _listed(given: Any) -> tuple[Any, ...]:
    is_list = isinstance(given, Iterable) and not isinstance(given, (str, bytes))
    return tuple(given) if is_list and getattr(given, "ndim", None) != 0 else (given,)


def _selection(given: Any) -> tuple[tuple[str, tuple[str, ...]], ...]:
    if given is not None and not isinstance(given, Mapping):
        raise InputError(f"The selection is {given!r}. Give a dict, such as {{'level': 500}}.")
    found = {str(axis): tuple(map(_label, _listed(one))) for axis, one in (given or {}).items()}
    for axis in (axis for axis in found if not found[axis]):
        raise InputError(f"Nothing is selected along '{axis}'. Give one label or more.")
    return tuple(found.items())


def _label(given: Any) -> str:
    """As the command would be given it. A span of time is in hours."""
    given = np.asarray(given)[()]
    is_span = isinstance(given, (timedelta, np.timedelta64))
    return str(np.timedelta64(given) / np.timedelta64(1, "h") if is_span else given)


def _names(what: str, given: Any) -> tuple[str, ...]:
    names = () if given is None else _listed(given)
    if not all(isinstance(name, str) for name in names):
        raise InputError(f"{what} is {given!r}. Give its name, or a list of names.")
    return tuple(dict.fromkeys(filter(None, names)))


def _axes(periodic: object) -> str:
    letters = "" if periodic is None or periodic == "none" else periodic
    if not isinstance(letters, str) or set(letters.lower()) - set("xyz, "):
        raise InputError(f"The periodic axes are {periodic!r}. Use some of the letters xyz.")
    return "".join(axis for axis in "xyz" if axis in letters.lower())


def _fill(given: Any) -> tuple[tuple[float, ...], bool]:
    if given is None or (isinstance(given, str) and given.lower() in ("auto", "none")):
        return (), given is not None and given.lower() == "auto"
    try:
        return tuple(map(float, _listed(given))), False
    except (TypeError, ValueError):
        raise InputError(f"The fill value is {given!r}. Use a number, auto or none.") from None
