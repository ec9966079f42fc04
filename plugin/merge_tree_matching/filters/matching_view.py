"""How ParaView first shows a matching: its colours, and a view that the drawing fills."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from vtkmodules.vtkCommonCore import vtkCollection, vtkCommand

from ..outputs.drawing import colours, roles

VIEW = "MatchingRenderView"
#: An event that never comes. Having an observer of it marks a view as kept.
_KEPT = vtkCommand.UserEvent + 2022
_WHITE = (1.0, 1.0, 1.0)
#: The view's share of each of the two splits that Apply makes. At a half, its text is too small.
_SHARE = 0.64


def display_settings() -> dict[str, Any]:
    return {
        "array_lookup_tables": {
            colours.ARRAY: _lookup_table(colours.APPEARANCE, NanColor=_WHITE),
            roles.ARRAY: _lookup_table(
                roles.APPEARANCE,
                EnableOpacityMapping=1,
                IndexedOpacities=[own[2] for own in roles.APPEARANCE.values()],
            ),
        },
        "views": {
            VIEW: {
                "InteractionMode": 1,
                "CameraParallelProjection": 1,
                "OrientationAxesVisibility": 0,
                "UseColorPaletteForBackground": 0,
                "Background": _WHITE,
            }
        },
        "representations": {
            "MatchingRepresentation": {"LineWidth": 2.5, "Ambient": 1.0, "Diffuse": 0.0}
        },
    }


def _lookup_table(appearance: Mapping[Any, Sequence[Any]], **more: Any) -> dict[str, Any]:
    table = {
        "IndexedLookup": 1,
        "AnnotationsInitialized": 1,
        "Annotations": [one for at, own in appearance.items() for one in (f"{at:d}", own[0])],
        "IndexedColors": [channel for own in appearance.values() for channel in own[1]],
    }
    return {"PVLookupTable": {**table, **more}}


def watch_for_views(manager: Any) -> None:
    """Give a keeper to each Matching Render View that ParaView's proxy manager gets."""
    manager.AddObserver("RegisterEvent", _keep_new_views)


def _keep_new_views(manager: Any, _: str) -> None:
    session = manager.GetActiveSessionProxyManager()
    if session is None:
        return
    views = vtkCollection()
    session.GetProxies("views", views)
    for view in views:
        if view.GetXMLName() == VIEW and not view.HasObserver(_KEPT):
            _Keeper(view)


class _Keeper:
    """Does for a view's proxy what no setting can.

    Reset Camera fits a ball around the data, which leaves the text too small to read, and Apply
    lays a colour legend over the drawing, which has a key of its own. Small text also needs
    multisampling, where ParaView's own antialiasing blurs it. Until the user moves the camera, the
    drawing stays fitted, as another pair or Normalize changes its size.
    """

    def __init__(self, view: Any) -> None:
        self._is_new, self._was_reset = True, False
        self._fitted: tuple[Any, ...] = ()
        view.GetRenderWindow().SetMultiSamples(8)
        _set(view, "UseFXAA", 0)
        view.AddObserver(_KEPT, self._note_reset)
        view.AddObserver("ResetCameraEvent", self._note_reset)
        view.AddObserver("StartEvent", self._before_render)

    def _note_reset(self, view: Any, _: str) -> None:
        if self._is_new and not self._was_reset:
            _make_room(view)
        self._was_reset = True

    def _before_render(self, view: Any, _: str) -> None:
        shown = view.GetProperty("Representations")
        is_white = _values(view, "Background") == _WHITE and not any(
            _values(view, "UseColorPaletteForBackground")
        )
        for legend in map(shown.GetProxy, range(shown.GetNumberOfProxies())):
            if legend is None or legend.GetXMLName() != "ScalarBarWidgetRepresentation":
                continue
            if self._is_new and self._was_reset and _values(legend, "Title") == (colours.ARRAY,):
                _set(legend, "Visibility", 0)
            for name in "TitleColor", "LabelColor":
                if is_white and _values(legend, name) == _WHITE:
                    _set(legend, name, 0, 0, 0)
        if self._was_reset or self._fitted == _camera(view):
            view.ResetCamera(True)
            self._fitted = _camera(view)
        self._is_new = self._is_new and not self._was_reset
        self._was_reset = False


def _camera(view: Any) -> tuple[Any, ...]:
    camera = view.GetActiveCamera()
    place = camera.GetPosition(), camera.GetFocalPoint(), camera.GetViewUp()
    return *place, camera.GetParallelScale(), camera.GetViewAngle()


def _make_room(view: Any) -> None:
    """Only in a layout as Apply leaves it: in halves, with the table in the other one."""
    session, layouts = view.GetSessionProxyManager(), vtkCollection()
    session.GetProxies("layouts", layouts)
    for layout in layouts:
        own = layout.GetViewLocation(view)
        half = (own - 1) // 2  # the cells are numbered as in a heap, so a first child is odd
        table = layout.GetView(half + (1 if half % 2 else -1)) if half > 0 else None
        if table is not None and table.GetXMLName() == "SpreadSheetView":
            for cell in own, half:
                if layout.GetSplitFraction((cell - 1) // 2) == 0.5:
                    layout.SetSplitFraction((cell - 1) // 2, _SHARE if cell % 2 else 1 - _SHARE)


def _values(proxy: Any, name: str) -> tuple[Any, ...]:
    found = proxy.GetProperty(name)
    return tuple(map(found.GetElement, range(found.GetNumberOfElements())))


def _set(proxy: Any, name: str, *values: float) -> None:
    for at, value in enumerate(values):
        proxy.GetProperty(name).SetElement(at, value)
    proxy.UpdateVTKObjects()
