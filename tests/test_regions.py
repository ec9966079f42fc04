"""Regions against a plain flood of the field, which knows no segments and no arcs."""

import numpy as np
import pytest
from scipy.ndimage import gaussian_filter
from vtkmodules import vtkCommonDataModel
from vtkmodules.vtkCommonDataModel import vtkMultiPieceDataSet, vtkPolyData
from vtkmodules.vtkFiltersCore import vtkAppendFilter, vtkPassThrough
from vtkmodules.vtkFiltersGeneral import vtkImageDataToPointSet
from vtkmodules.vtkImagingCore import vtkExtractVOI

from field_support import image
from merge_tree_matching import (
    InputError,
    distance,
    matched_regions,
    matching_to_vtk,
    read_field_trees,
    tree_from_field,
    trees_from_vtk,
)
from merge_tree_matching.cli import main
from merge_tree_matching.datasets.arrays import add_arrays, coordinates, vtk_cells, vtk_points
from merge_tree_matching.outputs.drawing.flat_field import branches_of_arcs
from merge_tree_matching.workflows.regions import flat_field, segmented_input
from support import METRICS, SAMPLES, TTK
from vtk_support import array, group, load, through

STEPS = (0, 1), (1, 0), (1, -1), (0, -1), (-1, 0), (-1, 1)


def flooded(field, result, side, spacing=1):
    """A point belongs to the branch on which all hang of the leaves that it reaches first."""
    bdt = (result.matching.first, result.matching.second)[side]
    height = np.where(np.isnan(field), -np.inf, bdt.tree.sign * np.atleast_2d(field))
    rows, columns = height.shape
    x, y, _ = np.rint(bdt.tree.points[: len(bdt)] / spacing).astype(int).T
    level, before = np.full((len(bdt), rows, columns), -np.inf), None
    level[np.arange(len(bdt)), y, x] = height[y, x]
    while not np.array_equal(level, before):
        before, wide = level, np.pad(level, [(0, 0), (1, 1), (1, 1)], constant_values=-np.inf)
        near = [wide[:, 1 + dy : 1 + dy + rows, 1 + dx : 1 + dx + columns] for dy, dx in STEPS]
        level = np.minimum(np.max([level, *near], axis=0), height)
    chains = [[branch] for branch in range(len(bdt))]
    for chain in chains:
        while bdt.parent[chain[-1]] >= 0:
            chain.append(bdt.parent[chain[-1]])
    pair_of = {pair[side]: at for at, pair in enumerate(result.matching.pairs)}
    expected = []
    for reached in (level == level.max(axis=0)).reshape(len(bdt), -1).T:
        own = [chains[leaf] for leaf in np.flatnonzero(reached)]
        expected.append(pair_of[next(one for one in own[0] if all(one in two for two in own))])
    return np.where(np.isnan(field).ravel(), -1, expected)


def smooth_pair(seed):
    random = np.random.default_rng(seed)
    field, change = (gaussian_filter(random.random((14, 17)), 1) for _ in range(2))
    return [field, 3 * (field + 0.4 * change) + 7]


def ttk_parts(*members):
    """The arcs and the segmentation of each, and its field."""
    data = load(TTK / "abc_split_ensemble.vtm")
    parts = [[data.GetBlock(port).GetBlock(at) for port in (1, 2)] for at in members]
    return parts, [array(one.GetPointData(), "height").reshape(48, 48) for _, one in parts]


def check(fields, result, regions):
    for side, field in enumerate(fields):
        np.testing.assert_array_equal(regions.pairs[side], flooded(field, result, side))


@pytest.mark.parametrize("kind", ["split", "join"])
@pytest.mark.parametrize("form", ["plain", "simplified", "plateaus", "holes"])
def test_each_point_has_its_branch(kind, form):
    not_by_elder_rule = 0
    for seed in range(6):
        fields = smooth_pair(seed)
        if form == "plateaus":
            fields = [np.round(8 * (one - one.min()) / np.ptp(one)) for one in fields]
        if form == "holes":
            fields[0][5:8, 4:9] = np.nan
        with pytest.warns(match="left out") if form == "holes" else np.errstate():
            trees = [tree_from_field(one, tree_type=kind).normalized() for one in fields]
            trees = [tree.simplified(max_nodes=8 * (form != "plain")) for tree in trees]
            result = distance(*trees, METRICS[seed % 3] if seed < 2 else "matching")
            regions = matched_regions(result, *fields)
        check(fields, result, regions)
        not_by_elder_rule += result.matching.second.parent.tolist() != trees[1].branches.elder
    assert not_by_elder_rule or form != "plain"


@pytest.mark.parametrize("nodes", [0, 6])
def test_the_segmentation_of_ttk_gives_what_ours_does(nodes):
    parts, fields = ttk_parts(0, 2)
    result = distance(
        *(tree.simplified(max_nodes=nodes) for tree in trees_from_vtk(*parts[0], *parts[1]))
    )
    check(fields, result, matched_regions(result, *parts))
    check(fields, result, matched_regions(result, TTK / "a_split_grouped.vtm", fields[1]))
    sampled = TTK / "a_split_sampled_arcs.vtu"
    check(fields, result, matched_regions(result, [sampled, parts[0][1]], TTK / "fields/c.vti"))


def test_extreem_numbers_segments_by_their_vertex():
    ((arcs, segmentation), other), fields = ttk_parts(0, 1)
    nodes = load(TTK / "a_split_nodes.vtu").GetPointData()
    vertex = dict(zip(array(nodes, "NodeId"), array(nodes, "VertexId")))
    leafward = dict(
        zip(*(array(arcs.GetCellData(), one) for one in ("SegmentationId", "downNodeId")))
    )
    ids = [vertex[leafward[one]] for one in array(segmentation.GetPointData(), "SegmentationId")]
    add_arrays(segmentation.GetPointData(), {"SegmentationId": np.array(ids)})
    first = [load(TTK / "a_split_extreem_arcs.vtu"), segmentation]
    result = distance(*trees_from_vtk(*first, *other))
    check(fields, result, matched_regions(result, first, other))


def contour_tree_of_a_line(values):
    """Each slope is an arc, which may run past the saddles of the merge tree."""
    turns = np.flatnonzero(np.r_[True, np.diff(np.sign(np.diff(values))) != 0, True])
    arcs, field = vtkPolyData(), vtkPolyData()
    for data, at in (arcs, turns), (field, np.arange(len(values))):
        data.SetPoints(vtk_points(np.outer(at, [1.0, 0, 0])))
        ends = np.repeat(np.arange(len(at)), 2)[1:-1]
        data.SetLines(vtk_cells(ends, 2 * np.arange(len(at))))
    add_arrays(arcs.GetPointData(), {"Scalar": values[turns]})
    add_arrays(arcs.GetCellData(), {"SegmentationId": np.arange(len(turns) - 1)})
    ids = np.searchsorted(turns[1:], np.arange(len(values)))
    add_arrays(field.GetPointData(), {"f": values, "SegmentationId": ids})
    return [arcs, field]


@pytest.mark.parametrize("kind", ["split", "join"])
def test_an_arc_of_a_contour_tree_is_cut_at_the_saddles(kind):
    fields = [gaussian_filter(np.random.default_rng(seed).random(90), 2) for seed in (1, 2)]
    parts = [contour_tree_of_a_line(one) for one in fields]
    with pytest.warns(match="contour tree"):
        result = distance(*trees_from_vtk(*parts[0], *parts[1], tree_type=kind))
    regions = matched_regions(result, *parts)
    check(fields, result, regions)
    assert regions._repr_png_().startswith(b"\x89PNG")


def test_partitions_are_one_field(tmp_path):
    ((arcs, segmentation), other), fields = ttk_parts(0, 1)
    pieces = vtkMultiPieceDataSet()
    for at, rows in [(0, (0, 19)), (2, (20, 47))]:
        cut = vtkExtractVOI()
        cut.SetVOI(0, 47, *rows, 0, 0)
        pieces.SetPiece(at, through(cut, segmentation))
    result = distance(*trees_from_vtk(arcs, pieces, *other))
    regions = matched_regions(result, group(arcs, pieces), other)
    check(fields, result, regions)
    regions.save(tmp_path / "r.vtm")
    assert load(tmp_path / "r.vtm").GetNumberOfPoints() == 2 * 48**2


@pytest.mark.parametrize("convert", [vtkPassThrough, vtkAppendFilter])
def test_the_datasets_have_the_colours_of_the_drawing_and_leave_the_input_alone(convert):
    parts, _ = ttk_parts(0, 2)
    parts = [[arcs, through(convert(), field)] for arcs, field in parts]
    result = distance(*trees_from_vtk(*parts[0], *parts[1]))
    regions, cells = matched_regions(result, *parts), matching_to_vtk(result).GetCellData()
    names = "Tree", "Pair", "Branch", "SetsDistance", "MatchingColor"
    drawn = np.column_stack([array(cells, name) for name in names])[array(cells, "Kind") == 0]
    data = regions.to_vtk()
    blocks = [data.GetBlock(side) for side in (0, 1)]
    shown = np.hstack([[array(one.GetPointData(), name) for name in names] for one in blocks]).T
    np.testing.assert_array_equal(np.unique(shown, axis=0), np.unique(drawn, axis=0))
    assert set(shown[shown[:, 3] == 1, 1]) == {
        result.matching.pairs.index(result.matching.critical)
    }
    assert blocks[1].GetPointData().HasArray("height")
    assert blocks[1].GetBounds()[0] == array(data.GetFieldData(), "Offset")[0, 0] > 47
    assert regions.to_vtk((0, 0, 5)).GetBlock(1).GetBounds() == (0, 47, 0, 47, 5, 5)
    assert parts[1][1].GetBounds() == (0, 47, 0, 47, 0, 0)
    assert not parts[1][1].GetPointData().HasArray("Pair")


def test_what_does_not_belong_together_is_refused(tmp_path):
    files = [SAMPLES / f"two_trees/{name}.vti" for name in "ab"]
    result = distance(*read_field_trees(*files))
    with pytest.raises(InputError, match="first field does not give the tree 'a'"):
        matched_regions(result, *files[::-1])  # they have one persistence diagram
    with pytest.raises(InputError, match=r"End it in \.vtm or \.png"):
        matched_regions(result, *files).save(tmp_path / "r.vtp")
    (a, b), _ = ttk_parts(0, 1)
    result = distance(*trees_from_vtk(*a, *b))
    with pytest.raises(InputError, match="is not the Segmentation of"):
        matched_regions(result, [a[0], b[1]], b)
    with pytest.raises(InputError, match="second field holds a tree without its Segmentation"):
        matched_regions(result, a, b[0])


@pytest.mark.parametrize("given", ["fields", "ttk"])
def test_the_command_writes_the_regions_of_the_chosen_pair(tmp_path, given):
    files = [TTK / f"fields/{name}.vti" for name in "abc"]
    inputs = files if given == "fields" else [TTK / "abc_split_ensemble.vtm"]
    options = ["--first-tree", 2, "--second-tree", 0, "--max-nodes", 6, "--layout", "domain"]
    outputs = ["--regions", tmp_path / "r.vtm", "--matching", tmp_path / "m.vtp"]
    assert main([str(one) for one in [*inputs, *options, *outputs]]) == 0
    a, _, c = (tree.simplified(max_nodes=6) for tree in read_field_trees(*files))
    result, data = distance(a, c).reversed(), load(tmp_path / "r.vtm")
    for side in 0, 1:
        points = data.GetBlock(side).GetPointData()
        expected = flooded(array(points, "height").reshape(48, 48), result, side)
        np.testing.assert_array_equal(array(points, "Pair"), expected)
    moved = a.points[0] + data.GetBlock(1).GetOrigin()
    assert moved.tolist() in coordinates(load(tmp_path / "m.vtp")).tolist()


def test_the_command_says_which_tree_has_no_field(tmp_path, capsys):
    inputs = [TTK / "a_split_grouped.vtm", TTK / "b_split_arcs.vtu"]
    assert main([*map(str, inputs), "--regions", str(tmp_path / "r.png")]) == 1
    assert "needs the field of 'b_split'" in capsys.readouterr().err


def grid(field, kind):
    data = getattr(vtkCommonDataModel, kind)()
    data.SetDimensions(*field.shape[::-1], 1)
    add_arrays(data.GetPointData(), {"f": field.ravel()})
    return data


@pytest.mark.parametrize("kind", ["vtkStructuredPoints", "vtkUniformGrid"])
def test_every_kind_of_image_is_saved_with_its_name(tmp_path, kind):
    fields = [grid(one, kind) for one in smooth_pair(0)]
    trees = [tree_from_field(one) for one in fields]
    trees[0].name = 'R&D <b> "渦"'
    regions = matched_regions(distance(*trees), *fields)
    regions.save(tmp_path / "r.vtm")
    data = load(tmp_path / "r.vtm")
    assert data.GetMetaData(0).Get(data.NAME()) == trees[0].name
    np.testing.assert_array_equal(array(data.GetBlock(1).GetPointData(), "Pair"), regions.pairs[1])


@pytest.mark.parametrize("kind", ["split", "join"])
@pytest.mark.parametrize("convert", [vtkPassThrough, vtkAppendFilter])
def test_one_flat_picture_serves_any_matching(kind, convert):
    """The pixel on each point has the point's branch, also where the elder does not continue."""
    for seed in range(3):
        fields = smooth_pair(seed)
        trees = [tree_from_field(one, tree_type=kind).normalized() for one in fields]
        result = distance(*trees)
        arcs = segmented_input(fields[1], "f", {"tree_type": kind})
        arcs.segmentation.pieces[0] = through(convert(), arcs.segmentation.pieces[0])
        flat = flat_field(trees[1], arcs, 320)
        assert flat.axes == [0, 1] and flat.box.tolist() == [[0, 0], [16, 13]]
        on_points = np.ix_(np.arange(1, 13) * 20, np.arange(1, 16) * 20)
        pairs = result.matching.pair_of[1][branches_of_arcs(result.matching.second)[flat.arcs]]
        expected = flooded(fields[1], result, 1).reshape(14, 17)[1:-1, 1:-1]
        assert np.mean(pairs[on_points] == expected) > 0.93  # but for the saddles themselves
        heights = trees[1].sign * fields[1]
        shade = (heights - heights.min()) / np.ptp(heights)
        assert np.abs(flat.shade[on_points] - shade[1:-1, 1:-1]).max() < 0.03


def test_a_volume_shows_the_peak_behind_a_higher_slope():
    z, y, x = np.mgrid[:9, :12, :30]
    volume = 9 - np.hypot(np.hypot(x - 14, y - 6), 2 * z) / 2
    volume[8, 6, 16] = 6
    flat = flat_field(tree_from_field(volume), segmented_input(volume, "f", {}), 58)
    assert flat.arcs.shape == (22, 58)
    assert np.argwhere(flat.arcs == 1).tolist() == [[11, 31], [11, 32], [12, 31], [12, 32]]


def test_a_file_is_read_with_the_options_of_its_tree(tmp_path):
    fields, files = smooth_pair(1), [tmp_path / "a.npz", tmp_path / "b.npz"]
    for field, file in zip(fields, files):
        np.savez(file, other=-field, height=field)
    result = distance(*read_field_trees(*files, array="height"))
    check(fields, result, matched_regions(result, *files, array="height"))
    with pytest.raises(InputError, match="first field holds 2 trees"):
        matched_regions(result, tmp_path, files[1], array="height")


def test_a_plateau_of_a_curved_grid_is_drawn_as_one_region():
    values = np.full((12, 12), 0.9)
    values[2, 2], values[9, 9] = 3, 2
    grid = through(vtkImageDataToPointSet(), image(values))
    flat = flat_field(tree_from_field(grid), segmented_input(grid, "The field", {}), 110)
    between_the_peaks = np.s_[:, 40:70]
    assert len(np.unique(flat.arcs[between_the_peaks])) == 1
    assert not flat.shade[between_the_peaks].any()
