"""The variables of a NetCDF file, as they are stored.

scipy reads the classic formats. The others are read by the NetCDF library inside VTK, which is
called directly: VTK's reader hides the attributes, and scales a fill value into a plausible number.
"""

from __future__ import annotations

import ctypes
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.io import netcdf_file

from ...datasets.text import text
from ...errors import InputError
from .entry import unreadable

#: NetCDF's types of number, by their codes.
_TYPES = {
    1: "i1",
    3: "i2",
    4: "i4",
    5: "f4",
    6: "f8",
    7: "u1",
    8: "u2",
    9: "u4",
    10: "i8",
    11: "u8",
}
_CHARACTERS, _STRINGS = 2, 12
_LONGEST_NAME, _MOST_AXES = 257, 1024


class Variable(NamedTuple):
    axes: tuple[str, ...]
    shape: tuple[int, ...]
    #: Text, or an array of numbers.
    attributes: dict[str, Any]
    #: The axes along which the file can grow.
    unlimited: tuple[str, ...]
    #: Takes an index or None for each axis, and gives a copy of those values.
    read: Callable[[tuple[int | None, ...]], NDArray[Any]]

    def whole(self) -> NDArray[Any]:
        return self.read((None,) * len(self.axes))

    def words(self, attribute: str) -> str:
        found = self.attributes.get(attribute)
        return found if isinstance(found, str) else ""

    def numbers(self, *attributes: str) -> list[Any]:
        found = (self.attributes.get(name) for name in attributes)
        return [number for one in found if isinstance(one, np.ndarray) for number in one]


@contextmanager
def variables_of(path: Path) -> Iterator[dict[str, Variable]]:
    """Those that hold numbers. One in a group is named group/name."""
    with path.open("rb") as file:
        start = file.read(4)
    if start in (b"CDF\x01", b"CDF\x02"):
        yield _classic(path)
        return
    if start not in (b"CDF\x05", b"\x89HDF"):
        raise unreadable(path, "it is no NetCDF or HDF5 file")
    call, handle = _library(path), ctypes.c_int()
    call("open", os.fsencode(path.resolve()), 0, ctypes.byref(handle))
    try:
        yield dict(_of_group(call, handle.value, ""))
    finally:
        call("close", handle)


def _classic(path: Path) -> dict[str, Variable]:
    """The arrays map the file, which stays open for as long as they last."""
    try:
        with path.open("rb") as file:
            content = netcdf_file(file, mmap=True)
            stored, content._mm_buf = dict(content.variables), None
    except (ValueError, TypeError, LookupError, OverflowError, MemoryError) as error:
        raise unreadable(path, f"it is damaged or cut short ({error})") from None

    def read(data: NDArray[Any], index: tuple[int | None, ...]) -> NDArray[Any]:
        part = data[(*(slice(None) if at is None else at for at in index), ...)]
        return np.array(part, data.dtype.newbyteorder("="))

    def plain(name: str) -> str:  # scipy takes names for Latin-1
        return text(name.encode("latin-1"))

    return {
        plain(name): Variable(
            tuple(map(plain, one.dimensions)),
            one.data.shape,
            {
                key: text(value) if isinstance(value, bytes) else np.array(value).ravel()
                for key, value in one._attributes.items()
            },
            tuple(map(plain, one.dimensions[: one.isrec])),
            partial(read, one.data),
        )
        for name, one in stored.items()
        if one.data.dtype.kind in "iuf"
    }


#: The library's status for a format that it was built without.
_NOT_BUILT = -128


@cache
def _linked() -> tuple[ctypes.CDLL, str] | None:
    """The library that VTK is linked with, and the prefix of its functions."""
    with suppress(ImportError):
        from vtkmodules import vtkIONetCDF

        module = Path(getattr(vtkIONetCDF, "__file__", ""))
        # Windows looks for a function only in the very file that is named.
        beside = [one for at in module.parents for one in at.glob("*netcdf*.dll")]
        for file in module, *beside, *module.parent.parent.glob("vtk.libs/*netcdf*.dll"):
            with suppress(OSError):
                for prefix in "vtknetcdf_nc_", "nc_":
                    if hasattr(library := ctypes.CDLL(str(file)), f"{prefix}open"):
                        return library, prefix
    return None


def _library(path: Path) -> Callable[..., None]:
    lacking = InputError(
        f"{path} is NetCDF-4, CDF-5 or HDF5, which this VTK cannot read. Use a newer one, or "
        "convert the file, for example with `nccopy -k classic`."
    )
    if (linked := _linked()) is None:
        raise lacking
    library, prefix = linked

    def call(function: str, *arguments: Any) -> None:
        if status := getattr(library, prefix + function)(*arguments):
            if status == _NOT_BUILT:
                raise lacking
            explain = getattr(library, prefix + "strerror")
            explain.restype = ctypes.c_char_p
            raise unreadable(path, text(explain(status)))

    return call


def _of_group(call: Callable[..., None], group: int, prefix: str) -> Iterator[tuple[str, Variable]]:
    def listed(function: str) -> list[int]:
        count = ctypes.c_int()
        call(function, group, ctypes.byref(count), None)
        call(function, group, ctypes.byref(count), ids := (ctypes.c_int * count.value)())
        return list(ids)

    name, size = ctypes.create_string_buffer(_LONGEST_NAME), ctypes.c_size_t()
    unlimited = listed("inq_unlimdims")
    for variable in listed("inq_varids"):
        kind, rank, count = ctypes.c_int(), ctypes.c_int(), ctypes.c_int()
        ids = (ctypes.c_int * _MOST_AXES)()
        found = ctypes.byref(kind), ctypes.byref(rank), ids, ctypes.byref(count)
        call("inq_var", group, variable, name, *found)
        if kind.value not in _TYPES:
            continue
        own, axes, shape = prefix + text(name.value), [], []
        for axis in ids[: rank.value]:
            call("inq_dim", group, axis, name, ctypes.byref(size))
            axes.append(text(name.value))
            shape.append(size.value)
        attributes = dict(_attribute(call, group, variable, at) for at in range(count.value))
        growing = tuple(one for one, axis in zip(axes, ids) if axis in unlimited)
        read = partial(_slab, call, group, variable, _TYPES[kind.value], shape)
        yield own, Variable(tuple(axes), tuple(shape), attributes, growing, read)
    for inner in listed("inq_grps"):
        call("inq_grpname", inner, name)
        yield from _of_group(call, inner, f"{prefix}{text(name.value)}/")


def _attribute(call: Callable[..., None], group: int, variable: int, at: int) -> tuple[str, Any]:
    name, kind, size = ctypes.create_string_buffer(_LONGEST_NAME), ctypes.c_int(), ctypes.c_size_t()
    call("inq_attname", group, variable, at, name)
    call("inq_att", group, variable, name, ctypes.byref(kind), ctypes.byref(size))
    value: Any = None
    if kind.value == _STRINGS:
        call("get_att", group, variable, name, strings := (ctypes.c_char_p * size.value)())
        value = " ".join(text(one or b"") for one in strings)
        call("free_string", size, strings)
    elif kind.value in (_CHARACTERS, *_TYPES):
        value = np.zeros(size.value, _TYPES.get(kind.value, "u1"))
        call("get_att", group, variable, name, value.ctypes)
        value = text(value.tobytes()).rstrip("\0") if kind.value == _CHARACTERS else value
    return text(name.value), value


def _slab(
    call: Callable[..., None],
    group: int,
    variable: int,
    kind: str,
    shape: list[int],
    index: tuple[int | None, ...],
) -> NDArray[Any]:
    start = np.array([at or 0 for at in index], dtype=np.uintp)
    count = np.array([size if at is None else 1 for size, at in zip(shape, index)], dtype=np.uintp)
    values = np.zeros([size for size, at in zip(shape, index) if at is None], kind)
    call("get_vara", group, variable, start.ctypes, count.ctypes, values.ctypes)
    return values
