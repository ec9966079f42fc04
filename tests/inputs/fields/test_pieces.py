"""One field in pieces gives the tree of the whole."""

import numpy as np
import pytest
from vtkmodules.vtkCommonDataModel import vtkStructuredGrid
from vtkmodules.vtkFiltersGeneral import (
    vtkDataSetTriangleFilter,
    vtkImageDataToPointSet,
    vtkShrinkFilter,
)

from field_support import (
    attach,
    hearing,
    image,
    mesh,
    noise,
    pairs_of,
    partitions,
    plain_pairs,
    same,
    tree_and_words,
    windows,
)
from merge_tree_matching import InputError, segment_field, trees_from_fields
from merge_tree_matching.datasets.arrays import vtk_points
from vtk_support import array, group, through

SHAPES = [(9, 12), (6, 7, 8)]
PLACES = [((0, 0, 0), 1), ((5e5, 4.2e6, 90), (30, 30, 2)), ((1e-9, 0, 0), 3e-10), ((7, 1, 2), -0.1)]
FORMS = {
    "image": lambda data: data,
    "curved": lambda data: through(vtkImageDataToPointSet(), data),
    "mesh": mesh,
}


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(("origin", "spacing"), PLACES)
@pytest.mark.parametrize("by_extent", [False, True])
@pytest.mark.parametrize("overlap", [0, 1, 3])
def test_tiles_lie_rightly_at_any_origin_and_spacing(shape, origin, spacing, by_extent, overlap):
    values = noise(*shape)
    tiles = [
        image(values[window], first=first, origin=origin, spacing=spacing)
        if by_extent
        else image(values[window], origin=origin + np.multiply(first, spacing), spacing=spacing)
        for first, window in windows(shape, overlap)
    ]
    tree, _ = tree_and_words(partitions(tiles[::-1]))
    assert pairs_of(tree) == plain_pairs(values)
    assert np.allclose(
        tree.points,
        tree_and_words(image(values, origin=origin, spacing=spacing))[0].points,
        1e-12,
        0,
    )


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("on_cells", [False, True])
def test_pieces_of_any_form_give_the_tree_and_the_segments_of_the_whole(shape, form, on_cells):
    values, shaped = noise(*shape), FORMS[form]
    cuts = list(windows(shape, 1 - on_cells))
    pieces = [shaped(image(values[window], on_cells, origin=first)) for first, window in cuts]
    with hearing():
        tree, parted = segment_field(partitions(pieces))
        expected, whole = segment_field(shaped(image(values, on_cells)))
    assert same(tree, expected)

    def segments(data):
        return array(data.GetCellData() if on_cells else data.GetPointData(), "SegmentationId")

    for at, (_, window) in enumerate(cuts):
        own = segments(whole).reshape(shape)[window].ravel()
        assert np.array_equal(segments(parted.GetPartition(at)), own)


@pytest.mark.parametrize("shape", SHAPES)
def test_cells_with_points_of_their_own_are_joined_unless_that_is_turned_off(shape):
    whole = through(vtkDataSetTriangleFilter(), image(noise(*shape)))
    shrink = vtkShrinkFilter()
    shrink.SetShrinkFactor(1)
    apart = through(shrink, whole)
    tree, said = tree_and_words(apart)
    assert same(tree, tree_and_words(whole)[0])
    assert "coincident points are joined" in said
    assert "--no-join-points" in said
    assert f"{whole.GetNumberOfCells()} components" in tree_and_words(apart, join_points=False)[1]


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(("error", "is_joined"), [(1e-9, True), (0.01, False)])
def test_points_are_joined_only_where_their_values_agree(form, error, is_joined):
    values = noise(6, 9)
    halves = image(values[:, :5]), image(values[:, 4:] + error, origin=(4, 0, 0))
    _, said = tree_and_words(partitions(map(FORMS[form], halves)))
    assert ("disagree in value" in said and "Clean to Grid" in said) != is_joined
    assert ("2 components" in said) != is_joined


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("backwards", [False, True])
def test_ghost_points_give_way_to_their_owners(form, backwards):
    values = noise(6, 10)
    pieces = []
    for start, stop, ghosts in (0, 7, slice(6, 7)), (4, 10, slice(0, 2)):
        own, flags = values[:, start:stop].copy(), np.zeros((6, stop - start), np.uint8)
        own[:, ghosts], flags[:, ghosts] = 9, 1
        pieces.append(FORMS[form](image(own, first=(start, 0, 0), vtkGhostType=flags)))
    tree, said = tree_and_words(partitions(pieces[:: -1 if backwards else 1]))
    assert same(tree, tree_and_words(FORMS[form](image(values)))[0])
    assert "disagree" not in said


@pytest.mark.parametrize("on_cells", [False, True])
@pytest.mark.parametrize("precision", [np.float32, np.float64])
def test_an_o_grid_is_closed(on_cells, precision):
    values = noise(5, 16)
    angle, radius = np.meshgrid(np.linspace(0, 2 * np.pi, 17), 1 + np.arange(5 + on_cells))
    ring = vtkStructuredGrid()
    ring.SetDimensions(17, 5 + on_cells, 1)
    places = np.stack([radius * np.cos(angle), radius * np.sin(angle), 0 * angle], axis=-1)
    ring.SetPoints(vtk_points(places.reshape(-1, 3).astype(precision)))
    if on_cells:
        attach(ring.GetCellData(), f=values)
    else:
        attach(ring.GetPointData(), f=np.c_[values, values[:, :1]])
    assert pairs_of(tree_and_words(ring)[0]) == plain_pairs(values, "x") != plain_pairs(values)


def test_the_user_says_whether_blocks_are_members_or_pieces():
    values = noise(8, 8)
    tiles = group(*(image(values[window], origin=first) for first, window in windows((8, 8), 1)))
    for blocks, count, is_warned in ("auto", 4, True), ("members", 4, False), ("pieces", 1, False):
        with hearing() as said:
            trees = trees_from_fields(tiles, blocks=blocks)
        assert len(trees) == count
        assert any("--blocks pieces" in one for one in said) == is_warned
    assert pairs_of(trees[0]) == plain_pairs(values)
    with hearing() as said:
        assert len(trees_from_fields(group(image(values), image(-values)))) == 2
        assert len(trees_from_fields(group(tiles, tiles), blocks="pieces")) == 2
    assert not said


def test_a_mesh_has_no_periodic_axes():
    with pytest.raises(InputError, match=r"need a grid.*Resample To Image"):
        tree_and_words(mesh(image(noise(4, 4))), periodic="x")
