"""A distance matrix as CSV or as numpy's archive."""

from __future__ import annotations

import csv
from pathlib import Path
from typing import TextIO

import numpy as np

from ..ensemble.result import DistanceMatrix
from ..writing import PathLike, replacing


def write_matrix(matrix: DistanceMatrix, path: PathLike) -> None:
    """As an archive if the name ends in .npz, or else as CSV."""
    with replacing(path) as temporary:
        if Path(path).suffix.lower() != ".npz":
            with temporary.open("w", encoding="utf-8", newline="") as file:
                matrix_csv(matrix, file)
            return
        lower, upper = matrix.unsimplified_bounds()
        with temporary.open("wb") as archive:
            np.savez_compressed(
                archive,
                values=matrix.values,
                lower=matrix.lower,
                exact=matrix.exact,
                bottleneck=matrix.bottleneck,
                unsimplified_lower=lower,
                unsimplified_upper=upper,
                names=np.array(matrix.names),
                metric=np.array(matrix.metric),
            )


def matrix_csv(matrix: DistanceMatrix, file: TextIO) -> None:
    names = [_as_text(name) for name in matrix.names]
    writer = csv.writer(file)
    writer.writerow(["tree", *names])
    writer.writerows([name, *row.tolist()] for name, row in zip(names, matrix.values))


def write_pairs(matrix: DistanceMatrix, path: PathLike) -> None:
    columns = matrix.pair_columns()
    with replacing(path) as temporary, temporary.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(columns)
        writer.writerows(zip(*(column.tolist() for column in columns.values())))


def _as_text(name: str) -> str:
    """An apostrophe keeps a spreadsheet from running a name as a formula."""
    risky = name.startswith(("\t", "\r", "\n")) or name.lstrip().startswith(("=", "+", "-", "@"))
    return "'" + name if risky else name
