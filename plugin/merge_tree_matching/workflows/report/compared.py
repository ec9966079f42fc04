"""What a report shows besides the summary."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...analysis.tracks.result import Tracks
from ...distances.options import Options
from ...tree.merge_tree import MergeTree

if TYPE_CHECKING:
    from ...inputs.ttk.recognition import Arcs


@dataclass(frozen=True)
class Compared:
    """What a matrix was computed from."""

    trees: Sequence[MergeTree]
    options: Options
    #: Reads a member's field again, with its segmentation. None for a tree alone.
    segmented: Callable[[int], Arcs | None] | None = None
    #: Whether a field that does not fit its tree is an error, or is left out with a warning.
    fields_required: bool = False
    #: Those that the user asked for. Otherwise a series gets those of its clear features.
    tracks: Tracks | None = None
