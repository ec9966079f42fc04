import csv
import math
import re

import inside
import numpy as np
import pytest

from merge_tree_matching import distance_matrix, read_field_trees, tree_to_vtk, write_vtk
from merge_tree_matching.limits import DEFAULT_SEARCH_LIMIT
from support import GAP_CASES, REAL, SAMPLES, TTK, close, needs_real_data, trees_of

EXPECTED = list(csv.DictReader((TTK / "expected.csv").read_text().splitlines()))
AB, AC, BC = (float(row["matching"]) for row in EXPECTED[:3])
ABC = [[0, AB, AC], [AB, 0, BC], [AC, BC, 0]]


def test_the_public_surface(paraview):
    def surface():
        readers = inside.opened("a_split_arcs.vtu", "b_split_arcs.vtu", "c_split_arcs.vtu")
        distance = inside.pv.MergeTreeMatchingDistance(Input=readers)
        lists = "Input", "Offset", "ScalarField", "MemberArrays", "FillValue"
        told = [
            name
            for name in distance.ListProperties()
            if distance.GetProperty(name).GetInformationOnly()
        ]
        names = [name for name in distance.ListProperties() if name not in (*lists, *told)]
        heat_map = inside.fetch(distance, 3)
        return {
            "defaults": {name: distance.GetProperty(name).GetData() for name in names},
            "choices": {
                name: distance.GetProperty(name).Available
                for name in ("Metric", "TreeType", "ThresholdUnits", "Layout")
            },
            "help": all(distance.GetProperty(name).SMProperty.GetDocumentation() for name in names),
            "ports": [
                [distance.GetOutputPortName(port), inside.fetch(distance, port).GetClassName()]
                for port in range(6)
            ],
            "table": inside.table(distance),
            "pairs": inside.table(distance, 2),
            "shown": inside.shown(distance),
            "heat map": [heat_map.GetDimensions(), inside.columns(heat_map.GetCellData())],
        }

    found, log = paraview(surface)
    assert not log
    assert found["defaults"] == {
        "Metric": "Matching",
        "TreeType": "Auto",
        "TimeSteps": "Auto",
        "Periodic": "none",
        "Blocks": "Auto",
        "AllArrays": 0,
        "GuessFillValue": 1,
        "JoinPoints": 1,
        "FirstName": "(by number)",
        "SecondName": "(by number)",
        "FindRegions": 1,
        "Normalize": 0,
        "MaximumMove": 0,
        "PersistenceThreshold": 0,
        "ThresholdUnits": "Absolute",
        "MaximumNodes": 0,
        "FirstTree": 0,
        "SecondTree": 1,
        "Layout": "Planar",
        "DisplayThreshold": 0,
        "Labels": 1,
        "AutomaticOffset": 1,
        "Workers": 1,
        "SearchLimit": DEFAULT_SEARCH_LIMIT,
    }
    assert found["choices"] == {
        "Metric": ["Matching", "Interleaving", "Bottleneck"],
        "TreeType": ["Auto", "Split Tree", "Join Tree"],
        "ThresholdUnits": ["Absolute", "Percent of Range"],
        "Layout": ["Planar", "Domain"],
    }
    assert found["help"]
    assert found["ports"] == [
        ["Distance Matrix", "vtkTable"],
        ["Matching", "vtkPolyData"],
        ["Pairs", "vtkTable"],
        ["Heat Map", "vtkImageData"],
        ["Regions", "vtkMultiBlockDataSet"],
        ["Differences", "vtkTable"],
    ]
    assert found["table"] == {
        **{f"Tree{index}": row for index, row in enumerate(ABC)},
        "treeID": [0, 1, 2],
        "treeName": ["a_split", "b_split", "c_split"],
        "treeNodesKept": [10, 10, 8],
        "treeRemovedPersistence": [0, 0, 0],
        "treeInexactPairs": [0, 0, 0],
    }
    bounds = "LowerBound", "Bottleneck", "UnsimplifiedLowerBound", "UnsimplifiedUpperBound"
    assert found["pairs"] == {
        "FirstTree": [0, 0, 1],
        "SecondTree": [1, 2, 2],
        "Exact": [1, 1, 1],
        **{name: [AB, AC, BC] for name in ("Distance", *bounds)},
    }
    assert found["shown"]["Distance"] == [AB]
    assert found["heat map"] == [[4, 4, 1], {"Distance": np.ravel(ABC).tolist()}]


def test_every_form_and_grouping_of_ttk(paraview):
    def forms(rows):
        pv, found = inside.pv, []
        for row in rows:
            files = [
                f"{row[key]}_{part}.vtu"
                for part in ("arcs", "nodes")
                for key in ("first", "second")
            ]
            distance = pv.MergeTreeMatchingDistance(Input=inside.opened(*files))
            found.append(inside.matrix(distance)[0][1])
        inputs = [
            inside.opened(f"abc_split_{one}.vtm") for one in ("aggregated", "ensemble", "flattened")
        ]
        inputs.append(inside.opened("a_split_grouped.vtm", "b_split_arcs.vtu", "c_split_arcs.vtu"))
        for kind in 13, 38:  # a multiblock, and a collection of partitioned datasets
            readers = inside.opened(*(f"{one}_split_arcs.vtu" for one in "abc"))
            inputs.append(pv.GroupDatasets(Input=readers, OutputType=kind))
        contour = pv.MergeTreeMatchingDistance(
            Input=inside.opened("a_contour_arcs.vtu", "b_join_arcs.vtu")
        )
        contour.TreeType = "Join Tree"
        groups = [inside.matrix(pv.MergeTreeMatchingDistance(Input=one)) for one in inputs]
        return found, groups, inside.matrix(contour)[0][1]

    (found, groups, contour), log = paraview(forms, EXPECTED)
    close(found, [float(row["matching"]) for row in EXPECTED])
    assert groups == [ABC] * 6
    close(contour, 0.12191896140575409)
    assert log.count("joined at the global minimum") == log.count("the join tree is used") == 1


def test_the_matrix_is_recomputed_only_when_it_must_be(paraview):
    def changes():
        solves, progress = inside.count_solves(), []
        readers = inside.opened("a_split_arcs.vtu", "b_split_arcs.vtu", "c_split_arcs.vtu")
        distance = inside.pv.MergeTreeMatchingDistance(Input=readers)
        algorithm = distance.GetClientSideObject()
        algorithm.AddObserver("ProgressEvent", lambda *_: progress.append(algorithm.GetProgress()))
        counts = []
        for name, value in [
            ("Layout", "Planar"),
            ("FirstTree", 2),
            ("Layout", "Domain"),
            ("Workers", 2),
            ("PersistenceThreshold", 1e-6),
            ("Metric", "Bottleneck"),
            ("MaximumNodes", 4),
        ]:
            setattr(distance, name, value)
            counts.append([inside.shown(distance)["Distance"][0], len(solves)])
        distance.MaximumNodes = 0
        distance.UpdatePipeline()
        readers[2].FileName = [str(inside.TTK / "b_split_arcs.vtu")]
        return counts, inside.matrix(distance), inside.table(distance)["treeName"], progress

    (counts, matrix, names, progress), _ = paraview(changes)
    assert [count for _, count in counts] == [3, 3, 3, 3, 3, 6, 9]
    assert [value for value, _ in counts[:2]] == [AB, BC]
    assert matrix[2] == [AB, 0, 0]
    assert names == ["a_split", "b_split", "b_split (2)"]
    assert any(0 < one < 1 for one in progress)


def test_another_pair_or_layout_neither_reads_nor_builds_a_table(paraview):
    def changes():
        from merge_tree_matching.filters import distance_filter, member_filter

        calls = []
        for name in "Members", "matrix_table", "pairs_table", "heat_map":
            module = member_filter if name == "Members" else distance_filter
            real = getattr(module, name)
            counted = lambda *given, real=real: calls.append(None) or real(*given)  # noqa: E731
            setattr(module, name, counted)
        distance = inside.pv.MergeTreeMatchingDistance(
            Input=inside.opened("abc_split_ensemble.vtm")
        )
        found = []
        for name, value in ("FirstTree", 0), ("FirstTree", 2), ("Layout", "Domain"):
            setattr(distance, name, value)
            found.append([inside.shown(distance)["Distance"][0], len(calls)])
        return found

    assert paraview(changes).value == [[AB, 4], [BC, 4], [BC, 4]]


def test_outputs_can_be_saved_at_once_and_after_the_input_grows(paraview, tmp_path):
    def save():
        pv = inside.pv
        readers = inside.opened("a_split_arcs.vtu", "b_split_arcs.vtu", "c_split_arcs.vtu")
        distance = pv.MergeTreeMatchingDistance(Input=readers[:2])
        for name in "two.vti", "three.vti":
            pv.SaveData(name, pv.OutputPort(distance, 3), DataMode="Binary")
            distance.Input = readers
        pv.SaveData("matrix.csv", distance, Precision=17)
        pv.SaveData("matching.vtp", pv.OutputPort(distance, 1), DataMode="Binary")
        return [
            inside.fetch(pv.OpenDataFile(name)).GetNumberOfCells()
            for name in ("two.vti", "three.vti", "matching.vtp")
        ]

    cells, log = paraview(save)
    assert not log
    assert cells[:2] == [4, 9]
    assert cells[2] > 10
    rows = csv.DictReader((tmp_path / "matrix.csv").read_text().splitlines())
    assert [float(row["Tree1"]) for row in rows] == ABC[1]


def test_simplification_properties(paraview):
    def simplified():
        distance = inside.pv.MergeTreeMatchingDistance(
            Input=inside.opened("abc_split_ensemble.vtm")
        )
        distance.PersistenceThreshold = 30
        absolute = inside.table(distance)["treeNodesKept"]
        distance.ThresholdUnits = "Percent of Range"
        return absolute, inside.table(distance), inside.table(distance, 2)

    (absolute, table, pairs), _ = paraview(simplified)
    trees = [
        tree.simplified(0.3 * tree.value_range)
        for tree in read_field_trees(*(TTK / f"fields/{one}.vti" for one in "abc"))
    ]
    assert absolute == [2, 2, 2]
    assert table["treeNodesKept"] == [tree.n_nodes for tree in trees] != [10, 10, 8]
    assert table["treeRemovedPersistence"] == [tree.removed_persistence for tree in trees]
    assert np.all(np.less_equal(pairs["UnsimplifiedLowerBound"], [AB, AC, BC]))
    assert np.all(np.greater_equal(pairs["UnsimplifiedUpperBound"], [AB, AC, BC]))


def test_errors_empty_every_output_and_the_filter_recovers(paraview):
    def mistakes():
        pv = inside.pv
        a, b, nodes, join, field = inside.opened(
            "a_split_arcs.vtu",
            "b_split_arcs.vtu",
            "c_split_nodes.vtu",
            "a_join_arcs.vtu",
            "fields/a.vti",
        )
        mixed = pv.GroupDatasets(Input=[b, field])
        spoiled = pv.PythonCalculator(
            Input=b, Expression="Scalar * float('nan')", ArrayName="Scalar"
        )
        diagram = pv.Calculator(
            Input=b, AttributeType="Cell Data", Function="1", ResultArrayName="PairIdentifier"
        )
        nothing = pv.Threshold(
            Input=b, Scalars=["POINTS", "Scalar"], LowerThreshold=98, UpperThreshold=99
        )
        distance = pv.MergeTreeMatchingDistance(Input=[a, b])
        downstream = [pv.PassArrays(Input=pv.OutputPort(distance, port)) for port in (1, 3)]
        found = []
        for name, bad, good in [
            *(
                ("Input", [a, other], [a, b])
                for other in (nodes, join, mixed, spoiled, diagram, nothing)
            ),
            ("Input", [a], [a, b]),
            ("SecondTree", 2, 1),
            ("FirstTree", -1, 0),
            ("PersistenceThreshold", -1, 0),
            ("TreeType", "Join Tree", "Auto"),
        ]:
            for value in bad, good:
                setattr(distance, name, value)
                found.append(inside.sizes(distance))
                for one in downstream:
                    one.UpdatePipeline()
                    found[-1].append(one.GetDataInformation().GetNumberOfCells())
        return found

    found, log = paraview(mistakes)
    assert found[::2] == [[0] * 6] * 11
    assert all(one == found[1] and min(one) > 0 for one in found[1::2])
    errors = [line for line in log.splitlines() if "ERROR: Merge Tree" in line]
    expected = [
        "Input 1 (c_split_nodes.vtu) holds Skeleton Nodes without their arcs",
        "Input 1 (a_join_arcs.vtu) is a join tree",
        "is a raw scalar field",
        "Input 1 (b_split_arcs.vtu) has 10 NaN",
        "Input 1 (b_split_arcs.vtu) is a persistence diagram",
        "Input 1 (b_split_arcs.vtu) is empty",
        "only one tree",
        "(SecondTree) is 2",
        "(FirstTree) is -1",
        "threshold is -1",
        "asks for join trees",
    ]
    assert [part in line for part, line in zip(expected, errors)] == [True] * 11, log
    for line in errors:
        assert re.match(
            "ERROR: Merge Trees: (Apply|Choose|Compute|Connect|Give|Remove|Select|Set|Use) ", line
        ), line


def test_one_warning_tells_of_pairs_that_are_not_exact(paraview, tmp_path):
    def limited(files):
        distance = inside.pv.MergeTreeMatchingDistance(Input=inside.opened(*files), SearchLimit=100)
        before = inside.table(distance, 2)
        distance.FirstTree, distance.SecondTree = 1, 0
        shown = inside.shown(distance)
        distance.SearchLimit = 10**6
        return before, shown, inside.table(distance, 2)

    files = [tmp_path / "a.vtu", tmp_path / "b.vtu"]
    for tree, file in zip(trees_of(GAP_CASES[0]), files):
        write_vtk(tree_to_vtk(tree)[1], file)
    (before, shown, after), log = paraview(limited, files)
    assert log.count("1 of 1 pairs are not exact") == log.count("Raise the search limit") == 1
    assert (before["Exact"], shown["Exact"], after["Exact"]) == ([0], [0], [1])
    assert before["LowerBound"] < after["Distance"] <= before["Distance"] == shown["Distance"]


def test_the_field_filter(paraview):
    def fields():
        pv = inside.pv
        a, b, ttk = inside.opened("fields/a.vti", "fields/b.vti", "a_join_arcs.vtu")
        tree = pv.MergeTreeFromField(
            Input=a, ScalarField=["POINTS", "height"], TreeType="Join Tree"
        )
        distance = pv.MergeTreeMatchingDistance(Input=[tree, pv.OutputPort(tree, 1), ttk])
        found = {"single": inside.matrix(distance)}
        tree.Input = pv.GroupDatasets(
            Input=[a, pv.Tetrahedralize(Input=b)], BlockNames=["first", "second"]
        )
        found["group"] = inside.table(distance)
        tree.Input = pv.PointDatatoCellData(Input=a)
        tree.ScalarField = ["CELLS", "height"]
        tree.UpdatePipeline()
        found["cells"] = tree.GetDataInformation().GetNumberOfPoints()
        return found

    found, log = paraview(fields)
    assert found["single"] == [[0, 0], [0, 0]]
    assert found["group"]["treeName"] == ["first", "second", "a_join"]
    assert found["group"]["Tree2"] == [0, pytest.approx(0.12191896140575409, abs=0.05), 0]
    assert found["cells"] == 20
    assert "ERR" not in log


def test_without_grouping_the_current_time_step_is_compared(paraview):
    def stepping(series, first):
        pv = inside.pv
        trees = [pv.MergeTreeFromField(Input=one) for one in inside.opened(series, first)]
        distance = pv.MergeTreeMatchingDistance(Input=[pv.OutputPort(tree, 1) for tree in trees])
        found = []
        for time in 0, 5, 16:
            distance.UpdatePipeline(time)
            found.append(
                distance.GetDataInformation()
                .GetRowDataInformation()
                .GetArrayInformation("Tree0")
                .GetComponentRange(0)[1]
            )
        return found

    found, _ = paraview(
        stepping, SAMPLES / "vortex_street.pvd", SAMPLES / "vortex_street/step_0.vti"
    )
    trees = read_field_trees(*(SAMPLES / f"vortex_street/step_{step}.vti" for step in (0, 5, 16)))
    assert found == distance_matrix(trees).values[0].tolist()


def time_series(files, group_first):
    pv = inside.pv
    source = pv.OpenDataFile(files)
    source.UpdatePipeline()
    if group_first:
        arcs = pv.OutputPort(pv.MergeTreeFromField(Input=pv.GroupTimeSteps(Input=source)), 1)
    else:
        arcs = pv.GroupTimeSteps(Input=pv.OutputPort(pv.MergeTreeFromField(Input=source), 1))
    return inside.matrix(pv.MergeTreeMatchingDistance(Input=arcs))


@pytest.mark.parametrize("group_first", [True, False])
def test_group_time_steps_before_or_after_the_trees(paraview, group_first):
    found, _ = paraview(time_series, SAMPLES / "vortex_street.pvd", group_first)
    assert found == distance_matrix(read_field_trees(SAMPLES / "vortex_street")).values.tolist()


@needs_real_data
def test_the_real_time_series_is_within_l_infinity(paraview):
    from vtk_support import array, load

    files = sorted((REAL / "fields" / "vortex_street").iterdir())
    found, _ = paraview(time_series, files, True)
    close(found, np.load(REAL / "ensembles" / "vortex_street_full.npz")["matching"])
    fields = np.array([array(load(file).GetPointData(), "speed") for file in files], dtype=float)
    assert np.all(found <= np.array([np.abs(fields - one).max(axis=1) for one in fields]))


@needs_real_data
@pytest.mark.parametrize("name", ["vortex_street", "heated_flow", "shapes", "isabel"])
def test_the_real_ensembles(paraview, name):
    def ensemble(path):
        distance = inside.pv.MergeTreeMatchingDistance(Input=inside.opened(path), Workers=2)
        distance.FirstTree, distance.SecondTree = 11, 3
        found = []
        for distance.MaximumNodes in 0, 14:
            exact = min(inside.table(distance, 2)["Exact"])
            found.append([inside.matrix(distance), exact, inside.shown(distance)["Distance"][0]])
        return found, next(iter(inside.table(distance)))

    (found, first_column), log = paraview(ensemble, REAL / "ensembles" / f"{name}.vtm")
    assert not log
    for (matrix, exact, shown), form in zip(found, ["full", "14_nodes"]):
        close(matrix, np.load(REAL / "ensembles" / f"{name}_{form}.npz")["matching"])
        assert exact == 1
        assert shown == matrix[11][3]
    assert first_column == "Tree" + "0" * math.ceil(math.log10(len(matrix)))
