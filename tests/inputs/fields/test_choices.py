"""Which values of a dataset are the field."""

import numpy as np
import pytest
from vtkmodules.vtkFiltersCore import vtkThreshold

from field_support import (
    STEPS,
    attach,
    hearing,
    image,
    mesh,
    noise,
    pairs_of,
    plain_pairs,
    same,
    tree_and_words,
)
from merge_tree_matching import InputError, tree_from_field, trees_from_fields
from vtk_support import through


@pytest.mark.parametrize("shape", [(30,), (7, 9), (5, 6, 7)])
@pytest.mark.parametrize("periodic", ["x", "y", "xy", "xz", "xyz"])
def test_periodic_axes_with_or_without_a_repeated_layer(shape, periodic):
    values = noise(*shape)
    own = [axis for axis in "zyx"[-len(shape) :]]
    expected = plain_pairs(values, set(own) & set(periodic))
    repeated = np.pad(values, [(0, int(axis in periodic)) for axis in own], "wrap")
    shifted = np.roll(values, [3 * (axis in periodic) for axis in own], range(len(shape)))
    for field in values, repeated, shifted, image(values, on_cells=True):
        assert pairs_of(tree_and_words(field, periodic=periodic)[0]) == expected


@pytest.mark.parametrize("shape", [(7, 9), (5, 6, 7)])
def test_cells_are_the_grid_of_their_centres_or_on_a_mesh_share_faces(shape):
    values = noise(*shape)
    on_grid = tree_from_field(grid := image(values, on_cells=True))
    assert pairs_of(on_grid) == plain_pairs(values)
    assert pairs_of(tree_from_field(mesh(grid))) == plain_pairs(values, steps=STEPS[:3])
    peak = np.unravel_index(values.argmax(), shape)[::-1]
    assert on_grid.points[0, : len(shape)].tolist() == [at + 0.5 for at in peak]


@pytest.mark.parametrize("kind", [np.uint8, np.int32, np.float32])
@pytest.mark.parametrize("on_cells", [False, True])
def test_hidden_cells_are_as_if_removed(kind, on_cells):
    whole = mesh(image(noise(9, 9), on_cells))
    hidden = noise(whole.GetNumberOfCells(), seed=1) < 0.3
    attach(whole.GetCellData(), hide=hidden.astype(float))
    threshold = vtkThreshold()
    threshold.SetInputArrayToProcess(0, 0, 0, 1, "hide")
    threshold.SetUpperThreshold(0.5)
    removed, _ = tree_and_words(through(threshold, whole), "f")
    assert not same(tree_from_field(whole, "f"), removed)
    attach(whole.GetCellData(), vtkGhostType=(32 * hidden).astype(kind))
    assert same(tree_and_words(whole, "f")[0], removed)


@pytest.mark.parametrize("fill", [1e20, -1e30, 1e35, 9.969209968386869e36, -999, -9999, -32767])
@pytest.mark.parametrize("kind", [np.float32, np.float64])
def test_a_customary_fill_value_is_left_out_with_a_way_to_keep_it(fill, kind):
    values = (280 + 20 * noise(8, 8)).astype(kind)
    filled, values[2:4, 3] = values.copy(), np.nan
    filled[2:4, 3] = fill
    tree, said = tree_and_words(filled)
    assert pairs_of(tree) == plain_pairs(values)
    assert "--fill-value none" in said
    kept, said = tree_and_words(filled, fill_value=None)
    assert kind(fill) in kept.values
    assert not said


def test_a_customary_value_among_the_others_is_data():
    depths = np.round(-1000 * noise(8, 8)).clip(-999)
    depths[0, 0] = -999
    tree, said = tree_and_words(depths)
    assert (tree.values.min(), said) == (-999, "")


def test_a_fill_value_may_be_given_or_declared_or_a_mask():
    values = noise(8, 8)
    values[4, 4] = 7
    declared = image(values)
    attach(declared.GetFieldData(), _FillValue=np.array([7.0]))
    expected = plain_pairs(np.where(values == 7, np.nan, values))
    for data, fill in (values, 7), (declared, "auto"), (np.ma.masked_equal(values, 7), "auto"):
        assert pairs_of(tree_and_words(data, fill_value=fill)[0]) == expected


def test_different_active_arrays_are_refused_but_only_arrays_may_differ_in_name():
    runs = [image(pressure=noise(4, 4), heat=noise(4, 4, seed=1)) for _ in range(2)]
    for run, name in zip(runs, ["pressure", "heat"]):
        run.GetPointData().SetActiveScalars(name)
    with pytest.raises(InputError, match=r"'pressure'.*'heat'"):
        trees_from_fields(*runs)
    assert same(*trees_from_fields(*runs, array="heat"))
    with hearing() as said:
        assert same(*trees_from_fields(image(p=noise(4, 4)), image(pressure=noise(4, 4))))
    assert "its only array is compared with 'p'" in said[0]


@pytest.mark.parametrize("name", ["GlobalNodeId", "vtkOriginalPointIds", "node_id", "rank", "n"])
def test_an_id_array_is_taken_only_by_name(name):
    values = noise(4, 5)
    data = image(values, on_cells=True)
    attach(data.GetPointData(), **{name: np.arange(30)})
    data.GetPointData().SetActiveScalars(name)
    assert pairs_of(tree_from_field(data)) == plain_pairs(values)
    assert pairs_of(tree_from_field(data, name)) == [(0, 29)]


def test_the_arrays_of_one_dataset_are_an_ensemble():
    arrays = {name: noise(5, 5, seed=at) for at, name in enumerate(["t0", "t1", "t2"])}
    data = image(**arrays, PointIds=np.arange(25))
    for options, names in (
        ({"all_arrays": True}, [*arrays]),
        ({"array": ["t2", "t0"]}, ["t2", "t0"]),
    ):
        trees = trees_from_fields(data, **options)
        assert [tree.name for tree in trees] == names
        assert list(map(pairs_of, trees)) == [plain_pairs(arrays[name]) for name in names]


def test_numpy_arrays_are_members_alone_in_a_list_or_in_a_stack():
    steps = noise(3, 6, 7)
    expected = list(map(plain_pairs, steps))
    for given, stack in (steps, False), ([list(steps)], False), ([steps], True):
        for workers in 1, 2:
            trees = trees_from_fields(*given, stack=stack, workers=workers)
            assert list(map(pairs_of, trees)) == expected
            assert len({tree.name for tree in trees}) == 3


def test_what_looks_like_a_picture_is_never_silently_a_volume():
    colours = (255 * noise(20, 20, 3)).astype(np.uint8)
    tree, said = tree_and_words(colours)
    assert np.allclose(pairs_of(tree), plain_pairs(colours @ [0.299, 0.587, 0.114]))
    assert "luminance" in said
    assert "--last-axis" in tree_and_words(50 * noise(20, 20, 3))[1]
    volume, said = tree_and_words(colours, last_axis="x")
    assert (pairs_of(volume), said) == (plain_pairs(colours.astype(float)), "")


def with_plateau(value, low, high, kind=np.float32):
    values = (low + (high - low) * noise(8, 8)).astype(kind)
    values[2:4, 2:4] = value
    return values


@pytest.mark.parametrize(
    ("fill", "low", "high"),
    [
        (2.0**100, 0, 30),
        (-(2.0**30), 0, 30),
        (327.67, -2, 30),
        (-54.53, 271, 305),
        (32767, 0, 900),
        (-1e10, 0, 30),
    ],
)
def test_a_fill_value_of_a_model_or_an_unpacked_one(fill, low, high):
    values = with_plateau(fill, low, high)
    tree, said = tree_and_words(values)
    assert pairs_of(tree) == plain_pairs(np.where(values == np.float32(fill), np.nan, values))
    assert "--fill-value none" in said


@pytest.mark.parametrize(("floor", "kind"), [(-99.9, np.float32), (-888, float), (-99, np.int16)])
def test_a_round_plateau_far_below_zero_is_kept_but_mentioned(floor, kind):
    values = with_plateau(floor, 0, 30, kind)
    tree, said = tree_and_words(values)
    assert tree.values.min() == values.min()
    assert f"{floor:g} may be a fill value" in said


@pytest.mark.parametrize(
    "values",
    [
        with_plateau(-1000, -990, 2000, np.int16),  # air in a CT scan
        with_plateau(271.35, 272, 300),  # sea ice
        with_plateau(0, 5, 15),
        with_plateau(1000, 1.1, 1.3),  # water in air
        with_plateau(4095, 100, 200),  # a saturated sensor
        with_plateau(32767, 100, 200, np.int16),
        with_plateau(998.21, 1.204, 1.204),
        np.where(np.arange(64).reshape(8, 8) == 9, 327.67, noise(8, 8)),  # one spike
    ],
)
def test_a_plateau_that_is_near_or_round_is_data(values):
    tree, said = tree_and_words(values)
    assert (tree.values.min(), tree.values.max(), said) == (values.min(), values.max(), "")
