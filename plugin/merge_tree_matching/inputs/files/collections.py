"""The files that folders and collections stand for."""

from __future__ import annotations

import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from ...errors import InputError, MergeTreeNotice, several, warn
from ...writing import PathLike
from . import cinema
from .entry import Entry
from .formats import ENDINGS, OF_VTK, PLAIN_TEXT, ending_of, first_family, is_zarr
from .listings import PARALLEL, SERIES, listed_names, named_by, steps_of
from .order import sorted_naturally
from .saved_matrix import is_saved_matrix
from .tree_store import is_store


def entries_in(paths: Iterable[PathLike]) -> list[Entry]:
    """Files as given, the steps of a collection, and for a folder its files in natural order."""
    checked = [_checked(path) for path in paths]
    entries = []
    for path in _without_pieces(checked):
        if (index := cinema.index_of(path)) is not None:
            entries += cinema.rows_of(index)
            continue
        for file in _files_of(path) if path.is_dir() and not is_zarr(path) else [path]:
            entries += steps_of(file) if file.suffix.lower() in SERIES else [Entry((file,))]
    return entries


def _checked(given: PathLike) -> Path:
    if not isinstance(given, (str, os.PathLike)):
        raise InputError(f"{given!r} is no path. Give each file or folder as an argument.")
    path = Path(given)
    if not os.access(path, os.R_OK):
        problem = "cannot be read" if os.path.exists(path) else "does not exist"
        raise InputError(f"{path} {problem}. Check the path and its permissions.")
    return path


def _files_of(folder: Path) -> list[Path]:
    """Without those that another of them lists."""
    names = [file.name for file in folder.iterdir() if not file.is_dir() or is_zarr(file)]
    files = [folder / name for name in sorted_naturally(names) if not name.startswith(".")]
    listed = {os.path.abspath(named_by(one, name)) for one in files for name in listed_names(one)}
    files = [file for file in files if os.path.abspath(file) not in listed]
    found = [file for file in files if file.suffix.lower() in (*SERIES, *OF_VTK)]
    stores = list(filter(is_store, files))  # as saved matrices are, they are mostly results
    files = [file for file in files if file not in stores and not is_saved_matrix(file)]
    found = found or first_family(files) or stores
    known = [file for file in files if ending_of(file) not in ("", *PLAIN_TEXT)]
    if not found:
        raise InputError(
            f"The folder {folder} holds no VTK file, nor any other field. Give files of type "
            f"{ENDINGS}."
        )
    if others := sorted(file.name for file in set(known).difference(found)):
        warn(
            f"The folder {folder} also holds {several(others)}, of another kind than "
            f"{found[0].name}. Such files are read only if they are named.",
            MergeTreeNotice,
        )
    return found


def _without_pieces(paths: list[Path]) -> list[Path]:
    """A shell pattern matches the pieces of a parallel file too, or those alone."""
    wholes: dict[str, Path] = {}
    for folder in {path.parent for path in paths if f".p{path.suffix[1:].lower()}" in PARALLEL}:
        with suppress(OSError):
            for index in (one for one in folder.iterdir() if one.suffix.lower() in PARALLEL):
                with suppress(InputError, OSError):
                    pieces = [named_by(index, name) for name in listed_names(index)]
                    wholes.update(dict.fromkeys(map(os.path.abspath, pieces), index))
    given = set(map(os.path.abspath, paths))
    kept, dropped, alone = [], [], []
    for path in paths:
        whole = wholes.get(os.path.abspath(path))
        if whole is not None and os.path.abspath(whole) in given:
            dropped.append(f"{path} (of {whole.name})")
            continue
        kept.append(path)
        if whole is not None and len(listed_names(whole)) > 1:
            alone.append(f"{path} (of {whole.name})")
    if dropped:
        warn(f"{several(dropped)}: a piece is read only with its whole.", MergeTreeNotice)
    if alone:
        warn(
            f"{several(alone)}: a piece is taken for a whole field. Give the parallel file instead."
        )
    return kept
