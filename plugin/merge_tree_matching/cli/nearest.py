"""The options that compare the inputs with others, or find their nearest, with no full matrix."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path

from ..ensemble.cross import cross_distances
from ..ensemble.nearest import find_nearest
from ..ensemble.neighbours import check_shown
from ..errors import InputError, whole_number
from ..limits import check_member_count
from ..outputs.figures import require_matplotlib
from ..outputs.saving.neighbours import write_neighbours
from ..outputs.tables.column_files import columns_csv
from ..outputs.tables.matrix_files import matrix_csv, write_matrix, write_pairs
from ..outputs.tables.neighbour_columns import neighbour_columns
from ..tree.merge_tree import MergeTree
from .file_names import ending
from .inputs import read_inputs
from .matrix import printed_form
from .run import Run
from .terminal import printable, progress_bar

FOR_SAVED: tuple[str, ...] = ()


def add_options(command: ArgumentParser) -> None:
    add = command.add_argument_group(
        "nearest", "These take the place of the full matrix; --output and --print give the result."
    ).add_argument
    add(
        "--against",
        action="append",
        metavar="PATH",
        help="compare each input with these trees or fields, such as a store; may be repeated",
    )
    add(
        "--nearest",
        type=int,
        metavar="K",
        help="each input's K nearest in --against, or else among the other inputs",
    )
    add(
        "--nearest-picture",
        type=ending(".png"),
        metavar="FILE",
        help="one input beside its nearest, and its matching with the first, as .png",
    )
    add("--query", type=int, default=0, metavar="I", help="the input in that picture (default: 0)")


def files(given: Namespace) -> list[Path]:
    if given.nearest is not None:
        whole_number("The number of neighbours (--nearest)", given.nearest, 1)
        for option in "pairs", "heat_map", "checkpoint":
            if getattr(given, option):
                raise InputError(
                    f"--{option.replace('_', '-')} is for a matrix, and --nearest makes none. "
                    "Leave one of them out."
                )
    if not given.nearest_picture:
        return []
    if given.nearest is None:
        raise InputError("--nearest-picture needs neighbours to show. Add --nearest K.")
    require_matplotlib(given.nearest_picture)
    return [given.nearest_picture]


def replaces_matrix(given: Namespace) -> bool:
    return bool(given.against) or given.nearest is not None


def check(run: Run) -> None:
    if run.given.against:
        run.once(_reference)
    if run.given.nearest_picture:
        check_shown(run.given.query, 1, len(run.members), 1)


def write(run: Run) -> None:
    if run.given.nearest:
        _write_nearest(run)
    elif run.given.against:
        _write_cross(run)


def _reference(run: Run) -> list[MergeTree]:
    """It is read first, so that fields among the inputs get its tree type."""
    from ..inputs.files.saved_matrix import is_saved_matrix

    given = run.given
    for path in filter(is_saved_matrix, given.against):
        raise InputError(
            f"{path} is a saved matrix, which holds no trees. Give --against fields, trees, or a "
            "store that --save-trees wrote."
        )
    others = Namespace(**{**vars(given), "inputs": given.against})
    trees = read_inputs(others, run.outputs, run.executor, check_member_count)
    if given.tree_type == "auto" and all(tree.tree_type == "join" for tree in trees):
        given.tree_type = "join"
    return trees


def _write_nearest(run: Run) -> None:
    given, settings = run.given, run.settings
    trees = run.members, run.once(_reference) if given.against else None
    with progress_bar("queries", given.quiet) as progress:
        found = find_nearest(*trees, given.nearest, settings, run.executor, progress)
    run.is_exact &= bool(found.exact.all())
    for path in [*given.output, *files(given)]:
        write_neighbours(found, path, given.query)
    if (form := printed_form(given)) == "csv":
        columns_csv(neighbour_columns(found), sys.stdout)
    elif form:
        table = found.table()
        _print_table(table, zip(*table.values()))


def _write_cross(run: Run) -> None:
    given, rule = run.given, run.settings.simplification
    rows, columns = map(rule.applied_to_all, [run.members, run.once(_reference)])
    with progress_bar("pairs", given.quiet) as progress:
        matrix = cross_distances(
            rows,
            columns,
            workers=run.settings.workers,
            executor=run.executor,
            progress=progress,
            checkpoint=given.checkpoint,
            **asdict(run.settings.options),
        )
    run.is_exact &= not matrix.shortfall()
    for path in given.output:
        write_matrix(matrix, path)
    if given.pairs:
        write_pairs(matrix, given.pairs)
    if given.heat_map:
        from ..outputs.figures.heat_map import write_heat_map

        write_heat_map(matrix, given.heat_map)
    if (form := printed_form(given)) == "csv":
        matrix_csv(matrix, sys.stdout)
    elif form:
        named = ([name, *row] for name, row in zip(matrix.row_names, matrix.values))
        _print_table(["", *matrix.column_names], named)


def _print_table(headings: Iterable[str], rows: Iterable[Iterable[object]]) -> None:
    lines = [
        [f"{cell:.4g}" if isinstance(cell, float) else printable(str(cell)) for cell in row]
        for row in (headings, *rows)
    ]
    widths = [max(map(len, column)) for column in zip(*lines)]
    for line in lines:
        print("  ".join(map(str.ljust, line, widths)).rstrip())
