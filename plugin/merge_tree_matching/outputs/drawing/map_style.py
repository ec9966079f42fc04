"""The colours of the clusters on a map, and which of its members get their names."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import takewhile

import numpy as np

from ...analysis.summary.result import Summary
from ...tree.branches import Floats, Ints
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
#: The colours repeat only after so many clusters. The further ones keep clear of white and black.
DISTINCT_CLUSTERS, _LIGHTNESS = 240, (0.35, 0.85)
#: More names than this make a thicket. Of a larger ensemble's plain members, a few strays get one.
_MOST_NAMES, _STRAYS = 40, 3
_LONGEST_NAME = 22


def cluster_colour(cluster: int) -> tuple[float, ...]:
    return tuple(channel / 255 for channel in _palette()[cluster % DISTINCT_CLUSTERS])


@cache
def _palette() -> list[tuple[int, int, int]]:
    """Each further colour is the one that looks least like all before it."""
    levels = np.arange(0, 256, 17)
    colours = np.vstack([_COLOURS, np.stack(np.meshgrid(*[levels] * 3), -1).reshape(-1, 3)])
    looks = _oklab(colours)
    is_allowed = (looks[:, 0] > _LIGHTNESS[0]) & (looks[:, 0] < _LIGHTNESS[1])
    gaps, chosen = np.where(is_allowed, np.inf, -1), []
    for count in range(DISTINCT_CLUSTERS):
        chosen.append(count if count < len(_COLOURS) else int(gaps.argmax()))
        gaps = np.minimum(gaps, np.linalg.norm(looks - looks[chosen[-1]], axis=1))
    return [(red, green, blue) for red, green, blue in colours[chosen].tolist()]


def _oklab(colours: Ints) -> Floats:
    """Ottosson's colour space, in which distance is the difference that the eye sees."""
    cones = [[0.4122, 0.5363, 0.0514], [0.2119, 0.6807, 0.1074], [0.0883, 0.2817, 0.6300]]
    axes = [[0.2105, 0.7936, -0.0041], [1.9780, -2.4286, 0.4506], [0.0259, 0.7828, -0.8087]]
    looks: Floats = np.cbrt((colours / 255) ** 2.2 @ np.transpose(cones)) @ np.transpose(axes)
    return looks


def without_markup(words: str) -> str:
    """The text of a view reads $ and | as markup."""
    return words.replace("$", "\\$").replace("|", "\u00a6")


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
