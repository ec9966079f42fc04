import numpy as np
import pytest
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonDataModel import vtkPolyData, vtkRectilinearGrid
from vtkmodules.vtkFiltersCore import vtkAppendFilter
from vtkmodules.vtkFiltersGeneral import vtkImageDataToPointSet
from vtkmodules.vtkFiltersGeometry import vtkGeometryFilter

from merge_tree_matching import (
    InputError,
    MergeTreeWarning,
    distance,
    read_field_trees,
    read_trees,
    tree_from_field,
    tree_to_vtk,
    trees_from_fields,
    trees_from_vtk,
)
from merge_tree_matching.datasets.arrays import add_arrays
from support import TTK, path_tree, ttk
from vtk_support import array, group, load, through

FORMS = [
    (field, kind)
    for field in sorted((TTK / "fields").iterdir())
    for kind in ("split", "join")
    if ttk(f"{field.stem}_{kind}")[1].exists()
]


@pytest.fixture
def image():
    return load(TTK / "fields" / "a.vti")


def heights(data):
    return array(data.GetPointData(), "height")


@pytest.mark.filterwarnings("ignore:.*disconnected")
@pytest.mark.parametrize(("field", "kind"), FORMS, ids=str)
def test_the_tree_is_that_of_ttk_and_survives_its_format(field, kind):
    (tree,) = read_field_trees(field, tree_type=kind)
    (theirs,) = read_trees(*ttk(f"{field.stem}_{kind}"))
    (again,) = trees_from_vtk(*tree_to_vtk(tree))
    assert distance(tree, theirs).value == distance(again, theirs).value == 0
    assert np.array_equal(heights(load(field))[again.vertex_ids], again.values)


@pytest.mark.parametrize("kind", ["split", "join"])
def test_nodes_and_arcs_have_the_arrays_of_ttk(image, kind):
    def described(nodes, arcs):
        on_nodes, on_arcs = nodes.GetPointData(), arcs.GetCellData()
        vertex = dict(zip(array(on_nodes, "NodeId"), array(on_nodes, "VertexId")))
        ends = zip(array(on_arcs, "downNodeId"), array(on_arcs, "upNodeId"))
        rows = zip(*(array(on_nodes, name) for name in ("VertexId", "Scalar", "CriticalType")))
        return set(rows), {(vertex[down], vertex[up]) for down, up in ends}

    ours = tree_to_vtk(tree_from_field(image, tree_type=kind))
    assert described(*ours) == described(*map(load, ttk(f"a_{kind}")))


def test_every_kind_of_grid_gives_one_tree(image):
    rectilinear = vtkRectilinearGrid()
    rectilinear.SetDimensions(image.GetDimensions())
    for axis, size in zip("XYZ", image.GetDimensions()):
        getattr(rectilinear, f"Set{axis}Coordinates")(numpy_to_vtk(np.arange(size) ** 2.0, True))
    rectilinear.GetPointData().ShallowCopy(image.GetPointData())
    plain = heights(image).reshape(image.GetDimensions()[::-1])
    for data in rectilinear, through(vtkImageDataToPointSet(), image), plain:
        assert distance(tree_from_field(data), tree_from_field(image)).value == 0


def test_meshes_of_quads_give_the_same_features(image):
    expected = tree_from_field(image).simplified(0.1)
    for mesh in through(vtkGeometryFilter(), image), through(vtkAppendFilter(), image):
        tree = tree_from_field(mesh).simplified(0.1)
        assert tree.vertex_ids[: tree.n_leaves].tolist() == expected.vertex_ids[:5].tolist()
        assert distance(tree, expected).value < 0.1  # the diagonals differ


@pytest.mark.parametrize("kind", [np.uint8, np.int16, np.uint64, np.float64])
def test_whole_numbers_and_plateaus(kind):
    values = np.random.default_rng(0).integers(0, 6, 300)
    assert distance(tree_from_field(values.astype(kind)), path_tree(values.tolist())).value == 0
    join = tree_from_field(values.astype(kind), tree_type="join")
    assert np.array_equal(-join.diagram, path_tree((-values).tolist()).diagram)


def test_a_vector_gives_its_magnitude(image):
    length = np.round(np.abs(heights(image)) * 2).astype(np.int8)
    add_arrays(
        image.GetPointData(),
        {"wind": np.outer(length, [3, -4]).astype("i1"), "speed": 5.0 * length},
    )
    assert distance(tree_from_field(image, "wind"), tree_from_field(image, "speed")).value == 0


@pytest.mark.parametrize("mark", ["NaN", "vtkGhostType", "vtkValidPointMask"])
def test_nan_and_blanked_points_are_left_out(image, mark):
    top = heights(image) > 8
    if mark == "NaN":
        heights(image)[top] = np.nan
    else:
        flags = 2 * top if mark == "vtkGhostType" else ~top
        add_arrays(image.GetPointData(), {mark: flags.astype(np.uint8)})
    with pytest.warns(MergeTreeWarning, match=f"{top.sum()} of 2,304 points"):
        assert 7.5 < tree_from_field(image, "height").values.max() <= 8


def test_a_wall_of_nan_disconnects_the_domain():
    with pytest.warns(MergeTreeWarning) as caught:
        tree = tree_from_field([1, 5, np.nan, 4, 3])
    assert "2 components" in str(caught[1].message)
    assert tree.diagram.tolist() == [[1, 5], [1, 4]]


def test_a_multiblock_keeps_names_and_field_data(image):
    add_arrays(image.GetFieldData(), {"Time": np.array([2.5])})
    trees = trees_from_fields(group(early=image, late=load(TTK / "fields" / "b.vti")))
    assert [(tree.name, tree.field_data) for tree in trees] == [
        ("early", {"Time": 2.5}),
        ("late", {}),
    ]
    assert array(tree_to_vtk(trees[0])[1].GetFieldData(), "Time").tolist() == [2.5]


def test_unusable_fields_are_explained(image):
    cloud = vtkPolyData()
    cloud.SetPoints(through(vtkGeometryFilter(), image).GetPoints())
    cloud.GetPointData().ShallowCopy(image.GetPointData())
    for data, name, message in [
        (image, "depth", "no numeric array 'depth'.*among: height"),
        (cloud, None, "no cells"),
        ([1, np.inf], None, "infinite"),
        ([np.nan], None, "every point is NaN"),
        (["text"], None, "real numbers"),
        (group(image, None), None, "block 1 is empty"),
    ]:
        with pytest.raises(InputError, match=message):
            tree_from_field(data, name)
