"""Leaves that their places show to be one feature, although the matching parts them."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from ...tree.branches import Floats, Ints
from ...tree.periods import separation
from ..interleaving.leaf_matching import LeafPairs
from .assignment import assigned
from .nearness import Features, Links, weighted_quantile

#: Leaves are in one place within this share of the way to their nearest peers, and on one spot
#: within the second. In a plane, chance does that once in 30 times, and once in 800.
_PLACE, _SPOT = 0.1, 0.02
#: Where most features stay within the first share, chance is ruled out, and the second will do.
_STILL, _PLACE_IF_STILL = 0.2, 0.35
#: Factors on the scores: of partners, who get the benefit of the doubt, and of leaves on one spot.
_PARTNERS, _ON_THE_SPOT = 1.25, 2.0
#: Where a feature was, a leaf is mere noise if it is below these shares of it and of the range.
_OF_FEATURE, _OF_RANGE = 0.1, 0.03


def one_is_noise(here: Floats, there: Floats) -> NDArray[np.bool_]:
    """For the lengths of branches, as shares of their trees' ranges."""
    least = np.minimum(_OF_FEATURE * np.maximum(here, there), _OF_RANGE)
    found: NDArray[np.bool_] = np.minimum(here, there) < least
    return found


def in_place(here: Features, there: Features, links: Links, matched: Ints) -> LeafPairs:
    """`matched` has a row for each leaf and its partner, and `links` has every likely pair."""
    partner = np.full(here.tree.size, -1)
    partner[matched[:, 0]] = matched[:, 1]
    leaves, partners, scores = links
    is_matched = partner[leaves] == partners
    apart = separation(here.places[leaves], there.places[partners], here.periods)
    room = np.minimum(here.room[leaves], there.room[partners])
    moves = np.full(here.count, np.inf)
    np.minimum.at(moves, leaves, apart / np.where(room > 0, room, np.inf))
    is_still = weighted_quantile(moves, here.shares**2, 0.5) <= _STILL
    is_rival = ~is_matched & (apart <= (_PLACE_IF_STILL if is_still else _PLACE) * room)
    is_rival &= ~one_is_noise(here.shares[leaves], there.shares[partners])
    if not is_rival.any():
        return {}
    is_contested = np.isin(leaves, leaves[is_rival]) | np.isin(partners, partners[is_rival])
    scores = scores * np.where(is_matched, _PARTNERS, 1)
    scores *= np.where(apart <= _SPOT * room, _ON_THE_SPOT, 1)
    chosen = assigned(Links(leaves, partners, scores).where(is_rival | (is_matched & is_contested)))
    return {leaf: other for leaf, other in chosen.items() if partner[leaf] != other}
