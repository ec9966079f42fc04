"""Ranked differences, on scenes in which it is known what changed."""

import numpy as np
import pytest

from merge_tree_matching import InputError, MergeTree, distance, read_field_trees, tree_from_field
from support import GAP_CASES, METRICS, SAMPLES, SMALL_CASES, trees_of

Y, X = np.mgrid[:40, :60]
PLACES = [(x, y) for x in (8, 22, 37, 51) for y in (10, 29)]


def landscape(heights, places=PLACES, reach=6):
    """Cones that do not touch."""
    cones = [np.maximum(0, 1 - np.hypot(X - x, Y - y) / reach) for x, y in places]
    return np.tensordot(heights, cones, 1)


def rows(before, after, metric="matching", sign=1):
    kind = "split" if sign > 0 else "join"
    trees = [tree_from_field(sign * np.asarray(one), tree_type=kind) for one in (before, after)]
    result = distance(*trees, metric)
    table = result.matching.differences()
    assert table["Cost"][:1].tolist() == [result.value] * bool(result.value)
    return list(zip(*(table[name].tolist() for name in ("Kind", "X", "Y"))))


@pytest.mark.parametrize("metric", METRICS)
@pytest.mark.parametrize("sign", [1, -1])
def test_one_peak_that_changes_is_one_row(metric, sign):
    """Most of these are cheapest to match in a cascade, each peak with the next in height."""
    random = np.random.default_rng(0)
    up, down = ["rose", "fell"][::sign]
    for _ in range(8):
        heights, at = random.uniform(1, 10, 8), random.integers(8)
        raised, removed = heights.copy(), heights.copy()
        raised[at] += random.uniform(0.1, 6)
        removed[at] = 0
        for other, there, back in (raised, up, down), (removed, "vanished", "appeared"):
            fields = landscape(heights), landscape(other)
            assert rows(*fields, metric, sign) == [(there, *PLACES[at])]
            assert rows(*fields[::-1], metric, sign) == [(back, *PLACES[at])]


def test_a_cascade_is_seen_through_when_all_peaks_have_drifted():
    drifted = [(x + 2, y + 1) for x, y in PLACES]
    before, after = (
        landscape([*range(3, 10), top], at) for top, at in [(2, PLACES), (9.5, drifted)]
    )
    assert rows(before, after) == [("rose", *PLACES[7])]


def test_several_changes_come_by_falling_cost_among_noise():
    random = np.random.default_rng(1)
    before, after = [40, 30, 20, 12, 0, 3, 50, 60], [44, 30, 18.5, 12, 5, 0, 50, 60]
    noisy = [landscape(one) + 0.2 * random.random(X.shape) for one in (before, after)]
    found = rows(*noisy)
    expected = [("rose", 0), ("appeared", 4), ("vanished", 5), ("fell", 2)]
    assert found[:2] + sorted(found[2:4], reverse=True) == [(k, *PLACES[at]) for k, at in expected]
    costs = distance(*map(tree_from_field, noisy)).matching.differences()["Cost"]
    assert costs[4:].max() < 0.2


def test_ripples_that_ride_on_a_rising_peak_cost_no_more_than_their_size():
    ripples = 0.3 * np.random.default_rng(2).random(X.shape)
    fields = [landscape([top], [(30, 20)], 30) + ripples for top in (4, 7)]
    table = distance(*map(tree_from_field, fields)).matching.differences()
    assert table["Kind"][0] == "rose"
    assert len(table["Cost"]) > 10 and table["Cost"][1] < 0.15


@pytest.mark.parametrize("metric", ["matching", "interleaving"])
def test_a_peak_that_joins_another_neighbour_is_one_row(metric):
    """Neither the neighbours nor the small peak that moves along are listed."""
    before, after = ([0, 10, left, 6, 5, 5.5, right, 8, 0] for left, right in [(3, 4), (4, 3)])
    assert rows(before, after, metric) == [("rejoined", 3, 0)]
    a, b, _ = read_field_trees(SAMPLES / "two_trees")
    matching = distance(a, b, metric).matching
    assert matching.differences()["Description"].tolist() == [matching.explain()]


@pytest.mark.parametrize("metric", METRICS)
def test_twins_that_trade_places_only_rise_and_fall(metric):
    """What hangs on them has another elder, and has not changed."""
    before, after = ([0, 3, 1, one, 9, other, 2, 5, 0] for one, other in [(10, 9.5), (9.4, 10.2)])
    assert sorted(rows(before, after, metric)) == [("fell", 3, 0), ("rose", 5, 0)]


def test_a_new_summit_beside_the_old_one_appears():
    assert rows([0, 5, 4, 3, 0], [0, 5, 4, 6, 0]) == [("appeared", 3, 0)]


def test_a_saddle_and_the_root_have_rows_of_their_own():
    table = distance(*map(tree_from_field, np.array([[0, 9, 2, 7, 1], [-1, 9, 4, 7, 1]])))
    table = table.matching.differences()
    assert table["Kind"].tolist() == ["saddle rose", "root fell"]
    assert table["FirstValue"].tolist() == [2, 0] and table["SecondValue"].tolist() == [4, -1]
    assert table["X"].tolist() == [3, 0]


@pytest.mark.parametrize("metric", METRICS)
def test_equal_fields_and_a_mere_shift_have_no_rows(metric):
    field = landscape(np.arange(1.0, 9))
    assert rows(field, field, metric) == rows(field, np.roll(field, 1, axis=1), metric) == []


def test_places_are_compared_across_a_seam():
    """Straight across the domain, each peak would be nearer to the other one."""

    def ring(*peaks):
        places = [(x, 0, 0) for x, _ in peaks] + [(50, 0, 0)] * 2
        values = [top for _, top in peaks] + [1, 0]
        return MergeTree(values, [3, 3, 3, 4, -1], points=places, periods=(100, 0, 0))

    result = distance(ring((99, 5), (20, 5.2), (60, 20)), ring((1, 5.3), (21, 5.1), (60, 25)))
    table = result.matching.differences()
    assert list(zip(table["Kind"], table["X"], table["Move"])) == [
        ("rose", 60, 0),
        ("rose", 99, 2),
        ("fell", 20, 1),
    ]


@pytest.mark.parametrize("metric", METRICS)
def test_every_row_is_true_of_the_trees(metric):
    random = np.random.default_rng(3)
    pairs = [trees_of(case) for case in [*SMALL_CASES[::6], *GAP_CASES[:2]]]
    for _ in range(60):
        field = random.integers(0, 12, (5, 6))
        other = field + random.integers(-4, 5, field.shape) * (random.random(field.shape) < 0.3)
        pairs.append([tree_from_field(field), tree_from_field(other)])
    for a, b in pairs:
        result = distance(a, b, metric, search_limit=200)
        table = result.matching.differences()
        assert table["Cost"].max(initial=0) == result.value
        assert (np.diff(table["Cost"]) <= 0).all()
        features = ~np.char.startswith(table["Kind"], "root")
        for tree, side in (a, "First"), (b, "Second"):
            leaves, values = table[f"{side}Branch"], table[f"{side}Value"]
            named = leaves[features & (leaves >= 0)].tolist()
            assert len(named) == len(set(named))
            assert np.isin(values[leaves >= 0], tree.values).all()
            is_leaf = np.isin(table["Kind"], ["rose", "fell"])
            assert np.array_equal(values[is_leaf], tree.values[leaves[is_leaf]])
        for kind, before, after in zip(table["Kind"], table["FirstValue"], table["SecondValue"]):
            assert ("rose" in kind) == (after > before) or kind == "rejoined"
            assert ("fell" in kind) == (after < before) or kind == "rejoined"


def test_the_number_of_rows_can_be_limited():
    matching = distance(*read_field_trees(SAMPLES / "landscapes")).matching
    every = matching.differences()["Description"].tolist()
    assert len(every) > 3 and matching.differences(3)["Description"].tolist() == every[:3]
    with pytest.raises(InputError, match="whole number of 1 or more"):
        matching.differences(0)
