"""Tells the features that members agree on from noise that happens to fall in one place."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.special import bdtrc

from ...tree.periods import separation
from .features import Leaves, Shared, Space
from .pairing import CLEAR

#: A feature that fewer than half have is kept if chance would give its support this seldom.
_SELDOM = 1e-3
#: One that most have is given up only if it is faint, and chance would give it this often.
_OFTEN = 0.01
#: Noise is not strewn quite evenly, so the support must also be this multiple of chance's.
_MARGIN = 2
#: With fewer members, no support is beyond chance, so the majority decides alone.
_ENOUGH_MEMBERS = 5


def beyond_chance(shared: Shared, members: Sequence[Leaves], space: Space) -> NDArray[np.bool_]:
    """Chance is other leaves of like persistence, strewn evenly, that fall as near as its own."""
    means, counts, total = shared.means, shared.counts, len(members)
    radius = np.zeros(len(counts))
    for row, member in zip(shared.held, members):
        had = np.flatnonzero(row >= 0)
        apart = separation(means.places[had], member.places[row[had]], space.periods)
        radius[had] = np.maximum(radius[had], apart)
    is_common = 2 * counts >= total
    # On a grid, a few leaves of noise may well share one point.
    radius[~is_common] = np.maximum(radius[~is_common], space.scale / 2)
    is_clear = means.persistence >= CLEAR * means.persistence[0]

    # A clear feature that most members have is known to lie elsewhere.
    is_settled = is_common & is_clear
    loose = [
        np.delete(member.persistence, row[is_settled & (row >= 0)])
        for row, member in zip(shared.held, members)
    ]
    pool = np.sort(np.concatenate(loose))
    alike = np.searchsorted(pool, 2 * means.persistence, "right")
    alike -= np.searchsorted(pool, means.persistence / 2)
    rivals = np.maximum(alike - counts, 0) / total

    share = np.ones(len(counts))
    if space.reach < np.inf:
        corners = np.vstack([[one.places.min(axis=0), one.places.max(axis=0)] for one in members])
        # A mean lies nearer to a few leaves than they do to each other.
        width = 2 * radius * counts / np.maximum(counts - 1, 1)
        for extent in filter(None, np.ptp(corners, axis=0)):
            share *= np.minimum(1, width / extent)
    hit = -np.expm1(-rivals * share)
    chance = bdtrc(counts - 2, total - 1, hit)  # one member only tells where to look
    chance[counts < _MARGIN * hit * total] = 1
    is_sure = is_clear | (chance < _OFTEN) | (total < _ENOUGH_MEMBERS) | (space.reach == np.inf)
    is_kept: NDArray[np.bool_] = np.where(is_common, is_sure, (counts > 1) & (chance < _SELDOM))
    return is_kept
