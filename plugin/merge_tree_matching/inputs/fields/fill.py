"""Values that stand for missing data."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError
from .notes import Note

#: Field data under these names declares a fill value.
DECLARING = ("_FillValue", "FillValue", "missing_value")

_NINES = [9999, 99999, 999999, 9999999, 9999.9, 9999.99, 99999.9, 9.99e8, 9.99e33, 9.999e20]
_POWERS = [1e15, 1e20, 1e30, 1e31, 1e32, 1e33, 1e34, 1e35, 1e36, 1e37, 1e38, 1e99, 1e100, 1e300]
#: NetCDF's default, Surfer's blank, HYCOM's, and the largest numbers of a type.
_OF_FORMATS = [9.969209968386869e36, 1.70141e38, 2.0**100, 2.0**30, 2.0**31, 2.0**63, 3.4028235e38]
#: A saturated sensor gives 999, 32767 or 65535, so these count only below zero.
_NEGATIVE = [-999, -999.9, -999.99, -999.999, -999.25, -8888, -32766, -32767, -32768]
_CUSTOMARY = [sign * one for one in _NINES + _POWERS + _OF_FORMATS for sign in (1, -1)] + _NEGATIVE

#: Beyond this no field has values that stand apart, and they are often printed with six digits.
_HUGE, _PRINTED = 1e14, 1e-5

#: A wall or a saturated sensor gives a round plateau, but hardly one this large. One that is as
#: far below zero as -99 may be a floor, or a fill value.
_LARGE, _LOW = 1e9, -99

#: A suspect value is left out if its gap to the rest of the field is this many times the rest's
#: range: -9999 under heights of 0 to 4,000 is. With a smaller gap it is kept, but mentioned.
_FAR, _SUSPECT = 2.0, 0.5

_KEEP = "--fill-value none (fill_value=None; in ParaView, turn off Guess Fill Value)"


class EmptyField(InputError):
    """No point of a field has a value."""


class Ends(NamedTuple):
    """The least and the greatest value of a part of a field, and how often each occurs."""

    low: float
    high: float
    lows: int
    highs: int
    is_float: bool


def is_fill(values: NDArray[Any], fills: Iterable[float]) -> NDArray[np.bool_]:
    """For each row. A fill value may have passed through single precision, or through text."""
    found = np.zeros(values.shape, dtype=bool)
    with np.errstate(over="ignore", invalid="ignore"):
        for fill in fills:
            found |= values == fill
            if values.dtype.kind == "f" and np.isfinite(np.float32(fill)):
                found |= values == np.float32(fill)
            if values.dtype.kind == "f" and _HUGE < abs(fill) < np.inf:
                found |= np.abs(values / np.float64(fill) - 1) <= _PRINTED
    return found if found.ndim == 1 else np.any(found, axis=1)


def ends_of(values: NDArray[Any], without: Sequence[float] = ()) -> Ends | None:
    """None if nothing is left but NaN, masked values and those `without`."""
    values = values.compressed() if isinstance(values, np.ma.MaskedArray) else values
    for value in without:
        values = values[values != values.dtype.type(value)]
    if not values.size:
        return None
    low, high = values.min(), values.max()
    if np.isnan(low):
        return ends_of(values[~np.isnan(values)])
    lows, highs = (int(np.count_nonzero(values == end)) for end in (low, high))
    return Ends(low.item(), high.item(), lows, highs, values.dtype.kind == "f")


def fills_from(
    survey: Callable[[list[float]], Iterable[Ends | None]], label: str, notes: list[Note]
) -> list[float]:
    """The suspect values that lie far outside the rest.

    `survey(without)` gives `ends_of` each part of the field. Most fields are surveyed once.
    """
    outer: list[float] = []
    plateaus: list[float] = []
    low = high = 0.0
    while parts := [part for part in survey([*outer, *plateaus]) if part is not None]:
        low, high = min(part.low for part in parts), max(part.high for part in parts)
        if ends := [end for end in sorted({low, high}) if _is_customary(end)]:
            outer += ends
        elif plateaus or not (plateaus := _odd_plateaus(parts, low, high)):
            break
    if not parts and plateaus:  # a field of two values holds no fill value
        low, high = min(plateaus), max(plateaus)
    elif not parts:  # a step that was never written
        low = high = 0
    if len(plateaus) == 2:  # one of them at most stands apart, and the other is data
        plateaus.sort(key=lambda value: max(low - value, value - high))
        near = plateaus.pop(0)
        low, high = min(low, near), max(high, near)
    fills = []
    for value in outer + plateaus * (low < high):
        gap = max(low - value, value - high)
        is_apart = gap > abs(value) / 2 or value in plateaus
        may_be_floor = value in plateaus and _is_round(value)
        if is_apart and gap > _FAR * (high - low) and not may_be_floor:
            fills.append(value)
            text = f"is taken for a fill value, and left out. To keep it, use {_KEEP}."
        elif is_apart and gap > _SUSPECT * (high - low):
            text = "may be a fill value, but is kept. If it is one, give it as the fill value."
        else:
            continue
        notes.append(Note(label, f"{value:g} {text}"))
    return fills


def _is_customary(value: float) -> bool:
    size, precision = abs(value), _PRINTED if abs(value) > _HUGE else 1e-7
    return 999 <= size < np.inf and (
        size > 1e305 or any(abs(value / one - 1) <= precision for one in _CUSTOMARY)
    )


def _odd_plateaus(parts: Sequence[Ends], low: float, high: float) -> list[float]:
    """Scale and offset turn a fill value into any number at all, such as -54.52.

    A plateau that means something, as a wall or a saturated sensor does, has a round value.
    """
    counts = {
        low: sum(part.lows for part in parts if part.low == low),
        high: sum(part.highs for part in parts if part.high == high),
    }
    return [
        value
        for value, count in counts.items()
        if count > 1 and np.isfinite(value)
        if (value <= _LOW if _is_round(value) else parts[0].is_float)
    ]


def _is_round(value: float) -> bool:
    is_short = abs(float(f"{value:.3g}") - value) <= 1e-6 * abs(value)
    return abs(value) < _LARGE and (is_short or value in (1023, 4095, 16383, 65535))
