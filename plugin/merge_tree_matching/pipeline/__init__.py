"""VTK in and VTK out. Only this part imports VTK, and no part imports ParaView."""

from importlib.util import find_spec

if find_spec("vtkmodules") is None:
    raise ImportError(
        "Reading and writing VTK data needs VTK. Run this in pvpython, or `pip install vtk`."
    )
