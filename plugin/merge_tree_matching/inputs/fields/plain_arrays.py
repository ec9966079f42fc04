"""Arrays as fields, be they in memory or read a slab at a time. None of this needs VTK."""

from __future__ import annotations

import mmap
import multiprocessing
from collections.abc import Iterator, Sequence
from math import prod
from typing import Any

import numpy as np

from ...errors import InputError
from ...tree.graph import Mask, Values
from ...tree.grid import Box
from ...tree.merge_tree import PERIODS
from .array_field import ArrayField, Lattice
from .choice import UNNAMED
from .notes import Note
from .piece import SLAB, Alone, Field, Piece, luminance
from .room import check_room

#: An array of fractions is taken for a picture if it has at least this many rows and columns.
_PICTURE_SIZE = 16
_SAY = "Say what the axis is with --last-axis (last_axis=): x, colour or vector."
_INDICES = Lattice(np.zeros(3), np.eye(3))
#: Chunks are read whole, so that each is decoded once, while their layers take no more bytes.
_BLOCK = 1 << 26


def as_array(given: Any, label: str) -> Any:
    """One that has a shape and a numpy type stays as it is, and unread."""
    array = given
    if not isinstance(getattr(given, "dtype", None), np.dtype) or hasattr(given, "iloc"):
        try:
            array = np.asarray(given)
        except ValueError:  # rows of different lengths
            array = np.empty(0, dtype=object)
    if array.dtype.kind not in "biuf" or not array.shape or not prod(array.shape) > 0:
        raise InputError(
            f"{label} is an array of {array.dtype} with shape {array.shape}. Give a VTK dataset, "
            "or real numbers along one to three axes."
        )
    return array


def check_stack(shape: Sequence[int], label: str) -> None:
    if len(shape) < 2:
        raise InputError(f"{label} has one axis, so it is no stack of fields. Leave out --stack.")


def field_of(
    given: Any, label: str, last_axis: str, notes: list[Note], name: str = UNNAMED
) -> ArrayField:
    """The last axis is x, unless it holds colours or vectors."""
    array = as_array(given, label)
    shape = tuple(array.shape)
    if last_axis == "auto":
        last_axis = _guessed_last_axis(array, label, notes)
    if last_axis != "x" and (len(shape) < 2 or (last_axis == "colour" and shape[-1] > 4)):
        raise InputError(f"{label} has shape {shape}, so its last axis is no {last_axis}.")
    if sum(size > 1 for size in (shape if last_axis == "x" else shape[:-1])) > 3:
        raise InputError(
            f"{label} has shape {shape}, and a field has real numbers along one to three "
            "axes. If the first axis counts members, use --stack (stack=True)."
        )
    return ArrayField(array, name, last_axis=last_axis)


def is_streamed(field: Any) -> bool:
    """Whether it is a large grid whose values cannot be used as they are, but are read by slabs."""
    if not isinstance(field, ArrayField):
        return False
    given = field.values
    if prod(given.shape if field.last_axis == "x" else given.shape[:-1]) <= SLAB:
        return False
    is_plain = type(given) is np.ndarray and given.flags.c_contiguous
    return not is_plain or field.last_axis == "colour" or given.dtype != _number_type(given.dtype)


def in_one_piece(field: ArrayField, label: str) -> Field:
    piece, periods = array_piece(field, label), {PERIODS: field.periods} if field.periods else {}
    return Field(label, {0: piece}, [piece], Alone(), [{**field.field_data, **periods}])


def array_piece(field: ArrayField, label: str, whole: bool = False) -> Piece:
    stored, points = Stored(field), field.points
    if whole:
        size = 2 * prod(field.values.shape) * field.values.dtype.itemsize
        check_room(label, "all its values", size, "Segment a smaller part of it.")
    values, missing = (stored, None) if is_streamed(field) and not whole else stored.rows()
    if isinstance(points, np.ndarray):
        points = points.__getitem__
    extent = np.array([(0, size - 1) for size in stored.sites[::-1]])
    return Piece(values, False, _INDICES if points is None else points, extent, missing)


class Stored:
    """Some layers of a field, across its first axis that has several. They are read on demand."""

    def __init__(self, field: ArrayField, layers: range | None = None) -> None:
        self._field, given = field, field.values
        shape = tuple(given.shape) if field.last_axis == "x" else tuple(given.shape)[:-1]
        self._axis = next((axis for axis, size in enumerate(shape) if size > 1), 0)
        self._layers = range(shape[self._axis]) if layers is None else layers
        shape = (*shape[: self._axis], len(self._layers), *shape[self._axis + 1 :])
        self.sites = (1, 1, 1, *(size for size in shape if size > 1 or len(shape) <= 3))[-3:]
        #: Blocks of layers that were read last, by their number. Copies for slabs share them.
        self._blocks: dict[int, Any] = {}

    def __getitem__(self, box: Box) -> Stored:
        """The layers of a slab, which is whole along the other axes."""
        axis = next(axis for axis, size in enumerate(self.sites) if size > 1)
        slab = Stored(self._field._replace(points=None), self._layers[box[axis]])
        slab.sites, slab._blocks = tuple(side.stop - side.start for side in box), self._blocks
        return slab

    def __getstate__(self) -> dict[str, Any]:
        """Another process gets these layers alone, where a slice of the values reads nothing."""
        state, given = {**vars(self), "_blocks": None}, self._field.values
        if isinstance(given, np.ndarray) or hasattr(given, "compute"):
            own = self._field._replace(values=given[self._index(self._layers)])
            state.update(_field=own, _layers=range(len(self._layers)))
        return state

    def read(self) -> tuple[Values, Mask | None]:
        """The values on the sites, and which are masked."""
        field, stored = self._field, self._stored()
        values = np.asarray(stored).reshape(*self.sites, -1)
        missing = None
        if np.ma.is_masked(stored):
            missing = stored.mask.reshape(values.shape).any(axis=-1)
        if field.last_axis != "vector":
            values = luminance(values)
        return np.require(values, _number_type(values.dtype), ["C", "A"]), missing

    def rows(self) -> tuple[Values, Mask | None]:
        values, missing = self.read()
        return values.reshape(-1, *values.shape[3:]), None if missing is None else missing.ravel()

    def portions(self) -> Iterator[tuple[Values, Mask | None]]:
        axis = next(axis for axis, size in enumerate(self.sites) if size > 1)
        box, size = [slice(0, size) for size in self.sites], self.sites[axis]
        for start in range(0, size, depth := max(SLAB * size // prod(self.sites), 1)):
            box[axis] = slice(start, min(start + depth, size))
            yield self[tuple(box)].rows()

    def _stored(self) -> Any:
        given, layers = self._field.values, self._layers
        chunks = getattr(given, "chunks", None)
        size = given.shape[self._axis]
        if not isinstance(chunks, tuple) or self._blocks is None or len(layers) == size:
            return self._fetch(layers)
        depth = int(np.max(chunks[self._axis]))
        room = _BLOCK * size // (prod(given.shape) * given.dtype.itemsize)
        if min(depth, room) < 2:
            return self._fetch(layers)
        depth = -(-depth // -(-depth // room))  # an even part of a chunk
        found = []
        for number in range(layers.start // depth, (layers.stop - 1) // depth + 1):
            block = range(size)[number * depth :][:depth]
            if number not in self._blocks:
                for far in [one for one in self._blocks if abs(one - number) > 1]:
                    del self._blocks[far]
                self._blocks[number] = self._fetch(block)
            wanted = range(max(layers.start - block.start, 0), layers.stop - block.start)
            found.append(self._blocks[number][self._index(wanted)])
        is_masked = any(map(np.ma.is_masked, found))
        return (np.ma if is_masked else np).concatenate(found, self._axis)

    def _fetch(self, layers: range) -> Any:
        given = self._field.values
        found = given[self._index(layers)]
        if hasattr(found, "compute"):  # Dask's threads do not survive a fork
            is_worker = multiprocessing.current_process().daemon
            found = found.compute(**{"scheduler": "synchronous"} if is_worker else {})
        if isinstance(given, np.memmap) and given.mode == "r" and hasattr(mmap, "MADV_DONTNEED"):
            found = np.array(found)  # so that the file's pages need not stay with the process
            given._mmap.madvise(mmap.MADV_DONTNEED)  # type: ignore[attr-defined]
        return found if isinstance(found, np.ma.MaskedArray) else np.asarray(found)

    def _index(self, layers: range) -> Any:
        cut = slice(layers.start, layers.stop)
        return (*[slice(None)] * self._axis, cut) if self._axis else cut


def _guessed_last_axis(array: Any, label: str, notes: list[Note]) -> str:
    shape = tuple(array.shape)
    if len(shape) not in (3, 4) or shape[-1] not in (3, 4):
        return "x"
    is_colour = array.dtype == np.uint8
    if min(shape[-3:-1]) >= _PICTURE_SIZE:
        is_colour = is_colour or array.dtype == np.uint16
        if array.dtype.kind == "f":
            portions = Stored(ArrayField(array, last_axis="vector")).portions()
            is_colour = all(
                out is None and 0 <= one.min() <= one.max() <= 1 for one, out in portions
            )
    taken = "is taken for colours, and gives their luminance"
    if not is_colour:
        taken = "might hold colours or vectors, but is taken for the x of a volume"
    notes.append(Note(label, f"its last axis, of length {shape[-1]}, {taken}. {_SAY}"))
    return "colour" if is_colour else "x"


def _number_type(kind: np.dtype[Any]) -> np.dtype[Any]:
    """One that numpy compares quickly, and that VTK has."""
    if kind.kind == "f":
        return np.dtype(np.float32 if kind.itemsize <= 4 else np.float64)
    return np.dtype(np.uint8) if kind.kind == "b" else kind.newbyteorder("=")
