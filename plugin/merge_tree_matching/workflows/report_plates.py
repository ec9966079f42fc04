"""The fixed pictures of a report: the tracks of a series, and the clusters' average trees."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from ..analysis.summary.result import Summary
from ..distances.options import Options
from ..errors import InputError, MergeTreeWarning
from ..outputs.figures import require_matplotlib
from ..outputs.report.chosen_pairs import medoids_by_size
from ..outputs.report.document import Plate
from ..tree.merge_tree import MergeTree

#: Each takes a row of the picture, and a quarter of a second.
_AVERAGED_CLUSTERS = 4

#: A picture, and its caption.
_Drawn = tuple[bytes, str]


def plates_of(summary: Summary, trees: Sequence[MergeTree], options: Options) -> list[Plate]:
    plates = []
    about = "The average tree of each cluster, beside its features' places"
    return [*plates, _plate("Average trees", about, partial(_averages, summary, trees, options))]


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


def _averages(summary: Summary, trees: Sequence[MergeTree], options: Options) -> _Drawn:
    from ..outputs.figures.average import clusters_png

    largest = summary.cluster[medoids_by_size(summary)[:_AVERAGED_CLUSTERS]]
    members = np.flatnonzero(np.isin(summary.cluster, largest))
    png = clusters_png(
        [trees[at] for at in members], summary.cluster[members], options.maximum_move
    )
    which = "each cluster"
    if len(largest) < len(summary.medoids):
        which = f"the {len(largest)} largest of {len(summary.medoids)} clusters"
    return png, f"What the members have in common, for {which}, from their main features."
