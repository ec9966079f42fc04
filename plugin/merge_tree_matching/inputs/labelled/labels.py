"""The labels along an axis, by which members are named and selected."""

from __future__ import annotations

import re
import warnings
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from ...datasets.text import text
from ...errors import InputError, library
from .roles import words
from .values import decoded

#: The time of a date that comes without a unit.
_EPOCH = "days since 1970-01-01"
_SHOWN = 8


class Labels(NamedTuple):
    #: A number or a word for each index.
    values: list[Any]
    #: The same as words or dates, if it can be said so.
    texts: list[str] | None = None

    def listed(self) -> str:
        count = len(self.values)
        first = ", ".join(map(self.said, range(min(count, _SHOWN))))
        return first + f", ... {self.said(count - 1)}" * (count > _SHOWN)

    def said(self, at: int) -> str:
        if self.texts is not None:
            return self.texts[at]
        value = self.values[at]
        if not isinstance(value, float):
            return str(value)
        is_single = abs(value) < 1e7 and float(np.float32(value)) == value
        return np.format_float_positional(np.float32(value) if is_single else value, 12, trim="-")


def labels_of(coordinate: Any) -> Labels:
    kind = coordinate.dtype.kind
    if kind in "biuf":
        numbers = decoded(coordinate).ravel()
        return Labels(numbers.tolist(), _dates(numbers, coordinate))
    values = np.ravel(coordinate.values)
    if kind == "m":
        return Labels((values / np.timedelta64(1, "h")).tolist())
    if kind == "M":
        days = (values - np.datetime64("1970-01-01")) / np.timedelta64(1, "D")
        return Labels(days.tolist(), _short(np.datetime_as_string(values, "s").tolist()))
    if hasattr(values[0], "calendar"):
        days = library("cftime", "Reading dates").date2num(values, _EPOCH)
        return Labels(days.tolist(), _short([one.isoformat() for one in values]))
    parts = (one if isinstance(one, tuple) else (one,) for one in values.tolist())
    texts = ["/".join(_word(part) for part in one) for one in parts]
    return Labels(texts, texts)


def selected(labels: Labels, wanted: Sequence[str], axis: str, label: str) -> list[int]:
    """The indices of some labels. The start of a date stands for all that it covers."""
    found: list[int] = []
    for one in wanted:
        if not (matches := _matches(labels, one)):
            raise InputError(f"{label} has no {axis}={one}. Select among: {labels.listed()}.")
        found += matches
    return list(dict.fromkeys(found))


def _matches(labels: Labels, wanted: str) -> list[int]:
    texts = labels.texts or []
    if found := [at for at, one in enumerate(texts) if one == wanted]:
        return found
    if re.match(r"\d{4}($|-\d)", wanted):
        start = _digits(wanted)[:6]
        if found := [at for at, one in enumerate(texts) if _digits(one, 6)[: len(start)] == start]:
            return found
    with suppress(ValueError):
        number = float(wanted)
        if labels.values is labels.texts:  # words may be given by their index
            return [int(wanted)] if 0 <= int(wanted) < len(texts) else []
        apart = np.abs(np.array(labels.values, dtype=float) - number)
        # A label may have been stored in single precision.
        if np.nanmin(apart) <= 2e-7 * abs(number) and not isinstance(labels.values[0], int):
            return [int(np.nanargmin(apart))]
        return [int(at) for at in np.flatnonzero(apart == 0)]
    return [at for at, one in enumerate(texts) if one.lower() == wanted.lower()]


def _digits(date: str, count: int = 0) -> list[int]:
    numbers = [int(one) for one in re.findall(r"\d+", date)]
    return numbers + [0] * (count - len(numbers))


def _word(value: object) -> str:
    return text(value if isinstance(value, bytes) else str(value)).strip("\0 ")


def _dates(numbers: Any, coordinate: Any) -> list[str] | None:
    units = words(coordinate, "units")
    if " since " not in units or not np.isfinite(numbers).all():
        return None
    cftime, calendar = library("cftime", "Reading dates"), words(coordinate, "calendar")
    with suppress(ValueError, OverflowError, TypeError), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of years before the first
        dates = cftime.num2date(numbers, units, calendar.lower() or "standard")
        return _short([one.isoformat() for one in dates])
    return None  # months and years are no fixed spans


def _short(dates: list[str]) -> list[str]:
    for zeros in "T00:00:00", ":00":
        if all(one.endswith(zeros) for one in dates):
            return [one.removesuffix(zeros) for one in dates]
    return dates
