"""Views and colours that the sample scripts share."""

from __future__ import annotations

import os
import sys
from pathlib import Path
from typing import Any

from paraview import servermanager
from paraview import simple as pv
from portable_state import portable
from vtkmodules.vtkRenderingOpenGL2 import vtkOpenGLRenderWindow

from merge_tree_matching.outputs.drawing.ramp import RAMP

INK = [0.12, 0.12, 0.15]
_HERE = Path(__file__).resolve().parent
#: Where the state and the picture go: the folder that is given, or this one.
_TARGET = Path(sys.argv[1]).resolve() if sys.argv[1:] else _HERE


def start() -> Any:
    """A layout. Files are named relative to this folder, so that the state can move with it."""
    os.chdir(_HERE)
    # In software OpenGL, multisampling leaves specks around text.
    vtkOpenGLRenderWindow.SetGlobalMaximumNumberOfMultiSamples(0)
    pv._DisableFirstRenderCameraReset()
    return pv.CreateLayout("Sample")


def flat_view(layout: Any, cell: int, title: str = "", kind: str = "RenderView") -> Any:
    view = pv.CreateView(kind)
    view.UseColorPaletteForBackground = 0
    view.Background = [1, 1, 1]
    view.OrientationAxesVisibility = 0
    view.InteractionMode = "2D"
    view.CameraParallelProjection = 1
    pv.AssignViewToLayout(view, layout, cell)
    if title:
        pv.Show(
            pv.Text(registrationName="caption", Text=title),
            view,
            Color=INK,
            FontSize=20,
            WindowLocation="Upper Center",
        )
    return view


def frame(view: Any, x: float, y: float, half_height: float) -> None:
    view.CameraFocalPoint = view.CenterOfRotation = [x, y, 0]
    view.CameraPosition = [x, y, 10 * half_height]
    view.CameraParallelScale = half_height


def frame_whole(view: Any, port: Any, aspect: float, margin: float) -> None:
    """All of an output, in a view that is `aspect` times as wide as it is high."""
    left, right, bottom, top = port.GetDataInformation().GetBounds()[:4]
    height = max((right - left) / aspect, top - bottom)
    frame(view, (left + right) / 2, (bottom + top) / 2, margin * height / 2)


def axes(view: Any, x_title: str, y_title: str, labelled: int) -> None:
    grid = view.AxesGrid
    grid.Visibility, grid.AxesToLabel, grid.GridColor = 1, labelled, [0.93, 0.93, 0.93]
    grid.XTitle, grid.YTitle = x_title, y_title
    for name in "XTitle", "YTitle", "XLabel", "YLabel":
        setattr(grid, f"{name}Color", INK)
        setattr(grid, f"{name}FontSize", 16)


def chart(layout: Any, cell: int, title: str, x_title: str, y_title: str) -> Any:
    view = pv.CreateView("XYChartView")
    pv.AssignViewToLayout(view, layout, cell)
    view.ChartTitle, view.BottomAxisTitle, view.LeftAxisTitle = title, x_title, y_title
    view.ChartTitleFontSize, view.BottomAxisTitleBold, view.LeftAxisTitleBold = 20, 0, 0
    for text in "Legend", "BottomAxisTitle", "LeftAxisTitle", "BottomAxisLabel", "LeftAxisLabel":
        setattr(view, f"{text}FontSize", 15)
    return view


def colour_bar(display: Any, view: Any, title: str, place: list[float], length: float) -> Any:
    display.SetScalarBarVisibility(view, True)
    bar = pv.GetScalarBar(display.LookupTable, view)
    bar.Title, bar.ComponentTitle = title, ""
    bar.TitleColor = bar.LabelColor = INK
    bar.TitleFontSize = bar.LabelFontSize = 15
    bar.AutoOrient, bar.Orientation = 0, "Horizontal" if length > 0.8 else "Vertical"
    bar.WindowLocation, bar.Position, bar.ScalarBarLength = "Any Location", place, length
    bar.AddRangeLabels = 0
    return bar


def show_field(source: Any, view: Any, array: str, preset: str, span: tuple[float, float]) -> Any:
    display = pv.Show(source, view, Representation="Surface")
    pv.ColorBy(display, ("POINTS", array))
    if not servermanager.vtkSMTransferFunctionPresets.GetInstance().HasPreset(preset):
        preset = preset.removesuffix(" (matplotlib)")  # its name from ParaView 6 on
    display.LookupTable.ApplyPreset(preset, True)
    display.LookupTable.RescaleTransferFunction(*span)
    display.LookupTable.AutomaticRescaleRangeMode = "Never"
    return display


def shift(display: Any, by: list[float]) -> None:
    name = "Translation" if "Translation" in display.ListProperties() else "Position"  # until 5.12
    setattr(display, name, by)


def show_matching(distance: Any, view: Any, width: float = 3) -> Any:
    display = pv.Show(pv.OutputPort(distance, 1), view, LineWidth=width, Ambient=1, Diffuse=0)
    pv.ColorBy(display, ("CELLS", "MatchingColor"))
    return display


def show_heat_map(distance: Any, view: Any) -> None:
    display = pv.Show(
        pv.OutputPort(distance, 3), view, Representation="Surface", Ambient=1, Diffuse=0
    )
    pv.ColorBy(display, ("CELLS", "Distance"))
    image = servermanager.Fetch(distance, idx=3)
    step = image.GetCellData().GetArray("Distance").GetRange()[1] / (len(RAMP) - 1)
    display.LookupTable.ColorSpace = "RGB"
    display.LookupTable.RGBPoints = [
        one
        for at, colour in enumerate(RAMP)
        for one in (at * step, *(part / 255 for part in colour))
    ]
    colour_bar(display, view, "matching distance", [0.08, 0.03], 0.85)
    count = image.GetDimensions()[0] - 1
    frame(view, 0.44 * count - 0.5, 0.36 * count - 0.5, 0.78 * count)


def show_map(summary: Any, layout: Any, cell: int, title: str, aspect: float) -> None:
    view = flat_view(layout, cell, title, "SummaryRenderView")
    display = pv.Show(summary, view, "SummaryRepresentation", LabelColor=INK, LabelSize=13)
    pv.ColorBy(display, ("POINTS", "ClusterID"))
    frame_whole(view, summary, aspect, 1.3)


def finish(layout: Any, name: str, size: tuple[int, int], active: Any) -> None:
    layout.SetSize(*size)
    pv.SetActiveSource(active)
    pv.SaveScreenshot(str(_TARGET / f"{name}.png"), layout, SaveAllViews=1, SeparatorWidth=0)
    for view in pv.GetRenderViews():  # a window is less wide than the picture
        view.CameraParallelScale *= size[0] / size[1] / 1.6
    state = _TARGET / f"{name}.pvsm"
    pv.SaveState(str(state))
    state.write_text(portable(state.read_text(encoding="utf-8")), encoding="utf-8")
