"""The colours of the clusters on a map, and which of its members get their names."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import takewhile

import numpy as np

from ...analysis.summary.result import Summary
from ...tree.branches import Floats
from .names import shortened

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
#: More names than this make a thicket. Of a larger ensemble's plain members, a few strays get one.
_MOST_NAMES, _STRAYS = 40, 3
_LONGEST_NAME = 22


def cluster_colour(cluster: int) -> tuple[float, ...]:
    return tuple(channel / 255 for channel in _COLOURS[cluster % len(_COLOURS)])


def short_names(names: Sequence[str]) -> list[str]:
    """Long names lose the words that all share, and then their middle. They stay distinct."""
    if max(map(len, names)) <= _LONGEST_NAME:
        return list(names)
    short = _without_shared_start(_without_shared_start([one[::-1] for one in names], True))
    short = [shortened(name, _LONGEST_NAME) for name in short]
    repeats = Counter(short)
    return [name + f" [{at}]" * (repeats[name] > 1) for at, name in enumerate(short)]


def _without_shared_start(names: list[str], reverse: bool = False) -> list[str]:
    alike = takewhile(lambda pair: pair[0] == pair[1], zip(min(names)[:-1], max(names)))
    words = re.match(r"(?s).{4,}[ _/\\-]", "".join(letter for letter, _ in alike))
    kept = ["..." + name[words.end() :] for name in names] if words else names
    return [name[::-1] for name in kept] if reverse else kept


def worth_naming(summary: Summary) -> list[int]:
    """The members to name on the map, as far as there is room, the most telling first."""
    strays = summary.order[np.argsort(-summary.outlier_score[summary.order], kind="stable")]
    if len(strays) > _MOST_NAMES:
        strays = strays[:_STRAYS]
    members = [*summary.key_frames[:_MOST_NAMES], *summary.medoids[:_MOST_NAMES], *strays]
    return [int(member) for member in dict.fromkeys(members)]


def clear_places(choices: Sequence[Floats], taken: Floats) -> Iterator[int | None]:
    """For each name in turn, the first of its boxes that meets no other, or None.

    A box is a row of left, bottom, right and top.
    """
    for boxes in choices:
        meets = (boxes[:, None, :2] < taken[:, 2:]) & (boxes[:, None, 2:] > taken[:, :2])
        free = np.flatnonzero(~np.any(meets[..., 0] & meets[..., 1], axis=1))
        taken = np.vstack([taken, boxes[free[:1]]])
        yield int(free[0]) if len(free) else None
