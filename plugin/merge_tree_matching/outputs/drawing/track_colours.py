"""Colours that tell neighbouring tracks apart, and let those of noise fade."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...tree.branches import Floats
from ...tree.merge_tree import MergeTree

ARRAY = "TrackColor"
#: Grey for weak tracks, and then hues that ParaView's blue-to-red map of a field does not have.
_COLOURS = (
    (128, 128, 128),
    (0, 160, 70),
    (255, 210, 0),
    (225, 40, 200),
    (0, 205, 215),
    (110, 40, 170),
    (160, 225, 40),
    (255, 140, 0),
)
_WEAK_OPACITY = 0.12
#: The leaf of this rank is taken for noise, and a clear feature has a multiple of its persistence.
_NOISE_RANK, _ABOVE_NOISE = 100, 2
#: But under the first share of the range a track is always weak, and from the second never.
_WEAK_SHARE, _CLEAR_SHARE = 0.05, 0.25


def track_colours(persistence: Floats, trees: list[MergeTree]) -> Any:
    """For each track's greatest persistence: 0 if it is weak, and else the next of the hues."""
    noise = np.median([2 * sum(tree.branches.half[_NOISE_RANK:][:1]) for tree in trees])
    span = np.median([tree.value_range for tree in trees])
    clear = persistence >= np.clip(_ABOVE_NOISE * noise, _WEAK_SHARE * span, _CLEAR_SHARE * span)
    return (clear * (1 + (clear.cumsum() - 1) % (len(_COLOURS) - 1))).astype(np.int32)


def lookup_table() -> dict[str, Any]:
    """The properties of ParaView's colour map for the array."""
    hues = range(1, len(_COLOURS))
    return {
        "IndexedLookup": 1,
        "AnnotationsInitialized": 1,
        "Annotations": ["0", "weak", *(text for hue in hues for text in (str(hue), " "))],
        "IndexedColors": [part / 255 for colour in _COLOURS for part in colour],
        "EnableOpacityMapping": 1,
        "IndexedOpacities": [_WEAK_OPACITY, *(1.0 for _ in hues)],
    }
