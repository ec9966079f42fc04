"""xarray's objects as the data of the Python API."""

from __future__ import annotations

import sys
from itertools import compress
from typing import Any

from ...datasets.blocks import Source, place_of
from ..fields.choice import UNNAMED
from ..fields.notes import Note
from ..fields.settings import FieldSettings
from .accounts import check_axes_are_known, left_out
from .dataset import Labelled


def is_labelled(given: object) -> bool:
    xarray = sys.modules.get("xarray")
    return xarray is not None and isinstance(given, (xarray.DataArray, xarray.Dataset))


def sources_of(given: Any, number: int, settings: FieldSettings, notes: list[Note]) -> list[Source]:
    """One for each member, in the order given."""
    label = f"Input {number}"
    if not hasattr(given, "data_vars"):
        is_free = isinstance(given.name, str) and given.name not in (*given.coords, *given.dims)
        given = given.to_dataset(name=given.name if is_free else UNNAMED)
    labelled = Labelled(given, settings, label)
    found = labelled.members(place_of(number, label, ""))
    check_axes_are_known([series.account for series in found], settings)
    steps = [step for series in found for step in series.steps]
    is_empty = [len(steps) > len(found) and labelled.is_empty(step) for step in steps]
    if not all(is_empty):
        notes += [left_out(step.place.label) for step in compress(steps, is_empty)]
        steps = [step for step, empty in zip(steps, is_empty) if not empty]
    return [Source(labelled.field(step, notes), step.place.label, "", step.place) for step in steps]
