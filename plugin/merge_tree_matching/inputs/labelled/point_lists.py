"""A table with a row for each point of a grid, and perhaps for each member, as a dataset."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError
from ..fields.settings import FieldSettings
from . import lazy
from .roles import MEMBER, TIME, X, Y, Z, role_of

Columns = dict[str, NDArray[Any]]

_BEFORE = r"((utm|decimal|grid|geo|gps|pos(ition)?|coord(inate)?s?|point|cent(er|re))[\W_]*)?"
_AFTER = (
    r"([\W_]+([kcmu]?m|met(er|re)s|ft|deg(rees?)?|dd|[en]|east|north|utm\w*|wgs\w*)|"
    r"[\W_]*(coord|pos)\w*)*\W*([(\[].*)?"
)
#: The headings of x and y that belong together.
_PLANES = [
    tuple(re.compile(rf"(?i){_BEFORE}({names}){_AFTER}") for names in pair)
    for pair in [
        ("x|points[:_]0", "y|points[:_]1"),
        ("east(ing)?s?", "north(ing)?s?"),
        ("lon(g|gitude)?s?|lng", "lat(itude)?s?"),
        ("i|ix|col(umn)?", "j|iy|row"),
        ("e", "n"),
    ]
]
_THIRD = re.compile(rf"(?i){_BEFORE}(z|k|points[:_]2){_AFTER}")
#: Points that fill less of their lattice than this are scattered; members, less than its square.
_FILLED = 0.25


def planes_in(headings: Sequence[str]) -> list[list[str]]:
    """The pairs of headings that may be x and y; or else one that may be the axis of a line."""
    if "abcdefghi" in "".join(headings).lower():  # a spreadsheet's letters
        return []
    found = [[next(filter(axis.fullmatch, headings), "") for axis in pair] for pair in _PLANES]
    lone = [[one] for pair in found[:3] for one in pair if one]
    return [pair for pair in found if all(pair)] or lone[:1]


def lattice_in(columns: Columns) -> list[str]:
    """The first columns of numbers, if they list each point of a grid once for each label."""
    repeats = _distinct(columns, [name for name in columns if columns[name].dtype.kind == "U"])
    names = [name for name, column in columns.items() if column.dtype.kind == "f"]
    for axes in (names[:count] for count in (3, 2) if count < len(names)):
        sizes = [len(np.unique(columns[name])) for name in axes]
        is_full = min(sizes) > 1 and math.prod(sizes) > 6
        is_full &= len(columns[axes[0]]) in (math.prod(sizes), repeats * math.prod(sizes))
        if is_full and _distinct(columns, axes) == math.prod(sizes):
            return axes
    return []


def variables_of(
    columns: Columns, planes: list[list[str]], settings: FieldSettings, label: str
) -> dict[str, Any]:
    """With no `planes`, the rows are the points of a line."""
    count = len(next(iter(columns.values())))
    plane = min(planes, key=lambda one: _lattice_size(columns, one), default=[])
    placing = {name for one in planes for name in one}
    keys = _keys(columns, plane, placing, settings, label) if plane else []
    axes = {key: _labelled(columns[key]) for key in keys} or {"row": _labelled(np.arange(count))}
    labels = {key: along for key, (along, _) in axes.items()}
    shape = [len(along) for along in labels.values()]
    is_scattered = _FILLED * _lattice_size(columns, plane) > _distinct(columns, plane)
    for key in keys:
        if (columns[key] == "" if columns[key].dtype.kind == "U" else np.isnan(columns[key])).any():
            raise InputError(
                f"{label}: its column '{key}' has gaps. Fill them, or remove the rows."
            )
    if is_scattered or _FILLED**2 * math.prod(shape) > count:
        raise InputError(
            f"{label} lists points that lie on no grid of {', '.join(keys[::-1])}. Mesh them in "
            "ParaView, with Table To Points and Delaunay, and save the mesh."
        )
    roles = dict(zip(plane, (X, Y, Z)))
    roles.update({key: Z for key in keys if _THIRD.fullmatch(key) and key not in plane})
    dims, make = [key.replace("/", "_") for key in labels], lazy.xarray().Variable
    variables = {
        dim: make(dim, along, {"axis": roles.get(key, "E" * _are_dates(along))})
        for dim, (key, along) in zip(dims, labels.items())
    }
    for name, column in _fields(columns, {*keys, *placing}, settings, label).items():
        values = np.full(shape, np.nan)
        values[tuple(index for _, index in axes.values())] = column
        variables[name] = make(dims, values)
    return variables


def _keys(
    columns: Columns, plane: list[str], placing: set[str], settings: FieldSettings, label: str
) -> list[str]:
    """The columns that tell the rows apart, x last. A height is one only where points repeat."""
    named = {one.lower() for one in (*dict(settings.select), *settings.members, *settings.space)}
    others = [name for name in columns if name not in placing and name not in settings.arrays]
    sizes = {name: _distinct(columns, [name]) for name in others}
    count, keys = len(columns[plane[0]]), plane[::-1]
    keys[:0] = [name for name in others if name.lower() in named]

    def is_likely(name: str) -> bool:
        return bool(_THIRD.fullmatch(name) or role_of(name) in (Z, TIME, MEMBER))

    numeric = [name for name in others if columns[name].dtype.kind == "f"]
    candidates = [name for name in others if name not in keys]
    candidates.sort(key=lambda name: (not is_likely(name) and name in numeric, sizes[name]))
    found = _distinct(columns, keys)
    for name in candidates:
        is_last_field = not settings.arrays and set(numeric) - set(keys) == {name}
        may_tell = found < count and not is_last_field and 2 * sizes[name] <= count
        if may_tell and (more := _distinct(columns, [name, *keys])) > found:
            keys, found = [name, *keys], more
    if found < count:
        raise InputError(
            f"{label} lists a point more than once. Remove the repeats, or add a column that tells "
            "the members apart."
        )
    is_level = [name for name in numeric if _THIRD.fullmatch(name) and sizes[name] == 1]
    return is_level[:1] * (len(numeric) > 1 and not set(is_level) & set(keys)) + keys


def _fields(columns: Columns, taken: set[str], settings: FieldSettings, label: str) -> Columns:
    """Beside a field, a column that only says when, or of which member, is none."""
    numeric = [name for name, column in columns.items() if column.dtype.kind == "f"]
    names = [name for name in numeric if name not in taken or name in settings.arrays]
    names = [name for name in names if not name.startswith("Structured Coord")]
    telling = [
        name
        for name in names
        if name not in settings.arrays
        and role_of(name) in (TIME, MEMBER, Z)
        and not re.search(r"\d", name)
        and (columns[name] == columns[name][0]).all()
    ]
    names = [name for name in names if name not in telling] or names
    asked = settings.arrays or (names if settings.all_arrays or len(names) == 1 else ())
    for name in (one for one in asked if one in names and np.isnan(columns[one]).all()):
        raise InputError(f"{label}: its column '{name}' is empty. Fill it, or choose another.")
    if not names:
        raise InputError(f"{label} has no column of numbers beside its coordinates. Add one.")
    return {name: columns[name] for name in names}


def _labelled(column: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    """Its labels, and each row's index among them. Words stay in the order of the file."""
    if column.dtype.kind == "U" and re.match(r"(1[7-9]|2[01])\d\d[-/]\d\d", column[0]):
        with suppress(ValueError):
            plain = np.char.rstrip(np.char.replace(column, "/", "-"), "Z")
            column = plain.astype("datetime64[ns]")
    labels, first, index = np.unique(column, True, True)
    if column.dtype.kind == "U":
        return labels[first.argsort()], first.argsort().argsort()[index]
    return labels, index


def _are_dates(labels: NDArray[Any]) -> bool:
    """Such as 01/02/2024, which names a member whichever day it means."""
    return labels.dtype.kind == "U" and bool(re.match(r"\d+[-/.: ]\w+", labels[0]))


def _lattice_size(columns: Columns, axes: list[str]) -> int:
    return math.prod(_distinct(columns, [name]) for name in axes)


def _distinct(columns: Columns, names: Sequence[str]) -> int:
    """How many different rows some columns have."""
    count, numbers = 1, np.zeros(1, np.int64)
    for name in names:
        labels, index = np.unique(columns[name], return_inverse=True)
        found, numbers = np.unique(numbers * len(labels) + index, return_inverse=True)
        count = len(found)
    return count
