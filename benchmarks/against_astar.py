"""The default method beside the published one, on pairs of shapes, as in the paper's timing."""

from __future__ import annotations

from measure import in_turn, real, seconds, table

from merge_tree_matching import MergeTree, distance, read_trees

PAIRS = [(first, (first + 7) % 20) for first in range(0, 20, 4)]


def row(trees: list[MergeTree], nodes: int) -> list[object]:
    values = {}

    def run(method: str) -> None:
        small = [tree.simplified(max_nodes=nodes) for tree in trees]
        values[method] = [distance(small[a], small[b], method=method).value for a, b in PAIRS]

    (auto,) = in_turn(lambda: run("auto"), rounds=3)
    astar = seconds(lambda: run("astar"))
    assert values["auto"] == values["astar"]
    times = (f"{1000 * one / len(PAIRS):,.2f}" for one in (astar, auto))
    return [nodes, *times, f"{astar / auto:,.0f}"]


if __name__ == "__main__":
    shapes = read_trees(real("ensembles/shapes.vtm"))
    header = ["Nodes", "astar, ms a pair", "auto, ms a pair", "astar / auto"]
    table(header, (row(shapes, nodes) for nodes in range(8, 19, 2)))
