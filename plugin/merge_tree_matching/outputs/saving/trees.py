"""Trees in a file: a store, or TTK's form."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any
from zipfile import ZIP_STORED

import numpy as np
from numpy.typing import NDArray

from ...ensemble.members import checked_members
from ...errors import InputError, require_vtk
from ...tree.merge_tree import MergeTree
from ...tree.packed import MARK, VERSION, packed
from ...writing import PathLike
from ..tables.matrix_files import write_archive

ENDINGS = ".npz", ".vtm"


def write_trees(trees: Iterable[MergeTree] | MergeTree, path: PathLike) -> None:
    """Save trees of one type for `read_trees`: all of them as .npz, or in TTK's form as .vtm."""
    ending = Path(path).suffix.lower()
    if ending not in ENDINGS:
        raise InputError(f"Trees cannot be saved as {path}. End the name in .npz or .vtm.")
    members = checked_members(trees, "The trees to save")
    if ending == ".npz":
        write_archive(_arrays(members), path, ZIP_STORED)  # inflating would be most of the opening
        return
    require_vtk()
    from ..geometry.tree_group import trees_to_vtk
    from ..geometry.vtk_file import write_vtk

    write_vtk(trees_to_vtk(members), path)


def _arrays(trees: list[MergeTree]) -> Iterator[tuple[str, NDArray[Any]]]:
    members = {
        "tree_type": trees[0].tree_type,
        "names": [tree.name for tree in trees],
        "field_data": [tree.field_data for tree in trees],
    }
    yield MARK, np.array(VERSION)
    yield "members", np.frombuffer(json.dumps(members, default=_plain).encode(), np.uint8)
    for name, array in packed(trees).items():
        narrow = {"f": np.float32, "i": np.int32}.get(array.dtype.kind, array.dtype)
        with np.errstate(over="ignore"):
            smaller = array.astype(narrow)
        yield name, smaller if np.array_equal(smaller, array) else array


def _plain(value: object) -> object:
    if isinstance(value, (np.ndarray, np.generic)) and value.dtype.kind in "biufU":
        return value.tolist()
    raise InputError(
        f"A tree's field data holds {value!r}, which cannot be saved. Make it a number, a text "
        "or a tuple of numbers."
    )
