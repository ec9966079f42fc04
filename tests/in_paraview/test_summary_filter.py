import json

import inside

from merge_tree_matching import distance_matrix, read_field_trees, summarize
from support import DATA, SAMPLES, close


def of_the_shapes(file):
    pv, solves = inside.pv, inside.count_solves()
    arcs = pv.OutputPort(pv.MergeTreeFromField(Input=pv.OpenDataFile(file)), 1)
    summary = pv.MergeTreeEnsembleSummary(Input=pv.MergeTreeMatchingDistance(Input=arcs))
    found = {"members": inside.table(summary, 1), "clusters": inside.table(summary, 2)}
    if solves:  # under MPI, the map is fetched in pieces
        found["map"] = inside.columns(inside.fetch(summary).GetPointData())
    solves.clear()
    summary.Clusters, summary.KeyFrames = 2, 4
    found["two"], found["frames"] = inside.table(summary, 1), inside.table(summary, 4)
    return {**found, "solves": len(solves)}


def test_the_filter_gives_the_summary_of_the_api_and_solves_no_pair_again(paraview):
    found, log = paraview(of_the_shapes, SAMPLES / "shapes.vtm")
    matrix = distance_matrix(read_field_trees(SAMPLES / "shapes.vtm"))
    expected, asked = summarize(matrix), summarize(matrix, 2, 4)
    assert found["map"]["ClusterID"] == found["members"]["ClusterID"] == expected.cluster.tolist()
    assert found["map"]["Class"][5] == "lizard"
    assert found["map"]["Tree03"] == matrix.values[3].tolist()
    close(found["map"]["Component_1"], expected.position[:, 1])
    assert found["clusters"]["Medoid"] == expected.medoids.tolist()
    assert found["two"]["ClusterID"] == asked.cluster.tolist()
    assert found["frames"]["KeyFrame"] == asked.key_frames.tolist()
    assert found["solves"] == 0
    assert "4 clusters, with a silhouette" in log
    assert paraview.on_ranks(2, of_the_shapes, SAMPLES / "shapes.vtm").value["two"] == found["two"]


def test_the_table_of_ttk_and_one_that_is_no_matrix(paraview, tmp_path):
    def summaries():
        summary = inside.pv.MergeTreeEnsembleSummary(Input=inside.pv.CSVReader(FileName="ttk.csv"))
        found = [inside.table(summary, 1)]
        summary.Input = inside.pv.CSVReader(FileName="other.csv")
        return [*found, inside.table(summary, 1), inside.fetch(summary).GetNumberOfPoints()]

    rows = ["0,1,9,9,0,100", "1,0,9,9,1,110", "9,9,0,1,2,900", "9,9,1,0,3,910"]
    (tmp_path / "ttk.csv").write_text("\n".join(["Tree0,Tree1,Tree2,Tree3,treeID,Re", *rows]))
    (tmp_path / "other.csv").write_text("x,y\n1,2\n3,4\n5,6\n")
    (members, *after), log = paraview(summaries)
    first, second, third, fourth = members["ClusterID"]
    assert first == second != third == fourth
    assert members["Re"] == [100, 110, 900, 910]
    assert after == [{}, 0]
    assert "Input 0 (other.csv) is no distance matrix" in log


def test_the_frozen_state_opens_whole(paraview):
    def load(folder):
        import os

        os.chdir(folder)
        inside.pv.LoadState("frozen/summary_1.pvsm")
        summary = inside.pv.FindSource("summary")
        return {
            "properties": inside.properties(summary) | inside.properties(summary.Input),
            "members": inside.table(summary, 1),
        }

    found, log = paraview(load, DATA)
    expected = json.loads((DATA / "frozen" / "summary_1.json").read_text())
    assert found["properties"].items() >= expected["properties"].items()
    for name, column in expected["members"].items():
        close(found["members"][name], column)
    assert "ERR" not in log
