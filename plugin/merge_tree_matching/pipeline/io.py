"""VTK files."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from vtkmodules import vtkIOXML
from vtkmodules.vtkCommonCore import vtkLogger, vtkOutputWindow, vtkStringOutputWindow
from vtkmodules.vtkIOLegacy import vtkGenericDataObjectReader

from ..errors import InputError
from ..files import PathLike, natural_order, replacing
from ..tree.merge_tree import MergeTree
from .arrays import text
from .blocks import Source, unique
from .field import Field, field_trees, fields_of
from .parts import Arcs, Part, RawField, Segmentation
from .reading import parts_of, trees_from_parts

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
_FORMATS = ", ".join(_READERS)


def read_trees(*paths: PathLike, tree_type: str = "auto") -> list[MergeTree]:
    """The trees in files of TTK's output, or in folders of such files, each with a unique name."""
    return trees_from_parts(parts_of(read_sources(paths)), tree_type)


def read_field_trees(
    *paths: PathLike, array: str | None = None, tree_type: str = "split"
) -> list[MergeTree]:
    """The tree of the scalar field in each file or block; see `trees_from_fields`."""
    return field_trees(_fields_in(paths), array, tree_type)


def read_trees_and_fields(
    paths: Iterable[PathLike], array: str | None, tree_type: str
) -> list[MergeTree]:
    """The trees of files that hold either. With an `array`, a segmentation counts as a field."""
    parts: list[Part] = []
    field_sources: list[int] = []

    def fields() -> Iterator[Field]:
        for number, source in enumerate(read_sources(paths)):
            try:
                found = parts_of([source], number)
                if array is None or not all(isinstance(part, Segmentation) for part in found):
                    parts.extend(found)
                    continue
            except RawField:
                pass
            for field in fields_of([source], number):
                field_sources.append(number)
                yield field

    trees = field_trees(fields(), array, "split" if tree_type == "auto" else tree_type)
    trees += trees_from_parts(parts, tree_type)
    sources = field_sources + [part.place.path[0] for part in parts if isinstance(part, Arcs)]
    trees = [trees[at] for at in sorted(range(len(trees)), key=sources.__getitem__)]
    for tree, name in zip(trees, unique([tree.name for tree in trees])):
        tree.name = name
    return trees


def _fields_in(paths: Iterable[PathLike]) -> Iterator[Field]:
    for number, source in enumerate(read_sources(paths)):
        yield from fields_of([source], number)


def read_sources(paths: Iterable[PathLike]) -> Iterator[Source]:
    for path in files_in(paths):
        yield Source(_read(path), f"File {text(str(path))}", str(path))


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
            files += files_in(_members(path))
            continue
        if not path.is_dir():
            files.append(path)
            continue
        found = [file for file in path.iterdir() if file.suffix.lower() in _READERS]
        found = [file for file in found if not file.is_dir() and not file.name.startswith(".")]
        if not found:
            raise InputError(f"The folder {path} holds no VTK file. Give files of type {_FORMATS}.")
        files += sorted(found, key=lambda file: natural_order(file.name))
    return files


def _read(path: Path) -> Any:
    if path.suffix.lower() not in _READERS:
        raise InputError(f"{path} is of no known type. Save it from ParaView as one of {_FORMATS}.")
    if path.suffix.lower() in (".vtm", ".vtpd", ".vtpc"):
        _members(path)  # VTK would pass over a block whose file is missing
    reader = _READERS[path.suffix.lower()]()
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


def _members(path: Path) -> list[Path]:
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


def write_vtk(data: Any, path: PathLike) -> None:
    """Write one dataset as XML with inline binary data, which every ParaView can read."""
    kind = data.GetClassName().removeprefix("vtk")
    writer = getattr(vtkIOXML, f"vtkXML{kind}Writer")()
    writer.SetInputData(data)
    writer.SetDataModeToBinary()
    writer.WriteToOutputStringOn()
    writer.Write()
    written = writer.GetOutputString()
    with replacing(path) as temporary:
        temporary.write_bytes(written if isinstance(written, bytes) else written.encode())
