"""Attends to each filter, view and display as ParaView's proxy manager gets it."""

from __future__ import annotations

import sys
from collections.abc import Mapping
from typing import Any

from vtkmodules.vtkCommonCore import vtkCommand, vtkOutputWindow

from ..messages import WHY_EMPTY
from .first_apply import FirstApply
from .keeper import Keeper, is_flat
from .proxies import Port, observe, registered

#: An event that never comes. Having an observer of it marks a proxy as attended to.
_MARK = vtkCommand.UserEvent + 2022
#: The mark of a filter is an annotation, as it must outlast Delete and Undo.
_SEEN = "MergeTreeMatchingDistance"


def watch(manager: Any, controller: Any, views: Mapping[str, Mapping[int, str]]) -> None:
    """`views` has, for each of the plugin's filters, the type of view that a port asks for."""

    def attend(*_: Any) -> None:
        session = manager.GetActiveSessionProxyManager()
        if session is None:
            return
        # Scripts and states keep the released defaults, and arrange their own views.
        is_from_menu = sys._getframe().f_back is None and not session.GetInLoadXMLState()
        for source in registered(session, "sources"):
            if source.GetXMLName() in views and not source.HasAnnotation(_SEEN):
                source.SetAnnotation(_SEEN, "1")
                if is_from_menu:
                    FirstApply(source, views[source.GetXMLName()], controller)
        for view in registered(session, "views"):
            if is_flat(view) and _is_new(view):
                Keeper(view)
        for display in registered(session, "representations"):
            if _is_new(display) and is_from_menu and (port := Port.shown_by(display)):
                _say_why_empty(port)

    observe(manager, "RegisterEvent", attend)


def _is_new(proxy: Any) -> bool:
    if proxy.HasObserver(_MARK):
        return False
    proxy.AddObserver(_MARK, print)
    return True


def _say_why_empty(port: Port) -> None:
    if port.source.HasAnnotation(_SEEN) and (reason := port.words(WHY_EMPTY)):
        vtkOutputWindow.GetInstance().DisplayWarningText(reason + "\n")
