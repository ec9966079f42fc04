"""Exodus, EnSight, CGNS, OpenFOAM and MetaImage, which VTK reads."""

import shutil
from pathlib import Path

import h5py
import netCDF4
import numpy as np
import pytest

from field_support import STEPS as NEIGHBOURS
from field_support import pairs_of, plain_pairs
from labelled_support import STEPS, assert_holds, peak, read, top
from merge_tree_matching import InputError
from support import DATA

LABELLED = DATA / "labelled"


def test_the_element_blocks_of_exodus_are_one_domain():
    trees, _ = read(LABELLED / "exodus/heat.e")
    clean = [read(LABELLED / f"clean/exodus_{name}.vtu")[0][0] for name in "ab"]
    assert np.allclose(
        np.vstack([pairs_of(t) for t in trees]), np.vstack([pairs_of(t) for t in clean])
    )
    assert [(tree.name, tree.field_data) for tree in trees] == [
        ("heat_0", {"TimeValue": 0}),
        ("heat_1", {"TimeValue": 0.5}),
    ]


def test_exodus_with_a_variable_on_its_elements():
    with netCDF4.Dataset(shutil.copy(LABELLED / "exodus/heat.e", "a.exo"), "a") as file:
        file.createDimension("num_elem_var", 1)
        file.createVariable("name_elem_var", "S1", ("num_elem_var", "len_name"))[0, :4] = list(
            "wear"
        )
        for block in 1, 2:
            dims = "time_step", f"num_el_in_blk{block}"
            file.createVariable(f"vals_elem_var1eb{block}", "f8", dims)[:] = [[block], [5 * block]]
    assert list(map(pairs_of, read("a.exo", array="wear")[0])) == [[(1, 2)], [(5, 10)]]


def lines(*parts):
    return "".join(f"{line}\n" for part in parts for line in np.ravel(part).tolist())


def test_ensight():
    y, x = np.mgrid[:6, :9]
    head = ["a", "grid", "node id off", "element id off", "part", "         1", "plate", "block"]
    Path("a.geo").write_text(lines(head, f"{9:10}{6:10}{1:10}", x, y, 0 * x))
    for at, step in enumerate(steps := np.round(STEPS * 4096)):
        Path(f"p.{at}").write_text(lines(["p", "part", "         1", "block"], step))
    case = ["FORMAT", "type: ensight gold", "GEOMETRY", "model: a.geo", "VARIABLE"]
    case += ["scalar per node: 1 p p.*", "TIME", "time set: 1", "number of steps: 3"]
    case += ["filename start number: 0", "filename increment: 1", "time values: 0 0.5 2"]
    Path("a.case").write_text(lines(case))
    assert_holds("a.case", steps)
    Path("p.2").unlink()
    with pytest.raises(InputError, match=r"a\.case"):
        read("a.case")


def test_cgns():
    def node(parent, name, label, kind="MT", data=None):
        group = parent.create_group(name, track_order=True)
        for key, word, size in ("name", name, 33), ("label", label, 33), ("type", kind, 3):
            group.attrs[key] = np.array(word, f"S{size}")
        group.attrs["flags"] = np.int32([1])
        if data is not None:
            group[" data"] = np.frombuffer(data, "i1") if kind == "C1" else data
        return group

    with h5py.File("a.cgns", "w", track_order=True) as file:
        for key, word in ("name", "HDF5 MotherNode"), ("label", "Root Node of HDF5 File"):
            file.attrs[key] = np.array(word, "S33")
        file.attrs["type"] = np.array("MT", "S3")
        file[" format"] = np.frombuffer(b"IEEE_LITTLE_32\0", "i1")
        node(file, "CGNSLibraryVersion", "CGNSLibraryVersion_t", "R4", np.float32([3.3]))
        base = node(file, "Base", "CGNSBase_t", "I4", np.int32([3, 3]))
        zone = node(base, "Zone", "Zone_t", "I4", np.int32([[9, 6, 3], [8, 5, 2], [0, 0, 0]]))
        node(zone, "ZoneType", "ZoneType_t", "C1", b"Structured")
        grid = node(zone, "GridCoordinates", "GridCoordinates_t")
        for axis, along in zip("ZYX", np.indices(STEPS.shape, float)):
            node(grid, f"Coordinate{axis}", "DataArray_t", "R8", along)
        node(node(zone, "Flow", "FlowSolution_t"), "Pressure", "DataArray_t", "R8", STEPS)
    assert_holds("a.cgns", [STEPS])


def test_openfoam():
    def write(path, kind, body):
        Path(path).parent.mkdir(parents=True, exist_ok=True)
        header = (
            f"FoamFile {{ version 2.0; format ascii; class {kind}; object {Path(path).name}; }}"
        )
        Path(path).write_text(f"{header}\n{body}\n")

    def listed(rows):
        return f"{len(rows)} (" + " ".join(map(str, rows)) + ")"

    def face(*corners):
        return listed(corners).replace(" (", "(")

    row = np.array([3, 1, 4, 0, 2.0])  # of cubes
    square = [(0, 0), (1, 0), (1, 1), (0, 1)]
    points = [f"({x} {y} {z})" for x in range(6) for y, z in square]
    faces = [(face(*range(4 * x, 4 * x + 4)), x - 1) for x in range(1, 6)] + [(face(3, 2, 1, 0), 0)]
    for x, at in np.ndindex(5, 4):
        one, other = 4 * x + at, 4 * x + (at + 1) % 4
        faces.append((face(one, other, other + 4, one + 4), x))
    write("constant/polyMesh/points", "vectorField", listed(points))
    for name, kind, rows in zip(["faces", "owner"], ["faceList", "labelList"], zip(*faces)):
        write(f"constant/polyMesh/{name}", kind, listed(rows))
    write("constant/polyMesh/neighbour", "labelList", listed([1, 2, 3, 4]))
    walls = "1 ( walls { type wall; nFaces 22; startFace 4; } )"
    write("constant/polyMesh/boundary", "polyBoundaryMesh", walls)
    write("system/controlDict", "dictionary", "deltaT 1; writeControl timeStep; writeInterval 1;")
    for time in 1, 2:
        values = f"internalField nonuniform List<scalar> {listed(time * row)};"
        walls = "boundaryField { walls { type zeroGradient; } }"
        write(f"{time}/p", "volScalarField", f"dimensions [0 0 0 0 0 0 0]; {values} {walls}")
    Path("a.foam").touch()
    trees, _ = read("a.foam")
    assert list(map(pairs_of, trees)) == [
        plain_pairs(t * row, steps=NEIGHBOURS[:3]) for t in (1, 2)
    ]


def test_metaimage_with_its_values_beside_it():
    header = ["ObjectType = Image", "NDims = 3", "DimSize = 9 6 3", "ElementSpacing = 2 3 4"]
    Path("a.mhd").write_text(lines(header, "ElementType = MET_DOUBLE", "ElementDataFile = a.raw"))
    STEPS.tofile("a.raw")
    (tree,), _ = assert_holds("a.mhd", [STEPS])
    assert top(tree) == np.multiply(peak(STEPS)[::-1], [2, 3, 4]).tolist()
    STEPS[:2].tofile("a.raw")
    with pytest.raises(InputError, match=r"a\.mhd"):
        read("a.mhd")
