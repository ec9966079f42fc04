"""The format of a file, by its content or its ending. A new format is an opener with a row here."""

from __future__ import annotations

import re
from contextlib import suppress
from pathlib import Path

from ...errors import InputError
from . import solver_formats as solvers
from . import vtk_formats as vtk
from .entry import Format
from .hierarchies import hdf5_file, open_hdf5, open_matlab, open_zarr
from .netcdf import open_grib, open_netcdf
from .numpy_formats import NPY, open_npz
from .opened import labelled
from .picture_formats import open_esri, open_nifti, open_nrrd, open_photo
from .tables import open_table
from .tiff import open_tiff


def _family(endings: str, form: Format) -> dict[str, Format]:
    return dict.fromkeys(endings.split(), form)


OF_VTK = vtk.FORMATS | solvers.VTKHDF
_TABLE = labelled(open_table, is_read_whole=True)
#: Of a folder, only the first family that it holds is read: the rest are plots, logs and results.
_DATA = [
    OF_VTK,
    _family(".nc .nc4 .cdf .netcdf", labelled(open_netcdf)),
    {".npy": NPY, ".npz": labelled(open_npz, is_read_whole=True)},
    _family(".h5 .hdf5 .he5", labelled(open_hdf5)),
    _family(".tif .tiff .btf", labelled(open_tiff)),
    solvers.SOLVERS,
    _family(".zarr", labelled(open_zarr)),
    _family(".grib .grib2 .grb .grb2", labelled(open_grib)),
    _family(".nii .nii.gz", labelled(open_nifti))
    | _family(".nrrd .nhdr", labelled(open_nrrd, is_read_whole=True))
    | solvers.META_IMAGE,
    _family(".mat", labelled(open_matlab, is_read_whole=True)),
    _family(".asc", labelled(open_esri, is_read_whole=True)),
]
#: Either may be the data, with the other for its plots or its table. The more numerous is read.
_DATA_OR_NOT = [
    _family(".csv .tsv", _TABLE),
    _family(".png .jpg .jpeg", labelled(open_photo, is_read_whole=True)),
]
#: In a folder with anything else, these are remarks.
PLAIN_TEXT = _family(".txt .dat .xyz", _TABLE)
_FORMATS = {
    ending: form
    for family in [*_DATA, *_DATA_OR_NOT, PLAIN_TEXT]
    for ending, form in family.items()
}
ENDINGS = ", ".join(_FORMATS)

#: How a file of some ending starts.
_STARTS = {
    ".e": rb"CDF.*num_el_blk",
    ".nc": rb"CDF[\x01\x02\x05]",
    ".mat": rb"MATLAB \d",
    ".h5": rb"(.{512}|.{1024}|.{2048}|.{4096})?\x89HDF\r\n",
    ".tif": rb"II[*+]\0|MM\0[*+]",
    ".png": rb"\x89PNG|\xff\xd8\xff",
    ".npy": rb"\x93NUMPY",
    ".npz": rb"PK\x03\x04.{26}[^\0]*?\.npy",
    ".grib": rb".{0,80}GRIB...[\x01\x02]",
    ".nrrd": rb"NRRD\d",
    ".asc": rb"(?i)(\xef\xbb\xbf)?\s*n(cols|rows)\s+\d",
    ".mha": rb"ObjectType\s*=\s*Image",
}
_START = 8192
_PACKED = ".gz", ".bz2", ".xz", ".zst", ".zip", ".tar", ".tgz"
_ZARR_INDICES = ".zgroup", ".zarray", "zarr.json"


def ending_of(path: Path) -> str:
    """Its own, if that is a known one."""
    ending = "".join(path.suffixes[-2 if path.suffix.lower() == ".gz" else -1 :]).lower()
    return ending if ending in _FORMATS else ""


def is_zarr(path: Path) -> bool:
    return path.is_dir() and any((path / name).is_file() for name in _ZARR_INDICES)


def kind_of(path: Path) -> str:
    """The ending that fits its content, or else its own. Empty if neither is known."""
    own = ending_of(path)
    if is_zarr(path):
        return ".zarr"
    if own in solvers.SOLVERS or (own in OF_VTK and own != ".hdf"):
        return own
    with path.open("rb") as file:
        start = file.read(_START)
    found = next((one for one, form in _STARTS.items() if re.match(form, start, re.DOTALL)), "")
    if found == ".h5":
        return _kind_of_hdf5(path, own)
    found = found or (".txt" if own == ".asc" else own or vtk.ending_by_content(start))
    is_text = b"\0" not in start and b"\n" in start
    return found or ".txt" * (is_text and 3 * len(re.findall(rb"\d", start)) > len(start))


def _kind_of_hdf5(path: Path, own: str) -> str:
    """Many formats are HDF5 inside."""
    if own == ".mat" or own in _DATA[1]:
        return own
    with suppress(OSError, RuntimeError, ImportError), hdf5_file(str(path)) as file:
        marks = {"VTKHDF": ".vtkhdf", "num_el_blk": ".e", "CGNSLibraryVersion": ".cgns"}
        return next((ending for mark, ending in marks.items() if mark in file), ".h5")
    return own or ".h5"


def format_of(path: Path) -> Format:
    if not (kind := kind_of(path)):
        remedy = "Unpack it" if path.suffix.lower() in _PACKED else f"Save it as one of {ENDINGS}"
        raise InputError(f"{path} is of no known type. {remedy}.")
    return _FORMATS[kind]


def first_family(files: list[Path]) -> list[Path]:
    """Files of unknown endings are looked into only if no ending tells of data."""
    kinds = {file: ending_of(file) for file in files}
    if not any(kind in family for family in _DATA for kind in kinds.values()):
        for file in (file for file in files if not kinds[file]):
            with suppress(OSError):
                kinds[file] = kind_of(file)
    *data, tables, photos, texts = (
        [file for file in files if kinds[file] in family]
        for family in [*_DATA, *_DATA_OR_NOT, PLAIN_TEXT]
    )
    return next(filter(None, data), max(tables, photos, key=len) or texts)
