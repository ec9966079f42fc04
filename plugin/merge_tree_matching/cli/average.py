"""The options that average the members, or those of each cluster."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..analysis.average.averaging import average, cluster_averages
from ..analysis.average.between import checked_share
from ..analysis.average.pairing import PAIRINGS
from ..analysis.average.result import Average
from ..errors import InputError
from ..outputs.saving.average import (
    ENDINGS,
    check_average_file,
    write_average,
    write_average_members,
)
from .file_names import ending
from .run import Run
from .summary import summary_of

FOR_SAVED: tuple[str, ...] = ()


def add_options(command: ArgumentParser) -> None:
    about = "With --clusters, each cluster has its own. Otherwise no matrix is computed."
    add = command.add_argument_group("average", about).add_argument
    add(
        "--average",
        action="append",
        default=[],
        type=ending(*ENDINGS),
        metavar="FILE",
        help="the average tree as a picture (.png), a table of its features (.csv) or a tree "
        "(.vtm, .npz); may be repeated",
    )
    add(
        "--average-members",
        type=ending(".csv"),
        metavar="FILE",
        help="its distance to each member, as .csv",
    )
    add(
        "--pairing",
        choices=PAIRINGS,
        default="auto",
        help="of features (default: by place where the members share a domain, within "
        "--maximum-move or a reach from the data)",
    )
    add(
        "--between",
        type=float,
        metavar="T",
        help="of two members, take the tree a share T of the way from the first to the second",
    )


def files(given: Namespace) -> list[Path]:
    named = [*given.average, *filter(None, [given.average_members])]
    for path in given.average:
        check_average_file(path)
    if given.between is not None:
        checked_share(given.between)
        if not named or given.clusters is not None:
            raise InputError("--between goes with --average FILE, and without --clusters.")
    return named


def replaces_matrix(given: Namespace) -> bool:
    return bool(files(given))


def check(run: Run) -> None:
    if files(run.given) and run.given.clusters is None:
        run.once(averages_of)


def write(run: Run) -> None:
    given = run.given
    if not files(given):
        return
    averages = run.once(averages_of)
    for path in given.average:
        write_average(averages, path)
    if given.average_members:
        write_average_members(averages, given.average_members)
    for one in averages if given.require_exact or not given.quiet else ():
        run.is_exact &= bool(one.exact.all())
        run.tell(f"{one.tree.name}: {one.report()}")


def averages_of(run: Run) -> list[Average]:
    given = run.given
    options = {
        name: getattr(given, name) for name in ("maximum_move", "pairing", "metric", "search_limit")
    }
    if given.clusters is not None:
        return cluster_averages(run.ensemble.trees, run.once(summary_of).cluster, **options)
    trees = map(run.settings.simplification.applied_to, run.members)
    return [average(trees, share=given.between, **options)]
