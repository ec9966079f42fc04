"""A dataset as a VTK file."""

from __future__ import annotations

from typing import Any

from vtkmodules import vtkIOXML

from ...writing import PathLike, replacing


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
