"""xarray's variables over the arrays of any library, read only where they are sliced."""

from __future__ import annotations

import threading
from collections.abc import Callable, Mapping, Sequence
from functools import cache, lru_cache, partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...datasets.blocks import unique
from ...errors import library

#: The libraries of NetCDF, HDF5 and TIFF serve one thread at a time.
LOCK = threading.RLock()

Key = tuple[Any, ...]


def xarray() -> Any:
    return library("xarray", "Reading this file")


def managed(opener: Callable[[str], Any], path: Path) -> Any:
    """Its `acquire()` gives the open file, also after `close()` and in another process."""
    return xarray().backends.CachingFileManager(_open, opener, str(path.absolute()), mode="r")


def _open(opener: Callable[[str], Any], path: str, mode: str) -> Any:
    """A manager that has been pickled passes a mode, even if it was given none."""
    return opener(path)


class Whole:
    """An open file whose arrays can only be loaded whole. It keeps the last of them."""

    def __init__(self, load: Callable[[str, str], NDArray[Any]], path: str) -> None:
        self._load = lru_cache(1)(partial(load, path))

    def __getitem__(self, name: str) -> NDArray[Any]:
        return self._load(name)

    def close(self) -> None:
        self._load.cache_clear()


def sliced(manager: Any, name: str, key: Key) -> NDArray[Any]:
    return np.asarray(manager.acquire()[name][key])


def variable(
    read: Callable[[Key], NDArray[Any]],
    shape: Sequence[int],
    dtype: Any,
    dims: Sequence[str] | None = None,
    attrs: Mapping[str, Any] | None = None,
    chunks: Sequence[int] | None = None,
) -> Any:
    """`read` takes an index or a slice for each axis. It must pickle."""
    dims = unique(dims or unnamed(shape))
    data = xarray().core.indexing.LazilyIndexedArray(_backed(read, tuple(shape), np.dtype(dtype)))
    return xarray().Variable(dims, data, attrs, {"preferred_chunks": dict(zip(dims, chunks or ()))})


def unnamed(shape: Sequence[int]) -> list[str]:
    """Arrays of one shape share these axes."""
    return [f"phony_dim_{len(shape) - at}_{size}" for at, size in enumerate(shape)]


def dataset(variables: Mapping[str, Any], manager: Any = None, **encoding: Any) -> Any:
    """xarray refuses a variable that is named as an axis, unless it lies along just that."""
    dims = {dim for one in variables.values() for dim in one.dims}
    made = xarray().Dataset(
        {
            name + "_" * (name in dims and one.dims != (name,)): one
            for name, one in variables.items()
        }
    )
    made.encoding = encoding
    made.set_close(manager and manager.close)
    return made


def on_lattice(one: Any, origin: ArrayLike, steps: Mapping[str, Any]) -> Any:
    """Give the first point of a variable, and the step (x, y, z) along some of its axes."""
    lattice = {dim: np.array(step, float) for dim, step in steps.items()}
    one.encoding["lattice"] = {"origin": np.array(origin, float), **lattice}
    return one


def _backed(read: Callable[[Key], NDArray[Any]], shape: tuple[int, ...], dtype: Any) -> Any:
    return _backend()(read, shape, dtype)


@cache
def _backend() -> Any:
    """The class is made once xarray is needed."""
    indexing, backend = xarray().core.indexing, xarray().backends.BackendArray

    class Backed(backend):  # type: ignore[misc,valid-type,unused-ignore]
        def __init__(self, read: Any, shape: tuple[int, ...], dtype: Any) -> None:
            self.read, self.shape, self.dtype = read, shape, dtype

        def __getitem__(self, key: Any) -> Any:
            support = indexing.IndexingSupport.BASIC
            with LOCK:
                return indexing.explicit_indexing_adapter(key, self.shape, support, self.read)

        def __reduce__(self) -> Any:
            return _backed, (self.read, self.shape, self.dtype)

    return Backed
