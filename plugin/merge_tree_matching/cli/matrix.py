"""The options that save or print the matrix."""

from __future__ import annotations

import io
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..analysis.summary.distance_table import DistanceTable
from ..ensemble.result import DistanceMatrix
from ..errors import InputError
from ..outputs.figures import require_matplotlib
from ..outputs.tables.field_columns import field_columns
from ..outputs.tables.matrix_files import matrix_csv, write_matrix, write_pairs
from .file_names import ending
from .run import Run
from .terminal import print_matrix

FOR_SAVED: tuple[str, ...] = ("heat_map",)


def add_options(command: ArgumentParser) -> None:
    add = command.add_argument_group("matrix").add_argument
    add(
        "--output",
        "-o",
        action="append",
        default=[],
        type=ending(".csv", ".npz"),
        metavar="FILE",
        help="the matrix as .csv or .npz; may be repeated (default: print it)",
    )
    add(
        "--print",
        choices=("table", "csv"),
        help="print the matrix (default: a table on a terminal)",
    )
    add("--pairs", type=ending(".csv"), metavar="FILE", help="each pair with its bounds, as .csv")
    add("--heat-map", type=ending(".png"), metavar="FILE", help="the matrix as a .png picture")


def files(given: Namespace) -> list[Path]:
    if given.heat_map:
        require_matplotlib(given.heat_map)
    return [*given.output, *filter(None, [given.pairs, given.heat_map])]


def replaces_matrix(given: Namespace) -> bool:
    return False


def check(run: Run) -> None:
    if run.saved_matrix:
        run.once(table_of)
    elif _is_asked(run.given):
        run.settings.pair.check(len(run.ensemble.trees))


def write(run: Run) -> None:
    given = run.given
    if not run.saved_matrix and _is_asked(given):
        matrix, listed = run.matrix, run.members.cinema_columns
        columns = {name: one for name, one in field_columns(run.members).items() if name in listed}
        for path in given.output:
            write_matrix(matrix, path, columns)
        if given.pairs:
            write_pairs(matrix, given.pairs)
    if given.heat_map:
        from ..outputs.figures.heat_map import write_heat_map

        write_heat_map(run.once(table_of), given.heat_map)


def _is_asked(given: Namespace) -> bool:
    return bool(files(given) or given.print or given.checkpoint or given.require_exact)


def table_of(run: Run) -> DistanceTable:
    """The distances, whether they are computed or were saved."""
    if not (path := run.saved_matrix):
        return DistanceTable.of_matrix(run.matrix, field_columns(run.ensemble.trees))
    from ..inputs.files.saved_matrix import read_matrix

    table = read_matrix(path)
    if table.inexact_pairs is None:
        unknown = f"{path} does not record whether its distances are exact"
        if run.given.require_exact:
            raise InputError(f"{unknown}. Save the matrix as .npz, or leave out --require-exact.")
        run.tell(f"note: {unknown}; a .npz does.")
    elif table.inexact_pairs.any():
        run.is_exact = False
    return table


def printed_form(given: Namespace) -> str:
    """How to print a result: "table", "csv", or "" for not at all, since it is saved."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    return given.print or ("" if given.output else "table" if sys.stdout.isatty() else "csv")


def print_unless_saved(given: Namespace, matrix: DistanceMatrix) -> None:
    if (form := printed_form(given)) == "table":
        print_matrix(matrix)
    elif form:
        matrix_csv(matrix, sys.stdout)
