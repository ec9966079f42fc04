"""The options that show the matching of one pair."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING

from ..ensemble.settings import picked
from ..errors import InputError
from ..outputs.drawing.style import LAYOUTS, Style
from ..outputs.figures import require_matplotlib
from ..outputs.saving.matching import save_matching, write_differences
from .file_names import ending
from .run import Run

if TYPE_CHECKING:
    from ..inputs.ttk.recognition import Arcs

FOR_SAVED: tuple[str, ...] = ()


def add_options(command: ArgumentParser) -> None:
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
    add(
        "--differences",
        type=ending(".csv"),
        metavar="FILE",
        help="what changed in that pair, by falling cost and with a sentence each, as .csv",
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


def files(given: Namespace) -> list[Path]:
    picked(Style.checked, vars(given))
    paths = list(filter(None, [given.matching, given.regions, given.differences]))
    for path in paths:
        if path.suffix.lower() == ".png":
            require_matplotlib(path)
    return paths


def replaces_matrix(given: Namespace) -> bool:
    return bool(given.differences)


def check(run: Run) -> None:
    if run.given.regions:
        run.once(_segmented_pair)


def write(run: Run) -> None:
    given, style = run.given, picked(Style.checked, vars(run.given))
    if not files(given):
        return
    result = run.shown
    if given.regions:
        from ..workflows.regions import Regions

        regions = Regions(result, run.once(_segmented_pair))
        regions.save(given.regions, style.offset)
        if given.regions.suffix.lower() == ".vtm":  # so that the domain layout lies over the fields
            style = replace(style, offset=regions.shift(style.offset).tolist())
    if given.matching:
        save_matching(result, given.matching, **asdict(style))
    if given.differences:
        write_differences(result, given.differences)
    matching = result.matching
    names = matching.first.tree.name, matching.second.tree.name
    run.is_exact &= result.exact
    bounds = f"not exact, between {result.lower:.6g} and " * (not result.exact)
    run.tell(f"{names[0]} to {names[1]}: {bounds}{result.value:.6g}. {matching.explain()}")


def _segmented_pair(run: Run) -> list[Arcs]:
    """The two members that --regions shows, read again with their segmentations."""
    from ..workflows.regions import segmented_member

    trees, pair = run.members, []
    run.settings.pair.check(len(run.ensemble.trees))
    for at in run.given.first_tree, run.given.second_tree:
        arcs, name = segmented_member(trees, at), trees[at].name
        if arcs is None:
            raise InputError(
                f"--regions needs the field of '{name}', which is a tree alone. Add the file of "
                "its Segmentation, or give the scalar fields instead."
            )
        pair.append(arcs)
    return pair
