"""The options of `mtmd`."""

from __future__ import annotations

import argparse
from pathlib import Path

from .. import __version__
from ..distances.options import METHODS, METRICS
from ..ensemble.settings import THRESHOLD_UNITS
from ..launcher import plugin_path
from ..limits import DEFAULT_SEARCH_LIMIT
from .features import FEATURES
from .inputs import add_input_options


def parser() -> argparse.ArgumentParser:
    command = argparse.ArgumentParser(
        prog="mtmd",
        description="The distance matrix of merge trees, or of the trees of scalar fields.",
        epilog="Exit status: 0 done, 1 bad input or a failure, 2 bad usage, 3 not exact (only with "
        "--require-exact), 130 interrupted.",
        allow_abbrev=False,
        formatter_class=lambda prog: argparse.HelpFormatter(prog, max_help_position=34),
    )
    command.add_argument(
        "inputs",
        nargs="*",
        metavar="INPUT",
        help="files of fields or trees (VTK, Exodus, NetCDF, HDF5, Zarr, GRIB, numpy, MATLAB, "
        "tables, pictures), folders of them, collections and Cinema databases; or one saved matrix",
    )
    command.add_argument("--version", action="version", version=f"mtmd {__version__}")
    command.add_argument(
        "--plugin-path",
        action="store_const",
        const=plugin_path(),
        help="print the ParaView plugin's file",
    )

    command.add_argument(
        "--quiet", "-q", action="store_true", help="no progress bar and no notes; warnings stay"
    )
    add_input_options(command)
    add = command.add_argument_group("distance").add_argument
    add("--metric", choices=METRICS, default="matching", help="default: matching")
    add("--method", choices=METHODS, default="auto", help="astar is the published algorithm")
    add("--normalize", action="store_true", help="scale each tree to the range 0 to 1 first")
    add(
        "--maximum-move",
        type=float,
        metavar="R",
        help="match only features at most R apart in space; 0 for no limit",
    )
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
        choices=THRESHOLD_UNITS,
        default="absolute",
        help="of --threshold and --minimum-persistence; percent is of each tree's range",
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
    add(
        "--workers",
        "-j",
        type=int,
        default=0,
        metavar="N",
        help="processes (default: 0, all cores)",
    )
    add("--scheduler", metavar="ADDRESS", help="compute on this Dask cluster instead")
    add("--checkpoint", type=Path, metavar="FILE", help="keep finished pairs here, and resume")
    add("--require-exact", action="store_true", help="exit with 3 if a pair is not exact")

    for feature in FEATURES:
        feature.add_options(command)
    return command
