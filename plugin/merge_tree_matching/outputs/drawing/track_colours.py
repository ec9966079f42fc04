"""Colours that tell neighbouring tracks apart, and let those of noise fade."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...analysis.tracks.defaults import clear_persistence
from ...analysis.tracks.result import Tracks
from ...tree.branches import Floats

ARRAY = "TrackColor"
#: Grey for weak tracks, and then hues that ParaView's blue-to-red map of a field does not have.
COLOURS = (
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


def track_colours(tracks: Tracks, persistence: Floats) -> Any:
    """For each track's greatest persistence: 0 if it is weak, and else the next of the hues."""
    clear = persistence >= (tracks.minimum_persistence or clear_persistence(tracks.trees))
    return (clear * (1 + (clear.cumsum() - 1) % (len(COLOURS) - 1))).astype(np.int32)


def lookup_table() -> dict[str, Any]:
    """The properties of ParaView's colour map for the array."""
    hues = range(1, len(COLOURS))
    return {
        "IndexedLookup": 1,
        "AnnotationsInitialized": 1,
        "Annotations": ["0", "weak", *(text for hue in hues for text in (str(hue), " "))],
        "IndexedColors": [part / 255 for colour in COLOURS for part in colour],
        "EnableOpacityMapping": 1,
        "IndexedOpacities": [_WEAK_OPACITY, *(1.0 for _ in hues)],
    }
