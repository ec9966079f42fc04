"""Whole matrices of the matching distance on one core, beside GUDHI's bottleneck distance."""

from __future__ import annotations

import pickle
from itertools import combinations

import gudhi
from measure import in_turn, real, table, verdict

from merge_tree_matching import distance_matrix, read_trees

TARGETS = {"vortex_street": 0.2, "shapes": 0.15, "isabel": 0.15, "heated_flow": 0.4}


def row(name: str, nodes: int | None) -> list[object]:
    trees = [tree.simplified(max_nodes=nodes) for tree in read_trees(real(f"ensembles/{name}.vtm"))]
    pairs = list(combinations([tree.diagram for tree in trees], 2))
    rounds = 3 if len(pairs) > 1000 else 9
    # Each round gets new copies, so that the time includes all that is prepared for a tree.
    copies = [pickle.loads(pickle.dumps(trees)) for _ in range(rounds)]
    exact = []
    ours, theirs = in_turn(
        lambda: exact.append(distance_matrix(copies.pop()).exact.all()),
        lambda: [gudhi.bottleneck_distance(a, b) for a, b in pairs],
        rounds=rounds,
    )
    target = 2 if nodes else TARGETS[name]
    return [
        name,
        nodes or "all",
        f"{len(pairs):,}",
        f"{1000 * ours / len(pairs):.2f}",
        f"{ours / theirs:.2f}",
        f"{target}, {verdict(all(exact) and ours / theirs <= target)}",
    ]


if __name__ == "__main__":
    header = ["Ensemble", "Nodes", "Pairs", "ms a pair", "Time / GUDHI's", "Target, all exact"]
    table(header, (row(name, nodes) for nodes in (None, 14) for name in TARGETS))
