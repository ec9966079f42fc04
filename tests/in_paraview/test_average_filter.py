import json

import inside
import pytest

from merge_tree_matching import average, distance, read_field_trees
from support import DATA, SAMPLES, close

RUNS = sorted((SAMPLES / "runs").iterdir())
PAIR = sorted((SAMPLES / "landscapes").glob("*.vti"))


def averages(runs, pair):
    pv, found = inside.pv, {}
    series = pv.MergeTreeAverage(Input=pv.OpenDataFile(runs))
    found["features"], found["members"] = inside.table(series, 2), inside.table(series, 3)
    found["drawn"] = sorted(set(inside.columns(inside.fetch(series, 4).GetCellData())["Feature"]))

    ends = [pv.OpenDataFile(one) for one in pair]
    slider = pv.MergeTreeAverage(Input=ends)
    again = pv.MergeTreeMatchingDistance(Input=[*ends, slider], Metric="Interleaving")
    for share in 0.5, 0.2:
        slider.Between = share
        found[str(share)] = inside.matrix(again)[2]

    slider.Input = ends[0]
    found["alone"] = inside.fetch(slider).GetNumberOfPoints(), inside.table(slider, 2)
    return found


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_series_and_a_pair(paraview, ranks):
    run = paraview if ranks == 1 else lambda *call: paraview.on_ranks(ranks, *call)
    found, log = run(averages, RUNS, PAIR)
    expected = average(read_field_trees(*RUNS))
    for name, column in expected.features().items():
        close(found["features"][name], column)
    close(found["members"]["Distance"], expected.distances)
    assert found["members"]["treeName"] == [one.stem for one in RUNS]
    assert found["drawn"] == list(range(-1, 5))
    whole = distance(*read_field_trees(*PAIR), "interleaving").value
    for share in 0.5, 0.2:
        close(found[str(share)], [share * whole, (1 - share) * whole, 0])
    assert found["alone"] == [0, {}]
    assert log.count("ERROR") == 1
    assert "only one tree" in log


def test_the_first_state_still_opens_whole(paraview):
    def load(folder):
        import os

        os.chdir(folder)
        inside.pv.LoadState("frozen/average_1.pvsm")
        sources = {name: inside.pv.FindSource(name) for name in ("ensemble", "pair")}
        return {
            name: {"features": inside.table(one, 2), "properties": inside.properties(one)}
            for name, one in sources.items()
        }

    found, log = paraview(load, DATA)
    for name, expected in json.loads((DATA / "frozen" / "average_1.json").read_text()).items():
        for column, values in expected["features"].items():
            close(found[name]["features"][column], values)
        assert found[name]["properties"].items() >= expected["properties"].items()
    assert "ERR" not in log
