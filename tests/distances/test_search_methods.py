"""Backtracking and learning against each other and against enumeration, and on hard pairs."""

import json

import numpy as np
import pytest

import reference
from merge_tree_matching import distance, distance_matrix, tree_from_field
from merge_tree_matching.distances.chain import solve, solve_within
from merge_tree_matching.distances.interleaving import interleave, least_cost, probing
from merge_tree_matching.distances.options import Options
from support import METRICS, REAL, needs_real_data, path_tree, trees_of

WAYS = "backtracking", "learning", "small cores"


def interleaving(pair, way, **options):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(interleave, "FEW_LEAVES", 1000 if way == "backtracking" else 0)
        if way == "backtracking":
            patch.setattr(interleave, "_STEPS", np.inf)
            patch.delattr(interleave, "Probing")
            options["search_limit"] = 10**9
        if way == "small cores":
            patch.setattr(probing, "FEW_LEAVES", 0)
            patch.setattr(least_cost, "FEW_LEAVES", 0)
        return distance(*pair, "interleaving", **options)


def tangled(random, leaves):
    """Two trees whose diagrams are alike, but whose saddles come in another order."""
    field = np.column_stack([random.uniform(0, 8, leaves), random.uniform(10, 16, leaves)])
    other = random.permutation(field) + random.uniform(-0.3, 0.3, field.shape)
    whole = random.random() < 1 / 3
    points = np.arange(2 * leaves + 1)[:, None] * [1.0, 0, 0]
    return [
        path_tree([-1, *(one.round() if whole else one).ravel().tolist()], points=points)
        for one in (field, other)
    ]


@pytest.mark.parametrize("maximum_move", [None, 4])
def test_each_way_equals_enumeration(maximum_move):
    random, above_bottleneck = np.random.default_rng(0), 0
    for _ in range(80):
        pair = tangled(random, int(random.integers(3, 6)))
        truth = reference.interleaving(*pair, maximum_move)
        for way in WAYS:
            result = interleaving(pair, way, maximum_move=maximum_move)
            assert result.lower == result.value == result.matching.cost == truth
        above_bottleneck += truth > result.bottleneck
    assert above_bottleneck > 30


@pytest.mark.parametrize("maximum_move", [None, 12])
def test_the_ways_agree_beyond_the_reach_of_enumeration(maximum_move):
    random = np.random.default_rng(1)
    for _ in range(60):
        pair = tangled(random, int(random.integers(6, 11)))
        results = [interleaving(pair, way, maximum_move=maximum_move) for way in WAYS]
        assert len({bound for one in results for bound in (one.lower, one.value)}) == 1


@pytest.mark.parametrize("way", WAYS[1:])
@pytest.mark.parametrize("side", [12, 20])
def test_white_noise_has_useful_bounds_wherever_the_steps_run_out(side, way):
    random = np.random.default_rng(side)
    pair = [tree_from_field(random.random((side, side))) for _ in range(2)]
    truth = interleaving(pair, way)
    assert truth.exact
    for limit in 0, 3, 30, 100, 300, 1000, 3000:
        result = interleaving(pair, way, search_limit=limit)
        assert result.lower <= truth.value <= result.value == result.matching.cost
        assert result.value < 2 * truth.value


@pytest.mark.parametrize("metric", METRICS)
def test_a_cutoff_gives_up_just_the_pairs_beyond_it(metric):
    random, options = np.random.default_rng(2), Options.checked(metric, search_limit=3000)
    for leaves in [4, 6, 8] * 5 + [50]:
        pair = options.prepared(tangled(random, leaves))
        whole = solve(*pair, options)
        assert solve_within(*pair, options, whole.lower)[:4] == whole[:4]
        for cutoff in np.nextafter(whole.lower, -1), whole.lower / 2 - 0.01:
            assert solve_within(*pair, options, cutoff) is None


def test_every_pair_of_small_noisy_fields_is_exact():
    random = np.random.default_rng(0)
    trees = [tree_from_field(random.random((8, 8))) for _ in range(30)]
    assert distance_matrix(trees, "interleaving").exact.all()


@needs_real_data
def test_the_hard_pairs_have_the_distances_that_a_sat_solver_found():
    for case in map(json.loads, (REAL / "hard_pairs.jsonl").read_text().splitlines()):
        result = distance(*trees_of(case), "interleaving")
        assert result.lower == result.value == case["interleaving"], case["kind"]
        if case["kind"] in ("photograph", "comb"):
            assert distance(*trees_of(case)).exact
