"""The numbers of the first few differences, and where they stand."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.spatial.distance import cdist

from ...distances.correspondence.branch_pairs import Matching
from ...distances.correspondence.changes import What
from ...tree.branches import Floats

#: How many differences a picture numbers.
MARKED = 5
#: Where a number is tried, in radii from its feature, if the leaves point up.
_AROUND = np.array(
    [
        (0, 2.2),
        (2, 1.4),
        (-2, 1.4),
        (2.4, -0.6),
        (-2.4, -0.6),
        (0, 4.3),
        (4.3, 1.4),
        (2, -2),
        (-2, -2),
    ]
)
#: The points of each straight piece of a line that a number keeps clear of.
_SAMPLES = 40


class Mark(NamedTuple):
    """A difference has a mark in each tree that has its feature."""

    number: int
    side: int
    branch: int
    #: The branch's leaf, or -1 for the root.
    node: int
    pair: int
    #: In a scene.
    place: Sequence[float] = ()


def marks_of(matching: Matching, most: int = MARKED) -> list[Mark]:
    marks = []
    for number, change in enumerate(matching.ranking.changes[:most], 1):
        for side, (bdt, leaf) in enumerate(zip((matching.first, matching.second), change[:2])):
            is_root = change.what is What.ROOT
            branch, node = (int(bdt.parent.argmin()), -1) if is_root else (leaf, leaf)
            if branch >= 0:
                marks.append(Mark(number, side, branch, node, int(matching.pair_of[side][branch])))
    return marks


def beside(
    points: Floats,
    radius: float,
    sign: float = 1,
    ceiling: float = np.inf,
    lines: Sequence[Floats] = (),
) -> Floats:
    """For each point, the middle of a disc near it, as clear as can be of the rest and of lines."""
    along = np.linspace(0, 1, _SAMPLES)[:, None, None]
    on_lines = [(one[:-1] + along * np.diff(one, axis=0)).reshape(-1, 2) for one in lines]
    inked, taken = np.vstack([points, *on_lines]), points
    for point in points:
        choices = point + radius * _AROUND * (1, sign)
        choices = choices[choices[:, 1] <= max(ceiling - radius, choices[:, 1].min())]
        apart, clear = (cdist(choices, own).min(axis=1) / radius for own in (taken, inked))
        merit = 3 * np.minimum(apart, 2.1) + np.minimum(clear, 1.2)
        taken = np.vstack([taken, choices[merit.argmax()]])
    return taken[len(points) :]
