"""Merges, splits, twins and seams."""

import pickle

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

import moving_peaks
import track_stories
from merge_tree_matching import (
    InputError,
    MergeTreeWarning,
    read_trees,
    track,
    tracks_to_vtk,
    tree_from_field,
    write_trees,
)
from merge_tree_matching.datasets.arrays import cell_points, coordinates, numbers
from merge_tree_matching.distances.correspondence.assignment import assigned
from merge_tree_matching.distances.correspondence.nearness import Links
from track_stories import MINIMUM


def series(*peaks, ground=0.0, periodic=""):
    """Bells of width 2 in a field of 9 by 60. Each peak is its x and its height, by step."""
    y, x = np.mgrid[:9, :60]
    steps = np.stack(np.broadcast_arrays(*(part for peak in peaks for part in peak)), axis=1)
    way = x - steps[:, ::2, None, None]
    way = (way + 30) % 60 - 30 if periodic else way
    bells = steps[:, 1::2, None, None] * np.exp(-(way**2 + (y - 4) ** 2) / 8)
    return [tree_from_field(field + ground, periodic=periodic) for field in bells.sum(axis=1)]


def told(tracks):
    events = tracks.events()
    return list(zip(*(events[name].tolist() for name in ("Step", "Kind", "Track", "OtherTrack"))))


@pytest.mark.parametrize("kind", [kind for kind in track_stories.KINDS if "noise" not in kind])
def test_the_events_of_generated_scenes_are_found_and_mirrored(kind):
    scene = track_stories.scene(50, **track_stories.KINDS[kind])
    tracks = track(scene.trees, minimum_persistence=MINIMUM)
    assert track_stories.score(scene, tracks).tolist() == [len(scene.events)] * 3
    assert track_stories.mirrors(tracks, track(scene.trees[::-1], minimum_persistence=MINIMUM))


def test_events_are_found_under_noise_across_seams():
    scene = track_stories.scene(51, noise=0.01, periodic=True)
    tracks = track(scene.trees, minimum_persistence=MINIMUM)
    assert len(scene.events) > 3
    assert track_stories.score(scene, tracks).tolist() == [len(scene.events)] * 3


@pytest.mark.parametrize("minimum", [0, 0.05])
@pytest.mark.parametrize("pace", [0.5, 1, 2, 3])
def test_a_peak_that_runs_into_another_merges_at_any_pace(pace, minimum):
    trees = series((20, 1), (np.maximum(np.arange(39, 10, -pace), 20), 0.7))
    ((step, *event),) = told(track(trees, minimum_persistence=minimum))
    assert event == ["merge", 1, 0]
    backward = track(trees[::-1], minimum_persistence=minimum)
    assert told(backward) == [(len(trees) - 1 - step, "split", 1, 0)]


@pytest.mark.parametrize("heights", [np.linspace(1.5, 0, 12), np.array([1.5, 1.5, 1.5, 0, 0])])
def test_a_peak_that_fades_beside_another_dies_even_on_a_common_plateau(heights):
    plateau = 5.0 * (np.abs(np.arange(60) - 24) < 14)
    trees = series((28, heights), (20, 1), ground=plateau)
    ((_, *event),) = told(track(trees, minimum_persistence=0.05))
    assert event == ["death", 0, -1]


def test_twins_are_one_feature_whose_id_goes_with_the_elder():
    turn = 0.02 * (-1) ** np.arange(8)
    trees = series((20, 1 + turn), (25, 1 - turn), (45, 2))
    assert [ids[1] for ids in track(trees).ids] == [1, 2] * 4
    tracks = track(trees, minimum_persistence=0.2)
    assert [ids.tolist() for ids in tracks.ids] == [[0, 1, -1]] * 8
    assert tracks.points()["X"][8:].tolist() == [20, 25] * 4
    assert told(tracks) == []


def test_a_track_outlasts_a_shallow_dip_but_not_a_deep_one():
    heights = np.array([8, 11, 9, 11, 6, 9, 12, 9, 3, 9, 12, 12, 9]) / 100
    trees = series((15, 1), (45, heights))
    assert [event[:3] for event in told(track(trees, minimum_persistence=0.1))] == [
        (1, "birth", 1),
        (6, "death", 1),
        (10, "birth", 2),
        (11, "death", 2),
    ]
    percent = track(trees, minimum_persistence=10, threshold_units="percent")
    assert percent.minimum_persistence == pytest.approx(0.1)
    assert track([tree.simplified(0.1) for tree in trees]).table()["BirthStep"].tolist() == [0, 10]


def test_features_that_trade_ranks_during_a_dip_keep_their_places():
    gaps = np.array([9, 7, 5.4, 5.4, 5.4, 7, 9]) / 2
    turn = np.linspace(0.05, -0.05, 7) + 0.004
    trees = series((30 - gaps, 1 + turn), (30 + gaps, 1 - turn))
    assert 0.15 < 2 * trees[3].branches.half[1] < 0.3
    points = track(trees, minimum_persistence=0.3).points()
    assert (points["X"] < 30).tolist() == [True] * 7 + [False] * 7


def test_the_last_feature_may_die_and_there_may_be_none():
    trees = series((20, np.array([0, 0.01, 1, 1, 0.01, 0])))
    assert told(track(trees, minimum_persistence=0.1)) == [(2, "birth", 0, -1), (3, "death", 0, -1)]
    none = track(trees, minimum_persistence=5)
    assert (len(none), told(none), tracks_to_vtk(none).GetNumberOfLines()) == (0, [], 0)
    with pytest.raises(InputError, match="minimum persistence is -1"):
        track(trees, minimum_persistence=-1)


@pytest.mark.parametrize("kind", ["speeding up", "drifting fast", "sudden births and deaths"])
def test_features_are_followed_as_well_as_extrema_and_no_passer_by_merges(kind):
    scene, details = moving_peaks.KINDS[kind]
    moving = moving_peaks.series(scene, seed=7, **details)
    tracks = track(moving.trees, minimum_persistence=0.08)
    right, counted = moving_peaks.score(tracks.ids, moving.leaves)
    assert right >= 0.99 * counted
    assert (tracks.events()["OtherTrack"] < 0).all()


@pytest.mark.parametrize("stored", ["trees.npz", "trees.vtm"])
def test_a_stored_track_crosses_a_seam_and_its_line_breaks_there(stored, tmp_path):
    trees = series((np.arange(54, 66, 2), 1), (30, 0.5), periodic="x")
    kept = [pickle.loads(pickle.dumps(tree.normalized().simplified(0.1))) for tree in trees]
    write_trees(kept, tmp_path / stored)
    tracks = track(read_trees(tmp_path / stored), 3)
    assert tracks.table()["PathLength"].tolist() == [10, 0]
    lines = tracks_to_vtk(tracks)
    ids, offsets = cell_points(lines.GetLines())
    parts = [part.tolist() for part in np.split(coordinates(lines)[ids, 0], offsets[1:-1])]
    assert parts == [[54, 56, 58], [0, 2, 4], [30] * 6]
    assert numbers(lines.GetCellData(), "ConnectedComponentId").tolist() == [0, 0, 1]
    plain = series((np.array([6, 8]), 1), (30, 0.5))
    with pytest.warns(MergeTreeWarning, match="same periodic axes"):
        assert track([*trees, *plain], 3).table()["DeathX"].tolist() == [58, 30, 8]


def test_a_connection_joins_the_end_of_a_track_to_the_other():
    trees = series((20, 1), (np.arange(32, 19, -1), 0.7))
    tracks = track(trees, minimum_persistence=0.05)
    ((step, *_),) = told(tracks)
    lines = tracks_to_vtk(tracks)
    assert numbers(lines.GetCellData(), "IsConnection").tolist() == [0, 0, 1]
    ends = cell_points(lines.GetLines())[0][-2:]
    assert numbers(lines.GetPointData(), "ConnectedComponentId")[ends].tolist() == [1, 0]
    assert numbers(lines.GetPointData(), "TimeStep")[ends].tolist() == [step, step + 1]
    assert tracks_to_vtk(tracks, track_connections="never").GetNumberOfLines() == 2
    assert tracks_to_vtk(track(trees)).GetNumberOfLines() == 2
    assert tracks_to_vtk(track(trees), track_connections="always").GetNumberOfLines() == 3


@pytest.mark.parametrize("density", [0.001, 0.004])
def test_thousands_of_links_are_assigned_optimally(density):
    random = np.random.default_rng(0)
    table = random.random((1500, 1600)) * (random.random((1500, 1600)) < density)
    pairs = assigned(Links(*table.nonzero(), table[table > 0]))
    assert len(set(pairs.values())) == len(pairs)
    best = table[linear_sum_assignment(table, maximize=True)].sum()
    assert sum(table[pair] for pair in pairs.items()) == pytest.approx(best, rel=1e-10)
