"""HDF5, Zarr and MATLAB's files: arrays in nested groups."""

from __future__ import annotations

import base64
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import library
from ..fields.settings import FieldSettings
from ..hdf_libraries import hdf_library
from ..labelled import lazy
from ..labelled.bare_arrays import dataset_of, with_singles
from .netcdf import open_netcdf
from .order import sorted_naturally

_TIME = re.compile(r"(?i)t|time(_?value)?")


def hdf5_file(path: str) -> Any:
    h5py = hdf_library("h5py", "Reading HDF5")
    with suppress(ImportError):
        import hdf5plugin  # noqa: F401  Where it is installed, it adds compressions such as Blosc.
    return h5py.File(path, "r")


def open_hdf5(path: Path, settings: FieldSettings) -> Any:
    manager = lazy.managed(hdf5_file, path)
    variables: dict[str, Any] = {}
    if "_NCProperties" in manager.acquire().attrs:
        manager.close()
        return open_netcdf(path, settings)
    for name, one in _walk(manager.acquire()):
        if not hasattr(one, "dtype"):
            variables.update(_time_of(name, one))
        elif one.shape is not None and one.dtype.kind in "biufSO":
            read, attrs = partial(lazy.sliced, manager, name), _attributes(one)
            variables[name] = lazy.variable(
                read, one.shape, one.dtype, _axes(one), attrs, one.chunks
            )
    return dataset_of(variables, manager)


def open_matlab(path: Path, settings: FieldSettings) -> Any:
    """An array has the axes that it has in MATLAB, in either version of the format."""
    with path.open("rb") as file:
        is_hdf5 = file.read(10) == b"MATLAB 7.3" or hdf_library("h5py", "Reading MATLAB").is_hdf5(
            path
        )
    if not is_hdf5:
        from scipy.io import loadmat, whosmat

        held = loadmat(path, appendmat=False, simplify_cells=True)
        # Doubles may be stored as bytes. scipy's own remedy would drop imaginary parts.
        for name, _, kind in whosmat(path, appendmat=False):
            if kind == "double" and np.asarray(held[name]).dtype.kind in "iu":
                held[name] = np.asarray(held[name], float)
        return with_singles(dict(_of_structs(held, "")))
    manager, variables = lazy.managed(hdf5_file, path), {}
    for name, one in _walk(manager.acquire()):
        is_numeric = getattr(one, "dtype", np.dtype(object)).kind in "biuf" and name[0] != "#"
        if is_numeric and one.attrs.get("MATLAB_class") != b"char":
            kept = [at for at, size in enumerate(one.shape) if size > 1][::-1]
            shape, read = [one.shape[at] for at in kept], partial(_reversed, manager, name, kept)
            variables[name] = lazy.variable(read, shape, one.dtype)
    return with_singles(variables, manager)


def open_zarr(path: Path, settings: FieldSettings) -> Any:
    root = library("zarr", "Reading Zarr").open(str(path.absolute()), mode="r")
    variables: dict[str, Any] = {}
    scales: dict[str, Any] = {}
    for name, one in _walk(root) if not hasattr(root, "dtype") else [(path.stem, root)]:
        if not hasattr(one, "dtype"):
            variables.update(_time_of(name, one))
            scales.update(_multiscales(name, dict(one.attrs)))
        elif scales.get(name, {}) is not None:
            variables[name] = _of_zarr(name, one, scales.get(name))
    return dataset_of(variables)


def _walk(group: Any, name: str = "") -> Iterator[tuple[str, Any]]:
    """In natural order, each group before what it holds. Broken links are passed over."""
    yield name, group
    if not hasattr(group, "dtype") and name.count("/") < 32:
        for key in sorted_naturally(list(group.keys())):
            if (held := group.get(key)) is not None:
                yield from _walk(held, f"{name}/{key}".lstrip("/"))


def _attributes(holder: Any) -> dict[str, Any]:
    found = {}
    for key in set(holder.attrs) - {"DIMENSION_LIST", "REFERENCE_LIST"}:
        with suppress(OSError, TypeError):  # of a type that h5py lacks
            found[key] = holder.attrs[key]
    return found


def _time_of(name: str, group: Any) -> Iterator[tuple[str, Any]]:
    """The group of a step may have its time as an attribute."""
    for key in filter(_TIME.fullmatch, group.attrs if name else ()):
        if (time := np.ravel(group.attrs[key])).size == 1 and time.dtype.kind in "iuf":
            yield f"{name}/time", lazy.xarray().Variable((), time[0])


def _axes(array: Any) -> list[str]:
    """By HDF5's dimension scales, or by its labels."""
    if array.ndim == 1 and array.attrs.get("CLASS") == b"DIMENSION_SCALE":
        return [array.name[1:]]
    names = lazy.unnamed(array.shape)
    if "DIMENSION_LIST" in array.attrs or "DIMENSION_LABELS" in array.attrs:
        for at, dim in enumerate(array.dims):
            labelled = dim.label and f"{array.parent.name}/{dim.label}".lstrip("/")
            is_scaled = len(dim) and dim[0].shape == array.shape[at : at + 1]
            names[at] = dim[0].name[1:] if is_scaled else labelled or names[at]
    return names


def _of_structs(held: Mapping[str, Any], group: str) -> Iterator[tuple[str, Any]]:
    for name, one in held.items():
        if isinstance(one, Mapping):
            yield from _of_structs(one, f"{group}{name}/")
        elif isinstance(one, list) or (np.ndim(one) == 1 and one.dtype.kind == "O"):
            yield from _of_structs(
                {str(at): cell for at, cell in enumerate(one, 1)}, f"{group}{name}/"
            )
        elif not name.startswith("__") and (values := np.asarray(one)).dtype.kind in "biufU":
            yield group + name, lazy.xarray().Variable(lazy.unnamed(values.shape), values)


def _reversed(manager: Any, name: str, kept: list[int], key: lazy.Key) -> NDArray[Any]:
    array, given = manager.acquire()[name], dict(zip(kept, key))
    return np.asarray(array[tuple(given.get(at, 0) for at in range(array.ndim))]).T


def _multiscales(name: str, attrs: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    """OME-Zarr: the axes and the scale of the finest level, and None for the coarser ones."""
    for image in attrs.get("ome", attrs).get("multiscales", [])[:1]:
        axes = [one if isinstance(one, str) else one["name"] for one in image.get("axes", "tczyx")]
        for at, level in enumerate(image["datasets"]):
            moves = {
                one["type"]: one[one["type"]] for one in level.get("coordinateTransformations", [])
            }
            yield f"{name}/{level['path']}".lstrip("/"), None if at else {"axes": axes, **moves}


def _of_zarr(name: str, array: Any, image: Mapping[str, Any] | None) -> Any:
    attrs, group = dict(array.attrs), name[: name.rfind("/") + 1]
    dims = getattr(getattr(array, "metadata", None), "dimension_names", None)
    # xarray keeps its fill value as the array's in version 2, and as encoded bytes in version 3.
    if "_ARRAY_DIMENSIONS" in attrs and not image:
        dims = attrs["_ARRAY_DIMENSIONS"]
        attrs.setdefault("_FillValue", () if array.fill_value is None else array.fill_value)
    elif isinstance(attrs.get("_FillValue"), str) and array.dtype.kind == "f":
        attrs["_FillValue"] = np.frombuffer(base64.b64decode(attrs["_FillValue"]), "<f8")
    dims = [group + dim for dim in dims] if dims and all(dims) else None
    if image:
        dims = ["channel" if dim == "c" else dim for dim in image["axes"]]
    kind = object if array.dtype.kind == "T" else array.dtype
    made = lazy.variable(
        partial(_sliced, array, kind), array.shape, kind, dims, attrs, array.chunks
    )
    if not image:
        return made
    scale, shift = (
        dict(zip(image["axes"], image.get(key, ()))) for key in ("scale", "translation")
    )
    steps = {dim: scale.get(dim, 1) * row for dim, row in zip("xyz", np.eye(3))}
    return lazy.on_lattice(made, [shift.get(dim, 0) for dim in "xyz"], steps)


def _sliced(array: Any, kind: Any, key: lazy.Key) -> NDArray[Any]:
    return np.asarray(array[key], kind)
