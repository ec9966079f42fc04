"""The lines that show tracks, for the filter and the picture alike."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...analysis.tracks.result import Tracks
from ...tree.branches import Ints
from ...tree.periods import displacement


class TrackPaths:
    """Lines are given as rows of `points`, which has one for each step of each track."""

    def __init__(self, tracks: Tracks) -> None:
        self._tracks = tracks
        self.points = tracks.points()
        self.ids = self.points["ConnectedComponentId"]
        self.places = np.column_stack([self.points[axis] for axis in "XYZ"])

    def row(self, track: Ints, step: Ints) -> Ints:
        first = np.searchsorted(self.ids, track)
        rows: Ints = first + step - self.points["TimeStep"][first]
        return rows

    def crosses_seam(self, start: Any, end: Any) -> Any:
        here, there = self.places[start], self.places[end]
        return (displacement(here, there, self._tracks.periods) != there - here).any(axis=-1)

    def moves(self) -> Ints:
        """The two rows of each move of a track."""
        starts = np.flatnonzero(np.diff(self.ids) == 0)
        return np.column_stack([starts, starts + 1])

    def parts(self) -> list[Ints]:
        """Each track, broken at the seams. A part of one point has it twice, to be a line."""
        rows = np.arange(len(self.ids))
        breaks = (np.diff(self.ids) != 0) | self.crosses_seam(rows[:-1], rows[1:])
        parts = np.split(rows, rows[1:][breaks])
        return [part.repeat(2) if len(part) == 1 else part for part in parts if len(part)]

    def connections(self) -> Ints:
        """From each split or merge to the other track, a step earlier or later."""
        events = self._tracks.events()
        joined = events["OtherTrack"] >= 0
        step, track, other, kind = (
            events[name][joined] for name in ("Step", "Track", "OtherTrack", "Kind")
        )
        beyond = step + np.where(kind == "merge", 1, -1)
        return np.column_stack([self.row(track, step), self.row(other, beyond)])
