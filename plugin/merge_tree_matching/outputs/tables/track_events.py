"""The events of tracks as the columns of a file or a filter's table."""

from __future__ import annotations

from typing import Any

from ...analysis.tracks.result import Tracks


def event_columns(tracks: Tracks) -> dict[str, Any]:
    events = tracks.events()
    return {**events, "Kind": events["Kind"].tolist()}
