"""NetCDF and GRIB, which name their axes."""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...datasets.blocks import unique
from ...errors import library
from ..fields.settings import FieldSettings
from ..hdf_libraries import hdf_library
from ..labelled import lazy
from .entry import unreadable
from .order import sorted_naturally

#: More letters than this are no labels.
_MOST_LETTERS = 10_000_000


def open_netcdf(path: Path, settings: FieldSettings) -> Any:
    manager = lazy.managed(_opened, path)
    root = manager.acquire()
    check_whole(path, root)
    variables = {}
    unlimited: set[str] = set()
    for group in _groups(root):
        unlimited.update(_path(one) for one in group.dimensions.values() if one.isunlimited())
        for one in group.variables.values():
            name, dims = _path(one), [_path(dim) for dim in one.get_dims()]
            attrs = {key: one.getncattr(key) for key in one.ncattrs()}
            if one.dtype == "S1" and dims and 0 < one.size < _MOST_LETTERS:
                labels = np.ascontiguousarray(one[...]).view(f"S{one.shape[-1]}")[..., 0]
                variables[name] = lazy.xarray().Variable(dims[:-1], labels, attrs)
            elif one.dtype is str or np.dtype(one.dtype).kind in "iuf":
                chunks = one.chunking() if isinstance(one.chunking(), list) else None
                kind, read = (
                    object if one.dtype is str else one.dtype,
                    partial(lazy.sliced, manager, name),
                )
                variables[name] = lazy.variable(read, one.shape, kind, dims, attrs, chunks)
    dataset = lazy.dataset(variables, manager, unlimited_dims=unlimited)
    dataset.attrs = {key: root.getncattr(key) for key in root.ncattrs()}
    return dataset


def check_whole(path: Path, root: Any = None) -> None:
    """The NetCDF library gives zeros for what a classic file has lost. scipy's reader notices."""
    from scipy.io import netcdf_file

    with path.open("rb") as file:
        version = file.read(4)
        if version in (b"CDF\x01", b"CDF\x02"):
            file.seek(0)
            try:
                netcdf_file(file, mmap=True).close()
            except (ValueError, TypeError, LookupError, OverflowError, MemoryError):
                raise unreadable(path, "it is damaged or cut short", "Copy it again.") from None
    if version == b"CDF\x05" and root is not None and path.stat().st_size < _least_size(root):
        raise unreadable(path, "it is cut short", "Copy it again.")


def _least_size(root: Any) -> int:
    """Of a CDF-5 file, whose counts take eight bytes, and whose names and values are padded."""

    def counted(content: Any) -> int:
        size = len(content.encode()) if isinstance(content, str) else np.asarray(content).nbytes
        return 8 + 4 * math.ceil(size / 4)

    def attributes(holder: Any) -> int:
        return 12 + sum(
            counted(key) + 4 + counted(holder.getncattr(key)) for key in holder.ncattrs()
        )

    size = 36 + attributes(root) + sum(counted(name) + 8 for name in root.dimensions)
    for name, one in root.variables.items():
        size += counted(name) + 8 * one.ndim + 28 + attributes(one) + one.size * one.dtype.itemsize
    return int(size)


def _opened(path: str) -> Any:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of variables whose types are no numbers
        root = hdf_library("netCDF4", "Reading NetCDF").Dataset(path)
    root.set_auto_maskandscale(False)
    root.set_auto_chartostring(False)
    return root


def _groups(group: Any) -> Iterator[Any]:
    yield group
    for name in sorted_naturally(list(group.groups)):
        yield from _groups(group.groups[name])


def _path(held: Any) -> str:
    return f"{held.group().path}/{held.name}".lstrip("/")


def open_grib(path: Path, settings: FieldSettings) -> Any:
    """cfgrib gives a dataset for each kind of level. Several are groups, named by that kind."""
    options = {"indexpath": "", "errors": "raise"}  # no index is left beside the file
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", FutureWarning)
        parts = library("cfgrib", "Reading GRIB").open_datasets(str(path), backend_kwargs=options)
    kinds = [next(iter(part.values())).attrs.get("GRIB_typeOfLevel", "") for part in parts]
    variables = {}
    for kind, part in zip(unique(kinds), parts):
        group = f"{kind}/" * (len(parts) > 1)
        for name, one in part.variables.items():
            dims, read = [group + dim for dim in one.dims], partial(_of_grib, one)
            attrs = {**one.attrs, "coordinates": " ".join(part.coords)}
            variables[group + name] = lazy.variable(read, one.shape, one.dtype, dims, attrs)
    return lazy.dataset(variables)


def _of_grib(variable: Any, key: lazy.Key) -> NDArray[Any]:
    return np.asarray(variable[key].values)
