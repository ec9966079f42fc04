"""The average tree of an ensemble: the path behind the filter, `mtmd` and the API."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ...distances.options import Options
from ...errors import InputError, non_negative, one_of
from ...tree.branches import Ints
from ...tree.merge_tree import MergeTree, as_one_type
from .between import blend
from .chance import beyond_chance
from .features import shared_features
from .mean_tree import mean_tree
from .pairing import PAIRINGS, leaves_in_space
from .result import Average, canonical_order


def average(
    trees: Iterable[MergeTree],
    maximum_move: float | None = None,
    *,
    pairing: str = "auto",
    share: float | None = None,
    metric: str = "matching",
    search_limit: int | None = None,
) -> Average:
    """What the trees agree on: one tree, and a table of its features.

    Where the members share a domain, features are paired by "place", within `maximum_move` or else
    a reach that is taken from the data. Otherwise they are paired by "value". With a `share`, the
    tree is that of `between` two members. `metric` is that of the distances to the members.
    """
    options = Options.checked(metric, "auto", search_limit, None)
    pairing = one_of("The pairing", pairing, PAIRINGS)
    maximum_move = non_negative("The maximum move", maximum_move or 0)
    members = as_one_type(list(trees))
    if not members:
        raise InputError("There is no tree to average. Give one or more.")
    if share is not None:
        if len(members) != 2:
            raise InputError(
                f"A share of the way needs two members, not {len(members):,}. Give just two."
            )
        tree, partners = blend(members[0], members[1], share, maximum_move, search_limit)
        return Average(tree, members, partners, "matching", maximum_move, options)

    order = canonical_order(members)
    ordered = [members[at] for at in order]
    leaves, space = leaves_in_space(ordered, pairing, maximum_move)
    shared = shared_features(leaves, space)
    held = shared.held[:, beyond_chance(shared, leaves, space)]
    if not held.size:  # they agree on nothing but that each has a global extremum
        held = np.zeros((len(members), 1), dtype=np.int32)
    tree, features = mean_tree(ordered, held)
    by = ("value", 0.0) if space.reach == np.inf else ("place", space.reach)
    return Average(tree, members, held[:, features][np.argsort(order)], *by, options)


def cluster_averages(trees: Sequence[MergeTree], clusters: Ints, **options: Any) -> list[Average]:
    """The average of each cluster, given each tree's."""
    averages = []
    for cluster in np.unique(clusters).tolist():
        averages.append(
            average([trees[at] for at in np.flatnonzero(clusters == cluster).tolist()], **options)
        )
        averages[-1].tree.name = f"cluster {cluster}"
    return averages
