"""The format of a file, by its ending. A new format is a module with an entry here."""

from __future__ import annotations

from pathlib import Path

from ...errors import InputError
from . import csv_grids, netcdf, numpy_formats, picture_formats, vtk_formats
from .entry import Format

#: Of a folder, only the first family that it holds is read: the rest are plots, logs and results.
_DATA = [
    vtk_formats.FORMATS,
    netcdf.FORMATS,
    numpy_formats.FORMATS,
    netcdf.HDF5,
    picture_formats.TIFF,
]
#: Either may be the data, with the other for its plots or its table. The more numerous is read.
_DATA_OR_NOT = [csv_grids.FORMATS, picture_formats.PHOTOS]
FAMILIES = [*_DATA, *_DATA_OR_NOT]
ENDINGS = ", ".join(ending for family in FAMILIES for ending in family)


def format_of(path: Path) -> Format:
    for family in FAMILIES:
        if path.suffix.lower() in family:
            return family[path.suffix.lower()]
    raise InputError(f"{path} is of no known type. Save it as one of {ENDINGS}.")


def first_family(files: list[Path]) -> list[Path]:
    found = [[file for file in files if file.suffix.lower() in family] for family in FAMILIES]
    return next(filter(None, found[: len(_DATA)]), max(found[len(_DATA) :], key=len))
