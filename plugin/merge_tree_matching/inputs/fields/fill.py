"""Values that stand for missing data."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...tree.sweep import Mask
from .notes import Note

#: Field data under these names declares a fill value.
DECLARING = ("_FillValue", "FillValue", "missing_value")

_NINES = [9999, 99999, 999999, 9999999, 9999.9, 9999.99, 99999.9, 9.99e8, 9.99e33, 9.999e20]
_POWERS = [1e15, 1e20, 1e30, 1e31, 1e32, 1e33, 1e34, 1e35, 1e36, 1e37, 1e38, 1e99, 1e100, 1e300]
#: NetCDF's default, Surfer's blank, and the largest numbers of a type.
_OF_FORMATS = [9.969209968386869e36, 1.70141e38, 3.4028234663852886e38, 1.7976931348623157e308]
#: A saturated sensor gives 999, 32767 or 65535, so these count only below zero.
_NEGATIVE = [-999, -999.9, -999.99, -999.999, -999.25, -32767, -32768, -2147483647, -2147483648]
_CUSTOMARY = [sign * one for one in _NINES + _POWERS + _OF_FORMATS for sign in (1, -1)] + _NEGATIVE

#: A customary value is left out if its gap to the rest of the field is this many times the rest's
#: range: -9999 under heights of 0 to 4,000 is. With a smaller gap it is kept, but mentioned.
_FAR, _SUSPECT = 2.0, 0.5

_KEEP = "--fill-value none (fill_value=None; in ParaView, turn off Guess Fill Value)"


def is_fill(values: NDArray[Any], fills: Iterable[float]) -> Mask:
    """For each row. A fill value may have passed through single precision."""
    found = np.zeros(values.shape, dtype=bool)
    with np.errstate(over="ignore"):
        for fill in fills:
            found |= values == fill
            if values.dtype.kind == "f" and np.isfinite(np.float32(fill)):
                found |= values == np.float32(fill)
    return found if found.ndim == 1 else np.any(found, axis=1)


def guessed_fills(parts: Sequence[NDArray[Any]], label: str, notes: list[Note]) -> list[float]:
    """The customary values that lie far outside the rest. `parts` hold the field, without NaN."""
    outer: list[float] = []
    while parts := [part for part in parts if part.size]:
        low = min(float(part.min()) for part in parts)
        high = max(float(part.max()) for part in parts)
        ends = [end for end in {low, high} if _is_customary(end)]
        if not ends:
            break
        outer += ends
        parts = [part[~np.isin(part, ends)] for part in parts]
    if outer and not parts:  # the field holds nothing else
        low = high = min(outer, key=abs)
    fills = []
    for value in outer:
        gap = max(low - value, value - high)
        is_apart = gap > abs(value) / 2
        if is_apart and gap > _FAR * (high - low):
            fills.append(value)
            text = f"is taken for a fill value, and left out. To keep it, use {_KEEP}."
        elif not parts or (is_apart and gap > _SUSPECT * (high - low)):
            text = "may be a fill value, but is kept. If it is one, give it as the fill value."
        else:
            continue
        notes.append(Note(label, f"{value:g} {text}"))
    return fills


def _is_customary(value: float) -> bool:
    # Huge ones are often printed with six digits.
    precision = 1e-5 if abs(value) > 1e14 else 1e-7
    return abs(value) >= 999 and any(abs(value / one - 1) <= precision for one in _CUSTOMARY)
