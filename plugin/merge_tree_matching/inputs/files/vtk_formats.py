"""VTK's own file formats."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, tostring

from vtkmodules import vtkIOXML
from vtkmodules.vtkCommonDataModel import vtkPartitionedDataSet
from vtkmodules.vtkIOLegacy import vtkGenericDataObjectReader

from ...datasets.blocks import Place
from ...datasets.messages import vtk_messages
from ...datasets.text import text
from ...errors import InputError
from ...limits import check_tree_count
from ..fields.notes import Note
from ..fields.settings import FieldSettings
from .entry import TIME, Entry, Format, in_time_order, unreadable
from .listings import GROUPS, PARALLEL, existing, listed_names, parsed

_READERS: dict[str, Callable[[], Any]] = {
    ".vtu": vtkIOXML.vtkXMLUnstructuredGridReader,
    ".vtp": vtkIOXML.vtkXMLPolyDataReader,
    ".vti": vtkIOXML.vtkXMLImageDataReader,
    ".vtr": vtkIOXML.vtkXMLRectilinearGridReader,
    ".vts": vtkIOXML.vtkXMLStructuredGridReader,
    ".vtm": vtkIOXML.vtkXMLMultiBlockDataReader,
    ".vtpd": vtkIOXML.vtkXMLPartitionedDataSetReader,
    ".vtpc": vtkIOXML.vtkXMLPartitionedDataSetCollectionReader,
    ".pvtu": vtkIOXML.vtkXMLPUnstructuredGridReader,
    ".pvtp": vtkIOXML.vtkXMLPPolyDataReader,
    ".pvti": vtkIOXML.vtkXMLPImageDataReader,
    ".pvtr": vtkIOXML.vtkXMLPRectilinearGridReader,
    ".pvts": vtkIOXML.vtkXMLPStructuredGridReader,
    ".vtk": vtkGenericDataObjectReader,
}
_APPENDED = " (Debian 12's ParaView reads no appended data: choose the data mode Binary.)"


def read_vtk(path: Path, within: tuple[Path, ...] = ()) -> Any:
    ending = path.suffix.lower()
    if ending not in _READERS or path.resolve() in within:
        raise InputError(f"{within[-1]} lists {path}, which is no VTK dataset. Save it again.")
    if ending in (*GROUPS, *PARALLEL):
        names = listed_names(path)
        files = [existing(path, name) for name in names]  # VTK would pass over a missing one
        if ending in GROUPS and any("\\" in name for name in names):
            return _assembled(path)
        # VTK's reader would let a ghost layer of one tile overwrite the next tile.
        has_ghosts = ending in (".pvti", ".pvtr", ".pvts") and _declares_ghosts(parsed(path))
        if has_ghosts or any("\\" in name for name in names):
            return _pieces(path, files, (*within, path.resolve()))
    reader = _READERS[ending]()
    reader.SetFileName(os.fsencode(path))
    for kind in "Scalars", "Vectors", "Fields", "ColorScalars":  # legacy: only the first by default
        getattr(reader, f"ReadAll{kind}On", lambda: None)()
    try:
        return updated(reader, path, _APPENDED * (ending != ".vtk"))
    except InputError:
        for name in listed_names(path):  # to name the piece at fault
            read_vtk(existing(path, name), (*within, path.resolve()))
        raise


def updated(reader: Any, path: Path, hint: str = "") -> Any:
    with vtk_messages() as messages:
        reader.Update()
    data, said = reader.GetOutputDataObject(0), text(messages.GetOutput())
    if data is None or re.search(r"(?m)^ERROR|Error reading|Unexpected EOF", said):
        cause = re.search(r"(?m)^ERROR.*\n(?:\w+ \(\w+\): )?(.{1,160})", said)
        detail = f" (VTK: {cause[1].strip().rstrip('.')})" if cause else ""
        problem = f"it is damaged, or not what its ending says{detail}"
        raise unreadable(path, problem, f"Save it again.{hint}")
    return data


def blocks_in(entry: Entry) -> list[Entry]:
    """The blocks of a multiblock as entries; none if they cannot be read apart."""
    if entry.path.suffix.lower() not in (".vtm", ".vtpc"):
        return []
    root = parsed(entry.path)
    if len(root) != 1 or root.find(".//FieldData") is not None:
        return []

    def walk(group: Element, place: Place) -> Iterator[Entry]:
        for at, child in enumerate(group):
            inner = place.block(at, child.get("name", ""))
            names = [name for one in child.iter("DataSet") if (name := one.get("file"))]
            if child.tag == "Block" and names:
                yield from walk(child, inner)
                continue
            files = tuple(existing(entry.path, name) for name in names)
            yield entry._replace(files=files, parts=tuple(names), place=inner)

    blocks = list(walk(root[0], entry.place))
    return blocks if all(block.files for block in blocks) else []


def _declares_ghosts(root: Element) -> bool:
    return any(one.get("Name") == "vtkGhostType" for one in root.iter())


def _pieces(path: Path, files: list[Path], within: tuple[Path, ...]) -> Any:
    root, pieces = parsed(path), vtkPartitionedDataSet()
    for index, file in enumerate(files):
        piece = read_vtk(file, within)
        for tag, held in ("PPointData", piece.GetPointData()), ("PCellData", piece.GetCellData()):
            if (declared := root.find(f".//{tag}[@Scalars]")) is not None:
                held.SetActiveScalars(declared.get("Scalars"))
        pieces.SetPartition(index, piece)
    return pieces


def _assembled(path: Path) -> Any:
    """A group with backslashes in its paths, which VTK follows only on Windows."""
    root, reader = parsed(path), _READERS[path.suffix.lower()]()
    for one in root.iter("DataSet"):
        if name := one.get("file"):
            one.set("file", str(existing(path, name).absolute()))
    reader.SetFileName(os.fsencode(path))
    reader.ReadFromInputStringOn()
    reader.SetInputString(tostring(root, "unicode"))
    return updated(reader, path)


def _hdf_reader(path: Path) -> Any:
    from vtkmodules.vtkIOHDF import vtkHDFReader

    reader = vtkHDFReader()
    reader.SetFileName(os.fsencode(path))
    with path.open("rb") as file:
        is_hdf = file.read(4) == b"\x89HDF"
    with vtk_messages() as messages:
        if is_hdf:
            reader.UpdateInformation()
    if not is_hdf or "ERROR" in text(messages.GetOutput()):
        raise unreadable(
            path,
            "it is no VTKHDF file, or of a later version than this VTK reads",
            "Save it from ParaView as .vtkhdf, or as NetCDF or .npy.",
        )
    return reader


def _hdf_steps(entry: Entry, settings: FieldSettings) -> list[Entry]:
    from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

    reader = _hdf_reader(entry.path)
    times = reader.GetOutputInformation(0).Get(Pipeline.TIME_STEPS()) or ()
    check_tree_count(len(times))
    if len(times) < 2:
        return [entry]
    return in_time_order([entry.step((at,), {TIME: time}) for at, time in enumerate(times)], times)


def _read_hdf(entry: Entry, settings: FieldSettings, notes: list[Note]) -> Any:
    reader = _hdf_reader(entry.path)
    if entry.layer:
        reader.SetStep(entry.layer[0])
    return updated(reader, entry.path)


FORMATS = {
    **dict.fromkeys(_READERS, Format(lambda entry, *_: read_vtk(entry.path))),
    **dict.fromkeys([".vtkhdf", ".hdf"], Format(_read_hdf, _hdf_steps)),
}
