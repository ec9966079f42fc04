"""Seeded property tests. Whole numbers give many ties, and other floats give rounding."""

import os

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reference
from merge_tree_matching import MergeTree, distance, distance_matrix
from merge_tree_matching.distances.matching.astar import astar
from support import METRICS, path_tree

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=int(os.environ.get("MTMD_EXAMPLES", 150)),
)
settings.load_profile("seeded")

randoms = st.integers(0, 2**32).map(np.random.default_rng)


def grown(random, leaves, levels):
    """Each new leaf hangs on a node, or on a new saddle within an arc."""

    def between(low, high):
        return float(random.integers(low, high + 1) if levels else random.uniform(low, high))

    top = levels or 1
    values, parents = [between(0, top // 4 if levels else 0.2)], [-1, 0]
    values.append(between(values[0], top))
    for _ in range(leaves - 1):
        node = int(random.integers(1, len(values)))
        saddle = parents[node]
        if random.random() < 0.85:
            values.append(between(values[saddle], values[node]))
            parents.append(saddle)
            saddle = parents[node] = len(values) - 1
        values.append(between(values[saddle], top))
        parents.append(saddle)
    return MergeTree(values, parents)


@st.composite
def trees(draw, count, leaves):
    """Unrelated trees, or trees of one path whose saddles lie close and are pushed about."""
    random, levels = draw(randoms), draw(st.sampled_from([0, 6, 20]))
    if draw(st.booleans()):
        return [
            grown(random, int(random.integers(max(1, leaves // 2), leaves + 1)), levels)
            for _ in range(count)
        ]
    return [path_tree(field) for field in fields(random, count, leaves, levels)]


def fields(random, count, leaves, levels):
    base = np.where(
        np.arange(2 * leaves) % 2,
        random.uniform(8, 20, 2 * leaves),
        random.uniform(5, 8, 2 * leaves),
    )
    base[0] = 0
    made = [base + random.choice([-1, 1, random.random()], len(base)) for _ in range(count)]
    return [(np.round(field) if levels else field).tolist() for field in made]


@given(trees(2, 4))
def test_auto_and_astar_equal_plain_enumeration(pair):
    truth = reference.enumerated(*pair)
    assert distance(*pair).value == distance(*pair, method="astar").value == truth


@given(trees(2, 6))
def test_auto_equals_astar(pair):
    result = distance(*pair)
    assert result.exact
    assert result.value == distance(*pair, method="astar").value


@given(trees(2, 6))
def test_the_pruning_rules_of_the_paper_lose_nothing(pair):
    pruned_only = astar(pair[0].branches, pair[1].branches, lower=np.inf)
    assert pruned_only.cost == distance(*pair).value


@given(trees(2, 5))
def test_interleaving_equals_plain_enumeration(pair):
    assert distance(*pair, "interleaving").value == reference.interleaving(*pair)


@given(trees(2, 10))
def test_the_value_is_the_cost_of_the_matching(pair):
    result = distance(*pair)
    assert reference.replayed(result.matching) == result.value
    for metric in METRICS:
        other = distance(*pair, metric)
        assert other.matching.cost == other.reversed().matching.cost == other.value


@given(trees(2, 8), st.sampled_from(METRICS))
def test_symmetry(pair, metric):
    assert distance(*pair, metric).value == distance(*pair[::-1], metric).value


def shuffled(tree, random):
    order = random.permutation(tree.n_nodes)
    return MergeTree(tree.values[order], np.append(order.argsort(), -1)[tree.parents[order]])


@given(trees(2, 8), st.sampled_from(METRICS), randoms)
def test_node_order_does_not_matter(pair, metric, random):
    others = [shuffled(tree, random) for tree in pair]
    assert distance(*others, metric).value == distance(*pair, metric).value


def canonical(tree):
    def form(node):
        above = np.flatnonzero(tree.parents == node)
        return tree.values[node], sorted(map(form, above))

    return form(tree.n_nodes - 1)


@given(randoms, st.sampled_from(METRICS[1:]))
def test_zero_exactly_for_isomorphic_trees(random, metric):
    """Exchanging two saddles of a path often keeps the diagram, and sometimes the tree."""
    (field,) = fields(random, 1, 5, 6)
    tree = path_tree(field)
    assert distance(tree, shuffled(tree, random), metric).value == 0
    one, other = 2 * random.choice(np.arange(1, 5), 2, replace=False)
    field[one], field[other] = field[other], field[one]
    changed = path_tree(field)
    assert (distance(tree, changed, metric).value == 0) == (canonical(tree) == canonical(changed))


@given(trees(2, 8), st.sampled_from(METRICS))
def test_join_is_negated_split(pair, metric):
    joins = [MergeTree(-tree.values, tree.parents) for tree in pair]
    assert distance(*joins, metric).value == distance(*pair, metric).value


@given(trees(2, 12))
def test_bottleneck_then_interleaving_then_matching(pair):
    values = [distance(*pair, metric).value for metric in METRICS]
    assert values == sorted(values)


@given(randoms, st.integers(2, 60), st.sampled_from([0, 6]))
def test_interleaving_is_at_most_l_infinity(random, leaves, levels):
    f, g = fields(random, 2, leaves, levels)
    result = distance(path_tree(f), path_tree(g), "interleaving", search_limit=100_000)
    assert (result.value if result.exact else result.lower) <= np.abs(np.subtract(f, g)).max()
    assert result.exact or leaves > 15


@given(trees(3, 10))
def test_interleaving_obeys_the_triangle_inequality(three):
    d = distance_matrix(three, "interleaving").values
    assert d[0, 2] <= (d[0, 1] + d[1, 2]) * (1 + 1e-15)  # three roundings


@given(trees(2, 8), st.sampled_from(METRICS), st.integers(2, 14))
def test_simplification_bounds_hold(pair, metric, nodes):
    simplified = [tree.simplified(max_nodes=nodes) for tree in pair]
    lower, upper = distance_matrix(simplified, metric).unsimplified_bounds()
    assert lower[0, 1] - 1e-14 <= distance(*pair, metric).value <= upper[0, 1]


@given(trees(2, 9), st.sampled_from(METRICS), st.sampled_from([0, 1, 10, 50, 300, 2000]))
def test_any_search_limit_brackets_the_truth(pair, metric, limit):
    truth, result = distance(*pair, metric), distance(*pair, metric, search_limit=limit)
    assert result.lower <= truth.value
    assert truth.lower <= result.value == result.matching.cost
    assert result.exact == (result.lower == result.value)


@given(trees(2, 80))
def test_bottleneck_equals_gudhi_with_the_global_pairs_matched(pair):
    gudhi = pytest.importorskip("gudhi")
    a, b = (tree.diagram for tree in pair)
    expected = max(gudhi.bottleneck_distance(a[1:], b[1:]), np.abs(a[0] - b[0]).max())
    assert distance(*pair, "bottleneck").value == pytest.approx(expected, rel=1e-12, abs=1e-300)
