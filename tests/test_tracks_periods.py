"""Lengths across seams, against a search of every neighbouring copy of the domain."""

from itertools import product

import numpy as np
import pytest

from merge_tree_matching.tree.periods import (
    displacement,
    separation,
    shared_periods,
    wrapping_index,
)


@pytest.mark.parametrize("periods", [(0, 0, 0), (10, 0, 0), (0, 7.5, 0), (10, 7.5, 6)])
def test_lengths_are_those_to_the_nearest_copy(periods):
    here, there = np.random.default_rng(0).uniform(-9, 9, (2, 40, 3))
    there[0] = -1e-20
    copies = np.array(list(product(range(-3, 4), repeat=3))) * periods
    expected = np.linalg.norm(there + copies[:, None, None] - here[:, None], axis=-1).min(axis=0)
    assert separation(here[:, None], there, periods) == pytest.approx(expected)
    assert separation(here[0], there[1], periods) == pytest.approx(expected[0, 1])
    assert np.array_equal(displacement(here, there, periods), -displacement(there, here, periods))
    index = wrapping_index(there, periods)
    assert index.query(here, k=3)[0] == pytest.approx(np.sort(expected)[:, :3])
    for found, row in zip(index.query_ball_point(here, 4), expected):
        assert sorted(found) == np.flatnonzero(row <= 4).tolist()


def test_only_axes_that_repeat_alike_in_all_trees_are_shared():
    assert shared_periods((360, 5, 2), (360, 0, 3)) == (360, 0, 0)
    assert shared_periods((63, 0, 0), (64, 0, 0), (63, 0, 0)) == (64, 0, 0)
