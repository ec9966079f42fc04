"""From links between leaves to links between features, which may hold several extrema.

A feature is named by its eldest leaf. The links of a step are an array with each leaf's partner in
the next step, or -1. Nothing here depends on the direction of time.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ...pulse import pulse
from ...tree.branches import Branches, Floats, Ints

Flags = NDArray[np.bool_]

#: A feature lives through a dip of its persistence down to this share of the minimum.
_DIP = 0.5
#: An extremum is on a feature's top if it joins it within this share of its persistence.
_TOP = 0.5


def feature_links(trees: Sequence[Branches], links: list[Ints], minimum: float) -> list[Ints]:
    """Only the links between features: leaves of `minimum` persistence, or in a dip below it."""
    persistence = [tree.leaf_array - tree.saddle_array for tree in trees]
    strong = [one >= minimum for one in persistence]
    fair = [one >= _DIP * minimum for one in persistence]

    def among(features: list[Flags], given: list[Ints]) -> list[Ints]:
        tops = [_tops(tree, own, minimum) for tree, own in zip(trees, features)]
        return [_handed_over(*step) for step in zip(given, tops, tops[1:])]

    links = among(fair, links)
    # Of twins that trade places, the younger must not seem to dip from the elder's persistence.
    by_rank = _between(fair, among(strong, links))
    was_strong, will_be = [one.copy() for one in strong], [one.copy() for one in strong]
    for step, partners in enumerate(by_rank):
        was_strong[step + 1][partners[was_strong[step] & (partners >= 0)]] = True
    for step, partners in reversed(list(enumerate(by_rank))):
        will_be[step] |= (partners >= 0) & will_be[step + 1][partners]
    features = [was & will for was, will in zip(was_strong, will_be)]
    return _between(features, among(features, links))


def _between(features: list[Flags], links: list[Ints]) -> list[Ints]:
    return [
        np.where(here & there[partners], partners, -1)
        for here, there, partners in zip(features, features[1:], links)
    ]


def _tops(tree: Branches, features: Flags, minimum: float) -> tuple[Ints, Floats]:
    """The feature on whose top each leaf lies, or -1, and how far below its peak they join."""
    pulse()
    owner = np.where(features, tree.numbers, np.maximum(tree.elder_array, 0))
    while not np.array_equal(owner, owner[owner]):
        owner = owner[owner]
    peak = tree.leaf_array[owner]
    depth = peak - tree.merge_heights(tree.numbers, owner)
    on_top = depth <= np.maximum(minimum, _TOP * (peak - tree.saddle_array[owner]))
    return np.where(on_top & features[owner], owner, -1), depth


def _handed_over(partners: Ints, before: tuple[Ints, Floats], after: tuple[Ints, Floats]) -> Ints:
    """Link the features that lack a partner, wherever a link joins their tops.

    The leaves that they were linked with are linked in their place.
    """
    leaves = np.flatnonzero(partners >= 0)
    here, there = before[0][leaves], after[0][partners[leaves]]
    depth = before[1][leaves] + after[1][partners[leaves]]
    direct = (here == leaves) & (there == partners[leaves])
    free = ~(np.isin(here, [-1, *here[direct]]) | np.isin(there, [-1, *there[direct]]))
    order = np.flatnonzero(free)[depth[free].argsort(kind="stable")]

    # Both have a spare last entry, which takes what is written to -1.
    onward, back = np.append(partners, -1), np.full(len(after[0]) + 1, -1)
    back[partners[leaves]] = leaves
    ended, started = set(), set()
    for feature, heir in zip(here[order].tolist(), there[order].tolist()):
        if feature not in ended and heir not in started:
            ended.add(feature)
            started.add(heir)
            former, latter = back[heir], onward[feature]
            onward[former], back[latter] = latter, former
            onward[feature], back[heir] = heir, feature
    return onward[:-1]
