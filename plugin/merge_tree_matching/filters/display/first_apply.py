"""A filter that was made from the menu, until its first result is on screen."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ...outputs.geometry.matrix import FARTHEST_PAIR
from .heat_map import BY_NUMBER, show_pair
from .keeper import is_flat
from .proxies import LEGEND, Port, assign, observe, registered, values, visible
from .settings import SMALL_LEGEND

#: More views than this in one layout are too small to read, so further ones get a tab.
_MOST_VIEWS = 3
#: The shares of the width and of the height that the data's view keeps.
_DATA_SHARE = 0.45, 0.33
#: These drawings have a key of their own, or their colours only tell things apart.
_KEYED = ("MatchingRepresentation", "RegionRepresentation", "TrackRepresentation")


class FirstApply:
    """ParaView would open views even if the filter fails, and reuse the active one if it can.

    So its hints are turned off, and the views are opened here once there is something to show.
    """

    def __init__(self, source: Any, views: Mapping[int, str], controller: Any) -> None:
        self._views, self._controller = views, controller
        self._has_run = self._is_busy = False
        self._observers = [
            observe(source, "UpdateDataEvent", self._after_update),
            observe(source, "UpdateEvent", self._after_change),
        ]
        workers = source.GetProperty("Workers")
        if workers is not None and workers.IsValueDefault():
            assign(source, Workers=0)
        array = source.GetProperty("ScalarField")
        if array is not None and array.IsValueDefault():  # the panel marks "none" as forbidden
            source.UpdatePropertyInformation()
            connection = values(source, "ScalarField")[:3]
            assign(source, ScalarField=connection + values(source, "DefaultArray"))
        if len(views) < source.GetNumberOfOutputPorts():
            _leave_flat_view(source.GetSessionProxyManager())

    def _after_change(self, source: Any, _: str) -> None:
        """ParaView runs only what some view shows, so a failed filter would never run again."""
        if self._has_run and not self._is_busy:
            source.UpdatePipeline(_time(source.GetSessionProxyManager()))

    def _after_update(self, source: Any, _: str) -> None:
        if self._is_busy:
            return
        self._is_busy = True
        try:
            self._show(source)
        finally:
            self._has_run, self._is_busy = True, False

    def _show(self, source: Any) -> None:
        ports = [Port(source, at) for at in range(source.GetNumberOfOutputPorts())]
        filled = [port for port in ports if not port.is_empty]
        over_data = [port for port in filled if port.number not in self._views]
        _hint(source, [port.number for port in ports if port not in over_data])
        if not filled:
            return
        for observer in self._observers:
            source.RemoveObserver(observer)
        session = source.GetSessionProxyManager()
        _show_farthest_pair(source, filled)
        active = _active_view(session)
        if self._has_run and active is not None:  # ParaView shows a filter only on its first Apply
            for port in over_data:
                self._controller.Show(source, port.number, active)
        # In the order of the hints, whose first gets the largest view.
        own = [
            ports[at] for at, kind in self._views.items() if kind != "None" and ports[at] in filled
        ]
        views = [self._new(session, "views", self._views[port.number]) for port in own]
        if views:
            self._place(views, active, source)
        for port, view in zip(own, views):
            self._display(port, view)
        if views:
            _activate(session, views[0])

    def _new(self, session: Any, group: str, kind: str) -> Any:
        proxy = session.NewProxy(group, kind)
        proxy.UnRegister(None)  # Python holds a reference of its own
        self._controller.InitializeProxy(proxy)
        if group == "views":
            self._controller.RegisterViewProxy(proxy)
        return proxy

    def _place(self, views: list[Any], active: Any, source: Any) -> None:
        """The first goes beside the active view, and the others below that. Or all get a tab."""
        session = source.GetSessionProxyManager()
        for layout in registered(session, "layouts") if active is not None else ():
            held = sum(map(layout.ContainsView, registered(session, "views")))
            if layout.ContainsView(active) and held + len(views) <= _MOST_VIEWS:
                cell = layout.SplitHorizontal(layout.GetViewLocation(active), _DATA_SHARE[0])
                layout.AssignView(cell + 1, views[0])
                for view in views[1:]:
                    cell = layout.SplitVertical(cell, _DATA_SHARE[1])
                    layout.AssignView(cell + 1, view)
                return
        layout, cell = self._new(session, "misc", "ViewLayout"), 0
        self._controller.RegisterLayoutProxy(layout, session.GetProxyName("sources", source))
        layout.AssignView(cell, views[0])
        for view in views[1:]:
            cell = layout.SplitHorizontal(cell, 0.55) + 1
            layout.AssignView(cell, view)

    def _display(self, port: Port, view: Any) -> None:
        display = self._controller.Show(port.source, port.number, view)
        if display is None or not view.IsA("vtkSMRenderViewProxy"):
            return
        if display.GetUsingScalarColoring() and display.GetXMLName() not in _KEYED:
            display.SetScalarBarVisibility(view, True)
        for legend in visible(view):
            if legend.GetXMLName() == LEGEND:
                assign(legend, **SMALL_LEGEND)
        view.ResetCamera()


def _show_farthest_pair(source: Any, ports: list[Port]) -> None:
    """Unless the user has chosen one."""
    chosen = [
        values(source, name) for name in ("FirstTree", "SecondTree", "FirstName", "SecondName")
    ]
    if chosen == [(0,), (1,), (BY_NUMBER,), (BY_NUMBER,)]:
        for pair in filter(None, (port.indices(FARTHEST_PAIR) for port in ports)):
            show_pair(source, *pair)
            source.UpdatePipeline(_time(source.GetSessionProxyManager()))


def _hint(source: Any, hidden: list[int]) -> None:
    """All filters of a type share their hints, which ParaView reads just after the first run."""
    hints = source.GetHints()
    while (old := hints.FindNestedElementByName("View")) is not None:
        hints.RemoveNestedElement(old)
    for port in hidden:
        hint = hints.NewInstance()
        hint.SetName("View")
        hint.AddAttribute("port", str(port))
        hint.AddAttribute("type", "None")
        hints.AddNestedElement(hint)


def _leave_flat_view(session: Any) -> None:
    """What belongs over the data must not land on another filter's drawing."""
    if (active := _active_view(session)) is not None and is_flat(active):
        plain = [one for one in registered(session, "views") if one.GetXMLName() == "RenderView"]
        _activate(session, plain[0] if plain else None)


def _active_view(session: Any) -> Any:
    return session.GetSelectionModel("ActiveView").GetCurrentProxy()


def _activate(session: Any, view: Any) -> None:
    selection = session.GetSelectionModel("ActiveView")
    selection.SetCurrentProxy(view, selection.CLEAR_AND_SELECT)


def _time(session: Any) -> float:
    return float(values(registered(session, "timekeeper")[0], "Time")[0])
