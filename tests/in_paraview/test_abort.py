"""The flag that ParaView's Abort button sets, which it does while it is told of progress."""

import pytest

from support import SAMPLES


def aborted(path, workers):
    """Each filter is aborted in the middle of its work, and then runs to its end."""
    import inside

    from merge_tree_matching import pulse
    from merge_tree_matching.ensemble import workers as processes

    pulse._INTERVAL = processes.WORTH_PROCESSES = 0
    trees = inside.pv.MergeTreeFromField(Input=inside.opened(path)[0])
    found = []
    for is_distance in False, True:
        source = trees
        if is_distance:
            arcs = inside.pv.OutputPort(trees, 1)
            source = inside.pv.MergeTreeMatchingDistance(Input=arcs, Workers=workers)
        algorithm, later = source.GetClientSideObject(), []

        def press(*_, algorithm=algorithm, later=later):
            if 0.2 < algorithm.GetProgress() < 1:
                later.append(algorithm.GetProgress())
                algorithm.SetAbortExecute(1)

        def size(source=source):
            information = source.GetDataInformation()
            return information.GetNumberOfRows() + information.GetNumberOfPoints()

        observer = algorithm.AddObserver("ProgressEvent", press)
        source.UpdatePipeline()
        after_abort = size()
        algorithm.RemoveObserver(observer)
        source.TreeType = "Join Tree"
        source.UpdatePipeline()
        found.append([max(later), after_abort, size()])
    return found


@pytest.mark.parametrize(("ranks", "workers"), [(1, 1), (1, 2), (2, 1)])
def test_abort_leaves_nothing_and_the_next_run_is_whole(paraview, ranks, workers):
    found, log = paraview.on_ranks(ranks, aborted, SAMPLES / "shapes.vtm", workers)
    for progress, after_abort, after_change in found:
        assert progress < 0.5
        assert after_abort == 0 < after_change
    assert found[1][2] == 20
    assert "Aborted, so the outputs are empty" in log
    assert "ERROR" not in log
