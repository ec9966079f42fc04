"""The values of a variable: unpacked, without what is missing, and read a slab at a time."""

from __future__ import annotations

import multiprocessing
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError, MergeTreeWarning
from ..fields.fill import DECLARING, is_fill
from ..fields.settings import FieldSettings
from .roles import is_angle, words

#: What stands in a packed variable where nothing was written. For floats it is far enough out.
_UNWRITTEN = {"i2": -32767, "u2": 65535, "i4": -2147483647, "u4": 4294967295}
_PACKING = "scale_factor", "add_offset"
_DECLARING = *DECLARING, "fill_value", "nodata", "NoDataValue"


class Values:
    """A variable with its axes in a given order. It pickles as small as the variable does."""

    def __init__(
        self, variable: Any, dims: Sequence[str], settings: FieldSettings, label: str
    ) -> None:
        self._variable, self._dims, self._settings, self._label = variable, dims, settings, label
        self.shape = tuple(variable.sizes[dim] for dim in dims)
        self.dtype = _unpacked(variable, np.zeros(0, variable.dtype.newbyteorder("="))).dtype
        chunks = {dim: sizes[0] for dim, sizes in zip(variable.dims, variable.chunks or ())}
        chunks = chunks or variable.encoding.get("preferred_chunks", {})
        self.chunks = tuple(chunks.get(dim, 1) for dim in dims) if chunks else None

    def __getitem__(self, key: slice | tuple[slice, ...]) -> NDArray[Any]:
        part = self._variable.isel(dict(zip(self._dims, np.index_exp[key])))
        with reading(self._label):
            if part.chunks and multiprocessing.parent_process():  # Dask's threads are not inherited
                part = part.compute(scheduler="synchronous")
            stored = np.asarray(part.values)
        # xarray would transpose a lazy array by an index for each of its values.
        stored = stored.transpose([part.dims.index(dim) for dim in self._dims])
        stored = stored.astype(stored.dtype.newbyteorder("="), "C", copy=False)
        values, missing = _unpacked(part, stored), _missing(part, stored, self._settings)
        return np.ma.array(values, mask=missing) if missing.any() else values


def decoded(variable: Any) -> NDArray[Any]:
    """All of a coordinate or a table, with NaN for what is missing."""
    stored = np.asarray(variable.values)
    stored = stored.astype(stored.dtype.newbyteorder("="), copy=False)
    values, missing = _unpacked(variable, stored), _marked(stored, _numbers(variable, *DECLARING))
    return np.where(missing, np.nan, values) if missing.any() else values


def degrees(name: str, variable: Any) -> NDArray[np.float64]:
    """A coordinate in its own units, but a longitude or latitude never in radians."""
    values = decoded(variable).astype(np.float64)
    is_radians = words(variable, "units").lower().startswith("rad") and is_angle(name, variable)
    return np.degrees(values) if is_radians else values


@contextmanager
def reading(label: object) -> Iterator[None]:
    """Around a library's reader, which may raise anything at a damaged file."""
    try:
        yield
    except (InputError, ImportError, MemoryError, MergeTreeWarning):
        raise
    except Exception as error:
        cause = str(getattr(error, "strerror", None) or error).rstrip(".") or type(error).__name__
        raise InputError(
            f"{label} cannot be read: it is damaged, cut short or of an unknown kind ({cause}). "
            "Copy or save it again."
        ) from None


def _numbers(variable: Any, *attributes: str) -> list[Any]:
    found = (np.ravel(variable.attrs.get(name, ())) for name in attributes)
    numbers = []
    for given in found:
        try:  # some writers give numbers as text
            numbers += list(given.astype(float) if given.dtype.kind in "SU" else given)
        except ValueError:
            continue
    return [one for one in numbers if isinstance(one, np.number)]


def _unsigned(variable: Any, stored: NDArray[Any]) -> NDArray[Any]:
    is_meant = words(variable, "_Unsigned").lower() == "true" and stored.dtype.kind == "i"
    return stored.view(f"u{stored.itemsize}") if is_meant else stored


def _unpacked(variable: Any, stored: NDArray[Any]) -> NDArray[Any]:
    stored = _unsigned(variable, stored)
    for scale in _numbers(variable, "scale_factor")[:1]:
        stored = stored.astype(np.float64) * float(scale)
    for offset in _numbers(variable, "add_offset")[:1]:
        stored = stored.astype(np.float64) + float(offset)
    return stored


def _marked(stored: NDArray[Any], fills: Sequence[Any]) -> NDArray[np.bool_]:
    plain = [np.asarray(one).item() for one in fills if one == one]
    return is_fill(stored.ravel(), plain).reshape(stored.shape)


def _missing(variable: Any, stored: NDArray[Any], settings: FieldSettings) -> NDArray[np.bool_]:
    """Fill values and the valid range speak of the values as they are stored."""
    fills, is_packed = _numbers(variable, *_DECLARING), bool(_numbers(variable, *_PACKING))
    if is_packed and not fills and settings.guess_fill and stored.dtype.str[1:] in _UNWRITTEN:
        fills = [_UNWRITTEN[stored.dtype.str[1:]]]
    missing = _marked(stored, [*fills, *settings.fill_values])
    valid = _numbers(variable, "valid_range")
    lows, highs = valid[:1] or _numbers(variable, "valid_min"), valid[1:2]
    for limits, side in (lows, -1), (highs or _numbers(variable, "valid_max"), 1):
        if not limits or words(variable, "_Unsigned"):
            continue
        limit, kind = limits[0], limits[0].dtype.kind
        if any(name in variable.encoding for name in _PACKING):  # xarray has unpacked it
            if kind == "f":
                continue
            scale = float(variable.encoding.get("scale_factor", 1))
            limit = (int(limit) + side / 2) * scale + float(variable.encoding.get("add_offset", 0))
            side *= 1 if scale > 0 else -1
        elif is_packed and (kind == "f") != (stored.dtype.kind == "f"):
            continue
        missing |= stored < limit if side < 0 else stored > limit
    return missing


_inherited: list[Any] = []


def _leave_files_to_parent() -> None:
    """Two processes that read through one descriptor move each other's place in the file.

    xarray opens a file again that is gone from its cache.
    """
    cache = getattr(sys.modules.get("xarray.backends.file_manager"), "FILE_CACHE", {})
    _inherited.extend(cache.pop(key) for key in list(cache))


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_leave_files_to_parent)
