"""The names on a heat map's axes, the frame around the shown pair, and the choice of another."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ...outputs.geometry.matrix import AXIS_LABELS, SHOWN_PAIR
from ...tree.branches import Floats
from .framing import Framing, looks_down
from .overlay import LETTER, LINE, Overlay
from .proxies import Port, assign, registered, visible

#: The entry of First Name and Second Name that leaves the choice to First Tree and Second Tree.
BY_NUMBER = "(by number)"
#: Labels of more letters than this are turned upright below the columns.
_LEVEL_LETTERS = 5
_GAP = 4


def show_pair(source: Any, first: int, second: int) -> None:
    assign(source, FirstTree=first, SecondTree=second, FirstName=BY_NUMBER, SecondName=BY_NUMBER)


class HeatMap:
    """As its representation shows it, the first row is at the top: row i lies at y = -i."""

    def __init__(self, port: Port) -> None:
        self._port = port
        self._labels = port.words(AXIS_LABELS).split("\n")
        self._letters = max(map(len, self._labels))
        self._is_level = self._letters <= _LEVEL_LETTERS

    @classmethod
    def in_view(cls, view: Any) -> HeatMap | None:
        for display in visible(view) if looks_down(view) else ():
            port = display.GetXMLName().endswith("HeatMapRepresentation") and Port.shown_by(display)
            if port and port.words(AXIS_LABELS):
                return cls(port)
        return None

    @property
    def box(self) -> Floats:
        return np.array([[-0.5, 0.5 - len(self._labels), 0], [len(self._labels) - 0.5, 0.5, 0]])

    @property
    def margins(self) -> tuple[float, float]:
        """The room that the labels take at the left, and below."""
        width = self._letters * LETTER + _GAP
        return width, LINE + _GAP if self._is_level else width

    def draw(self, overlay: Overlay, framing: Framing) -> None:
        """As many labels as have room. Zoomed in, they stay at the edges of the view."""
        width, height = framing.size
        left, bottom = map(max, framing.on_screen(*self.box[0, :2]), self.margins)
        for row in self._spaced(LINE * 0.85, framing):
            if bottom <= (y := framing.on_screen(0, -row)[1]) <= height:
                overlay.write(self._labels[row], left - _GAP, y, "end")
        needed = (self._letters + 1) * LETTER if self._is_level else LINE * 0.85
        for column in self._spaced(needed, framing):
            label, x = self._labels[column], framing.on_screen(column, 0)[0]
            if left <= x <= width and self._is_level:
                overlay.write(label, x - len(label) * LETTER / 2, bottom - _GAP, "start")
            elif left <= x <= width:
                overlay.write(label, x, bottom - _GAP, "end", 90)
        if pair := self._port.indices(SHOWN_PAIR):
            overlay.frame((pair[1], -pair[0]), max(0.5, 4 / framing.zoom))

    def pick(self, x: float, y: float) -> None:
        """Show the matching of the cell at this place in the data."""
        row, column, source = round(-y), round(x), self._port.source
        is_pair = row != column and self._port.indices(SHOWN_PAIR)
        if is_pair and 0 <= min(row, column) <= max(row, column) < len(self._labels):
            show_pair(source, row, column)
            for view in registered(source.GetSessionProxyManager(), "views"):
                if view.GetNeedsUpdate():
                    view.StillRender()

    def _spaced(self, needed: float, framing: Framing) -> range:
        """Every member, or every 2nd, 5th, 10th, and so on."""
        least = max(needed / framing.zoom, 1)
        power = 10 ** math.floor(math.log10(least))
        step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)
        return range(0, len(self._labels), step)
