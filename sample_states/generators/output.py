"""Writes the sample data, as inline binary, which every ParaView reads."""

from __future__ import annotations

import shutil
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from vtkmodules.vtkCommonDataModel import vtkCompositeDataSet, vtkImageData, vtkMultiBlockDataSet
from vtkmodules.vtkIOXML import vtkXMLMultiBlockDataWriter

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
    group = vtkMultiBlockDataSet()
    for index, (name, member) in enumerate(members.items()):
        group.SetBlock(index, member)
        group.GetMetaData(index).Set(vtkCompositeDataSet.NAME(), name)
    emptied(path.with_suffix(""))
    writer = vtkXMLMultiBlockDataWriter()
    writer.SetFileName(str(path))
    writer.SetInputData(group)
    writer.SetDataModeToBinary()
    writer.Write()
