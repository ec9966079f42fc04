"""Where a flat view's camera puts the data on screen."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ...tree.branches import Floats
from .proxies import Port, values


class Framing(NamedTuple):
    """Of a camera that looks straight down on the xy plane. The view's size is in points."""

    size: Floats
    centre: Floats
    #: Points on screen for one unit of the data.
    zoom: float

    @classmethod
    def of(cls, view: Any) -> Framing:
        camera, size = view.GetActiveCamera(), size_of(view)
        return cls(
            size, np.array(camera.GetFocalPoint()[:2]), size[1] / 2 / camera.GetParallelScale()
        )

    @classmethod
    def fitting(cls, box: Floats, size: Floats, margins: Floats) -> Framing:
        """A box has its lower left corner and its upper right one, and so have the margins."""
        room = np.maximum(size - margins.sum(axis=0), size / 4)
        extent = box[1] - box[0]
        zoom = 1 / ((extent / room).max() or 1 / room.min())
        return cls(size, box.mean(axis=0) + (margins[1] - margins[0]) / 2 / zoom, zoom)

    def apply(self, view: Any) -> None:
        camera, half_height = view.GetActiveCamera(), self.size[1] / 2 / self.zoom
        camera.SetFocalPoint(*self.centre, 0)
        camera.SetPosition(*self.centre, 10 * half_height)
        camera.SetParallelScale(half_height)
        view.SynchronizeCameraProperties()

    def on_screen(self, x: float, y: float) -> Floats:
        return np.add(self.size / 2, (np.array([x, y]) - self.centre) * self.zoom)

    def in_data(self, x: float, y: float) -> Floats:
        return np.add(self.centre, (np.array([x, y]) - self.size / 2) / self.zoom)


def pixels_per_point(view: Any) -> float:
    return float(view.GetClientSideObject().GetPPI() / 72)


def size_of(view: Any) -> Floats:
    return np.maximum(values(view, "ViewSize"), 1) / pixels_per_point(view)


def looks_down(view: Any) -> bool:
    camera = view.GetActiveCamera()
    axes = np.array([camera.GetDirectionOfProjection(), camera.GetViewUp()])
    return bool(camera.GetParallelProjection()) and np.allclose(axes, [[0, 0, -1], [0, 1, 0]])


def box_of(displays: list[Any]) -> Floats | None:
    """Around the data that they show, in the xy plane. None if there is none."""
    corners = []
    for display in displays:
        port = Port.shown_by(display)
        if port and port.information.GetNumberOfPoints():
            shift = values(display, "Translation") or values(display, "Position")  # until 5.12
            bounds = np.reshape(port.information.GetBounds(), (3, 2)).T
            corners += list(bounds * (values(display, "Scale") or 1) + (shift or 0))
    return np.array([np.min(corners, axis=0), np.max(corners, axis=0)])[:, :2] if corners else None
