"""The local search for a cheaper zigzag."""

import random

import numpy as np
import pytest

from merge_tree_matching import distance, tree_from_field
from merge_tree_matching.distances.matching.draft import Draft
from merge_tree_matching.distances.matching.edits import Edits
from merge_tree_matching.distances.matching.witness import first_witness
from reference import replayed, within_reach


def noise(seed, side, levels=0):
    fields = np.random.default_rng(seed).random((2, side, side))
    return [tree_from_field((field * levels).round() if levels else field) for field in fields]


@pytest.mark.parametrize("levels", [0, 12])
@pytest.mark.parametrize("forward", [True, False])
def test_a_draft_has_the_costs_of_a_whole_replay_after_any_edits(levels, forward):
    a, b = (tree.branches for tree in noise(1, 14, levels))
    draft = Draft(first_witness(a, b, {0: 0}, 0), forward)
    rng = random.Random(0)
    edits, longest = Edits(draft, None, a.half[0] / 2, rng), 0
    for _ in range(1500):
        edited = edits.make_one(rng.choice(list(draft.costs)))
        outcome = draft.outcome() if edited else None
        if outcome is None or np.inf in outcome.costs.values() or rng.random() < 0.3:
            draft.undo()
            continue
        draft.keep(outcome)
        whole = draft.witness().zigzag
        assert draft.costs == {**dict.fromkeys(draft.costs, 0), **whole.costs}
        longest = max([longest, *map(len, whole.swaps.values())])
    assert longest > 3


@pytest.mark.parametrize("levels", [0, 12])
@pytest.mark.parametrize("maximum_move", [None, 4])
def test_the_matching_replays_wherever_the_steps_run_out(levels, maximum_move):
    for seed, limit in enumerate([0, 30, 300, 1000, 3000, 10_000, 30_000]):
        a, b = noise(seed, 14, levels)
        result = distance(a, b, search_limit=limit, maximum_move=maximum_move)
        assert result.bottleneck <= result.lower <= result.value == replayed(result.matching)
        assert result.value <= 2 * distance(a, b, "interleaving", maximum_move=maximum_move).lower
        pairs = {pair[:2] for pair in result.matching.pairs if None not in pair[:2]}
        assert pairs <= within_reach(a, b, maximum_move)


def test_white_noise_is_mended_until_it_meets_its_bound():
    mended = 0
    for seed in range(12):
        a, b = noise(seed, 14)
        result, bound = distance(a, b), distance(a, b, "interleaving")
        assert result.exact
        assert result.value == bound.value == replayed(result.matching)
        first = first_witness(a.branches, b.branches, bound._solution.proof, bound.value)
        mended += first.cost > bound.value
    assert mended > 1
