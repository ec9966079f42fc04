"""VTK's own file formats."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, tostring

from ...datasets.blocks import Place
from ...datasets.messages import vtk_messages
from ...datasets.text import text
from ...errors import InputError, library
from .entry import Entry, Format, unreadable
from .listings import GROUPS, PARALLEL, existing, listed_names, parsed

#: As the files and the classes of their readers name them.
_TYPES = {
    ".vtu": "UnstructuredGrid",
    ".vtp": "PolyData",
    ".vti": "ImageData",
    ".vtr": "RectilinearGrid",
    ".vts": "StructuredGrid",
    ".vtm": "MultiBlockData",
    ".vtpd": "PartitionedDataSet",
    ".vtpc": "PartitionedDataSetCollection",
}
_TYPES |= {ending: "P" + _TYPES[f".{ending[2:]}"] for ending in PARALLEL}
_APPENDED = " (Debian 12's ParaView reads no appended data: choose the data mode Binary.)"


def vtk_object(module: str, name: str) -> Any:
    return getattr(
        library(f"vtkmodules.vtk{module}", "Reading VTK's formats", "vtk"), f"vtk{name}"
    )()


def ending_by_content(start: bytes) -> str:
    if start.startswith(b"# vtk DataFile"):
        return ".vtk"
    found = re.search(rb'<VTKFile[^>]* type="(\w+)"', start)
    return next((one for one in _TYPES if found and _TYPES[one].encode() == found[1]), "")


def _reader(ending: str) -> Any:
    if ending == ".vtk":
        return vtk_object("IOLegacy", "GenericDataObjectReader")
    return vtk_object("IOXML", f"XML{_TYPES[ending]}Reader")


def read_vtk(path: Path, within: tuple[Path, ...] = ()) -> Any:
    if (ending := path.suffix.lower()) not in FORMATS:
        with path.open("rb") as file:
            ending = ending_by_content(file.read(1024))
    if not ending or path.resolve() in within:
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
    reader = _reader(ending)
    reader.SetFileName(os.fsencode(path))
    for kind in "Scalars", "Vectors", "Fields", "ColorScalars":  # legacy: only the first by default
        getattr(reader, f"ReadAll{kind}On", lambda: None)()
    try:
        return updated(reader, path, _APPENDED * (ending != ".vtk"))
    except InputError:
        for name in listed_names(path):  # to name the piece at fault
            read_vtk(existing(path, name), (*within, path.resolve()))
        raise


def updated(reader: Any, path: Path, hint: str = "", time: float | None = None) -> Any:
    with vtk_messages() as messages:
        reader.Update() if time is None else reader.UpdateTimeStep(time)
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
    root, pieces = parsed(path), vtk_object("CommonDataModel", "PartitionedDataSet")
    for index, file in enumerate(files):
        piece = read_vtk(file, within)
        for tag, held in ("PPointData", piece.GetPointData()), ("PCellData", piece.GetCellData()):
            if (declared := root.find(f".//{tag}[@Scalars]")) is not None:
                held.SetActiveScalars(declared.get("Scalars"))
        pieces.SetPartition(index, piece)
    return pieces


def _assembled(path: Path) -> Any:
    """A group with backslashes in its paths, which VTK follows only on Windows."""
    root, reader = parsed(path), _reader(path.suffix.lower())
    for one in root.iter("DataSet"):
        if name := one.get("file"):
            one.set("file", str(existing(path, name).absolute()))
    reader.SetFileName(os.fsencode(path))
    reader.ReadFromInputStringOn()
    reader.SetInputString(tostring(root, "unicode"))
    return updated(reader, path)


FORMATS = dict.fromkeys([*_TYPES, ".vtk"], Format(lambda entry, *_: read_vtk(entry.path)))
