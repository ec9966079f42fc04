"""numpy's own files. Nothing in them is unpickled."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any
from zipfile import ZipFile

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from ...errors import InputError
from ...limits import check_member_count
from ..fields.notes import Note
from ..fields.plain_arrays import check_stack, field_of
from ..fields.settings import FieldSettings
from ..labelled import lazy
from ..labelled.bare_arrays import with_singles
from ..labelled.values import reading
from .entry import Entry, Format


@dataclass(frozen=True)
class Mapped:
    """An array that lies in a file as it would in memory."""

    path: Path
    offset: int
    whole: tuple[int, ...]
    dtype: np.dtype[Any]
    order: Any = "C"
    #: The indices along the first axes, which are then no part of it.
    layer: tuple[int, ...] = ()

    @property
    def shape(self) -> tuple[int, ...]:
        return self.whole[len(self.layer) :]

    def __getitem__(self, key: Any) -> Any:
        """Each slab is mapped anew, since the pages of a lasting map count as memory in use."""
        with reading(self.path):
            mapped = np.memmap(self.path, self.dtype, "r", self.offset, self.whole, self.order)
        return np.array(mapped[self.layer][key], order="C")


def _mapped(entry: Entry) -> Mapped:
    with reading(entry.path):
        array = npy.open_memmap(entry.path, "r")  # type: ignore[no-untyped-call,unused-ignore]
    if array.dtype.kind not in "biuf":
        raise InputError(f"{entry.label} holds values of type {array.dtype}. Save real numbers.")
    order = "C" if array.flags.c_contiguous else "F"
    return Mapped(entry.path.absolute(), array.offset, array.shape, array.dtype, order, entry.layer)


def _layers(entry: Entry, settings: FieldSettings) -> list[Entry]:
    if not settings.stack:
        return [entry]
    check_stack(shape := _mapped(entry).shape, entry.label)
    check_member_count(shape[0])
    return [entry.step((at,)) for at in range(shape[0])]


def _read(entry: Entry, settings: FieldSettings, notes: list[Note]) -> Any:
    return field_of(_mapped(entry), entry.label, settings.last_axis, notes)


#: One array has no labels, and so needs no xarray.
NPY = Format(_read, _layers)


def open_npz(path: Path, settings: FieldSettings) -> Any:
    manager, variables = lazy.managed(_archive, path), {}
    with ZipFile(path) as archive:
        for name in (one[:-4] for one in archive.namelist() if one.endswith(".npy")):
            with archive.open(f"{name}.npy") as member:
                version = min(npy.read_magic(member)[0], 2)
                shape, _, kind = getattr(npy, f"read_array_header_{version}_0")(member)
            if not kind.hasobject:
                variables[name] = lazy.variable(partial(lazy.sliced, manager, name), shape, kind)
    return with_singles(variables, manager)


def _archive(path: str) -> lazy.Whole:
    return lazy.Whole(_member, path)


def _member(path: str, name: str) -> NDArray[Any]:
    with np.load(path) as archive:
        return np.asarray(archive[name])
