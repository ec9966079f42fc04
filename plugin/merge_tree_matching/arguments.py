"""The options of `mtmd`."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from pathlib import Path

from . import __version__
from .distances.solve import METHODS, METRICS
from .launcher import plugin_path
from .limits import DEFAULT_SEARCH_LIMIT
from .tree.merge_tree import TREE_TYPES


def parser() -> argparse.ArgumentParser:
    command = argparse.ArgumentParser(
        prog="mtmd",
        description="The distance matrix of merge trees, or of the trees of scalar fields.",
        epilog="Exit status: 0 done, 1 bad input or a failure, 2 bad usage, 3 not exact (only with "
        "--require-exact), 130 interrupted.",
        allow_abbrev=False,
        formatter_class=lambda prog: argparse.HelpFormatter(prog, max_help_position=34),
    )
    command.add_argument("inputs", nargs="*", metavar="INPUT", help="VTK files, or folders of them")
    command.add_argument("--version", action="version", version=f"mtmd {__version__}")
    command.add_argument(
        "--plugin-path",
        action="store_const",
        const=plugin_path(),
        help="print the ParaView plugin's file",
    )

    add = command.add_argument_group("input").add_argument
    add("--tree-type", choices=TREE_TYPES, default="auto", help="for a field, auto means split")
    add("--array", metavar="NAME", help="a field's point array (default: its active or only one)")
    add("--keep-order", action="store_true", help="do not put numbered files in natural order")

    add = command.add_argument_group("distance").add_argument
    add("--metric", choices=METRICS, default="matching", help="default: matching")
    add("--method", choices=METHODS, default="auto", help="astar is the published algorithm")
    add(
        "--threshold",
        "--persistence-threshold",
        type=float,
        default=0.0,
        metavar="X",
        help="remove features of less persistence",
    )
    add(
        "--threshold-units",
        choices=("absolute", "percent"),
        default="absolute",
        help="percent: of each tree's own range",
    )
    add(
        "--max-nodes",
        "--maximum-nodes",
        type=int,
        default=0,
        metavar="N",
        help="keep the N/2 most persistent features",
    )
    add(
        "--search-limit",
        type=int,
        default=DEFAULT_SEARCH_LIMIT,
        metavar="N",
        help="search steps for each pair (default: %(default)s)",
    )
    add("--workers", "-j", type=int, default=1, metavar="N", help="processes; 0 for every core")
    add("--checkpoint", type=Path, metavar="FILE", help="keep finished pairs here, and resume")
    add("--require-exact", action="store_true", help="exit with 3 if a pair is not exact")

    add = command.add_argument_group("output").add_argument
    add(
        "--output",
        "-o",
        action="append",
        default=[],
        type=_ending(".csv", ".npz"),
        metavar="FILE",
        help="the matrix as .csv or .npz; may be repeated (default: print it)",
    )
    add(
        "--print",
        choices=("table", "csv"),
        help="print the matrix (default: a table on a terminal)",
    )
    add("--pairs", type=_ending(".csv"), metavar="FILE", help="each pair with its bounds, as .csv")
    add("--heat-map", type=_ending(".png"), metavar="FILE", help="the matrix as a .png picture")
    add("--matching", type=_ending(".vtp"), metavar="FILE", help="one pair's matching, as .vtp")
    add("--first-tree", type=int, default=0, metavar="I", help="of the matching (default: 0)")
    add("--second-tree", type=int, default=1, metavar="J", help="of the matching (default: 1)")
    add("--layout", choices=("planar", "domain"), default="planar", help="of the matching")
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
    add("--quiet", "-q", action="store_true", help="no progress bar and no notes; warnings stay")
    return command


def _ending(*endings: str) -> Callable[[str], Path]:
    def checked(name: str) -> Path:
        if Path(name).suffix.lower() not in endings:
            raise argparse.ArgumentTypeError(f"{name!r} must end in {' or '.join(endings)}")
        return Path(name)

    return checked
