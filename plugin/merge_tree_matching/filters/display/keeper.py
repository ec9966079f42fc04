"""Does for the proxy of a flat view what no setting can."""

from __future__ import annotations

import math
import textwrap
from typing import Any

import numpy as np
from vtkmodules.vtkCommonCore import vtkWeakReference

from ...outputs.geometry.matrix import CAPTION
from ...tree.branches import Floats
from ..messages import WHY_EMPTY
from .framing import Framing, axes_of, box_of, pixels_per_point, size_of
from .heat_map import HeatMap
from .overlay import INK, LETTER, LINE, Overlay
from .proxies import LEGEND, Port, assign, observe, values, visible

#: The property that holds the camera as it was last fitted. It is saved with a state.
_FITTED = "FittedCamera"
#: The camera of a view that has had none, as after Undo and Redo.
_UNSET = (0, 0, 1, 1)
_WHITE = (1.0, 1.0, 1.0)
#: In points: the margin all round, and the room of a legend, a point's label and an axes grid.
_MARGIN, _LEGEND_WIDTH, _POINT_LABEL, _AXES = 8, 72, (30, 16), (64, 44)
#: ParaView's `WindowLocation` of a legend in the lower and in the upper right corner.
_AT_RIGHT = ((2,), (5,))
#: A press and a release that lie more pixels apart are a drag.
_CLICK = 3


def is_flat(view: Any) -> bool:
    """Whether it includes `xml/parts/flat_view.xml`."""
    return view.GetProperty(_FITTED) is not None


class Keeper:
    """Until the user moves the camera, the drawing fills what its caption, legend and labels leave.

    Reset Camera would fit a ball around it, which leaves the text too small to read. Small text
    also needs multisampling, where ParaView's own antialiasing blurs it.
    """

    def __init__(self, view: Any) -> None:
        self._overlay, self._was_reset = Overlay(view), False
        self._is_listening, self._pressed_at = False, (0, 0)
        view.GetRenderWindow().SetMultiSamples(8)
        assign(view, UseFXAA=0)
        observe(view, "ResetCameraEvent", self._note_reset)
        observe(view, "StartEvent", self._before_render)

    def _note_reset(self, *_: Any) -> None:
        self._was_reset = True

    def _before_render(self, view: Any, _: str) -> None:
        view.Update()
        self._listen(view)
        shown, size, heat_map = visible(view), size_of(view), HeatMap.in_view(view)
        caption = _caption(view, shown, size)
        if view.GetActiveCamera().GetParallelProjection():
            self._fit(view, heat_map, _margins(view, len(caption), heat_map))
        ground = view.GetRenderer().GetBackground()
        for display in shown:
            for name in "TitleColor", "LabelColor":
                if values(display, name) == ground == _WHITE:
                    assign(display, **{name: INK})
            if values(display, "LabelShift"):  # clear of its own point
                lift = values(display, "PointSize")[0] / 2 / Framing.of(view).zoom
                assign(display, LabelShift=(0, lift, 0))
        self._overlay.clear(tuple(size), ground)
        if heat_map:
            heat_map.draw(self._overlay, Framing.of(view))
        if caption:
            self._overlay.write("\n".join(caption), _MARGIN, size[1] - _MARGIN / 2, "start")

    def _fit(self, view: Any, heat_map: HeatMap | None, margins: Floats) -> None:
        is_due = self._was_reset or _camera(view) == _UNSET
        if is_due or np.allclose(values(view, _FITTED), _camera(view), 1e-9, 0):
            box = heat_map.box if heat_map else box_of(visible(view), axes_of(view))
            if box is not None:
                Framing.fitting(box, size_of(view), margins).apply(view)
                assign(view, **{_FITTED: _camera(view)})
                self._was_reset = False

    def _listen(self, view: Any) -> None:
        """The window gets its interactor some time after the view is made."""
        if self._is_listening or (interactor := view.GetInteractor()) is None:
            return
        self._is_listening, weak = True, vtkWeakReference()
        weak.Set(view)  # the view holds the interactor
        observe(interactor, "LeftButtonPressEvent", self._note_press)
        observe(interactor, "LeftButtonReleaseEvent", lambda one, _: self._click(one, weak.Get()))

    def _note_press(self, interactor: Any, _: str) -> None:
        self._pressed_at = interactor.GetEventPosition()

    def _click(self, interactor: Any, view: Any) -> None:
        place = interactor.GetEventPosition()
        if view is None or math.dist(place, self._pressed_at) > _CLICK:
            return
        if heat_map := HeatMap.in_view(view):
            heat_map.pick(*Framing.of(view).in_data(*np.divide(place, pixels_per_point(view))))


def _margins(view: Any, lines: int, heat_map: HeatMap | None) -> Floats:
    """At the left and below, and at the right and above."""
    margins, shown = np.full((2, 2), float(_MARGIN)), visible(view)
    if any(values(view.GetProperty("AxesGrid").GetProxy(0), "Visibility")):
        margins += _AXES
    margins[1, 1] += lines * LINE
    margins[0] += heat_map.margins if heat_map else 0
    if any(
        one.GetXMLName() == LEGEND and values(one, "WindowLocation") in _AT_RIGHT for one in shown
    ):
        margins[1, 0] += _LEGEND_WIDTH
    if any(values(one, "ShowLabels") == (1,) for one in shown):
        margins += _POINT_LABEL
    return margins


def _caption(view: Any, shown: list[Any], size: Floats) -> list[str]:
    """The view's own title, and what its data say, in lines that fit into a third of the view."""
    ports = list(filter(None, map(Port.shown_by, shown)))
    said = [port.words(name) for port in ports for name in (WHY_EMPTY, CAPTION)]
    texts = [*values(view, "Title"), *(said if any(values(view, "ShowCaption")) else ())]
    width = max(int((size[0] - 2 * _MARGIN) / LETTER), 10)
    paragraphs = "\n".join(dict.fromkeys(texts)).split("\n")
    lines = [line for paragraph in paragraphs for line in textwrap.wrap(paragraph, width)]
    most = max(int(size[1] / 3 / LINE), 2)
    return (
        lines if len(lines) <= most else [*lines[: most - 1], lines[most - 1][: width - 4] + " ..."]
    )


def _camera(view: Any) -> tuple[float, ...]:
    camera = view.GetActiveCamera()
    return (*camera.GetPosition(), camera.GetParallelScale())
