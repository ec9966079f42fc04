"""Writes the sample data, as inline binary, which every ParaView reads."""

from __future__ import annotations

import shutil
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
from numpy.typing import NDArray
from vtkmodules.vtkCommonDataModel import vtkImageData

from merge_tree_matching import write_vtk
from merge_tree_matching.datasets.arrays import add_arrays


def image(values: NDArray[Any], name: str, spacing: float, **field_data: float) -> Any:
    data = vtkImageData()
    data.SetDimensions(values.shape[1], values.shape[0], 1)
    data.SetSpacing(spacing, spacing, spacing)
    add_arrays(data.GetPointData(), {name: values.astype(np.float32).ravel()})
    data.GetPointData().SetActiveScalars(name)
    add_arrays(data.GetFieldData(), {key: np.array([one]) for key, one in field_data.items()})
    return data


def rounded(values: NDArray[Any], bits: int) -> NDArray[Any]:
    """Fewer digits compress better."""
    return np.round(values * 2**bits) / 2**bits


def emptied(folder: Path) -> Path:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    return folder


def write_ensemble(members: dict[str, Any], path: Path) -> None:
    """A file for each member, under its name, in a folder beside the list."""
    folder = emptied(path.with_suffix(""))
    ending = ".vti" if all(one.IsA("vtkImageData") for one in members.values()) else ".vtp"
    for name, member in members.items():
        write_vtk(member, folder / f"{name}{ending}")
    write_list({name: f"{folder.name}/{name}{ending}" for name in members}, path)


def write_list(files: dict[str, str], path: Path) -> None:
    """A .vtm, which gives the members their order."""
    root = ElementTree.Element("VTKFile", type="vtkMultiBlockDataSet", version="1.0")
    blocks = ElementTree.SubElement(root, "vtkMultiBlockDataSet")
    for index, (name, file) in enumerate(files.items()):
        ElementTree.SubElement(blocks, "DataSet", index=str(index), name=name, file=file)
    ElementTree.indent(root)
    path.write_text(ElementTree.tostring(root, "unicode") + "\n")
