"""Of the optimal matchings, the one that is shown keeps features in place."""

import numpy as np
import pytest

import reference
from merge_tree_matching import MergeTree, distance, distance_matrix, tree_from_field
from merge_tree_matching.distances.correspondence.wishes import Wishes
from perturbed import in_place, links_of, perturbed, smooth, values_of
from support import METRICS, REAL, SMALL_CASES, close, needs_real_data, path_tree
from vtk_support import load

FIELDS = {
    "a curve": lambda random: smooth(random, (1500,), 4),
    "hills": lambda random: smooth(random, (100, 100), 3),
    "a volume": lambda random: smooth(random, (28, 28, 28), 2),
    "white noise": lambda random: random.random((40, 40)),
    "plateaus": lambda random: np.round(30 * smooth(random, (80, 80), 2)),
    "equal peaks": lambda _: np.outer(*[np.sin(np.arange(60) * np.pi / 6)] * 2),
}


def kept_in_place(field, other, tree_type="split", metric="matching"):
    first, second = (tree_from_field(one, tree_type=tree_type) for one in (field, other))
    result = distance(first, second, metric)
    assert result.exact
    assert result.matching.cost == result.value
    right, count = in_place(first, second, links_of(result.matching))
    assert count > 20
    return right / count


@pytest.mark.parametrize("metric", ["matching", "interleaving"])
@pytest.mark.parametrize("kind", FIELDS)
def test_features_stay_in_place_when_one_peak_sets_the_distance(kind, metric):
    random = np.random.default_rng(1)
    field = FIELDS[kind](random)
    assert kept_in_place(field, perturbed(field, random), metric=metric) >= 0.98


@pytest.mark.parametrize("metric", METRICS)
def test_in_join_trees_too(metric):
    random = np.random.default_rng(2)
    field = FIELDS["hills"](random)
    assert kept_in_place(-field, -perturbed(field, random), "join", metric) >= 0.98


def test_also_when_every_feature_costs_the_whole_distance():
    field = np.round(1000 * FIELDS["hills"](np.random.default_rng(3)))
    assert kept_in_place(field, field + 100) == 1


@needs_real_data
@pytest.mark.parametrize("step", [0, 50, 100, 150])
def test_vortices_stay_in_place(step):
    field = values_of(load(REAL / "fields" / "vortex_street" / f"vortex_street_{step:04}.vti"))
    assert kept_in_place(field, perturbed(field, np.random.default_rng(step))) >= 0.98


def scattered(values, parents, random):
    return MergeTree(values, parents, points=random.random((len(values), 3)))


@pytest.mark.parametrize("metric", METRICS)
def test_no_positions_change_a_distance_or_the_cost_of_what_is_shown(metric):
    random = np.random.default_rng(4)
    for case in SMALL_CASES:
        result = distance(*(scattered(**case[side], random=random) for side in "ab"), metric)
        close(result.value, case[metric])
        for one in result, result.reversed():
            assert one.matching.cost == result.value
            if metric == "matching":
                close(float(reference.replayed(one.matching)), case[metric])


@pytest.mark.parametrize("options", [{}, {"search_limit": 0}, {"maximum_move": 6}], ids=str)
def test_what_is_shown_replays_at_the_reported_value(options):
    """Unrelated fields, where wishes clash most. Rounding gives ties."""
    random = np.random.default_rng(5)
    for levels in [8, 30, 10**6] * 8:
        a, b = (tree_from_field(np.round(levels * random.random((9, 9)))) for _ in range(2))
        result = distance(a, b, **{"search_limit": 20_000, **options})
        assert reference.replayed(result.matching) == result.value
        for pair in result.matching.pairs:
            if None not in pair[:2] and any(pair[:2]):
                apart = np.linalg.norm(a.points[pair.first] - b.points[pair.second])
                assert apart <= options.get("maximum_move", np.inf)


@pytest.mark.parametrize(
    ("shift", "partners"), [(0, [0, 2, 1]), (100, [0, 1, 2]), (None, [0, 1, 2])]
)
def test_without_a_common_domain_the_diagram_decides(shift, partners):
    """The two lesser peaks have exchanged their heights, and the highest leaves them free."""
    line = np.outer(np.arange(1, 7), [1, 0, 0])
    here, there = (None, None) if shift is None else (line, line + shift)
    a = path_tree([0, 5, 1, 20, 1, 7], points=here)
    b = path_tree([0, 7, 1, 30, 1, 5], points=there)
    assert [pair.second for pair in distance(a, b).matching.pairs] == partners


def test_only_the_pair_that_is_shown_pays_for_it(monkeypatch):
    made, make = [], Wishes.__init__
    monkeypatch.setattr(Wishes, "__init__", lambda *a, **k: made.append(1) or make(*a, **k))
    trees = [tree_from_field(one) for one in np.random.default_rng(6).random((4, 8, 8))]
    distance_matrix(trees)
    result = distance(*trees[:2])
    assert not made
    assert result.matching is result.matching
    assert len(made) == 1
