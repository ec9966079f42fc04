"""The trees in a store that `write_trees` wrote."""

from __future__ import annotations

import json
import zlib
from pathlib import Path
from tokenize import TokenError
from typing import Any
from zipfile import BadZipFile, ZipFile

import numpy as np

from ...errors import InputError
from ...limits import check_member_count
from ...tree.merge_tree import MergeTree
from ...tree.packed import MARK, VERSION, unpacked
from ...writing import PathLike

_DAMAGE = BadZipFile, zlib.error, OSError, EOFError, RuntimeError
_MALFORMED = ValueError, LookupError, TypeError, AttributeError, SyntaxError, TokenError


def is_store(path: PathLike) -> bool:
    """By its content. The mark is the first array, so even a truncated store is known."""
    if Path(path).suffix.lower() != ".npz":
        return False
    try:
        with open(path, "rb") as file:
            return (
                f"{MARK}.npy".encode() in file.read(64) or f"{MARK}.npy" in ZipFile(file).namelist()
            )
    except (*_DAMAGE, ValueError):
        return False


def read_store(path: PathLike, tree_type: str = "auto") -> list[MergeTree]:
    """Trees that were stored without a name are named after the file."""
    try:
        with open(path, "rb") as file, np.lib.npyio.NpzFile(file) as archive:
            trees = _trees(archive, path)
    except InputError:
        raise
    except (*_DAMAGE, *_MALFORMED) as error:
        raise InputError(
            f"The store {path} is damaged ({error}). Copy it again, or save the trees again."
        ) from None
    if tree_type.lower() not in ("auto", trees[0].tree_type):
        raise InputError(
            f"The store {path} holds {trees[0].tree_type} trees, not {tree_type} trees. Ask for "
            "that tree type, or store the other kind from the fields."
        )
    return trees


def _trees(archive: Any, path: PathLike) -> list[MergeTree]:
    if (version := int(archive[MARK])) != VERSION:
        raise InputError(
            f"The store {path} is of version {version}, and this release reads version {VERSION}. "
            "Upgrade the package."
        )
    members = json.loads(archive["members"].tobytes())
    names, field_data = members["names"], members["field_data"]
    if not names:
        raise InputError(f"The store {path} holds no tree. Save one or more in it.")
    check_member_count(len(names))
    if members["tree_type"] not in ("split", "join"):
        raise ValueError("its tree type is unknown")
    trees = unpacked(archive, members["tree_type"])
    if not len(trees) == len(names) == len(field_data):
        raise ValueError("it has other trees than it lists")
    stem = Path(path).stem
    for index, (tree, name, own) in enumerate(zip(trees, names, field_data)):
        tree.name = str(name) or f"{stem}_{index}"
        tree.field_data = {
            key: tuple(value) if isinstance(value, list) else value for key, value in own.items()
        }
    return trees
