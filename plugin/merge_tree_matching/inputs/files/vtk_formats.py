"""VTK's own file formats."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from vtkmodules import vtkIOXML
from vtkmodules.vtkCommonCore import vtkLogger, vtkOutputWindow, vtkStringOutputWindow
from vtkmodules.vtkIOLegacy import vtkGenericDataObjectReader

from ...errors import InputError

READERS: dict[str, Callable[[], Any]] = {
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
FORMATS = ", ".join(READERS)


def read_vtk(path: Path) -> Any:
    if path.suffix.lower() not in READERS:
        raise InputError(f"{path} is of no known type. Save it from ParaView as one of {FORMATS}.")
    if path.suffix.lower() in (".vtm", ".vtpd", ".vtpc"):
        listed_files(path)  # VTK would pass over a block whose file is missing
    reader = READERS[path.suffix.lower()]()
    reader.SetFileName(os.fsencode(path))
    for kind in "Scalars", "Vectors", "Fields":  # a legacy reader takes only the first by default
        getattr(reader, f"ReadAll{kind}On", lambda: None)()
    with _vtk_messages() as messages:
        reader.Update()
    data = reader.GetOutputDataObject(0)
    if data is None or "error" in messages.GetOutput().lower():
        raise InputError(
            f"{path} cannot be read: it is damaged, or not what its ending says. Save it again. "
            "(Debian 12's ParaView reads no appended data: choose the data mode Binary.)"
        )
    return data


def listed_files(path: Path) -> list[Path]:
    """The files that a multiblock or a time series lists."""
    try:
        names = [entry.get("file") for entry in ElementTree.parse(path).iter("DataSet")]
    except (ElementTree.ParseError, LookupError, ValueError, OSError) as error:
        raise InputError(f"{path} cannot be read ({error}). Save it again.") from None
    members = [path.parent / name for name in names if name]
    for member in members:
        if not member.is_file():
            raise InputError(f"{path} lists {member}, which is missing. Copy its folder too.")
        if member.suffix.lower() == ".pvd" or member.resolve() == path.resolve():
            raise InputError(f"{path} lists {member}, which is no dataset. Save it again.")
    return members


@contextmanager
def _vtk_messages() -> Iterator[Any]:
    """Collect what VTK would print: its readers tell of failure in no other reliable way."""
    before, messages = vtkOutputWindow.GetInstance(), vtkStringOutputWindow()
    verbosity = vtkLogger.GetCurrentVerbosityCutoff()
    vtkOutputWindow.SetInstance(messages)
    vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_OFF)
    try:
        yield messages
    finally:
        vtkLogger.SetStderrVerbosity(verbosity)
        vtkOutputWindow.SetInstance(before)
