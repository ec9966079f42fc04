"""From scored candidates to one partner for each leaf."""

from __future__ import annotations

import numpy as np
from scipy.optimize import linear_sum_assignment

from ..interleaving.leaf_matching import LeafPairs
from .nearness import Links

#: So many of the best links are assigned exactly, in a dense table. The others go greedily.
_EXACT = 1000


def by_score(links: Links) -> Links:
    return links.where(np.argsort(-links.scores, kind="stable"))


def assigned(links: Links) -> LeafPairs:
    """One-to-one pairs of a high total score, the best pair first."""
    links = by_score(links)
    rows, row = np.unique(links.leaves[:_EXACT], return_inverse=True)
    columns, column = np.unique(links.partners[:_EXACT], return_inverse=True)
    table = np.zeros((len(rows), len(columns)))
    table[row, column] = links.scores[:_EXACT]
    chosen = np.zeros(table.shape, dtype=bool)
    chosen[linear_sum_assignment(table, maximize=True)] = True
    left = np.concatenate(
        [chosen[row, column].nonzero()[0], np.arange(len(row), len(links.scores))]
    )
    pairs: LeafPairs = {}
    taken = set()
    for leaf, partner in zip(links.leaves[left].tolist(), links.partners[left].tolist()):
        if leaf not in pairs and partner not in taken:
            pairs[leaf] = partner
            taken.add(partner)
    return pairs
