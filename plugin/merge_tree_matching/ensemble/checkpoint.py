"""A file of finished tiles, from which a killed run goes on. `docs/cli.md` has the format."""

from __future__ import annotations

import hashlib
import json
import os
import struct
import zlib
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..distances.options import Options
from ..errors import InputError
from ..tree.branches import Branches, Floats
from ..tree.merge_tree import MergeTree
from ..writing import PathLike, replacing
from .tiles import FIELDS, Solved, Tile

Header = dict[str, Any]

_FORMAT = "merge-tree-matching checkpoint"
_WORD = struct.Struct("<I")
_REMEDY = "Name another file, or delete this one to start again."
_DEFAULTS = {"maximum_move": 0, "rows": 0}
_OTHER = {
    "rows": "a matrix of another shape",
    "trees": "other trees, or trees in another order or simplified otherwise",
    "positions": "trees whose leaves lie elsewhere, or with other periods, under a maximum move",
}


class Checkpoint:
    def __init__(self, path: PathLike, header: Header) -> None:
        self._path = Path(path)
        if not self._path.is_file() or not self._path.stat().st_size:
            with replacing(self._path) as temporary:
                temporary.write_bytes(json.dumps(header).encode() + b"\n")
        try:
            self._file = self._path.open("r+b", buffering=0)  # a failed write must not linger
        except OSError as error:
            raise InputError(
                f"The checkpoint {self._path} cannot be opened ({error.strerror}). "
                "Name a file that you can write."
            ) from None
        try:
            self._check(header)
        except InputError:
            self.close()
            raise

    def finished(self, tiles: Sequence[Tile]) -> Iterator[Solved]:
        """The tiles on file. A torn or damaged record, and all after it, are cut off."""
        end = self._file.tell()
        while len(head := self._file.read(_WORD.size)) == _WORD.size:
            (number,) = _WORD.unpack(head)
            body = self._file.read(8 * FIELDS * tiles[number].size) if number < len(tiles) else b""
            if not body or self._file.read(_WORD.size) != _WORD.pack(zlib.crc32(head + body)):
                break
            end = self._file.tell()
            yield number, np.frombuffer(body, dtype="<f8").reshape(-1, FIELDS)
        self._file.seek(end)
        self._file.truncate()

    def add(self, number: int, solved: Floats) -> None:
        record = _WORD.pack(number) + solved.astype("<f8").tobytes()
        rest = record + _WORD.pack(zlib.crc32(record))
        try:
            while rest:
                rest = rest[self._file.write(rest) :]
        except OSError as error:
            raise self._cannot_grow(error) from None

    def close(self) -> None:
        try:
            with self._file:
                os.fsync(self._file.fileno())
        except OSError as error:  # a network file system may tell of a full disk only now
            raise self._cannot_grow(error) from None

    def _cannot_grow(self, error: OSError) -> InputError:
        return InputError(
            f"The checkpoint {self._path} cannot grow ({error.strerror or error}). The pairs in it "
            "are kept. Free some space, raise the limit on file size, or move it to another disk, "
            "and run again to go on from there."
        )

    def _check(self, header: Header) -> None:
        try:
            found = json.loads(self._file.readline(4096))
        except ValueError:
            found = None
        if not isinstance(found, dict) or found.get("format") != _FORMAT:
            raise InputError(f"{self._path} exists and is no checkpoint. Name another file.")
        if found.get("version") in (1, 2, 3):  # the version follows from the other entries
            found = {**_DEFAULTS, **found, "version": header["version"]}
        for key, wanted in {**_DEFAULTS, **header}.items():
            if found.get(key) != wanted:
                other = _OTHER.get(key, f"another {key.replace('_', ' ')}, {found.get(key)}")
                raise InputError(f"The checkpoint {self._path} was made with {other}. {_REMEDY}")


def header_of(trees: Iterable[Branches], options: Options, rows: int = 0) -> Header:
    """`rows` counts the first trees, if only they are compared with only the rest.

    That makes it version 3, and a maximum move version 2, as an earlier reader would overlook them.
    """
    header = {
        "format": _FORMAT,
        "version": 1,
        "trees": digest(trees),
        "metric": options.metric,
        "method": options.method,
        "search_limit": options.search_limit,
    }
    if options.maximum_move:
        header.update(version=2, maximum_move=options.maximum_move, positions=_positions(trees))
    if rows:
        header.update(version=3, rows=rows)
    return header


def fingerprint(trees: list[MergeTree], options: Options) -> tuple[str, str]:
    """Equal for two ensembles if all is equal that their distances depend on."""
    prepared = options.prepared(trees)
    return digest(prepared), _positions(prepared) if options.maximum_move else ""


def _positions(trees: Iterable[Branches]) -> str:
    state = hashlib.sha256()
    for tree in trees:
        state.update(np.array(tree.places, "<f8").tobytes())
        if any(tree.periods):  # so that the digest of trees without periods stays as it was
            state.update(np.array(tree.periods, "<f8").tobytes())
    return state.hexdigest()


def digest(trees: Iterable[Branches]) -> str:
    state = hashlib.sha256()
    for tree in trees:
        state.update(np.array([tree.size, *tree.leaf, *tree.saddle, *tree.elder], "<f8").tobytes())
    return state.hexdigest()
