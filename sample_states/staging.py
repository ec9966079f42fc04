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

from merge_tree_matching.filters.display.overlay import INK as INK
from merge_tree_matching.filters.display.settings import SMALL_LEGEND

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


def flat_view(layout: Any, cell: int, title: str = "", kind: str = "MatchingRenderView") -> Any:
    """One of the plugin's views, which wrap their title and keep their data fitted at any size."""
    view = pv.CreateView(kind, Title=title)
    pv.AssignViewToLayout(view, layout, cell)
    return view


def look_from(view: Any, direction: list[float]) -> None:
    view.InteractionMode = "3D"
    view.CameraFocalPoint, view.CameraPosition, view.CameraViewUp = [0, 0, 0], direction, [0, 0, 1]


def chart(layout: Any, cell: int, title: str, x_title: str, y_title: str) -> Any:
    view = pv.CreateView("XYChartView")
    pv.AssignViewToLayout(view, layout, cell)
    view.ChartTitle, view.BottomAxisTitle, view.LeftAxisTitle = title, x_title, y_title
    view.ChartTitleFontSize, view.BottomAxisTitleBold, view.LeftAxisTitleBold = 14, 0, 0
    for text in "Legend", "BottomAxisTitle", "LeftAxisTitle", "BottomAxisLabel", "LeftAxisLabel":
        setattr(view, f"{text}FontSize", 12)
    return view


def colour_bar(display: Any, view: Any, title: str) -> None:
    display.SetScalarBarVisibility(view, True)
    bar = pv.GetScalarBar(display.LookupTable, view)
    bar.Title, bar.ComponentTitle = title, ""
    for name, value in SMALL_LEGEND.items():
        setattr(bar, name, value)


def show_field(source: Any, view: Any, array: str, preset: str, span: tuple[float, float]) -> Any:
    display = pv.Show(source, view, Representation="Surface")
    pv.ColorBy(display, ("POINTS", array))
    if not servermanager.vtkSMTransferFunctionPresets.GetInstance().HasPreset(preset):
        preset = preset.removesuffix(" (matplotlib)")  # its name from ParaView 6 on
    display.LookupTable.ApplyPreset(preset, True)
    display.LookupTable.RescaleTransferFunction(*span)
    display.LookupTable.AutomaticRescaleRangeMode = "Never"
    return display


def show_matching(distance: Any, layout: Any, cell: int) -> None:
    pv.Show(pv.OutputPort(distance, 1), flat_view(layout, cell))


def show_terrain(distance: Any, view: Any, name: str, scale: float, direction: list[float]) -> None:
    """The matched regions, raised by their array `height`."""
    regions = pv.OutputPort(distance, 4)
    terrain = pv.WarpByScalar(
        registrationName=name, Input=regions, Scalars=["POINTS", "height"], ScaleFactor=scale
    )
    display = pv.Show(terrain, view, Representation="Surface", Ambient=0.35, Diffuse=0.75)
    pv.ColorBy(display, ("POINTS", "MatchingColor"))
    look_from(view, direction)


def show_heat_map(distance: Any, layout: Any, cell: int, title: str) -> None:
    view = flat_view(layout, cell, title, "HeatMapRenderView")
    colour_bar(pv.Show(pv.OutputPort(distance, 3), view), view, "matching distance")


def show_map(summary: Any, layout: Any, cell: int, title: str) -> Any:
    view = flat_view(layout, cell, title, "SummaryRenderView")
    pv.Show(summary, view)
    return view


def finish(layout: Any, name: str, size: tuple[int, int], active: Any) -> None:
    layout.SetSize(*size)
    pv.SetActiveSource(active)
    for view in pv.GetRenderViews():
        pv.ResetCamera(view)
    pv.SaveScreenshot(str(_TARGET / f"{name}.png"), layout, SaveAllViews=1, SeparatorWidth=0)
    state = _TARGET / f"{name}.pvsm"
    pv.SaveState(str(state))
    state.write_text(portable(state.read_text(encoding="utf-8")), encoding="utf-8")
