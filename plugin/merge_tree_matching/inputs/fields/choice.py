"""Which arrays of a dataset are its fields."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ...datasets.text import text
from ...errors import InputError
from .notes import Note, notice
from .settings import FieldSettings

#: The array of a format that names none. It is taken whichever name is asked for.
UNNAMED = "Values (unnamed)"

_BOOKKEEPING = re.compile(r"vtk[A-Z]\w*|avt[A-Z]\w*|ttk[A-Z]\w*Field|Normals|T(exture ?)?Coord\w*")
#: These count only for whole numbers. "fluid" and "heat_index" must not match.
_ID_NAME = re.compile(
    r".*[a-z0-9](Id|ID)s?|(?i:(.*[\W_])?ids?|id[\W_].*|index|(mpi|proc)?[\W_]?rank|"
    r"(global|local|pedigree|original|node|point|vertex|cell|elem|element|block|proc|process|"
    r"[\W_])+(ids?|index|idx|indices|number|numbers|num|tags?))"
)


class Array(NamedTuple):
    name: str
    on_cells: bool = False
    is_active: bool = False
    #: Ids, masks and the like, which are taken only by name.
    is_bookkeeping: bool = False


class Choice(NamedTuple):
    name: str
    on_cells: bool
    #: If it was taken by default, the arrays that it was taken from.
    among: tuple[str, ...] = ()


def arrays_of(data: Any) -> list[Array]:
    from ...datasets.arrays import numbers  # only VTK's data needs VTK

    found = []
    for on_cells, attributes in (False, data.GetPointData()), (True, data.GetCellData()):
        count = data.GetNumberOfCells() if on_cells else data.GetNumberOfPoints()
        ids = attributes.GetGlobalIds(), attributes.GetPedigreeIds(), attributes.GetNormals()
        for array in map(attributes.GetArray, range(attributes.GetNumberOfArrays())):
            if array is not None and array.GetName() and array.GetNumberOfTuples() == count:
                name = text(array.GetName())
                is_id = any(array is one for one in ids) or array.IsA("vtkIdTypeArray")
                is_id = is_id or is_bookkeeping(name, lambda: numbers(attributes, name))  # noqa: B023
                found.append(Array(name, on_cells, array is attributes.GetScalars(), is_id))
    fields = [one for one in found if not one.is_bookkeeping]
    held = data.GetPointData(), data.GetCellData()
    numberings = [
        one
        for one in fields
        if len(fields) > 1 and _is_numbering(numbers(held[one.on_cells], one.name))
    ]
    if len(numberings) == len(fields):
        return found
    return [one._replace(is_bookkeeping=True) if one in numberings else one for one in found]


def is_bookkeeping(name: str, read: Any) -> bool:
    """`read()` gives the values, which are needed only if the name is suspect."""
    if _BOOKKEEPING.fullmatch(name):
        return True
    return bool(_ID_NAME.fullmatch(name)) and np.array_equal(values := read(), np.floor(values))


def _is_numbering(values: Any) -> bool:
    """Whether it gives each point or cell a number of its own, from 0 or 1."""
    if values is None or values.dtype.kind not in "iu" or values.ndim > 1 or len(values) < 3:
        return False
    first = int(values.min())
    fits = first in (0, 1) and int(values.max()) == first + len(values) - 1
    return fits and len(np.unique(values)) == len(values)


def shared_arrays(pieces: Sequence[Sequence[Array]]) -> list[Array]:
    """Those that every piece holds. One that the pieces do not agree on is not active."""
    tables = [{one[:2]: one for one in piece} for piece in pieces]
    shared = []
    for key in tables[0]:
        if all(key in table for table in tables):
            alike = [table[key] for table in tables]
            is_active = all(one.is_active for one in alike)
            shared.append(Array(*key, is_active, any(one.is_bookkeeping for one in alike)))
    return shared


def chosen(arrays: Sequence[Array], settings: FieldSettings, label: str) -> list[Choice]:
    if any(one.name == UNNAMED for one in arrays):
        return [Choice(UNNAMED, False)]
    fields = [one for one in arrays if not one.is_bookkeeping]
    names = tuple(dict.fromkeys(one.name for one in fields))
    wanted = names if settings.all_arrays else settings.arrays
    choices = []
    for name in wanted:
        found = [one for one in arrays if one.name == name]
        if not found:
            raise _unusable(label, f"has no numeric array '{name}'", names)
        choices.append(Choice(*found[-1 if settings.association == "cells" else 0][:2]))
    if choices:
        return choices
    # Point data comes first; and among several arrays, the active one.
    on_points = [one for one in fields if not one.on_cells]
    likely = on_points or fields
    likely = [one for one in likely if one.is_active] or likely
    if len(likely) > 1:
        likely = [one for one in fields if one.is_active]
    if not likely:
        raise _unusable(label, "has no one array to use", names)
    return [Choice(*likely[0][:2], names)]


def _unusable(label: str, problem: str, names: Sequence[str]) -> InputError:
    if not names:
        return InputError(
            f"{label} {problem}, nor any other but ids. Add one, for example with Calculator."
        )
    return InputError(f"{label} {problem}. Choose an array among: {', '.join(names)}.")


class Defaults:
    """Sees that the arrays which members get by default are one quantity."""

    def __init__(self) -> None:
        self._first: dict[str, str] = {}
        self._had_a_choice = False

    def admit(self, label: str, choice: Choice, notes: list[Note]) -> None:
        if not choice.among:
            return
        is_new = choice.name not in self._first
        self._first.setdefault(choice.name, label)
        self._had_a_choice |= len(choice.among) > 1
        if len(self._first) == 1:
            return
        name, other = next(one for one in self._first.items() if one[0] != choice.name)
        if self._had_a_choice:
            raise InputError(
                f"{other} would give its array '{name}', but {label} its array '{choice.name}'. "
                "Name the one to compare (--array, array=, or Scalar Field)."
            )
        if is_new:
            notes.append(
                notice(
                    f"{label} ('{choice.name}')",
                    f"its only array is compared with '{name}' of {other}.",
                )
            )
