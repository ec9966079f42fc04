"""ParaView's proxies, read and set without `paraview.simple`, whose import changes the GUI."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from vtkmodules.vtkCommonCore import vtkCollection

from ...datasets.text import text

LEGEND = "ScalarBarWidgetRepresentation"
_observers: list[Callable[..., None]] = []


def values(proxy: Any, name: str) -> tuple[Any, ...]:
    found = proxy.GetProperty(name)
    return () if found is None else tuple(map(found.GetElement, range(found.GetNumberOfElements())))


def assign(proxy: Any, **properties: Any) -> None:
    for name, given in properties.items():
        for at, value in enumerate(given if isinstance(given, tuple) else [given]):
            proxy.GetProperty(name).SetElement(at, value)
    proxy.UpdateVTKObjects()


def observe(subject: Any, event: Any, callback: Callable[..., None]) -> int:
    """Python's collector takes an observer for garbage along with any wrapper of its subject."""
    _observers.append(callback)
    return int(subject.AddObserver(event, callback))


def registered(session: Any, group: str) -> list[Any]:
    found = vtkCollection()
    session.GetProxies(group, found)
    return list(found)


def visible(view: Any) -> list[Any]:
    """Its displays of data, and its legends."""
    listed = view.GetProperty("Representations")
    shown = map(listed.GetProxy, range(listed.GetNumberOfProxies()))
    return [one for one in shown if one is not None and any(values(one, "Visibility"))]


class Port(NamedTuple):
    """An output, as far as the client knows it: the data may lie on a server."""

    source: Any
    number: int

    @classmethod
    def shown_by(cls, display: Any) -> Port | None:
        given = display.GetProperty("Input")
        if given is None or not given.GetNumberOfProxies() or given.GetProxy(0) is None:
            return None
        return cls(given.GetProxy(0), given.GetOutputPortForConnection(0))

    @property
    def information(self) -> Any:
        return self.source.GetDataInformation(self.number)

    @property
    def is_empty(self) -> bool:
        return not (self.information.GetNumberOfPoints() or self.information.GetNumberOfRows())

    def words(self, name: str) -> str:
        """A string array of the field data, a line each. ParaView sends only the first six."""
        array = self._array(name)
        count = 0 if array is None else array.GetNumberOfStringValues()
        return "\n".join(text(array.GetStringValue(at)) for at in range(count))

    def indices(self, name: str) -> tuple[int, ...]:
        """The one tuple of an array of the field data."""
        array = self._array(name)
        count = 0 if array is None else array.GetNumberOfComponents()
        return tuple(int(array.GetComponentRange(at)[0]) for at in range(count))

    def _array(self, name: str) -> Any:
        return self.information.GetFieldDataInformation().GetArrayInformation(name)
