"""Each convention of mesh gives the tree of the same mesh in VTK."""

import netCDF4
import numpy as np
import pytest
import xarray as xr
from scipy.spatial import ConvexHull, Delaunay
from vtkmodules.vtkCommonDataModel import VTK_TETRA, VTK_TRIANGLE, VTK_WEDGE, vtkUnstructuredGrid

from field_support import attach, noise, pairs_of
from labelled_support import read, saved, top
from merge_tree_matching import InputError, tree_from_field
from merge_tree_matching.datasets.arrays import vtk_cells, vtk_points

XY = noise(40, 2, seed=3)
MESH = Delaunay(XY)
CELLS = MESH.simplices
CENTRES = XY[CELLS].mean(axis=1)
ON_NODES, ON_CELLS = noise(2, 40), noise(2, len(CELLS), seed=1)


def tree_on(values, points=XY, cells=CELLS, kind=VTK_TRIANGLE):
    data = vtkUnstructuredGrid()
    data.SetPoints(vtk_points(np.pad(points, [(0, 0), (0, 3 - points.shape[1])])))
    data.SetCells(kind, vtk_cells(cells, np.arange(len(cells) + 1) * cells.shape[1]))
    attach(data.GetPointData() if values.size == len(points) else data.GetCellData(), f=values)
    return tree_from_field(data)


def assert_same(given, expected, **options):
    trees, _ = read(given, **options)
    assert list(map(pairs_of, trees)) == list(map(pairs_of, expected))
    assert np.allclose(list(map(top, trees)), list(map(top, expected)))


def ugrid(table=CELLS, dims=("face", "three"), points=XY, part="face", **attrs):
    names = [f"mesh_node_{axis}" for axis in "xyz"[: points.shape[1]]]
    described = {"cf_role": "mesh_topology", f"{part}_node_connectivity": "corners"}
    mesh = (), 0, {**described, "node_coordinates": " ".join(names[::-1])}
    along = {name: ("node", column) for name, column in zip(names, points.T)}
    return xr.Dataset({"mesh": mesh, "corners": (dims, table, attrs), **along})


def icon():
    radians = {"units": "radian"}
    along = {name: ("node", np.radians(one), radians) for name, one in zip(["vlon", "vlat"], XY.T)}
    return xr.Dataset({"vertex_of_cell": (("nv", "cell"), CELLS.T + 1), **along})


def mpas(**along):
    table = np.pad(CELLS + 1, [(0, 0), (0, 2)], constant_values=7)
    counts = "face", np.full(len(CELLS), 3)
    along = {name: ("node", one) for name, one in along.items()}
    return xr.Dataset({"verticesOnCell": (("face", "max"), table), "nEdgesOnCell": counts, **along})


PADDED = np.pad(CELLS + 1, [(0, 0), (0, 1)], constant_values=-999)
ZEROS = "node", np.zeros(40)
PLANE = {"x": ("node", XY[:, 0]), "y": ("node", XY[:, 1])}
CONVENTIONS = {
    "UGRID": ugrid(),
    "UGRID, transposed": ugrid(CELLS.T, ("three", "face")),
    "UGRID, padded, from 1": ugrid(PADDED, start_index=1, _FillValue=-999),
    "UGRID, from 1 unsaid": ugrid(CELLS + 1),
    "ICON": icon(),
    "MPAS": mpas(lonVertex=np.radians(XY[:, 0]), latVertex=np.radians(XY[:, 1])),
    "MPAS, flat": mpas(lonVertex=ZEROS[1], latVertex=ZEROS[1], xVertex=XY[:, 0], yVertex=XY[:, 1]),
    "FVCOM": xr.Dataset({"nv": (("three", "face"), CELLS.T + 1), "x": ZEROS, "y": ZEROS}).assign(
        lon=PLANE["x"], lat=PLANE["y"]
    ),
    "ADCIRC": xr.Dataset({"element": (("face", "nvertex"), CELLS + 1), **PLANE}),
}


@pytest.mark.parametrize("convention", CONVENTIONS)
def test_nodes_and_faces(convention):
    mesh = CONVENTIONS[convention]
    path = saved(mesh.assign(zeta=(("time", "node"), ON_NODES)))
    assert_same(path, list(map(tree_on, ON_NODES)))
    path = saved(mesh.assign(u=(("time", "face"), ON_CELLS)))
    with xr.open_dataset(path) as decoded:
        assert_same(decoded, list(map(tree_on, ON_CELLS)))


@pytest.mark.parametrize("values", [ON_NODES, ON_CELLS])
def test_layers_are_prisms_unless_one_is_selected(values):
    along = "node" if values is ON_NODES else "face"
    data = ugrid().assign(salt=((along, "layer"), values.T), layer=[10.0, 20])
    heights = [10, 20] if along == "node" else [5, 15, 25]
    points = np.vstack([np.c_[XY, np.full(40, height)] for height in heights])
    prisms = np.vstack([np.c_[CELLS, CELLS + 40] + 40 * at for at in range(len(heights) - 1)])
    assert_same(saved(data), [tree_on(values.ravel(), points, prisms, VTK_WEDGE)])
    assert_same(data, [tree_on(values[1])], select={"layer": 20})


def test_fvcom_names_a_table_as_its_axis():
    saved(CONVENTIONS["FVCOM"].assign(temp=(("siglay", "node"), ON_NODES)), format="NETCDF3_64BIT")
    with netCDF4.Dataset("a.nc", "a") as file:
        file.createVariable("siglay", "f4", ("siglay", "node"))[:] = -ON_NODES
    assert_same("a.nc", [tree_on(ON_NODES[1])], select={"siglay": 1}, array="temp")


def test_a_volume():
    cells = Delaunay(points := noise(30, 3)).simplices
    data = ugrid(cells, ("volume", "four"), points, "volume").assign(f=("node", ON_NODES[0, :30]))
    assert_same(data, [tree_on(ON_NODES[0, :30], points, cells, VTK_TETRA)])


def test_neighbours_alone_are_enough():
    centres = {
        name: ("nCells", np.radians(c)) for name, c in zip(["lonCell", "latCell"], CENTRES.T)
    }
    data = xr.Dataset({"cellsOnCell": (("nCells", "maxEdges"), MESH.neighbors + 1), **centres})
    assert_same(data.assign(f=("nCells", ON_CELLS[0])), [tree_on(ON_CELLS[0])])


def test_cells_on_a_globe_given_by_their_bounds():
    points = np.random.default_rng(0).normal(size=(200, 3))
    points /= np.linalg.norm(points, axis=1)[:, None]
    cells = ConvexHull(points).simplices
    east, north = np.arctan2(points[:, 1], points[:, 0])[cells], np.arcsin(points[:, 2])[cells]
    values = noise(len(cells))
    values[np.argmax((np.ptp(east, axis=1) > 6) & (abs(north).max(axis=1) < 1))] = 2
    east[::2] %= 2 * np.pi
    data = xr.Dataset({"tas": ("ncells", values)})
    for name, corners in ("clon", east), ("clat", north):
        data[name] = "ncells", corners[:, 0], {"units": "radian", "bounds": f"{name}_bnds"}
        data[f"{name}_bnds"] = ("ncells", "vertices"), corners.astype("f4")
    (tree,), _ = read(saved(data))
    assert pairs_of(tree) == pairs_of(tree_on(values, points, cells))
    assert (abs(top(tree)[0]), tree.periods[0]) == (pytest.approx(180, abs=15), 360)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (xr.Dataset({"f": (("time", "ncells"), ON_NODES)}), "dimension 'ncells'"),
        (xr.Dataset({"f": (("lev", "ncol"), ON_NODES)}), "dimension 'ncol'"),
        (
            xr.Dataset({"f": ("n", ON_NODES[0]), "lon": ("n", XY[:, 0]), "lat": ("n", XY[:, 1])}),
            "'n'",
        ),
        (ugrid().assign(f=("edge", noise(40))), "dimension 'edge'"),
        (ugrid(CELLS + 5).assign(f=("node", ON_NODES[0])), "'corners' refers to more than its 40"),
    ],
)
def test_points_without_a_sound_mesh_are_no_line(data, words):
    with pytest.raises(InputError, match=words):
        read(data, array="f")
