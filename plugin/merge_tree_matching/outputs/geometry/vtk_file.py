"""A dataset, or a group of them, as a VTK file."""

from __future__ import annotations

import re
import secrets
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from xml.etree import ElementTree
from xml.sax.saxutils import escape

from vtkmodules import vtkIOXML

from ...datasets.text import text
from ...errors import InputError
from ...writing import PathLike, check_writable, replacing

#: A dataset has the format of the first of these that it is or derives from.
_ENDINGS = {
    "ImageData": "vti",
    "RectilinearGrid": "vtr",
    "StructuredGrid": "vts",
    "PolyData": "vtp",
    "UnstructuredGrid": "vtu",
    "Table": "vtt",
}
_BLOCK_FILE = re.compile(r"(block|regions)(_\d+)+\.vt\w")
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_IN_ATTRIBUTE = {'"': "&quot;", "\n": "&#10;", "\r": "&#13;", "\t": "&#9;"}


def write_vtk(data: Any, path: PathLike) -> None:
    """Write XML with inline binary data, which every ParaView can read.

    A multiblock becomes a .vtm file, with its datasets in a folder beside it.
    """
    if data.IsA("vtkMultiBlockDataSet"):
        _write_group(data, Path(path))
        return
    writer = getattr(vtkIOXML, f"vtkXML{_kind(data, path)}Writer")()
    data, names = _with_stand_in_names(data)
    writer.SetInputData(data)
    writer.SetDataModeToBinary()
    writer.WriteToOutputStringOn()
    writer.Write()
    written = writer.GetOutputString()
    written = written if isinstance(written, bytes) else written.encode()
    for stand_in, name in names.items():
        written = written.replace(stand_in.encode(), escape(name, _IN_ATTRIBUTE).encode())
    with replacing(path) as temporary:
        temporary.write_bytes(written)


def _kind(data: Any, path: PathLike) -> str:
    for kind in _ENDINGS:
        if data.IsA(f"vtk{kind}"):
            return kind
    raise InputError(
        f"{path} cannot hold a {data.GetClassName()}. Convert it to an unstructured grid first."
    )


def _legal(name: str | bytes) -> str:
    """XML has no way to write most control characters."""
    return _NOT_IN_XML.sub(" ", text(name))


def _with_stand_in_names(given: Any) -> tuple[Any, dict[str, str]]:
    """A shallow copy that VTK's writer, which does not escape names, can take; and the names."""
    data, names = given.NewInstance(), {}
    data.ShallowCopy(given)

    def stand_in(name: str | bytes | None) -> str | None:
        if name is None or (isinstance(name, str) and re.fullmatch(r"[\w .:-]*", name)):
            return name
        made = f"name-{secrets.token_hex(12)}"
        names[made] = _legal(name)
        return made

    holders = ["Row"] if data.IsA("vtkTable") else ["Point", "Cell"]
    for holder in *holders, "Field":
        source, target = (getattr(one, f"Get{holder}Data")() for one in (given, data))
        target.Initialize()
        for index in range(source.GetNumberOfArrays()):
            array = source.GetAbstractArray(index)
            copy = array.NewInstance()
            (copy.ShallowCopy if array.IsA("vtkDataArray") else copy.DeepCopy)(array)
            copy.SetName(stand_in(array.GetName()))
            for at in range(array.GetNumberOfComponents() if array.HasAComponentName() else 0):
                copy.SetComponentName(at, stand_in(array.GetComponentName(at)))
            place = target.AddArray(copy)
            if holder != "Field" and source.IsArrayAnAttribute(index) >= 0:
                target.SetActiveAttribute(place, source.IsArrayAnAttribute(index))
    return data, names


def _write_group(group: Any, path: Path) -> None:
    """The list is written last, and only then do an earlier group's spare files go."""
    check_writable(path)
    folder = _folder_for(path)
    root = ElementTree.Element("VTKFile", type="vtkMultiBlockDataSet", version="1.0")
    blocks, written = ElementTree.SubElement(root, "vtkMultiBlockDataSet"), set()
    for element, place, data in _listed(group, blocks, "block"):
        file = folder / f"{place}.{_ENDINGS[_kind(data, path)]}"
        write_vtk(data, file)
        element.set("file", f"{text(folder.name)}/{file.name}")
        written.add(file)
    with replacing(path) as temporary:
        temporary.write_bytes(ElementTree.tostring(root, "unicode").encode())
    for file in set(folder.iterdir()) - written:
        if _BLOCK_FILE.fullmatch(file.name):
            file.unlink()


def _folder_for(path: Path) -> Path:
    """That of the same name, unless it holds something else, such as the inputs."""
    listed = path.read_text("utf-8", "replace") if path.exists() else ""
    for folder in path.with_suffix(""), path.with_name(f"{path.stem}_blocks"):
        try:
            if not folder.exists():
                folder.mkdir()
                return folder
            held = [one.name for one in folder.iterdir() if not one.name.startswith(".")]
            is_listed = f'"{escape(text(folder.name), _IN_ATTRIBUTE)}/' in listed
            if not held or (is_listed and all(map(_BLOCK_FILE.fullmatch, held))):
                return folder
        except OSError:
            continue
    raise InputError(
        f"{path} needs a folder of its own, {path.with_suffix('')}. Choose another name."
    )


def _listed(
    group: Any, parent: ElementTree.Element, place: str
) -> Iterator[tuple[ElementTree.Element, str, Any]]:
    """Lists the blocks under `parent`, and yields each dataset with its element and file name."""
    is_pieces = group.IsA("vtkPartitionedDataSet")
    for at in range(group.GetNumberOfPartitions() if is_pieces else group.GetNumberOfBlocks()):
        block = group.GetPartitionAsDataObject(at) if is_pieces else group.GetBlock(at)
        element = ElementTree.SubElement(parent, "DataSet", index=str(at))
        if not is_pieces and group.HasMetaData(at):
            element.set("name", _legal(group.GetMetaData(at).Get(group.NAME()) or ""))
        if block is not None and block.IsA("vtkCompositeDataSet"):
            element.tag = "Block" if block.IsA("vtkMultiBlockDataSet") else "Piece"
            yield from _listed(block, element, f"{place}_{at}")
        elif block is not None:
            yield element, f"{place}_{at}", block
