"""The options that show the matching of one pair."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import TYPE_CHECKING

from ..distances.distance import Distance
from ..errors import InputError
from ..outputs.drawing.style import LAYOUTS, Style
from .file_names import ending
from .terminal import say

if TYPE_CHECKING:
    from ..inputs.files.trees import Members
    from ..inputs.ttk.recognition import Arcs


def add_matching_options(command: ArgumentParser) -> None:
    add = command.add_argument_group("matching").add_argument
    add(
        "--matching",
        type=ending(".vtp", ".png"),
        metavar="FILE",
        help="one pair's matching, as .vtp or .png",
    )
    add(
        "--regions",
        type=ending(".vtm", ".png"),
        metavar="FILE",
        help="that pair's fields with their matched regions, as .vtm or .png",
    )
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
        "--no-labels",
        dest="labels",
        action="store_false",
        help="no axis and no text in the matching",
    )
    add(
        "--offset",
        type=float,
        nargs=3,
        metavar=("X", "Y", "Z"),
        help="the shift of the second tree in the domain layout, and of its field in .vtm",
    )


def write_matching(
    given: Namespace, result: Distance, style: Style, segmented: Sequence[Arcs] = ()
) -> None:
    """Write --matching and --regions. `segmented` is what `segmented_pair` gave."""
    from ..outputs.matching_data import save_matching
    from ..regions import Regions

    if segmented:
        regions = Regions(result, segmented)
        regions.save(given.regions, style.offset)
        if given.regions.suffix.lower() == ".vtm":  # so that the domain layout lies over the fields
            style = replace(style, offset=regions.shift(style.offset).tolist())
    if given.matching:
        save_matching(result, given.matching, **asdict(style))
    if not given.quiet:
        matching = result.matching
        names = matching.first.tree.name, matching.second.tree.name
        say(f"{names[0]} to {names[1]}: {result.value:.6g}. {matching.explain()}")


def segmented_pair(given: Namespace, trees: Members) -> list[Arcs]:
    """The two members that --regions shows, read again with their segmentations."""
    from ..regions import segmented_tree

    pair = []
    for at in [given.first_tree, given.second_tree] if given.regions else []:
        field, name = trees.segmentation(at), trees[at].name
        arcs = trees.arcs(at) if field is None else segmented_tree(trees[at], field, f"'{name}'")
        if arcs is None:
            raise InputError(
                f"--regions needs the field of '{name}', which is a tree alone. Add the file of "
                "its Segmentation, or give the scalar fields instead."
            )
        pair.append(arcs)
    return pair
