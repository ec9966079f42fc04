"""The filter Merge Tree Tracking."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from vtkmodules.vtkCommonDataModel import vtkDataObject
from vtkmodules.vtkCommonExecutionModel import vtkAlgorithm

from ..analysis.tracks.linking import checked_move, track
from ..analysis.tracks.result import Tracks
from ..datasets.blocks import Source, modification_times
from ..ensemble.comparison import Stage
from ..ensemble.settings import Simplification, picked
from ..errors import InputError, MergeTreeNotice, warn
from ..inputs.ttk.recognition import Arcs
from ..inputs.ttk.trees import trees_from_arcs
from ..outputs.drawing.track_colours import ARRAY, lookup_table
from ..outputs.drawing.track_style import TrackStyle
from ..outputs.geometry.tracks import tracks_table, tracks_to_vtk
from .gathering import gathered_arcs
from .ranks import Ranks
from .time_loop import TimeLoopFilter

_PORT_TYPES = ("vtkPolyData", "vtkTable")


def display_settings() -> dict[str, Any]:
    return {
        "array_lookup_tables": {ARRAY: {"PVLookupTable": lookup_table()}},
        "representations": {"TrackRepresentation": {"LineWidth": 3, "Ambient": 1, "Diffuse": 0}},
    }


class TrackingFilter(TimeLoopFilter[Arcs]):
    label = "Merge Tree Tracking"

    def __init__(self) -> None:
        super().__init__(len(_PORT_TYPES))
        self._given: Stage[list[Arcs]] = Stage()
        self._tracks: Stage[Tracks] = Stage()

    def FillInputPortInformation(self, port: int, information: Any) -> int:
        information.Set(vtkAlgorithm.INPUT_REQUIRED_DATA_TYPE(), "vtkDataObject")
        information.Set(vtkAlgorithm.INPUT_IS_REPEATABLE(), 1)
        return 1

    def FillOutputPortInformation(self, port: int, information: Any) -> int:
        information.Set(vtkDataObject.DATA_TYPE_NAME(), _PORT_TYPES[port])
        return 1

    def take_step(self, sources: list[Source], ranks: Ranks) -> Arcs:
        self._settings()  # a mistake shows before the series is read
        self.SetProgressText("Reading the steps")
        step = f"step {len(self.steps)}"
        found = _arcs([one._replace(label=f"{one.label}, {step}") for one in sources], ranks)
        if len(found) != 1:
            raise InputError(
                f"The time series holds {len(found)} trees at {step}, and tracking takes one at "
                "each step. Connect the Skeleton Arcs of one series, or extract one block."
            )
        return found[0]

    def conclude(self, sources: list[Source], ranks: Ranks) -> Sequence[Any]:
        rule, move, style = self._settings()
        tree_type = self.named.get("tree_type", "auto")
        key = self.passes if self.times else modification_times(sources)
        arcs = ranks.together(self._given, key, lambda: self.steps or _arcs(sources, ranks))
        if ranks.own:
            return []

        def tracked() -> Tracks:
            self.SetProgressText("Tracking features")
            trees = map(rule.applied_to, trees_from_arcs(arcs, tree_type))
            tracks = track(trees, move, times=self.times or None, progress=self.report_progress)
            if tracks.automatic:
                warn(tracks.report(), MergeTreeNotice)
            return tracks

        tracks = self._tracks.get((key, tree_type, rule, move), tracked)
        return tracks_to_vtk(tracks, **asdict(style)), tracks_table(tracks)

    def _settings(self) -> tuple[Simplification, float, TrackStyle]:
        named = self.named
        return picked(Simplification, named), picked(checked_move, named), picked(TrackStyle, named)


def _arcs(sources: list[Source], ranks: Ranks) -> list[Arcs]:
    found = gathered_arcs(sources, ranks)
    for arcs in found:
        arcs.segmentation = None  # it holds the field
    return found
