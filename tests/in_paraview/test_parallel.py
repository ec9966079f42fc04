import os
import signal
import socket

import inside
import numpy as np
import pytest
from scipy.ndimage import gaussian_filter
from vtkmodules.vtkFiltersExtraction import vtkExtractUnstructuredGrid
from vtkmodules.vtkFiltersGeneral import vtkDataSetTriangleFilter

from field_support import image, noise
from merge_tree_matching import (
    distance_matrix,
    read_field_trees,
    read_trees,
    tree_from_field,
    write_vtk,
)
from support import SAMPLES, TTK
from vtk_support import through

SHAPES = SAMPLES / "shapes.vtm"


def serial(trees):
    return distance_matrix(trees).values.tolist()


def write_pieces(folder, seed):
    """A mesh whole, and in six pieces. Each rank reads some, so that no filter need move them."""
    grid = image(RTData=10 * gaussian_filter(noise(11, 15, 17, seed=seed), 1.5))
    whole = through(vtkDataSetTriangleFilter(), grid)
    write_vtk(whole, folder / f"{seed}.vtu")
    for at, cells in enumerate(np.array_split(np.arange(whole.GetNumberOfCells()), 6)):
        extract = vtkExtractUnstructuredGrid()
        extract.SetCellMinimum(cells[0])
        extract.SetCellMaximum(cells[-1])
        extract.CellClippingOn()
        write_vtk(through(extract, whole), folder / f"{seed}_{at}.vtu")
    pieces = "".join(f'<Piece Source="{seed}_{at}.vtu"/>' for at in range(6))
    (folder / f"{seed}.pvtu").write_text(
        '<VTKFile type="PUnstructuredGrid"><PUnstructuredGrid GhostLevel="0">'
        '<PPointData><PDataArray type="Float64" Name="RTData"/></PPointData>'
        '<PPoints><PDataArray type="Float32" NumberOfComponents="3"/></PPoints>'
        f"{pieces}</PUnstructuredGrid></VTKFile>"
    )


def test_workers_inside_pvpython(paraview):
    def with_workers(path):
        from merge_tree_matching.ensemble import workers

        workers.WORTH_PROCESSES = 0
        solves, pv = inside.count_solves(), inside.pv
        arcs = pv.OutputPort(pv.MergeTreeFromField(Input=inside.opened(path)[0]), 1)
        return inside.matrix(pv.MergeTreeMatchingDistance(Input=arcs, Workers=2)), len(solves)

    (matrix, solved_here), log = paraview(with_workers, SHAPES)
    assert matrix == serial(read_field_trees(SHAPES))
    assert solved_here == 1
    assert not log


@pytest.mark.parametrize("ranks", [2, 3])
def test_ranks_share_the_pairs_and_the_result_appears_once(paraview, ranks):
    def shared(path):
        solves, pv = inside.count_solves(), inside.pv
        arcs = pv.OutputPort(pv.MergeTreeFromField(Input=inside.opened(path)[0]), 1)
        distance = pv.MergeTreeMatchingDistance(Input=arcs)
        return inside.table(distance), inside.sizes(distance), len(solves)

    (table, sizes, solved_here), _ = paraview.on_ranks(ranks, shared, SHAPES)
    (expected, serial_sizes, _), _ = paraview(shared, SHAPES)
    assert table == expected
    assert sizes == serial_sizes
    assert abs(solved_here - 190 / ranks) < 1


def test_whichever_ranks_hold_the_trees(paraview):
    def scattered():
        pv = inside.pv
        a, b, c, field = inside.opened(*(f"{one}_split_arcs.vtu" for one in "abc"), "fields/a.vti")
        cut_field = pv.OutputPort(pv.MergeTreeFromField(Input=field), 1)
        inputs = [
            [a, b, c],
            inside.opened("abc_split_ensemble.vtm"),
            [pv.RedistributeDataSet(Input=a), b, c],
            [cut_field, b, c],
        ]
        found = [inside.matrix(pv.MergeTreeMatchingDistance(Input=one)) for one in inputs]
        wrong = pv.MergeTreeMatchingDistance(Input=[a, *inside.opened("b_split_nodes.vtu")])
        return found, inside.sizes(wrong)

    (found, wrong), log = paraview.on_ranks(2, scattered)
    assert found == [serial(read_trees(TTK / "abc_split_ensemble.vtm"))] * 4
    assert wrong == [0] * 4
    assert log.lower().count("connect skeleton arcs too") == 1


def test_grids_and_meshes_give_the_same_bits_on_any_number_of_ranks(paraview, tmp_path):
    """A gradient is wrong at the outer ghost points, so their owners must count."""

    def piped(forms):
        pv, values = inside.pv, ["POINTS", "RTData"]
        ghosts = getattr(pv, "GhostCells", None) or pv.GhostCellsGenerator
        steps = {
            "grid": lambda seed: pv.Wavelet(WholeExtent=[-8, 8, -7, 7, -5, 5], XFreq=seed),
            "tetrahedra": lambda seed: pv.CleantoGrid(Input=pv.OpenDataFile(f"{seed}.pvtu")),
            "voxels": lambda data: pv.Threshold(
                Input=data, Scalars=values, LowerThreshold=0, UpperThreshold=1000
            ),
            "ghosts": lambda data: ghosts(Input=data, BuildIfRequired=0),
            "gradient": lambda data: pv.Gradient(Input=data, ScalarArray=values),
        }
        found = {}
        for form in forms:
            fields = 60, 47
            for step in form.split():
                fields = list(map(steps[step], fields))
            array = ["POINTS", "Gradient"] if "gradient" in form else values
            trees = [pv.MergeTreeFromField(Input=one, ScalarField=array) for one in fields]
            arcs = [pv.OutputPort(one, 1) for one in trees]
            found[form] = inside.matrix(pv.MergeTreeMatchingDistance(Input=arcs))[0][1]
        return found

    for seed in 60, 47:
        write_pieces(tmp_path, seed)
    forms = ["grid", "grid voxels", "tetrahedra"]
    forms += [f"{form} {more}" for form in forms for more in ("ghosts", "ghosts gradient")]
    forms += ["grid gradient", "grid voxels gradient"]
    expected, _ = paraview(piped, forms)
    assert min(expected.values()) > 0.01
    for ranks in 2, 3:
        assert paraview.on_ranks(ranks, piped, forms).value == expected


def test_a_rank_that_lost_its_part_gives_an_error_and_no_number(paraview, tmp_path):
    """With Debian 12's updated expat, Redistribute DataSet loses what it sends."""

    def nodes():
        pv, found = inside.pv, {}
        files = "1.pvtu", "1.vtu", "2.pvtu", "whole.pvti", "torn.pvti"
        fields = {name: pv.OpenDataFile(name) for name in files}
        fields["spread"] = pv.RedistributeDataSet(Input=fields["1.vtu"])
        for name, field in fields.items():
            tree = pv.MergeTreeFromField(Input=field)
            tree.UpdatePipeline()
            counts = (one.GetDataInformation() for one in (tree, field))
            found[name] = [next(counts).GetNumberOfPoints(), next(counts).GetNumberOfCells()]
        return found

    for seed in 1, 2:
        write_pieces(tmp_path, seed)
    (tmp_path / "2_4.vtu").write_text("<VTKFile")
    values = noise(5, 5, 9)
    write_vtk(image(values[..., :5]), tmp_path / "left.vti")
    write_vtk(image(values[..., 4:], first=(4, 0, 0)), tmp_path / "right.vti")
    for name, right in ("whole", "right"), ("torn", "gone"):
        (tmp_path / f"{name}.pvti").write_text(
            '<VTKFile type="PImageData"><PImageData WholeExtent="0 8 0 4 0 4" GhostLevel="0">'
            '<PPointData><PDataArray type="Float64" Name="f"/></PPointData>'
            '<Piece Extent="0 4 0 4 0 4" Source="left.vti"/>'
            f'<Piece Extent="4 8 0 4 0 4" Source="{right}.vti"/></PImageData></VTKFile>'
        )
    found, log = paraview.on_ranks(2, nodes)
    (tree,) = read_field_trees(tmp_path / "1.vtu")
    assert found["1.pvtu"] == found["1.vtu"] == [tree.n_nodes, 11_200]
    assert found["whole.pvti"][0] == tree_from_field(values).n_nodes
    for name in "2.pvtu", "torn.pvti":
        assert found[name][0] == 0
        assert f"could not read its part of {name}" in log
    assert found["2.pvtu"][1] > 0  # the first rank has its part
    is_whole = found["spread"][1] == 11_200
    assert found["spread"][0] == (tree.n_nodes if is_whole else 0)
    assert ("Redistribute DataSet lost" in log) != is_whole


@pytest.mark.parametrize("wrapper", [(), ("mpirun", "--oversubscribe", "-np", "2")])
def test_a_client_of_a_server_on_loopback(paraview, wrapper):
    def client(port):
        pv = inside.pv
        pv.Connect("127.0.0.1", port)
        distance = pv.MergeTreeMatchingDistance(Input=inside.opened("abc_split_ensemble.vtm"))
        files = inside.opened("a_split_arcs.vtu", "b_split_arcs.vtu")
        names = inside.table(pv.MergeTreeMatchingDistance(Input=files))["treeName"]
        return inside.matrix(distance), inside.sizes(distance), names

    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    server = paraview.start(
        *wrapper, "pvserver", f"--server-port={port}", "--force-offscreen-rendering"
    )
    try:
        assert any("Accepting connection" in line for line in server.stdout)
        (matrix, sizes, names), _ = paraview(client, port)
        paraview.finish(server)
    finally:
        if server.poll() is None:
            os.killpg(server.pid, signal.SIGKILL)
    assert matrix == serial(read_trees(TTK / "abc_split_ensemble.vtm"))
    assert names == ["a_split", "b_split"]
    assert (sizes[0], sizes[2], sizes[3]) == (3, 3, 9)
