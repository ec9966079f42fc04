"""Features followed through a series."""

import numpy as np
import pytest

import moving_peaks
from merge_tree_matching import (
    InputError,
    MergeTree,
    read_field_trees,
    track,
    tracks_to_vtk,
    tree_from_field,
)
from merge_tree_matching.datasets.arrays import coordinates, numbers
from support import REAL, close, needs_real_data


def bumps(*peaks):
    """A field of 20 by 40 with peaks, each given as x and height."""
    y, x = np.mgrid[:20, :40]
    bells = [height * np.exp(-((x - at) ** 2 + (y - 10) ** 2) / 6) for at, height in peaks]
    return tree_from_field(sum(bells))


@pytest.fixture(scope="module")
def short():
    """Two peaks exchange their ranks, and a third lives for two steps."""
    return [
        bumps((5, 3), (20, 2)),
        bumps((6, 2.6), (19, 2.4), (33, 1)),
        bumps((7, 2.2), (18, 2.8), (33, 1.5)),
        bumps((8, 2), (17, 3)),
    ]


@pytest.mark.parametrize("kind", moving_peaks.KINDS)
def test_moving_peaks_are_followed_with_the_defaults(kind):
    scene, details = moving_peaks.KINDS[kind]
    series = moving_peaks.series(scene, seed=7, **details)
    right, counted = moving_peaks.score(track(series.trees).ids, series.leaves)
    assert counted > 100
    assert right >= 0.99 * counted


def test_the_score_is_low_for_peaks_that_are_linked_by_rank():
    series = moving_peaks.series(moving_peaks.circling)
    by_rank = [np.arange(tree.n_leaves) for tree in series.trees]
    right, counted = moving_peaks.score(by_rank, series.leaves)
    assert right < counted / 2


def test_births_deaths_and_values(short):
    tracks = track(short, times=[0, 0.5, 1, 4])
    assert [ids.tolist() for ids in tracks.ids] == [[0, 1], [0, 1, 2], [1, 0, 2], [1, 0]]
    table, points = tracks.table(), tracks.points()
    assert table["BirthStep"].tolist() == [0, 0, 1]
    assert table["DeathTime"].tolist() == [4, 4, 1]
    assert table["PathLength"].tolist() == [3, 3, 0]
    assert points["X"].tolist() == [5, 6, 7, 8, 20, 19, 18, 17, 33, 33]
    assert points["Scalar"][:4] == pytest.approx([3, 2.6, 2.2, 2], abs=1e-4)  # the tails add
    assert points["Persistence"][-2:] == pytest.approx([1, 1.5], abs=0.01)


def test_the_reported_move_gives_the_same_tracks_and_a_given_one_is_kept(short):
    tracks = track(short)
    assert f"is {tracks.maximum_move:g}, taken from the data" in tracks.report()
    again = track(iter(short), tracks.maximum_move)
    assert all(map(np.array_equal, tracks.ids, again.ids))
    assert not again.automatic
    assert track(short, 0.9).points()["X"].tolist() == [33, 33]


def test_time_runs_along_the_thinnest_axis(short):
    tracks = track(short, times=[1, 2, 3, 5])
    lines = tracks_to_vtk(tracks, "space-time", 10)
    assert lines.GetNumberOfLines() == 3
    close(coordinates(lines)[:4], [[5, 10, 0], [6, 10, 10], [7, 10, 20], [8, 10, 40]])
    assert numbers(lines.GetCellData(), "ComponentLength").tolist() == [4, 4, 2]
    assert not coordinates(tracks_to_vtk(tracks))[:, 2].any()


def test_a_series_may_start_from_rest(short):
    tracks = track([tree_from_field(np.zeros((20, 40))), *short])
    assert tracks.table()["BirthStep"].tolist() == [1, 1, 2]


def test_bad_input_is_named(short):
    bare = MergeTree([0, 1, 3, 2], [-1, 0, 1, 1], name="bare")
    for arguments, options, message in [
        ([short[:1]], {}, "only one tree"),
        ([[short[0], bare]], {}, r"step 1 \('bare'\) has no positions"),
        ([short, -1], {}, "maximum move"),
        ([short], {"times": [0, 1, 1, 2]}, "4 rising numbers"),
    ]:
        with pytest.raises(InputError, match=message):
            track(*arguments, **options)


@needs_real_data
@pytest.mark.parametrize("tree_type", ["split", "join"])
def test_the_strong_vortices_of_a_real_street_are_unbroken_downstream(tree_type):
    trees = read_field_trees(REAL / "fields" / "vortex_street", tree_type=tree_type)
    tracks, counted = track(trees), 0
    for step, (tree, ids) in enumerate(zip(trees[1:-1], tracks.ids[1:]), 1):
        x = tree.points[: tree.n_leaves, 0]
        strong = np.abs(np.subtract(*tree.diagram.T)) > 0.05 * tree.value_range
        own = ids[strong & (x > 100) & (x < 380)]
        counted += len(own)
        assert (own >= 0).all()
        assert set(own) <= set(tracks.ids[step - 1]) & set(tracks.ids[step + 1])
    assert counted > 5 * len(trees)
