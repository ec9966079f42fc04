"""Fields in NetCDF files, by the CF conventions."""

from __future__ import annotations

import math
import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError
from ...limits import check_tree_count
from ..fields.choice import Array, is_bookkeeping
from ..fields.fill import DECLARING, is_fill
from ..fields.notes import Note, notice
from ..fields.plain_arrays import check_stack, image_of, on_axes
from ..fields.settings import FieldSettings
from .entry import TIME, Entry, Format, in_time_order
from .named_arrays import by_array
from .netcdf_variables import Variable, variables_of

_TIME = re.compile(r"(?i)n?t|(.*_)?n?time(s|[\d_].*|step)?|steps?|frames?|years?|months?|days?")
_MEMBER = re.compile(r"(?i)(.*_)?(members?|realizations?|ens|ensemble)(_.*)?|number|runs?|samples?")
_SPACE = re.compile(r"(?i)n?[xyz]|(nav_|x)?(lon|long|lat)(itude)?|depth|lev|level")
#: The attributes that name variables which describe the grid.
_NAMING = "bounds", "climatology", "coordinates", "cell_measures", "ancillary_variables"
#: What stands in an integer variable where nothing was written. For floats it is far enough out.
_UNWRITTEN = {"i2": -32767, "u2": 65535, "i4": -2147483647, "u4": 4294967295}

Variables = dict[str, Variable]


def _members(entry: Entry, settings: FieldSettings) -> list[Entry]:
    with variables_of(entry.path) as variables:
        members: list[Entry] = []
        for one in by_array(entry, _arrays(variables), settings):
            members += _steps(one, variables, settings)
            check_tree_count(len(members))
        return members


def _arrays(variables: Variables) -> list[Array]:
    named = {
        one for found in variables.values() for by in _NAMING for one in found.words(by).split()
    }
    ranks = {
        name: len(one.axes) - len(_counting(name, variables))
        for name, one in variables.items()
        if one.axes
        and (own := name.rpartition("/")[2]) not in (*one.axes, *named)
        and not own.endswith(("_bnds", "_bounds"))
        and not is_bookkeeping(own, one.whole)
    }
    fields = [name for name in ranks if ranks[name] >= min(2, max(ranks.values()))]
    others = [name for name in fields if name == "z" or not _SPACE.fullmatch(name)]
    fields = others or fields
    return [Array(name, is_bookkeeping=name not in fields) for name in variables]


def _coordinate(name: str, axis: str, variables: Variables) -> Variable | None:
    """The variable along an axis of another, in its group or at the top."""
    own = name[: name.rfind("/") + 1] + axis
    found = variables.get(own) or variables.get(axis)
    return found if found is not None and found.axes == (axis,) else None


def _is_time(name: str, axis: str, variables: Variables) -> bool:
    along = _coordinate(name, axis, variables)
    if along is not None and (" since " in along.words("units") or along.words("axis") == "T"):
        return True
    return bool(_TIME.fullmatch(axis))


def _counting(name: str, variables: Variables, stack: bool = False) -> list[int]:
    """The axes of a variable that count members. A mere series of numbers is one field."""
    axes, unlimited = variables[name].axes, variables[name].unlimited
    found = [
        at
        for at, axis in enumerate(axes)
        if _is_time(name, axis, variables)
        or _MEMBER.fullmatch(axis)
        or (at == 0 and (stack or (unlimited == (axis,) and not _SPACE.fullmatch(axis))))
    ]
    return found[: len(axes) - 1]


def _steps(entry: Entry, variables: Variables, settings: FieldSettings) -> list[Entry]:
    name, variable = entry.array, variables[entry.array]
    if settings.stack:
        check_stack(variable.shape, entry.label)
    if not variable.axes or 0 in variable.shape:
        raise InputError(f"{entry.label}: its variable '{name}' holds no field. Choose another.")
    counting = _counting(name, variables, settings.stack)
    sizes = [variable.shape[at] for at in counting]
    check_tree_count(math.prod(sizes))
    columns: dict[str, tuple[int, list[Any]]] = {}
    for position, axis in enumerate(variable.axes[at] for at in counting):
        if (along := _coordinate(name, axis, variables)) is not None:
            column = TIME if _is_time(name, axis, variables) and TIME not in columns else axis
            columns[column] = position, _unpacked(along, along.whole()).tolist()
    steps = [
        entry.step(index, {column: held[index[at]] for column, (at, held) in columns.items()})
        for index in np.ndindex(*sizes)
    ]
    if len(steps) == 1:
        return [steps[0]._replace(place=entry.place)]
    if len(sizes) == 1 and TIME in columns and np.isfinite(times := columns[TIME][1]).all():
        return in_time_order(steps, times)
    return steps


def _read(entry: Entry, settings: FieldSettings, notes: list[Note]) -> Any:
    name, label = entry.array, entry.label
    with variables_of(entry.path) as variables:
        variable = variables[name]
        index = dict(zip(_counting(name, variables, settings.stack), entry.layer))
        stored = variable.read(tuple(map(index.get, range(len(variable.axes)))))
        axes = [axis for at, axis in enumerate(variable.axes) if at not in index]
        along = [_coordinate(name, axis, variables) for axis in axes]
        places = [
            np.arange(size) if one is None else _unpacked(one, one.whole())
            for one, size in zip(along, stored.shape)
        ]
    values = np.ma.array(_unpacked(variable, stored), mask=_missing(variable, stored, settings))
    is_anonymous = axes[-1].startswith("phony_dim")  # as in plain HDF5
    last_axis = "x" if settings.last_axis == "auto" and not is_anonymous else settings.last_axis
    image = image_of(values, label, last_axis, notes, name)
    places = places[::-1] if image.GetNumberOfPoints() == values.size else places[-2::-1]
    places = [one for one in places if len(one) > 1 or len(places) <= 3]
    if along[-1] and "x" not in settings.periodic and _circles_the_globe(along[-1], places[0]):
        said = "its longitudes circle the globe. To join its ends, use --periodic x (periodic='x')."
        notes.append(notice(label, said))
    return on_axes(image, places) if any(along) and np.isfinite(np.hstack(places)).all() else image


def _unpacked(variable: Variable, stored: NDArray[Any]) -> NDArray[Any]:
    if variable.words("_Unsigned").lower() == "true" and stored.dtype.kind == "i":
        stored = stored.view(f"u{stored.itemsize}")
    for scale in variable.numbers("scale_factor")[:1]:
        stored = stored.astype(np.float64) * float(scale)
    for offset in variable.numbers("add_offset")[:1]:
        stored = stored.astype(np.float64) + float(offset)
    return stored


def _missing(variable: Variable, stored: NDArray[Any], settings: FieldSettings) -> NDArray[Any]:
    """Fill values and the valid range speak of the values as they are stored."""
    fills = [one.item() for one in variable.numbers(*DECLARING)]
    is_packed = bool(variable.numbers("scale_factor", "add_offset"))
    if is_packed and not fills and settings.guess_fill and stored.dtype.str[1:] in _UNWRITTEN:
        fills = [_UNWRITTEN[stored.dtype.str[1:]]]
    missing = is_fill(stored.ravel(), [*fills, *settings.fill_values]).reshape(stored.shape)
    valid = variable.numbers("valid_range")
    lows, highs = (variable.numbers(end) for end in ("valid_min", "valid_max"))
    if not variable.words("_Unsigned"):
        for limits, beyond in (valid[:1] or lows, np.less), (valid[1:2] or highs, np.greater):
            if limits and (limits[0].dtype.kind == stored.dtype.kind or not is_packed):
                missing |= beyond(stored, limits[0])
    return missing


def _circles_the_globe(along: Variable, longitudes: NDArray[Any]) -> bool:
    if not re.match(r"degrees?_?e", along.words("units").lower()) or len(longitudes) < 3:
        return False
    return bool(np.ptp(longitudes) + 1.01 * abs(longitudes[1] - longitudes[0]) >= 360)


FORMATS = dict.fromkeys([".nc", ".nc4", ".cdf", ".netcdf"], Format(_read, _members))
HDF5 = dict.fromkeys([".h5", ".hdf5"], Format(_read, _members))
