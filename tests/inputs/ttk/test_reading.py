import csv
import shutil
import warnings

import numpy as np
import pytest
from vtkmodules.vtkCommonDataModel import vtkTable, vtkUnstructuredGrid
from vtkmodules.vtkFiltersGeometry import vtkGeometryFilter

from merge_tree_matching import (
    InputError,
    MergeTreeNotice,
    MergeTreeWarning,
    distance,
    distance_matrix,
    read_trees,
    trees_from_vtk,
)
from merge_tree_matching.datasets.arrays import add_arrays
from merge_tree_matching.outputs.geometry.matrix import matrix_table
from support import DATA, TTK, close, ttk
from vtk_support import array, group, load, through

EXPECTED = list(csv.DictReader((TTK / "expected.csv").read_text().splitlines()))
ABC = [float(row["matching"]) for row in EXPECTED[:3]]


def nodes(name):
    return load(ttk(name)[0])


def arcs(name):
    return load(ttk(name)[1])


def upper_triangle(trees):
    return distance_matrix(trees).values[np.triu_indices(3, 1)]


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: f"{row['first']}-{row['second']}")
@pytest.mark.parametrize("with_nodes", [True, False])
def test_every_form_gives_the_expected_distance(row, with_nodes):
    paths = [path for key in ("first", "second") for path in ttk(row[key])[not with_nodes :]]
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", MergeTreeWarning)
        a, b = read_trees(*paths)
    assert any("2 components" in str(one.message) for one in caught) == ("islands" in row["second"])
    assert (a.name, b.name) == (row["first"], row["second"])
    for metric in "matching", "bottleneck":
        close(distance(a, b, metric).value, float(row[metric]))


@pytest.mark.parametrize("grouping", ["aggregated", "ensemble", "flattened"])
def test_every_grouping(grouping):
    trees = read_trees(TTK / f"abc_split_{grouping}.vtm")
    close(upper_triangle(trees), ABC)
    assert len({tree.name for tree in trees}) == 3
    assert all((tree.vertex_ids >= 0).all() for tree in trees)


def test_nodes_find_their_arcs_in_any_order_and_nesting():
    a, b, c = (f"{name}_split" for name in "abc")
    trees = trees_from_vtk(
        group(nodes(c), group(group(arcs(a)), nodes(b))), arcs(b), group(nodes(a), arcs(c))
    )
    close(upper_triangle(trees), ABC)
    for tree, name in zip(trees, "abc"):
        field = array(load(TTK / "fields" / f"{name}.vti").GetPointData(), "height")
        assert np.array_equal(field[tree.vertex_ids], tree.values)


def test_node_ids_are_those_of_ttk():
    with pytest.warns(MergeTreeWarning, match="joined at the global minimum"):
        (tree,) = read_trees(*ttk("islands_split"))
    given = nodes("islands_split").GetPointData()
    value_of = dict(zip(array(given, "NodeId"), array(given, "Scalar")))
    assert [value_of[node] for node in tree.node_ids] == tree.values.tolist()


def test_polygonal_arcs_serve_too():
    a, b = trees_from_vtk(through(vtkGeometryFilter(), arcs("a_split")), arcs("b_split"))
    close(distance(a, b).value, ABC[0])


def test_names_come_from_blocks_or_files_and_are_unique():
    assert [tree.name for tree in read_trees(TTK / "abc_split_ensemble.vtm")] == list("abc")
    twice = read_trees(TTK / "a_split_grouped.vtm", TTK / "a_split_grouped.vtm")
    assert [tree.name for tree in twice] == ["a_split_grouped", "a_split_grouped (2)"]
    runs = group(cold=group(final=arcs("a_split")), hot=group(final=arcs("b_split")))
    assert [tree.name for tree in trees_from_vtk(runs)] == ["input0/cold/final", "input0/hot/final"]


def test_a_segmentation_gives_its_field_data_to_its_own_tree():
    segmentations = load(TTK / "abc_split_ensemble.vtm").GetBlock(2)
    a, b = segmentations.GetBlock(0), segmentations.GetBlock(1)
    add_arrays(
        a.GetFieldData(), {"Time": np.array([0.5, 9]), "Tree7": np.array([3]), "treeID": ["x"]}
    )
    add_arrays(
        b.GetFieldData(), {"Run": ["=hot"], "Wind": np.array([[1.0, 2.0]]), "Tree7": np.array([4])}
    )
    trees = trees_from_vtk(b, arcs("a_split"), arcs("b_split"), a)
    table = matrix_table(distance_matrix(trees), trees).GetRowData()
    assert np.array_equal(array(table, "Time"), [0.5, np.nan], equal_nan=True)
    assert np.array_equal(array(table, "Wind"), [[np.nan] * 2, [1, 2]], equal_nan=True)
    assert [table.GetAbstractArray("Run").GetValue(row) for row in (0, 1)] == ["", "=hot"]
    assert array(table, "Tree_7").tolist() == [3, 4]
    assert array(table, "treeID").tolist() == [0, 1]


@pytest.mark.parametrize(
    ("asked", "taken"), [("auto", "split"), ("split", "split"), ("join", "join")]
)
def test_a_contour_tree_gives_either_merge_tree(asked, taken):
    with pytest.warns(MergeTreeNotice, match=f"a_contour_arcs.* {taken} tree is used"):
        trees = read_trees(*ttk("a_contour"), *ttk(f"a_{taken}"), tree_type=asked)
    assert trees[0].tree_type == taken
    assert distance(*trees).value == 0


@pytest.mark.parametrize(
    ("paths", "tree_type", "message"),
    [
        ([ttk("a_split")[0], *ttk("b_split")], "auto", "a_split_nodes.*connect Skeleton Arcs too"),
        ([*ttk("a_split"), *ttk("b_join")], "auto", "mixed.*a_split_arcs.*b_join_arcs"),
        ([*ttk("single_peak_split"), *ttk("b_join")], "auto", "mixed"),
        ([*ttk("a_contour"), *ttk("b_join")], "auto", "Set the tree type"),
        (ttk("a_split"), "join", "a_split_arcs.* is a split tree"),
        (ttk("a_join"), "split", "a_join_arcs.* is a join tree"),
        ([TTK / "fields" / "a.vti"], "auto", "a.vti is a raw scalar field.*Merge Tree From Field"),
        ([TTK / "absent.vtu"], "auto", "absent.vtu does not exist"),
        ([DATA / "README.md"], "auto", "README.md is of no known type"),
    ],
)
def test_wrong_files_are_named_with_a_remedy(paths, tree_type, message):
    with pytest.raises(InputError, match=message):
        read_trees(*paths, tree_type=tree_type)


def test_wrong_blocks_are_named_with_a_remedy():
    diagram, spoiled = arcs("a_split"), arcs("a_split")
    add_arrays(diagram.GetCellData(), {"PairIdentifier": np.arange(diagram.GetNumberOfCells())})
    array(spoiled.GetPointData(), "Scalar")[2] = np.nan
    for block, message in [
        (diagram, "is a persistence diagram"),
        (spoiled, "has 1 NaN"),
        (vtkUnstructuredGrid(), "is empty"),
        (None, "is empty"),
        (group(), "is empty"),
        (vtkTable(), "is a vtkTable"),
    ]:
        with pytest.raises(InputError, match=f"Input 0, block 1 'odd' {message}"):
            trees_from_vtk(group(arcs("b_split"), odd=block))


@pytest.mark.parametrize("keep", [0, 40, 1500])
def test_a_cut_off_file_is_an_error_and_prints_nothing(tmp_path, capfd, keep):
    (tmp_path / "cut.vtu").write_bytes(ttk("a_split")[1].read_bytes()[:keep])
    with pytest.raises(InputError, match=r"cut\.vtu cannot be read"):
        read_trees(tmp_path / "cut.vtu")
    assert capfd.readouterr() == ("", "")


def test_an_ensemble_without_its_folder_is_an_error(tmp_path):
    with pytest.raises(InputError, match="is missing"):
        read_trees(shutil.copy(TTK / "abc_split_ensemble.vtm", tmp_path))
