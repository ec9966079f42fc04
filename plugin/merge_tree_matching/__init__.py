"""The merge tree matching distance of Bollen, Tennakoon and Levine (IEEE VIS 2022).

Trees and distances need numpy and scipy. The functions on files and VTK data also need VTK, which
is imported when one of them is first used.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .distances.distance import Distance, distance
from .distances.matching import BDT, BranchPair, Matching
from .ensemble.matrix import distance_matrix
from .ensemble.result import DistanceMatrix
from .errors import InputError, MergeTreeNotice, MergeTreeWarning, WorkerError
from .launcher import plugin_path
from .tree.merge_tree import MergeTree

if TYPE_CHECKING:
    from .pipeline.drawing import matching_to_vtk
    from .pipeline.field import tree_from_field, trees_from_fields
    from .pipeline.io import read_field_trees, read_trees, write_vtk
    from .pipeline.reading import trees_from_vtk
    from .pipeline.skeleton import tree_to_vtk

__version__ = "1.0.0"

__all__ = [
    "BDT",
    "BranchPair",
    "Distance",
    "DistanceMatrix",
    "InputError",
    "Matching",
    "MergeTree",
    "MergeTreeNotice",
    "MergeTreeWarning",
    "WorkerError",
    "distance",
    "distance_matrix",
    "matching_to_vtk",
    "plugin_path",
    "read_field_trees",
    "read_trees",
    "tree_from_field",
    "tree_to_vtk",
    "trees_from_fields",
    "trees_from_vtk",
    "write_vtk",
]

_NEED_VTK = {
    "matching_to_vtk": "drawing",
    "read_field_trees": "io",
    "read_trees": "io",
    "tree_from_field": "field",
    "tree_to_vtk": "skeleton",
    "trees_from_fields": "field",
    "trees_from_vtk": "reading",
    "write_vtk": "io",
}


def __getattr__(name: str) -> Any:
    if name not in _NEED_VTK:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    try:
        return getattr(import_module(f".pipeline.{_NEED_VTK[name]}", __name__), name)
    except ImportError as error:
        problem = error

    def unavailable(*_: Any, **__: Any) -> None:  # so that one import line serves without VTK too
        raise problem

    return unavailable
