"""The settings of a drawn matching."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ...errors import non_negative, one_of

LAYOUTS = ("planar", "domain")


@dataclass(frozen=True)
class Style:
    """The keyword arguments of `matching_to_vtk`."""

    layout: str
    display_threshold: float
    offset: Sequence[float] | None

    @classmethod
    def checked(
        cls,
        layout: str = "planar",
        display_threshold: float = 0.0,
        offset: Sequence[float] | None = None,
        automatic_offset: bool = False,
    ) -> Style:
        return cls(
            one_of("The layout", layout, LAYOUTS),
            non_negative("The display threshold", display_threshold),
            None if automatic_offset or offset is None else tuple(offset),
        )
