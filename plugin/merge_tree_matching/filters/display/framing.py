"""Where a flat view's camera puts the data on screen."""

from __future__ import annotations

from itertools import product
from typing import Any, NamedTuple

import numpy as np

from ...tree.branches import Floats
from .proxies import Port, values

#: The distance of the camera, in halves of the height that it sees.
_AWAY = 20


class Framing(NamedTuple):
    """Of a parallel projection. The view's size is in points, and the data are in `axes_of`."""

    size: Floats
    centre: Floats
    #: Points on screen for one unit of the data.
    zoom: float

    @classmethod
    def of(cls, view: Any) -> Framing:
        camera, size = view.GetActiveCamera(), size_of(view)
        return cls(
            size, axes_of(view) @ camera.GetFocalPoint(), size[1] / 2 / camera.GetParallelScale()
        )

    @classmethod
    def fitting(cls, box: Floats, size: Floats, margins: Floats) -> Framing:
        """A box has its lower left corner and its upper right one, and so have the margins."""
        room = np.maximum(size - margins.sum(axis=0), size / 4)
        extent = (box[1] - box[0])[:2]
        zoom = 1 / ((extent / room).max() or 1 / room.min())
        return cls(size, box.mean(axis=0) + np.append(margins[1] - margins[0], 0) / 2 / zoom, zoom)

    def apply(self, view: Any) -> None:
        camera, half_height = view.GetActiveCamera(), self.size[1] / 2 / self.zoom
        axes = axes_of(view)
        camera.SetFocalPoint(self.centre @ axes)
        camera.SetPosition(self.centre @ axes + _AWAY * half_height * axes[2])
        camera.SetParallelScale(half_height)
        view.SynchronizeCameraProperties()

    def on_screen(self, x: float, y: float) -> Floats:
        return np.asarray(self.size / 2 + (np.array([x, y]) - self.centre[:2]) * self.zoom)

    def in_data(self, x: float, y: float) -> Floats:
        return np.asarray(self.centre[:2] + (np.array([x, y]) - self.size / 2) / self.zoom)


def pixels_per_point(view: Any) -> float:
    return float(view.GetClientSideObject().GetPPI() / 72)


def size_of(view: Any) -> Floats:
    return np.maximum(values(view, "ViewSize"), 1) / pixels_per_point(view)


def axes_of(view: Any) -> Floats:
    """The directions to the right, upward, and toward the camera."""
    matrix = view.GetActiveCamera().GetViewTransformMatrix()
    return np.array([[matrix.GetElement(row, column) for column in range(3)] for row in range(3)])


def looks_down(view: Any) -> bool:
    return bool(view.GetActiveCamera().GetParallelProjection()) and np.allclose(
        axes_of(view), np.eye(3)
    )


def box_of(displays: list[Any], axes: Floats) -> Floats | None:
    """Around the data that they show, along the axes. None if there is none."""
    corners = []
    for display in displays:
        port = Port.shown_by(display)
        if port and values(display, "Scale") and port.information.GetNumberOfPoints():
            shift = values(display, "Translation") or values(display, "Position")  # until 5.12
            own = np.array(list(product(*np.reshape(port.information.GetBounds(), (3, 2)))))
            corners += list((own * values(display, "Scale") + shift) @ axes.T)
    return np.array([np.min(corners, axis=0), np.max(corners, axis=0)]) if corners else None
