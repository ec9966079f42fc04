"""How far each member is from those nearest to it."""

from __future__ import annotations

import math

import numpy as np

from ...tree.branches import Floats, Ints


def neighbours_counted(members: int) -> int:
    """More than one, so that two strays do not hide each other; few, so that a class is none."""
    return min(round(math.sqrt(members)), members - 1)


def neighbourhoods(values: Floats) -> tuple[Ints, Floats]:
    """Each member's nearest neighbour, and its mean distance to the nearest few."""
    others = values.copy()
    np.fill_diagonal(others, np.inf)
    nearest, few = others.argmin(axis=1), neighbours_counted(len(values))
    others.partition(few - 1, axis=1)
    return nearest, np.sort(others[:, :few], axis=1).mean(axis=1)
