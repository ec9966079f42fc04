"""The table of nearest members, as files and the filter give it."""

from __future__ import annotations

from ...analysis.summary.distance_table import Column
from ...ensemble.neighbours import Neighbours
from .field_columns import field_columns


def neighbour_columns(found: Neighbours) -> dict[str, Column]:
    """With each neighbour's field data, such as its time or the parameters of its run."""
    own = field_columns([found.reference[at] for at in found.index.ravel().tolist()])
    return {**found.table(), **{f"Neighbour_{name}": column for name, column in own.items()}}
