"""Rough fields against their noisy copies: the pairs that a stable distance is for.

`noisy_copies.py [SEEDS]` takes that many pairs of each small kind, and one of each large kind.
"""

from __future__ import annotations

import statistics
import sys
from itertools import product
from pathlib import Path
from typing import NamedTuple

from measure import real, table, timed, verdict

from merge_tree_matching import MergeTree, distance, distance_matrix, read_trees

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
from perturbed import noisy_copy

SHAPES = {"1,500": [(180, 180), (46, 46, 46)], "10,000": [(468, 468), (89, 89, 89)]}
NOISES = 0.01, 0.05, 0.1
#: The search was tuned on seeds below this one.
FIRST_SEED = 200


class Outcome(NamedTuple):
    over_lower: float
    over_l_infinity: float
    seconds: float


def solved(trees: list[MergeTree], l_infinity: float, metric: str, positions: bool) -> Outcome:
    a, b = (  # new trees, so that none is prepared already
        MergeTree(tree.values, tree.parents, points=tree.points if positions else None)
        for tree in trees
    )
    seconds, result = timed(distance, a, b, metric)
    assert metric == "matching" or result.lower <= l_infinity
    return Outcome(result.value / result.lower, result.value / l_infinity, seconds)


def ordinary_seconds() -> float:
    """The time of 1,000 pairs of the vortex street."""
    trees = read_trees(real("ensembles/vortex_street.vtm"))[::2]
    return 1000 * timed(distance_matrix, trees)[0] / (len(trees) * (len(trees) - 1) / 2)


def row(outcomes: list[Outcome], unit: float) -> list[object]:
    gaps, heights, seconds = zip(*outcomes)
    return [
        f"{gaps.count(1)} of {len(gaps)}",
        f"{max(gaps):.2f}",
        f"{max(heights):.2f}",
        f"{statistics.median(seconds) / unit:.1f}",
        f"{max(seconds) / unit:.1f}",
    ]


def verdicts(by_kind: dict[tuple[str, float], list[Outcome]], unit: float) -> list[object]:
    every = [outcome for outcomes in by_kind.values() for outcome in outcomes]
    small = [one for noise in NOISES for one in by_kind["1,500", noise]]
    targets = [
        ([one.over_l_infinity <= 1 for one in every], 1),
        ([one.over_lower <= 1.1 for one in every], 1),
        ([one.over_lower == 1 for one in every], 4 / 5),
        ([one.seconds <= unit for one in small], 1),
    ]
    return [
        f"{sum(met)} of {len(met)}: {verdict(sum(met) >= share * len(met))}"
        for met, share in targets
    ]


if __name__ == "__main__":
    seeds = {"1,500": int(sys.argv[1]) if sys.argv[1:] else 3, "10,000": 1}
    ways = list(product(["interleaving", "matching"], [True, False]))
    results: dict[tuple[str, bool], dict[tuple[str, float], list[Outcome]]] = {}
    units = []
    for leaves, noise in product(SHAPES, NOISES):
        units.append(ordinary_seconds())
        for shape, seed in product(SHAPES[leaves], range(seeds[leaves])):
            *trees, l_infinity = noisy_copy(shape, noise, FIRST_SEED + seed)
            for way in ways:
                outcome = solved(trees, l_infinity, *way)
                results.setdefault(way, {}).setdefault((leaves, noise), []).append(outcome)
                print(shape, noise, seed, *way, outcome, file=sys.stderr)
    unit = statistics.median(units)
    print(f"Times are in units of 1,000 pairs of the vortex street, which took {unit:.2f} s.\n")
    names = {way: [way[0], "yes" if way[1] else "no"] for way in ways}
    header = ["Exact", "Worst / lower", "Worst / L∞", "Median time", "Longest"]
    table(
        ["Metric", "Positions", "Leaves", "Noise", *header],
        (
            [*names[way], leaves, f"{noise:.0%}", *row(outcomes, unit)]
            for way in ways
            for (leaves, noise), outcomes in results[way].items()
        ),
    )
    table(
        ["Metric", "Positions", "At most L∞", "Within 10%", "Exact", "1,500 leaves in time"],
        ([*names[way], *verdicts(results[way], unit)] for way in ways),
    )
