"""The options that save or print the matrix."""

from __future__ import annotations

import io
import sys
from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

from ..ensemble.result import DistanceMatrix
from ..outputs.matrix_files import matrix_csv, write_matrix, write_pairs
from .file_names import ending
from .terminal import print_matrix

if TYPE_CHECKING:
    from ..inputs.files.trees import Members


def add_matrix_options(command: ArgumentParser) -> None:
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


def write_matrix_outputs(given: Namespace, matrix: DistanceMatrix, trees: Members) -> None:
    from ..outputs.pictures.heat_map import write_heat_map
    from ..outputs.tables import field_columns

    listed = trees.cinema_columns
    columns = {name: one for name, one in field_columns(trees).items() if name in listed}
    for path in given.output:
        write_matrix(matrix, path, columns)
    if given.pairs:
        write_pairs(matrix, given.pairs)
    if given.heat_map:
        write_heat_map(matrix, given.heat_map)


def print_unless_saved(given: Namespace, matrix: DistanceMatrix) -> None:
    if given.print or not given.output:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(errors="backslashreplace")
        if given.print == "table" or (not given.print and sys.stdout.isatty()):
            print_matrix(matrix)
        else:
            matrix_csv(matrix, sys.stdout)
