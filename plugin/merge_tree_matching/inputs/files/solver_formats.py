"""Other formats that VTK reads, most with time steps. The blocks of a step are one domain."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from ...datasets.blocks import Source, blocks_of
from ...datasets.messages import vtk_messages
from ...datasets.text import text
from ...errors import InputError
from ...limits import check_member_count
from ..fields.notes import Note
from ..fields.settings import FieldSettings
from ..labelled.dataset import TIME
from .entry import Entry, Format, in_time_order, unreadable
from .netcdf import check_whole
from .vtk_formats import updated, vtk_object

#: Gives a reader that knows its file and will read all its arrays.
Opener = Callable[[Path], Any]


def _informed(reader: Any, path: Path, kind: str, starts: bytes = b"") -> Any:
    """Some readers crash on a file that does not even start as theirs do."""
    with path.open("rb") as file:
        fits = re.match(starts, file.read(1024), re.DOTALL)
    (getattr(reader, "SetCaseFileName", None) or reader.SetFileName)(os.fsencode(path))
    with vtk_messages() as messages:
        if fits:
            reader.UpdateInformation()
    if not fits or "ERROR" in text(messages.GetOutput()):
        problem = f"it is damaged, no {kind} file, or of a later version than this VTK reads"
        raise unreadable(path, problem)
    return reader


def _hdf(path: Path) -> Any:
    return _informed(vtk_object("IOHDF", "HDFReader"), path, "VTKHDF", rb"\x89HDF")


def _exodus(path: Path) -> Any:
    check_whole(path)
    reader = _informed(vtk_object("IOExodus", "ExodusIIReader"), path, "Exodus", rb"CDF|\x89HDF")
    for kind in reader.NODAL, reader.ELEM_BLOCK:
        reader.SetAllArrayStatus(kind, 1)
    reader.GenerateObjectIdCellArrayOff()
    return reader


def _ensight(path: Path) -> Any:
    reader = vtk_object("IOEnSight", "GenericEnSightReader")
    return _informed(reader, path, "EnSight", rb"(?i).*FORMAT")


def _cgns(path: Path) -> Any:
    reader = _informed(vtk_object("IOCGNSReader", "CGNSReader"), path, "CGNS", rb"\x89HDF|.{4}ADF")
    reader.EnableAllBases()
    reader.EnableAllPointArrays()
    reader.EnableAllCellArrays()
    return reader


def _foam(path: Path) -> Any:
    """A case that is not put together again lies in a folder for each processor."""
    is_parted = (path.parent / "processor0").is_dir()
    is_parted &= sum(bool(re.match(r"\d", one.name)) for one in path.parent.iterdir()) < 2
    reader = vtk_object(
        *("IOParallel", "POpenFOAMReader") if is_parted else ("IOGeometry", "OpenFOAMReader")
    )
    if is_parted:
        reader.SetCaseType(0)
    reader.CreateCellToPointOff()
    return _informed(reader, path, "OpenFOAM")


def _times(reader: Any) -> tuple[float, ...]:
    key = vtk_object("CommonExecutionModel", "StreamingDemandDrivenPipeline").TIME_STEPS()
    return tuple(reader.GetOutputInformation(0).Get(key) or ())


def _steps(opener: Opener, entry: Entry, settings: FieldSettings) -> list[Entry]:
    check_member_count(len(times := _times(opener(entry.path))))
    if len(times) < 2:
        return [entry]
    return in_time_order([entry.step((at,), {TIME: time}) for at, time in enumerate(times)], times)


def _step(opener: Opener, entry: Entry, *_: Any) -> Any:
    reader, time = opener(entry.path), None
    if entry.layer and (
        by_number := getattr(reader, "SetStep", getattr(reader, "SetTimeStep", None))
    ):
        by_number(entry.layer[0])
    elif entry.layer:
        time = _times(reader)[entry.layer[0]]
    return updated(reader, entry.path, time=time)


def _domain(opener: Opener, entry: Entry, settings: FieldSettings, notes: list[Note]) -> Any:
    """Without the blocks of fewer dimensions, which are its boundaries."""
    data = _step(opener, entry)
    if settings.blocks == "members":
        return data
    blocks = [block.data for block in blocks_of([Source(data, entry.label)])]
    blocks = [one for one in blocks if one is not None and one.GetNumberOfCells()]
    if not blocks:
        raise InputError(f"{entry.label} holds no mesh. Copy the files that belong to it too.")
    most = max(one.GetCell(0).GetCellDimension() for one in blocks)
    whole = vtk_object("CommonDataModel", "PartitionedDataSet")
    for one in (one for one in blocks if one.GetCell(0).GetCellDimension() == most):
        one.GetFieldData().Initialize()  # the solver's records, and no columns
        whole.SetPartition(whole.GetNumberOfPartitions(), one)
    return whole


def _meta_image(entry: Entry, *_: Any) -> Any:
    """VTK 9.1 gives whatever was in memory for the values that a file has lost."""
    path, reader = entry.path, vtk_object("IOImage", "MetaImageReader")
    image = updated(_informed(reader, path, "MetaImage", rb".*NDims\s*=\s*[23]\s"), path)
    with path.open("rb") as file:
        header = file.read(1 << 16)
    if named := re.search(rb"ElementDataFile\s*=\s*(?!LIST|.*%)(.*?)\s?\n", header + b"\n"):
        is_local = named[1].upper() == b"LOCAL"
        held = (path if is_local else path.parent / os.fsdecode(named[1])).stat().st_size
        size = image.GetNumberOfPoints() * image.GetScalarSize() * reader.GetNumberOfComponents()
        if re.search(rb"CompressedData\s*=\s*[Tt1]", header):
            size = int((re.findall(rb"CompressedDataSize\s*=\s*(\d+)", header) or [0])[0])
        if held - named.end() * is_local < size:
            raise unreadable(path, "it is cut short", "Copy it again.")
    return image


def _of_solver(opener: Opener) -> Format:
    return Format(partial(_domain, opener), partial(_steps, opener))


VTKHDF = dict.fromkeys([".vtkhdf", ".hdf"], Format(partial(_step, _hdf), partial(_steps, _hdf)))
META_IMAGE = dict.fromkeys([".mha", ".mhd"], Format(_meta_image))
SOLVERS = {
    **dict.fromkeys([".e", ".exo", ".ex2", ".exii", ".exoii"], _of_solver(_exodus)),
    ".case": _of_solver(_ensight),
    ".cgns": _of_solver(_cgns),
    ".foam": _of_solver(_foam),
}
