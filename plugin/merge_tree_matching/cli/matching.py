"""The options that show the matching of one pair."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from dataclasses import asdict

from ..distances.distance import Distance
from ..outputs.drawing.style import LAYOUTS, Style
from .file_names import ending
from .terminal import say


def add_matching_options(command: ArgumentParser) -> None:
    add = command.add_argument_group("matching").add_argument
    add("--matching", type=ending(".vtp"), metavar="FILE", help="one pair's matching, as .vtp")
    add("--first-tree", type=int, default=0, metavar="I", help="of the matching (default: 0)")
    add("--second-tree", type=int, default=1, metavar="J", help="of the matching (default: 1)")
    add("--layout", choices=LAYOUTS, default="planar", help="of the matching")
    add(
        "--display-threshold",
        type=float,
        default=0.0,
        metavar="X",
        help="hide branches under X percent of the range",
    )
    add(
        "--offset",
        type=float,
        nargs=3,
        metavar=("X", "Y", "Z"),
        help="the shift of the second tree in the domain layout",
    )


def write_matching(given: Namespace, result: Distance, style: Style) -> None:
    from ..outputs.drawing.lines import matching_to_vtk
    from ..outputs.vtk_file import write_vtk

    write_vtk(matching_to_vtk(result, **asdict(style)), given.matching)
    if not given.quiet:
        matching = result.matching
        names = matching.first.tree.name, matching.second.tree.name
        say(f"{names[0]} to {names[1]}: {result.value:.6g}. {matching.explain()}")
