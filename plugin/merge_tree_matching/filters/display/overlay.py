"""Text and frames over a view. They keep their size on screen, however the view is zoomed."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from vtkmodules.vtkCommonCore import VTK_FONT_FILE
from vtkmodules.vtkCommonDataModel import vtkPolyData
from vtkmodules.vtkRenderingCore import vtkActor2D, vtkCoordinate, vtkPolyDataMapper2D, vtkTextActor

from ...datasets.arrays import vtk_cells, vtk_points
from ...outputs.drawing.map_style import without_markup
from ...outputs.geometry.lettering import font_file_for

#: The font's size, and the mean width of a letter and the height of a line in it, in points.
_FONT, LETTER, LINE = 12, 6.3, 14.5
INK = (0.12, 0.12, 0.15)
#: ParaView's renderer for what the client draws over the picture of its servers.
_NOT_COMPOSITED = 1


class Overlay:
    """Places are in points, from the lower left. A point is a pixel unless the screen is dense."""

    def __init__(self, view: Any) -> None:
        self._renderer = view.GetClientSideObject().GetRenderer(_NOT_COMPOSITED)
        self._texts: list[Any] = []
        self._used = 0
        self._size, self._ground = (1.0, 1.0), (1.0, 1.0, 1.0)
        in_world, mapper = vtkCoordinate(), vtkPolyDataMapper2D()
        in_world.SetCoordinateSystemToWorld()
        mapper.SetTransformCoordinate(in_world)
        self._frame = vtkActor2D()
        self._frame.SetMapper(mapper)
        self._frame.GetProperty().SetColor(0.9, 0.1, 0.15)
        self._frame.GetProperty().SetLineWidth(2)
        self._frame.VisibilityOff()
        self._renderer.AddViewProp(self._frame)

    def clear(self, size: tuple[float, float], ground: tuple[float, float, float]) -> None:
        self._size, self._ground, self._used = size, ground, 0
        for actor in self._frame, *self._texts:
            actor.VisibilityOff()

    def write(self, words: str, x: float, y: float, anchor: str, turn: float = 0) -> None:
        """The anchor is the text's "start", at its top, or its "end", at half its height."""
        if self._used == len(self._texts):
            self._texts.append(vtkTextActor())
            self._renderer.AddViewProp(self._texts[-1])
        actor, self._used = self._texts[self._used], self._used + 1
        actor.SetInput(without_markup(words))
        actor.GetPositionCoordinate().SetCoordinateSystemToNormalizedViewport()
        actor.SetPosition(x / self._size[0], y / self._size[1])
        actor.VisibilityOn()
        style, font = actor.GetTextProperty(), font_file_for(words)
        style.SetFontSize(_FONT)
        style.SetFontFamily(VTK_FONT_FILE if font else 0)
        style.SetFontFile(font)
        style.SetColor(INK if sum(self._ground) > 1.5 else (1, 1, 1))
        style.SetBackgroundColor(self._ground)
        style.SetBackgroundOpacity(0.85)
        style.SetOrientation(turn)
        style.SetLineSpacing(1.15)
        style.SetJustification(0 if anchor == "start" else 2)
        style.SetVerticalJustification(2 if anchor == "start" else 1)

    def frame(self, centre: Sequence[float], half: float) -> None:
        """A square in the coordinates of the data."""
        corners = half * np.array([[-1, -1, 0], [1, -1, 0], [1, 1, 0], [-1, 1, 0]]) + [*centre, 0]
        square = vtkPolyData()
        square.SetPoints(vtk_points(corners))
        square.SetLines(vtk_cells([0, 1, 2, 3, 0], [0, 5]))
        self._frame.GetMapper().SetInputData(square)
        self._frame.VisibilityOn()
