"""The merge tree matching distance of Bollen, Tennakoon and Levine (IEEE VIS 2022).

Trees and distances need numpy and scipy. The functions on files and VTK data also need VTK, which
is imported when one of them is first used.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .analysis.average.averaging import average
from .analysis.average.between import between
from .analysis.average.result import Average
from .analysis.summary.result import Summary
from .analysis.summary.summarize import summarize
from .analysis.tracks.linking import track
from .analysis.tracks.result import Tracks
from .distances.correspondence.branch_pairs import BDT, BranchPair, Matching
from .distances.distance import Distance, distance
from .ensemble.cross import CrossDistances, cross_distances
from .ensemble.matrix import distance_matrix
from .ensemble.nearest import nearest
from .ensemble.neighbours import Neighbours
from .ensemble.result import DistanceMatrix
from .errors import InputError, MergeTreeNotice, MergeTreeWarning, WorkerError, require_vtk
from .launcher import plugin_path
from .outputs.figures import has_matplotlib
from .tree.merge_tree import MergeTree

if TYPE_CHECKING:
    from .inputs.files.saved_matrix import read_matrix
    from .inputs.files.trees import read_field_trees, read_trees
    from .inputs.trees import segment_field, tree_from_field, trees_from_fields
    from .inputs.ttk.trees import trees_from_vtk
    from .outputs.geometry.matching import matching_to_vtk
    from .outputs.geometry.skeleton import tree_to_vtk
    from .outputs.geometry.tracks import tracks_to_vtk
    from .outputs.geometry.vtk_file import write_vtk
    from .outputs.saving.average import write_average
    from .outputs.saving.matching import save_matching, write_differences
    from .outputs.saving.neighbours import write_neighbours
    from .outputs.saving.summary import write_summary
    from .outputs.saving.trees import write_trees
    from .workflows.regions import Regions, matched_regions
    from .workflows.report.function import write_report
    from .workflows.tracks import write_events, write_tracks

__version__ = "1.2.0"

__all__ = [
    "BDT",
    "Average",
    "BranchPair",
    "CrossDistances",
    "Distance",
    "DistanceMatrix",
    "InputError",
    "Matching",
    "MergeTree",
    "MergeTreeNotice",
    "MergeTreeWarning",
    "Neighbours",
    "Regions",
    "Summary",
    "Tracks",
    "WorkerError",
    "average",
    "between",
    "cross_distances",
    "distance",
    "distance_matrix",
    "matched_regions",
    "matching_to_vtk",
    "nearest",
    "plugin_path",
    "read_field_trees",
    "read_matrix",
    "read_trees",
    "save_matching",
    "segment_field",
    "summarize",
    "track",
    "tracks_to_vtk",
    "tree_from_field",
    "tree_to_vtk",
    "trees_from_fields",
    "trees_from_vtk",
    "write_average",
    "write_differences",
    "write_events",
    "write_neighbours",
    "write_report",
    "write_summary",
    "write_tracks",
    "write_trees",
    "write_vtk",
]

_ON_FIRST_USE = {
    "Regions": "workflows.regions",
    "matched_regions": "workflows.regions",
    "matching_to_vtk": "outputs.geometry.matching",
    "read_field_trees": "inputs.files.trees",
    "read_matrix": "inputs.files.saved_matrix",
    "read_trees": "inputs.files.trees",
    "save_matching": "outputs.saving.matching",
    "segment_field": "inputs.trees",
    "tracks_to_vtk": "outputs.geometry.tracks",
    "tree_from_field": "inputs.trees",
    "tree_to_vtk": "outputs.geometry.skeleton",
    "trees_from_fields": "inputs.trees",
    "trees_from_vtk": "inputs.ttk.trees",
    "write_average": "outputs.saving.average",
    "write_differences": "outputs.saving.matching",
    "write_events": "workflows.tracks",
    "write_neighbours": "outputs.saving.neighbours",
    "write_report": "workflows.report.function",
    "write_summary": "outputs.saving.summary",
    "write_tracks": "workflows.tracks",
    "write_trees": "outputs.saving.trees",
    "write_vtk": "outputs.geometry.vtk_file",
}


def __getattr__(name: str) -> Any:
    if name not in _ON_FIRST_USE:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    try:
        return getattr(import_module(f".{_ON_FIRST_USE[name]}", __name__), name)
    except ImportError as error:
        if (error.name or "").partition(".")[0] != "vtkmodules":
            raise
        problem = error

    def unavailable(*_: Any, **__: Any) -> None:  # so that one import line serves without VTK too
        require_vtk()
        raise problem

    return unavailable


def _picture(result: Distance | Matching) -> bytes | None:
    """What a notebook shows of a result. Without matplotlib it shows the text."""
    if not has_matplotlib():
        return None
    from .outputs.figures.matching import matching_png

    return matching_png(result)


for _shown in Distance, Matching:  # they lie below the pictures, and cannot import them
    setattr(_shown, "_repr_png_", _picture)  # noqa: B010


def _page(summary: Summary) -> str | None:
    from .outputs.saving.summary import summary_html

    return summary_html(summary)


setattr(Summary, "_repr_html_", _page)  # noqa: B010
