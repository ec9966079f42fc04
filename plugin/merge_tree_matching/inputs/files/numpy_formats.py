"""numpy's own files. Nothing in them is unpickled."""

from __future__ import annotations

import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from tokenize import TokenError
from typing import Any
from zipfile import BadZipFile

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from ...errors import InputError
from ...limits import check_tree_count
from ..fields.choice import Array, is_bookkeeping
from ..fields.fill import DECLARING, is_fill
from ..fields.notes import Note
from ..fields.plain_arrays import as_array, check_stack, dataset_of, image_of
from ..fields.settings import FieldSettings
from .entry import Entry, Format, unreadable
from .named_arrays import by_array

#: What `meshgrid` gives, and the like.
_COORDINATE = re.compile(r"(?i)([xyz])\1?|lon|lat|longitude|latitude|mask")


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (ValueError, EOFError, BadZipFile, zlib.error, TokenError) as error:
        remedy = "Save plain numbers with numpy.save or numpy.savez."
        raise unreadable(path, error, remedy) from None


def _mapped(entry: Entry) -> NDArray[Any]:
    with _reading(entry.path):
        return as_array(npy.open_memmap(entry.path, "r"), entry.label)  # type: ignore[no-untyped-call,unused-ignore]


def _layers(entry: Entry, settings: FieldSettings) -> list[Entry]:
    if not settings.stack:
        return [entry]
    check_stack(shape := _mapped(entry).shape, entry.label)
    check_tree_count(shape[0])
    return [entry.step((at,)) for at in range(shape[0])]


def _read_array(entry: Entry, settings: FieldSettings, notes: list[Note]) -> Any:
    return image_of(np.array(_mapped(entry)[entry.layer]), entry.label, settings.last_axis, notes)


@contextmanager
def _archive(path: Path) -> Iterator[Any]:
    with _reading(path), path.open("rb") as file, np.lib.npyio.NpzFile(file) as archive:
        yield archive


def _headers(archive: Any) -> Iterator[tuple[str, tuple[int, ...], np.dtype[Any]]]:
    for name in archive.zip.namelist():
        if name.endswith(".npy"):
            with archive.zip.open(name) as member:
                version = min(npy.read_magic(member)[0], 2)
                shape, _, kind = getattr(npy, f"read_array_header_{version}_0")(member)
            yield name.removesuffix(".npy"), shape, kind


def _arrays(entry: Entry, settings: FieldSettings) -> list[Entry]:
    """Single numbers and words become columns. Beside a field, axes and masks are no fields."""
    with _archive(entry.path) as archive:
        headers = list(_headers(archive))
        single = [name for name, shape, kind in headers if not shape and kind.kind in "biufU"]
        columns = {name: archive[name].item() for name in single}
        axes = {name: len(shape) for name, shape, kind in headers if shape and kind.kind in "biuf"}
        fields = [
            name
            for name in axes
            if axes[name] >= min(2, max(axes.values()))
            and not is_bookkeeping(name, partial(archive.get, name))
        ]
    others = [name for name in fields if not _COORDINATE.fullmatch(name)]
    fields = others or [name for name in fields if name.lower() == "z"] or fields
    arrays = [Array(name, is_bookkeeping=name not in fields) for name in axes]
    return by_array(entry._replace(columns={**columns, **entry.columns}), arrays, settings)


def _read_archive(entry: Entry, settings: FieldSettings, notes: list[Note]) -> Any:
    with _archive(entry.path) as archive:
        values = archive[entry.array]
    for name in (*DECLARING, "fill_value"):
        if isinstance(fill := entry.columns.get(name), (int, float)):
            values = np.ma.masked_where(
                is_fill(values.ravel(), [fill]).reshape(values.shape), values
            )
    return dataset_of(values, entry.label, settings, notes, entry.array)


FORMATS = {".npy": Format(_read_array, _layers), ".npz": Format(_read_archive, _arrays)}
