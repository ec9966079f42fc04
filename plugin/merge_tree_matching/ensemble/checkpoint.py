"""A file of finished tiles, from which a killed run goes on. `docs/cli.md` has the format."""

from __future__ import annotations

import hashlib
import json
import os
import struct
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from ..distances.options import Options
from ..errors import InputError
from ..tree.branches import Branches, Floats
from ..writing import PathLike, replacing
from .tiles import FIELDS, Solved, Tile

_FORMAT = {"format": "merge-tree-matching checkpoint", "version": 1}
_WORD = struct.Struct("<I")
_REMEDY = "Name another file, or delete this one to start again."


class Checkpoint:
    def __init__(self, path: PathLike, trees: Sequence[Branches], options: Options) -> None:
        self._path = Path(path)
        header = {**_FORMAT, "trees": digest(trees), **asdict(options)}
        if not self._path.is_file() or not self._path.stat().st_size:
            with replacing(self._path) as temporary:
                temporary.write_bytes(json.dumps(header).encode() + b"\n")
        try:
            self._file = self._path.open("r+b")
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
        self._file.write(record + _WORD.pack(zlib.crc32(record)))
        self._file.flush()

    def close(self) -> None:
        os.fsync(self._file.fileno())
        self._file.close()

    def _check(self, header: dict[str, Any]) -> None:
        try:
            found = json.loads(self._file.readline(4096))
        except ValueError:
            found = None
        if not isinstance(found, dict) or found.get("format") != _FORMAT["format"]:
            raise InputError(f"{self._path} exists and is no checkpoint. Name another file.")
        for key, wanted in header.items():
            if found.get(key) != wanted:
                other = f"another {key.replace('_', ' ')}, {found.get(key)}"
                if key == "trees":
                    other = "other trees, or trees in another order or simplified otherwise"
                raise InputError(f"The checkpoint {self._path} was made with {other}. {_REMEDY}")


def digest(trees: Sequence[Branches]) -> str:
    state = hashlib.sha256()
    for tree in trees:
        state.update(np.array([tree.size, *tree.leaf, *tree.saddle, *tree.elder], "<f8").tobytes())
    return state.hexdigest()
