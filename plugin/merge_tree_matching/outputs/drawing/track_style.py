"""How tracks are laid out. The command checks this before it imports VTK."""

from __future__ import annotations

from dataclasses import dataclass

from ...errors import non_negative, one_of

TRACK_LAYOUTS = ("space", "space-time")
CONNECTIONS = ("auto", "always", "never")


@dataclass(frozen=True)
class TrackStyle:
    track_layout: str = "space"
    #: The length of a unit of time in the layout "space-time"; 0 fits it to the domain.
    time_scale: float = 0.0
    #: Whether merges and splits get lines of their own; "auto" with a minimum persistence.
    track_connections: str = "auto"

    def __post_init__(self) -> None:
        one_of("The layout of the tracks", self.track_layout, TRACK_LAYOUTS)
        non_negative("The time scale", self.time_scale)
        one_of("The choice of connections", self.track_connections, CONNECTIONS)
