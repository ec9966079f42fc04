"""The fixed pictures of a report: the tracks of a series, and the clusters' average trees."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from functools import partial

import numpy as np

from ...analysis.summary.result import Summary
from ...analysis.tracks.defaults import clear_persistence
from ...analysis.tracks.linking import track
from ...errors import InputError, MergeTreeWarning
from ...outputs.figures import require_matplotlib
from ...outputs.report.chosen_pairs import medoids_by_size
from ...outputs.report.document import Plate
from .compared import Compared

#: Each takes a row of the picture, and a quarter of a second.
_AVERAGED_CLUSTERS = 4
#: Of each step. Tracking takes longer with every leaf, and a picture shows only the main ones.
_TRACKED_NODES = 600
_DPI = 105

#: A picture, and its caption.
_Drawn = tuple[bytes, str]


def plates_of(summary: Summary, compared: Compared, with_field: bool) -> list[Plate]:
    """`with_field` tells whether the last member's field can be shown."""
    plates = []
    if summary.is_series or compared.tracks is not None:
        about = "The paths of the features through the domain, and their graph over time"
        plates.append(_plate("Tracks", about, partial(_tracks, compared, with_field)))
    about = "The average tree of each cluster, beside its features' places"
    return [*plates, _plate("Average trees", about, partial(_averages, summary, compared))]


def _plate(title: str, description: str, draw: Callable[[], _Drawn]) -> Plate:
    """What stops a picture, or qualifies it, is told beside it and does not stop the report."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("ignore")
        warnings.simplefilter("always", MergeTreeWarning)
        try:
            require_matplotlib(f"of the {title.lower()}")
            png, caption = draw()
        except (InputError, ImportError) as error:
            return Plate(title, f"This picture could not be made. {error}")
    told = dict.fromkeys([caption, *(str(one.message) for one in caught)])
    return Plate(title, " ".join(told), png, description)


def _tracks(compared: Compared, with_field: bool) -> _Drawn:
    from ...outputs.figures.tracks import tracks_png

    trees, tracks = compared.trees, compared.tracks
    if tracks is None:
        steps = [tree.simplified(max_nodes=_TRACKED_NODES) for tree in trees]
        move, least = compared.options.maximum_move, clear_persistence(trees)
        tracks = track(steps, move, minimum_persistence=least)
    if not (with_field and compared.segmented):
        return tracks_png(tracks, None, _DPI), tracks.findings()
    from ..tracks import tracks_picture  # it needs VTK, as the fields do

    return tracks_picture(tracks, compared.segmented(len(trees) - 1), _DPI), tracks.findings()


def _averages(summary: Summary, compared: Compared) -> _Drawn:
    from ...outputs.figures.average import clusters_png

    trees, options = compared.trees, compared.options
    largest = summary.cluster[medoids_by_size(summary)[:_AVERAGED_CLUSTERS]]
    members = np.flatnonzero(np.isin(summary.cluster, largest)).tolist()
    png = clusters_png(
        [trees[at] for at in members], summary.cluster[members], options.maximum_move
    )
    which = "each cluster"
    if len(largest) < len(summary.medoids):
        which = f"the {len(largest)} largest of {len(summary.medoids)} clusters"
    return png, f"What the members have in common, for {which}, from their main features."
