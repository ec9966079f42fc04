from itertools import combinations

import numpy as np
import pytest
from scipy.signal import find_peaks
from scipy.spatial.distance import cdist

from merge_tree_matching import summarize
from merge_tree_matching.analysis.summary.series import dips
from support import close, lag_means


def series(seed, steps=9):
    """Every other one has many ties."""
    points = np.random.default_rng(seed).normal(size=(steps, 2)).cumsum(axis=0)
    return cdist(*[points.round() if seed % 2 else points] * 2, "chebyshev")


def least_error(values, count):
    """By trying every split into runs, and every key frame in each."""
    splits = ([0, *cuts, len(values)] for cuts in combinations(range(1, len(values)), count - 1))
    return min(
        max(values[a:b, a:b].max(axis=1).min() for a, b in zip(edges, edges[1:]))
        for edges in splits
    )


@pytest.mark.parametrize("seed", range(12))
def test_key_frames_are_the_best_of_all_splits(seed):
    values = series(seed)
    errors = [least_error(values, count) for count in range(1, 10)]
    for count, error in enumerate(errors, 1):
        summary = summarize(values, 1, count)
        assert summary.run[summary.key_frames].tolist() == list(range(count))
        assert set(np.diff(summary.run)) <= {0, 1}
        assert values[np.arange(9), summary.key_frames[summary.run]].max() == error
        assert summary.key_frame_distance == error
        within = summarize(values, 1, tolerance=error)
        assert len(within.key_frames) == errors.index(error) + 1
        assert within.key_frame_distance <= error


def test_the_lags_dip_at_the_period():
    angles = np.arange(70) * 2 * np.pi / 16
    values = cdist(*[np.column_stack([np.cos(angles), np.sin(angles)])] * 2)
    summary = summarize(values, 1)
    close(summary.mean_by_lag[1:], list(lag_means(values).values()))
    assert summary.is_series
    assert summary.lag_dips.tolist() == [16, 32, 48]
    assert not summarize(values, 1, series=False).lag_dips.size


def test_the_dips_are_those_that_scipy_finds():
    random = np.random.default_rng(0)
    for length in range(2, 200):
        means = random.integers(-2, 3, length).cumsum() + 1000.0
        lags = 1 + find_peaks(-means[1:], prominence=0.1 * np.ptp(means[1:]))[0]
        assert dips(means).tolist() == lags[length - lags >= min(8, length // 2)].tolist()
