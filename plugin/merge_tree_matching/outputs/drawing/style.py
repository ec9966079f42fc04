"""The settings of a drawn matching."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ...errors import InputError, non_negative, one_of
from ...tree.branches import Floats

LAYOUTS = ("planar", "domain")


@dataclass(frozen=True)
class Style:
    """The keyword arguments of `matching_to_vtk`."""

    layout: str
    display_threshold: float
    offset: Sequence[float] | None
    labels: bool

    @classmethod
    def checked(
        cls,
        layout: str = "planar",
        display_threshold: float = 0.0,
        offset: Sequence[float] | None = None,
        automatic_offset: bool = False,
        labels: bool = True,
    ) -> Style:
        return cls(
            one_of("The layout", layout, LAYOUTS),
            non_negative("The display threshold", display_threshold),
            None if automatic_offset or offset is None else _checked_offset(offset),
            bool(labels),
        )


def _checked_offset(given: Sequence[float]) -> tuple[float, ...]:
    with suppress(TypeError, ValueError):
        shift = np.array(given, dtype=np.float64)
        if shift.shape == (3,) and np.isfinite(shift).all():
            return tuple(shift.tolist())
    raise InputError(f"The offset is {given!r}. Give three finite numbers.")


def shift_apart(first: Floats, second: Floats, offset: Sequence[float] | None) -> Floats:
    """The offset if there is one, or else what moves the second points clear of the first."""
    if offset is not None:
        return np.array(offset, dtype=np.float64)
    size = np.ptp(np.vstack([first, second]), axis=0)
    across, up = widest_axes(size)
    axis = up if size[across] > 1.5 * size[up] else across  # long, flat domains are stacked
    shift = np.zeros(3)
    shift[axis] = first[:, axis].max() - second[:, axis].min() + 0.1 * (size.max() or 1)
    return shift


def widest_axes(size: Floats) -> tuple[int, int]:
    """The two axes that a flat view of a box keeps. In doubt it looks along z."""
    hidden = 2 if size[2] <= 2 * size[:2].min() else int(size[:2].argmin())
    across, up = (axis for axis in range(3) if axis != hidden)
    return across, up
