"""From scored candidates to one partner for each leaf."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import connected_components, min_weight_full_bipartite_matching

from ...pulse import pulse
from ...tree.branches import Floats, Ints
from ..interleaving.leaf_matching import LeafPairs
from .nearness import Links

#: The solver's time is quadratic, so links that do not compete go to it in lots of about so many.
_LOT = 2000
#: Up to so many links, a full table is solved before a sparse one is even built.
_DENSE = 300
#: A link that outscores its best rivals at both ends together is in every optimum. So many rounds
#: of taking these leave little to the solver.
_ROUNDS = 5
#: Scores are rounded up to whole numbers of at most this size, whose sums are free of rounding.
_GRAIN = 2.0**40


def by_score(links: Links) -> Links:
    return links.where(np.argsort(-links.scores, kind="stable"))


def assigned(links: Links) -> LeafPairs:
    """The one-to-one pairs of the highest total score, the best pair first."""
    links = by_score(links)
    chosen = np.zeros(len(links.scores), dtype=bool)
    left = np.arange(len(chosen))
    for _ in range(_ROUNDS if len(left) > _LOT else 0):
        leaves, partners, scores = links.where(left)
        sure = scores > _best_rival(leaves, scores) + _best_rival(partners, scores)
        chosen[left[sure]] = True
        left = left[~(np.isin(leaves, leaves[sure]) | np.isin(partners, partners[sure]))]
    for lot in _lots(links.where(left)):
        pulse()
        chosen[left[lot]] = _optimal(links.where(left[lot]))
    return dict(zip(links.leaves[chosen].tolist(), links.partners[chosen].tolist()))


def _best_rival(ends: Ints, scores: Floats) -> Floats:
    """For links by falling score, the best score of another link with the same end, or 0."""
    order = ends.argsort(kind="stable")
    starts = np.diff(ends[order], prepend=-1) != 0
    ranked, rivals = scores[order], np.empty(len(scores))
    second = np.where(np.roll(starts, -1), 0, np.roll(ranked, -1))
    rivals[order] = np.where(starts, second, ranked[starts][starts.cumsum() - 1])
    return rivals


def _lots(links: Links) -> list[Ints]:
    """Sets of links such that no two sets share a leaf."""
    count = len(links.scores)
    if count <= _LOT:
        return [np.arange(count)] * bool(count)
    partners = links.partners + links.leaves.max() + 1
    graph = csr_matrix((links.scores, (links.leaves, partners)), shape=[partners.max() + 1] * 2)
    group = connected_components(graph, directed=False)[1][links.leaves]
    lot = (np.bincount(group).cumsum() // _LOT)[group]
    order = lot.argsort(kind="stable")
    return np.split(order, np.flatnonzero(np.diff(lot[order])) + 1)


def _optimal(links: Links) -> NDArray[np.bool_]:
    """Each leaf gets a spare column, which stands for having no partner."""
    rows, columns = (np.unique(side, return_inverse=True)[1] for side in links[:2])
    if len(rows) <= _DENSE:
        table = np.zeros((rows.max() + 1, columns.max() + 1))
        table[rows, columns] = links.scores
        is_best = np.zeros(table.shape, dtype=bool)
        is_best[linear_sum_assignment(table, maximize=True)] = True
        return is_best[rows, columns]
    spare = np.arange(rows.max() + 1)
    gains = np.append(np.ceil(links.scores / links.scores.max() * _GRAIN), 0 * spare)
    cells = np.append(rows, spare), np.append(columns, columns.max() + 1 + spare)
    taken = min_weight_full_bipartite_matching(csr_matrix((_GRAIN + 1 - gains, cells)))[1]
    chosen: NDArray[np.bool_] = taken[rows] == columns
    return chosen
