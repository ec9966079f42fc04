"""The filter Merge Tree Tracking."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from ..analysis.tracks.linking import Linking, track
from ..analysis.tracks.result import Tracks
from ..datasets.blocks import Source
from ..ensemble.comparison import Stage
from ..ensemble.settings import Simplification, picked
from ..errors import InputError, MergeTreeNotice, warn
from ..outputs.drawing.track_colours import ARRAY, lookup_table
from ..outputs.drawing.track_style import TrackStyle
from ..outputs.geometry.tracks import tracks_tables, tracks_to_vtk
from .connections import connections
from .member_filter import MemberFilter
from .ranks import Ranks


def display_settings() -> dict[str, Any]:
    return {
        "array_lookup_tables": {ARRAY: {"PVLookupTable": lookup_table()}},
        "representations": {"TrackRepresentation": {"LineWidth": 3, "Ambient": 1, "Diffuse": 0}},
    }


class TrackingFilter(MemberFilter):
    label = "Merge Tree Tracking"
    automatic_steps = "members"

    def __init__(self) -> None:
        super().__init__(("vtkPolyData", "vtkTable", "vtkTable"))
        self._tracks: Stage[Tracks] = Stage()

    def compute(self, sources: list[Source], ranks: Ranks) -> Sequence[Any]:
        rule, linking = picked(Simplification, self.named), picked(Linking, self.named)
        style = picked(TrackStyle, self.named)
        members = self.members(ranks)
        # A file of a single step may have a time, and yet hold the series as its blocks.
        times = members.times if any(len(one.times) > 1 for one in connections(self, 0)) else ()
        if not (np.diff(times) > 0).all():
            raise InputError(
                "The input is not one series with one tree at each time step. "
                "Connect one series, or extract one block or array."
            )
        if ranks.own:
            return []

        def tracked() -> Tracks:
            self.SetProgressText("Tracking features")
            trees = map(rule.applied_to, members.trees)
            tracks = track(
                trees, **asdict(linking), times=times or None, progress=self.report_progress
            )
            if tracks.automatic:
                warn(tracks.report(), MergeTreeNotice)
            return tracks

        tracks = self._tracks.get((members, rule, linking), tracked)
        return tracks_to_vtk(tracks, **asdict(style)), *tracks_tables(tracks)
