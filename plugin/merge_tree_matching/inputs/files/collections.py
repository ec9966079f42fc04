"""The files that folders and collections stand for."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path

from ...errors import InputError
from ...writing import PathLike
from .order import natural_order
from .vtk_formats import FORMATS, READERS, listed_files


def files_in(paths: Iterable[PathLike]) -> list[Path]:
    """Files as given, the steps of a .pvd, and for a folder its VTK files in natural order."""
    files = []
    for given in paths:
        if not isinstance(given, (str, os.PathLike)):
            raise InputError(f"{given!r} is no path. Give each file or folder as an argument.")
        path = Path(given)
        if not os.access(path, os.R_OK):
            problem = "cannot be read" if os.path.exists(path) else "does not exist"
            raise InputError(f"{path} {problem}. Check the path and its permissions.")
        if path.suffix.lower() == ".pvd":
            files += files_in(listed_files(path))
            continue
        if not path.is_dir():
            files.append(path)
            continue
        found = [file for file in path.iterdir() if file.suffix.lower() in READERS]
        found = [file for file in found if not file.is_dir() and not file.name.startswith(".")]
        if not found:
            raise InputError(f"The folder {path} holds no VTK file. Give files of type {FORMATS}.")
        files += sorted(found, key=lambda file: natural_order(file.name))
    return files
