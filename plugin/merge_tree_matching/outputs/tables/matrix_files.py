"""A distance matrix as CSV or as numpy's archive."""

from __future__ import annotations

import csv
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, TextIO, Union
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np
from numpy.typing import NDArray

from ...analysis.summary.distance_table import Column
from ...datasets.blocks import unique
from ...ensemble.cross import CrossDistances
from ...ensemble.result import DistanceMatrix
from ...writing import PathLike, replacing

Columns = Mapping[str, Column]
Matrix = Union[DistanceMatrix, CrossDistances]

#: Arrays of an archive, and the columns of the table of pairs that they hold.
_BOUNDS = {
    "lower": "LowerBound",
    "bottleneck": "Bottleneck",
    "unsimplified_lower": "UnsimplifiedLowerBound",
    "unsimplified_upper": "UnsimplifiedUpperBound",
}


def write_matrix(matrix: Matrix, path: PathLike, columns: Columns | None = None) -> None:
    """As an archive if the name ends in .npz, or else as CSV. `columns` describe the members."""
    if Path(path).suffix.lower() == ".npz":
        write_archive(_arrays(matrix, columns), path)
        return
    with replacing(path) as temporary, temporary.open("w", encoding="utf-8", newline="") as file:
        matrix_csv(matrix, file, columns)


def write_archive(
    arrays: Iterable[tuple[str, NDArray[Any]]], path: PathLike, compression: int = ZIP_DEFLATED
) -> None:
    """As `numpy.savez`, but atomic, and with one array in memory at a time."""
    with replacing(path) as temporary, ZipFile(temporary, "w", compression) as archive:
        for name, array in arrays:
            with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                np.save(member, array, allow_pickle=False)
            del array


def _arrays(matrix: Matrix, columns: Columns | None) -> Iterator[tuple[str, NDArray[Any]]]:
    """One at a time, since each takes as much memory as the matrix."""
    yield "values", matrix.values
    yield "exact", matrix.exact
    if isinstance(matrix, DistanceMatrix):
        yield from ((name, matrix.square(column)) for name, column in _BOUNDS.items())
        yield "names", np.array(matrix.names)
    else:
        yield from zip(_BOUNDS, [matrix.lower, matrix.bottleneck, *matrix.unsimplified_bounds()])
        yield "row_names", np.array(matrix.row_names)
        yield "column_names", np.array(matrix.column_names)
    yield "metric", np.array(matrix.metric)
    if columns:
        flat = [np.ravel(column) for column in columns.values()]
        kinds = [(name, column.dtype) for name, column in zip(columns, flat)]
        yield "columns", np.array(list(zip(*flat)), dtype=kinds)


def matrix_csv(matrix: Matrix, file: TextIO, columns: Columns | None = None) -> None:
    """The members' columns follow the distances, and treeID marks where they start."""
    names = [as_text(name) for name in matrix.row_names]
    headings = unique(["treeID", *map(as_text, columns)], ["tree", *names]) if columns else []
    cells = [
        list(map(as_text, column)) if isinstance(column, list) else column.ravel().tolist()
        for column in ([np.arange(len(names)), *columns.values()] if columns else [])
    ]
    writer = csv.writer(file)
    writer.writerow(["tree", *map(as_text, matrix.column_names), *headings])
    for name, row, *own in zip(names, matrix.values, *cells):
        writer.writerow([name, *row.tolist(), *own])


def write_pairs(matrix: Matrix, path: PathLike) -> None:
    with replacing(path) as temporary, temporary.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(next(matrix.pair_rows()))
        for columns in matrix.pair_rows():
            writer.writerows(zip(*(column.tolist() for column in columns.values())))


def as_text(name: str) -> str:
    """An apostrophe keeps a spreadsheet from running a name as a formula."""
    risky = name.startswith(("\t", "\r", "\n")) or name.lstrip().startswith(("=", "+", "-", "@"))
    return "'" + name if risky else name
