"""The colours of the clusters on a map, and which of its members get their names."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ...analysis.summary.result import Summary
from ...tree.branches import Floats

#: Okabe and Ito's colours for colour-blind eyes, and five more. They suit light and dark grounds.
_COLOURS = (
    (86, 180, 233),
    (230, 159, 0),
    (0, 158, 115),
    (204, 121, 167),
    (213, 94, 0),
    (0, 114, 178),
    (222, 205, 50),
    (150, 150, 150),
    (136, 34, 85),
    (153, 205, 102),
    (140, 100, 210),
    (140, 86, 60),
)
#: More names than this make a thicket, even where they would fit.
_MOST_NAMES = 40


def cluster_colour(cluster: int) -> tuple[float, ...]:
    return tuple(channel / 255 for channel in _COLOURS[cluster % len(_COLOURS)])


def worth_naming(summary: Summary) -> list[int]:
    """The members to name on the map, as far as there is room, the most telling first."""
    strays = summary.order[np.argsort(-summary.outlier_score[summary.order], kind="stable")]
    members = [*summary.key_frames, *summary.medoids, *strays]
    few = len(strays) <= _MOST_NAMES
    wanted = len(strays) if few else len(summary.key_frames) + len(summary.medoids) + 8
    return [int(member) for member in dict.fromkeys(members)][: min(wanted, _MOST_NAMES)]


def clear_places(choices: Sequence[Floats], taken: Floats) -> Iterator[int | None]:
    """For each name in turn, the first of its boxes that meets no other, or None.

    A box is a row of left, bottom, right and top.
    """
    for boxes in choices:
        meets = (boxes[:, None, :2] < taken[:, 2:]) & (boxes[:, None, 2:] > taken[:, :2])
        free = np.flatnonzero(~meets.all(axis=2).any(axis=1))
        taken = np.vstack([taken, boxes[free[:1]]])
        yield int(free[0]) if len(free) else None
